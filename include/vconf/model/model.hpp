#pragma once

#include <fmt/format.h>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "vconf/detail/graph.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/model/automaton.hpp"
#include "vconf/model/detail/revision.hpp"
#include "vconf/model/error.hpp"
#include "vconf/model/transition.hpp"

namespace vconf {

namespace detail {
struct Access;
}

enum class ModelKind : std::uint8_t { vpa, vpts, iovpts };

/// A stored model of any kind: what the readers return, and the base of Vpa, Vpts and Iovpts. It denotes a language, a
/// VPA's accepted words or a system's observable traces.
///
/// States, stack symbols and letters need no declaration, and a move added twice counts once. Adding takes amortized
/// constant time, and the next query sorts the new moves in among those of their sources. A const model may be read
/// from many threads.
template <Label Letter = std::string, Label State = std::string, Label Stack = std::string>
class Model {
  using Id = detail::Id;
  using LetterKey = typename detail::Interner<Letter>::Key;
  using StateKey = typename detail::Interner<State>::Key;
  using StackKey = typename detail::Interner<Stack>::Key;

 public:
  using letter_type = Letter;
  using state_type = State;
  using stack_type = Stack;
  using transition_type = Transition<Letter, State, Stack>;

  Model() = default;

  /// Throws ModelError if the kind is iovpts and a letter has no direction.
  explicit Model(ModelKind kind, Alphabet<Letter> alphabet = {}) : kind_(kind), alphabet_(std::move(alphabet)) {
    graph_.set_all_final(kind != ModelKind::vpa);
    for (const Letter& letter : alphabet_.letters()) require_direction(letter);
  }

  [[nodiscard]] ModelKind kind() const { return kind_; }
  [[nodiscard]] const Alphabet<Letter>& alphabet() const { return alphabet_; }
  /// In order of first mention.
  [[nodiscard]] const std::vector<State>& states() const { return states_.labels(); }
  [[nodiscard]] const std::vector<Stack>& stack_symbols() const { return symbols_.labels(); }
  [[nodiscard]] std::size_t transition_count() const { return graph_.edge_count(); }

  /// What error messages call this model. A reader sets it to the file's name; `==` ignores it.
  [[nodiscard]] const std::string& name() const { return name_; }
  void set_name(std::string name) { name_ = std::move(name); }

  /// Each of the functions that take a letter throws ModelError, and changes nothing, if the letter has another kind,
  /// or has no direction in an IOVPTS.
  void add_letter(LetterKey letter, LetterKind kind) { letter_id(letter, kind); }
  void add_letter(LetterKey letter, Direction direction) {
    revision_.advance();
    alphabet_.add(letter, direction);
  }
  void add_state(StateKey state) { state_id(state); }
  void add_stack_symbol(StackKey symbol) { symbol_id(symbol); }
  void add_initial(StateKey state) { graph_.add_initial(state_id(state)); }

  /// Throws ModelError in a transition system, which has no final states.
  void add_final(StateKey state) {
    if (kind_ != ModelKind::vpa) throw ModelError("only a VPA has final states");
    graph_.add_final(state_id(state));
  }

  void add_call(StateKey source, LetterKey letter, StackKey push, StateKey target) {
    const Id call = letter_id(letter, LetterKind::call);
    add_edge(source, call, symbol_id(push), target, false);
  }
  void add_return(StateKey source, LetterKey letter, StackKey pop, StateKey target) {
    const Id ret = letter_id(letter, LetterKind::return_);
    add_edge(source, ret, symbol_id(pop), target, true);
  }
  /// A return on the empty stack: pass `vconf::bottom`.
  void add_return(StateKey source, LetterKey letter, std::nullopt_t /*bottom*/, StateKey target) {
    add_edge(source, letter_id(letter, LetterKind::return_), detail::bottom_symbol, target, true);
  }
  void add_internal(StateKey source, LetterKey letter, StateKey target) {
    add_edge(source, letter_id(letter, LetterKind::internal), detail::none, target, false);
  }
  /// An ε move of a VPA, or a τ move of a system.
  void add_silent(StateKey source, StateKey target) {
    add_edge(source, detail::silent_letter, detail::none, target, false);
  }

  /// Throws ModelError if the transition lacks a letter or symbol that its kind needs.
  void add(const transition_type& move) {
    if (move.kind == MoveKind::silent) return add_silent(move.source, move.target);
    if (!move.letter) throw ModelError("a move that is not silent needs a letter");
    if (move.kind == MoveKind::internal) return add_internal(move.source, *move.letter, move.target);
    if (!move.symbol) {
      if (move.kind == MoveKind::call) throw ModelError("a call needs a stack symbol to push");
      return add_return(move.source, *move.letter, bottom, move.target);
    }
    if (move.kind == MoveKind::call) return add_call(move.source, *move.letter, *move.symbol, move.target);
    add_return(move.source, *move.letter, *move.symbol, move.target);
  }

  /// A copy, each state once.
  [[nodiscard]] std::vector<State> initial_states() const {
    std::vector<State> result;
    for (const Id state : graph_.initial()) result.push_back(states_[state]);
    return result;
  }

