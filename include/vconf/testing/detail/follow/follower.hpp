#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "vconf/conformance/languages.hpp"
#include "vconf/detail/array.hpp"
#include "vconf/detail/silent_chains.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/testing/detail/follow/bounded_tracker.hpp"
#include "vconf/testing/detail/follow/table_tracker.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// Says of a growing word whether one language has it. Once the automaton cannot read a letter, no longer word is in.
class Follower {
 public:
  explicit Follower(TableTracker tracker) : tracker_(std::move(tracker)) {}
  explicit Follower(BoundedTracker tracker) : tracker_(std::move(tracker)) {}

  void reset() {
    std::visit([](auto& tracker) { tracker.reset(); }, tracker_);
    is_lost_ = false;
  }

  [[nodiscard]] bool is_lost() const { return is_lost_; }
  [[nodiscard]] bool accepts() const {
    return !is_lost_ && std::visit([](const auto& tracker) { return tracker.accepts(); }, tracker_);
  }

  /// In these three, `none` is a letter outside the alphabet.
  bool can_take(Id letter) {
    return may_read(letter) && std::visit([letter](auto& tracker) { return tracker.can_take(letter); }, tracker_);
  }
  bool accepts_after(Id letter) {
    return may_read(letter) && std::visit([letter](auto& tracker) { return tracker.accepts_after(letter); }, tracker_);
  }
  void take(Id letter) {
    is_lost_ = !may_read(letter) || !std::visit([letter](auto& tracker) { return tracker.take(letter); }, tracker_);
  }

  /// Null unless the automaton is deterministic.
  TableTracker* table() { return std::get_if<TableTracker>(&tracker_); }

 private:
  [[nodiscard]] bool may_read(Id letter) const { return !is_lost_ && letter != none; }

  std::variant<TableTracker, BoundedTracker> tracker_;
  bool is_lost_ = false;
};

/// It keeps what it needs of the graph.
inline Follower follow_graph(const Graph& graph, const Array<Id>& to_shared, const Kinds& kinds) {
  if (!is_deterministic(graph)) {
    // Some of the tables that determinization starts afresh have an entry for every state.
    const std::size_t budget = BoundedTracker::usual_budget + (std::size_t{16} * graph.state_count());
    return Follower({std::make_unique<Relettered>(std::make_unique<Stored>(Graph(graph)), to_shared), kinds, budget});
  }
  if (!graph.has_silent_moves()) return Follower(TableTracker(graph, to_shared, kinds));
  return Follower(TableTracker(without_silent_chains(graph), to_shared, kinds));
}

/// `shared` must hold the automaton's letters. The follower refers to the automaton unless that is stored.
template <Automaton A>
Follower follow(const A& automaton, const Alphabet<LetterOf<A>>& shared) {
  Array<Id> to_shared;
  // Named, since an implicit automaton may give its alphabet by value.
  const Alphabet<LetterOf<A>>& own = automaton.alphabet();
  for (const auto& letter : own.letters()) to_shared.push_back(shared.index_of(letter).value_or(none));
  if constexpr (StoredModel<A>) {
    return follow_graph(Access::graph(automaton), to_shared, kinds_of(shared));
  } else {
    return Follower(
        BoundedTracker(std::make_unique<Relettered>(operand_of(automaton).open(), to_shared), kinds_of(shared)));
  }
}

/// Nothing for a language left at its default.
template <Label Letter, class L>
  requires DesirableLanguage<L, Letter> || ForbiddenLanguage<L, Letter>
std::optional<Follower> follow_language(const L& language, const Alphabet<Letter>& shared) {
  if constexpr (Automaton<L>) {
    return follow(language, shared);
  } else if constexpr (MaybeAutomatonOver<L, Letter>) {
    if (language) return follow(*language, shared);
  }
  return std::nullopt;
}

}  // namespace vconf::detail
