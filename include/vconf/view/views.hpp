#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "vconf/model/automaton.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/view_state.hpp"

namespace vconf {

/// A lazy automaton, whose states are numbered as they are visited. It refers to the automata that it was made from,
/// which must outlive it. It follows changes to a stored one, and then numbers its states afresh; an implicit one must
/// not change. It may be read from many threads.
template <Label Letter>
class View {
  using Id = std::uint32_t;
  using Machine = detail::Machine;

 public:
  using letter_type = Letter;
  using state_type = std::uint32_t;
  using stack_type = std::uint32_t;

  /// For the library's own use.
  operator detail::Operand() const { return state_->operand(); }

  [[nodiscard]] const Alphabet<Letter>& alphabet() const { return state_->alphabet(); }

  [[nodiscard]] std::vector<Id> initial_states() const {
    return state_->with_machine([](Machine& machine, const Alphabet<Letter>&) {
      const std::span<const Id> states = machine.initial();
      return std::vector<Id>(states.begin(), states.end());
    });
  }

  /// These need states and symbols that this view has given out.
  [[nodiscard]] bool is_final(Id state) const {
    return state_->with_machine([&](Machine& machine, const Alphabet<Letter>&) { return machine.is_final(state); });
  }

  [[nodiscard]] std::vector<InternalMove<Letter, Id>> internal_moves(Id state) const {
    return state_->with_machine([&](Machine& machine, const Alphabet<Letter>& alphabet) {
      std::vector<InternalMove<Letter, Id>> moves;
      for (const detail::Edge& edge : machine.steps(state, detail::any_letter)) {
        if (edge.symbol == detail::none) moves.push_back({detail::letter_at(alphabet, edge.letter), edge.target});
      }
      return moves;
    });
  }

  [[nodiscard]] std::vector<CallMove<Letter, Id, Id>> call_moves(Id state) const {
    return state_->with_machine([&](Machine& machine, const Alphabet<Letter>& alphabet) {
      std::vector<CallMove<Letter, Id, Id>> moves;
      for (const detail::Edge& edge : machine.steps(state, detail::any_letter)) {
        if (edge.symbol != detail::none) moves.push_back({alphabet.letters()[edge.letter], edge.symbol, edge.target});
      }
      return moves;
    });
  }

  [[nodiscard]] std::vector<ReturnMove<Letter, Id>> return_moves(Id state, const std::optional<Id>& top) const {
    return state_->with_machine([&](Machine& machine, const Alphabet<Letter>& alphabet) {
      std::vector<ReturnMove<Letter, Id>> moves;
      for (const detail::Edge& edge : machine.returns(state, top.value_or(detail::bottom_symbol), detail::any_letter)) {
        moves.push_back({alphabet.letters()[edge.letter], edge.target});
      }
      return moves;
    });
  }

 private:
  friend struct detail::Access;

  explicit View(std::shared_ptr<detail::ViewState<Letter>> state) : state_(std::move(state)) {}

  std::shared_ptr<detail::ViewState<Letter>> state_;
};

/// What a view may be made from: an automaton that is not a temporary, or another view.
template <class A>
concept Viewable =
    Automaton<std::remove_cvref_t<A>> && (std::is_lvalue_reference_v<A> || std::convertible_to<A, detail::Operand>);

template <Viewable A>
using ViewOf = View<LetterOf<std::remove_cvref_t<A>>>;

namespace detail {

/// A function that gives the automaton. It holds a copy of a view, since that may be a temporary.
template <Automaton A>
auto held(const A& automaton) {
  if constexpr (std::same_as<A, View<LetterOf<A>>>) {
    return [copy = automaton]() -> const A& { return copy; };
  } else {
    return [original = &automaton]() -> const A& { return *original; };
  }
}

/// The view whose parts `make` gives for the automata that `operands` hold.
template <Label Letter, std::copy_constructible Make, std::invocable... Held>
View<Letter> view_of(const Make& make, const Held&... operands) {
  return Access::make<View<Letter>>(std::make_shared<ViewState<Letter>>(
      [=] { return make(operands()...); }, [=] { return (Access::revision(operands()) + ...); }));
}

enum class ViewKind : std::uint8_t { completed, determinized, complement };

inline Operand viewed(Operand operand, const Kinds& kinds, ViewKind kind) {
  const auto inner = std::make_shared<const Operand>(std::move(operand));
  Operand::Traits traits{.is_safe_to_explore_blindly = inner->is_safe_to_explore_blindly()};
  if (kind != ViewKind::complement) traits.open_system = [inner] { return inner->open_system(); };
  const auto open = [=] {
    if (kind == ViewKind::completed) return completion_of(inner->open_keeping_determinism(), kinds);
    MachinePtr machine = inner->open_deterministic();
    return kind == ViewKind::complement ? complement_of(std::move(machine), kinds) : std::move(machine);
  };
  return {open, std::move(traits)};
}

template <Automaton A>
View<LetterOf<A>> view_of_one(const A& automaton, ViewKind kind) {
  const auto make = [kind](const A& inner) {
    Alphabet<LetterOf<A>> alphabet = inner.alphabet();
    Operand operand = viewed(operand_of(inner), kinds_of(alphabet), kind);
    if (kind != ViewKind::determinized) alphabet = with_every_kind(std::move(alphabet));
    return ViewParts<LetterOf<A>>{std::move(alphabet), std::move(operand)};
  };
  return view_of<LetterOf<A>>(make, held(automaton));
}

inline Operand viewed_together(Operand first, Operand second) {
  const bool is_safe = first.is_safe_to_explore_blindly() && second.is_safe_to_explore_blindly();
  const auto both = std::make_shared<const std::pair<Operand, Operand>>(std::move(first), std::move(second));
  return {[both] { return intersection_of(both->first.open(), both->second.open()); },
          {.is_safe_to_explore_blindly = is_safe,
           .open_system = [both] { return intersection_of(both->first.open_system(), both->second.open_system()); }}};
}

}  // namespace detail

/// The words of both automata. Making a view is linear in the alphabets, and its states cost only when they are
/// visited. Throws ModelError if a letter has two kinds.
template <Viewable A, Viewable B>
  requires std::same_as<ViewOf<A>, ViewOf<B>>
ViewOf<A> product_view(A&& first, B&& second) {
  using Letter = LetterOf<ViewOf<A>>;
  const auto make = [](const auto& left, const auto& right) {
    detail::SharedAlphabet<Letter> shared;
    detail::Operand leader = shared.join(left, "the first model");
    detail::Operand both = detail::viewed_together(std::move(leader), shared.join(right, "the second model"));
    return detail::ViewParts<Letter>{shared.alphabet(), std::move(both)};
  };
  return detail::view_of<Letter>(make, detail::held(first), detail::held(second));
}

/// The same words, from an automaton that never blocks. It has one more state, whose moves are never stored. To ioco it
/// is quiescent where the automaton is.
template <Viewable A>
ViewOf<A> completed_view(A&& automaton) {
  return detail::view_of_one(automaton, detail::ViewKind::completed);
}

/// The same words, from a deterministic automaton without silent moves. It has exponentially many states at worst. To
/// ioco it is quiescent where the automaton is.
template <Viewable A>
ViewOf<A> determinized_view(A&& automaton) {
  return detail::view_of_one(automaton, detail::ViewKind::determinized);
}

/// The other words over the automaton's alphabet. It costs as determinized_view() does.
template <Viewable A>
ViewOf<A> complement_view(A&& automaton) {
  return detail::view_of_one(automaton, detail::ViewKind::complement);
}

}  // namespace vconf