  /// True of every state of a transition system, and false of a state that the model lacks.
  [[nodiscard]] bool is_final(StateKey state) const {
    const Id id = states_.find(state);
    return id != detail::none && graph_.is_final(id);
  }

  /// A copy of every move, grouped by source in the order of states().
  [[nodiscard]] std::vector<transition_type> transitions() const {
    std::vector<transition_type> result;
    graph_.for_each_edge([&](Id source, const detail::Edge& edge, bool is_return) {
      result.push_back(detail::labelled(source, edge, is_return, alphabet_, states_, symbols_));
    });
    return result;
  }

  /// The moves out of one state, as the Automaton concept asks. Each costs as much as the state has moves.
  [[nodiscard]] std::vector<InternalMove<Letter, State>> internal_moves(StateKey state) const {
    std::vector<InternalMove<Letter, State>> moves;
    for (const detail::Edge& edge : graph_.steps(states_.find(state))) {
      if (edge.symbol == detail::none)
        moves.push_back({detail::letter_at(alphabet_, edge.letter), states_[edge.target]});
    }
    return moves;
  }

  [[nodiscard]] std::vector<CallMove<Letter, State, Stack>> call_moves(StateKey state) const {
    std::vector<CallMove<Letter, State, Stack>> moves;
    for (const detail::Edge& edge : graph_.steps(states_.find(state))) {
      if (edge.symbol == detail::none) continue;
      moves.push_back({alphabet_.letters()[edge.letter], symbols_[edge.symbol], states_[edge.target]});
    }
    return moves;
  }

  [[nodiscard]] std::vector<ReturnMove<Letter, State>> return_moves(StateKey state,
                                                                    const std::optional<Stack>& top) const {
    std::vector<ReturnMove<Letter, State>> moves;
    const Id symbol = top ? symbols_.find(*top) : detail::bottom_symbol;
    for (const detail::Edge& edge : graph_.returns(states_.find(state), symbol)) {
      moves.push_back({alphabet_.letters()[edge.letter], states_[edge.target]});
    }
    return moves;
  }

  /// The same kind, letters, states and moves, in whatever order they were added. For languages, see check_equivalence.
  friend bool operator==(const Model& a, const Model& b) {
    return a.kind_ == b.kind_ && a.alphabet_ == b.alphabet_ && a.states_.size() == b.states_.size() &&
           a.transition_count() == b.transition_count() && a.is_part_of(b);
  }

 private:
  friend struct detail::Access;

  void require_direction(LetterKey letter) const {
    if (kind_ != ModelKind::iovpts || alphabet_.direction_of(letter)) return;
    throw ModelError(
        fmt::format("the letter '{}' is neither an input nor an output", detail::label_text(Letter(letter))));
  }

  Id letter_id(LetterKey letter, LetterKind kind) {
    require_direction(letter);
    revision_.advance();
    return alphabet_.add(letter, kind);
  }

  Id state_id(StateKey state) {
    revision_.advance();
    const Id id = states_.intern(state);
    graph_.ensure_states(id + 1);
    return id;
  }

  Id symbol_id(StackKey symbol) {
    revision_.advance();
    const Id id = symbols_.intern(symbol);
    graph_.ensure_symbols(id + 1);
    return id;
  }

  void add_edge(StateKey source, Id letter, Id symbol, StateKey target, bool is_return) {
    revision_.advance();
    // A key may refer into states(), which moves when a state is added. So look up both before adding either.
    Id to = states_.find(target);
    const Id from = states_.intern(source);
    if (to == detail::none) to = states_.intern(target);
    graph_.add_edge(from, {letter, symbol, to}, is_return);
  }

  /// Needs equal alphabets.
  [[nodiscard]] bool is_part_of(const Model& other) const {
    const auto twin = [&](Id state) { return other.states_.find(states_[state]); };
    bool same = true;
    for (Id state = 0; same && state < states_.size(); ++state) {
      const Id there = twin(state);
      same = there != detail::none && graph_.is_initial(state) == other.graph_.is_initial(there) &&
             graph_.is_final(state) == other.graph_.is_final(there);
    }
    graph_.for_each_edge([&](Id source, detail::Edge edge, bool is_return) {
      if (!same) return;
      edge.target = twin(edge.target);
      if (edge.symbol < detail::bottom_symbol) edge.symbol = other.symbols_.find(symbols_[edge.symbol]);
      if (edge.letter != detail::silent_letter) {
        edge.letter = other.alphabet_.index_of(alphabet_.letters()[edge.letter]).value_or(detail::none);
      }
      same = other.graph_.has_edge(twin(source), edge, is_return);
    });
    return same;
  }

  ModelKind kind_ = ModelKind::vpa;
  std::string name_;
  Alphabet<Letter> alphabet_;
  detail::Interner<State> states_;
  detail::Interner<Stack> symbols_;
  detail::Graph graph_;
  detail::Revision revision_;
};

/// A Model, Vpa, Vpts or Iovpts.
template <class A>
concept StoredModel = std::derived_from<std::remove_const_t<A>, Model<LetterOf<A>, StateOf<A>, StackOf<A>>>;

}  // namespace vconf
