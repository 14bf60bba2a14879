#pragma once

// A completion, a complement, a union or a test suite has a move for every state, return letter and stack symbol, and
// nearly all of those lead to the sink. This builds such an automaton without them: it holds only the moves that one of
// its operands has, and all others are understood.

#include <cstddef>
#include <span>
#include <utility>

#include "vconf/construct/detail/stored_operand.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// Two automata, a left and a right, in step. One that lacks a move is *lost*, and the other goes on alone.
struct CompactAutomaton {
  /// Both are lost here. Any move that is not in `graph` or `wide_pops` leads to it.
  static constexpr Id sink = 0;

  /// A return of the left automaton alone. It pops `left_symbol` paired with any symbol of the right one, unless
  /// `graph` has a return for that pair.
  struct WidePop {
    Id source, letter, left_symbol, target;
  };

  /// Those that it holds, and for each state one that stands for the rest.
  [[nodiscard]] std::size_t written_moves() const {
    return graph.edge_count() + wide_pops.size() + graph.state_count();
  }

  Graph graph;
  Array<WidePop> wide_pops;
  /// What each stack symbol pairs, with `none` for an automaton that is lost.
  Array<IdPair> symbols;
};

/// Builds the part that is reachable when the order of the stack is ignored, in time linear in it. The right automaton
/// should be the one with more stack symbols. Either may be nondeterministic.
class CompactBuilder {
 public:
  /// Whether a pair of states is final; either may be `none`.
  using IsFinal = FunctionRef<bool, Id, Id>;

  /// `right` must be safe to explore blindly.
  CompactBuilder(const Graph& left, Machine& right, Guard& guard) : left_(&left), right_(&right), guard_(&guard) {}

  CompactAutomaton build(IsFinal is_final) {
    state_of(none, none);
    const auto or_lost = [](std::span<const Id> states) { return states.empty() ? std::span(&none, 1) : states; };
    const std::span<const Id> rights = or_lost(right_->initial());
    for (const Id left : or_lost(left_->initial())) {
      guard_->tick(rights.size());
      for (const Id right : rights) result_.graph.add_initial(state_of(left, right));
    }
    for (Id state = 0; state < states_.size(); ++state) {
      const auto [left, right] = parts_of(states_[state]);
      ++guard_->progress().items;
      if (is_final(left, right)) result_.graph.add_final(state);
      add_steps(state, left, right);
      add_returns(state, left, right);
      // A state is told of a symbol when the later of the two turns up.
      for (; announced_ < result_.symbols.size(); ++announced_) announce(announced_);
    }
    result_.graph.ensure_states(states_.size());
    return std::move(result_);
  }

 private:
  /// A PairTable takes no `none`, so ids are stored one up, and `none` wraps round to 0. The right one goes first, as
  /// the table is quickest when a first id has few partners.
  static IdPair parts_of(IdPair stored) { return {stored.second - 1, stored.first - 1}; }
  Id state_of(Id left, Id right) { return states_.intern(right + 1, left + 1); }

  Id symbol_of(Id left, Id right) {
    if (left == none && right == none) return none;
    const Id symbol = symbols_.intern(right + 1, left + 1);
    if (symbol == result_.symbols.size()) result_.symbols.push_back({left, right});
    return symbol;
  }

  /// The moves, or if there are none, the one by which an automaton is lost.
  static Edges or_lost(Edges moves) {
    static constexpr Edge lost{none, none, none};
    return moves.empty() ? Edges(&lost, 1) : moves;
  }

  void add_steps(Id state, Id left, Id right) {
    const auto add = [&](Id letter, const Edge& of_left, const Edge& of_right) {
      guard_->tick();
      result_.graph.add_step(
          state, {letter, symbol_of(of_left.symbol, of_right.symbol), state_of(of_left.target, of_right.target)});
    };
    for (const Edge& move : right == none ? Edges() : right_->steps(right, any_letter)) {
      if (move.letter == silent_letter) {
        add(silent_letter, {silent_letter, none, left}, move);
        continue;
      }
      for (const Edge& answer : or_lost(left_->steps(left, move.letter))) add(move.letter, answer, move);
    }
    for (const Edge& move : left_->steps(left)) {
      const bool is_silent = move.letter == silent_letter;
      if (!is_silent && right != none && !right_->steps(right, move.letter).empty()) continue;
      add(move.letter, move, {move.letter, none, is_silent ? right : none});
    }
  }

  void add_returns(Id state, Id left, Id right) {
    if (right != none) {
      add_right_returns(state, bottom_symbol, {bottom_symbol, bottom_symbol});
      for (const Id key : right_->pop_keys(right)) {
        poppers_.push_back(key, state);
        for (const Id symbol : symbols_by_key_[key]) add_right_returns(state, symbol, result_.symbols[symbol]);
      }
    }
    for (const Edge& move : left_->returns(left)) {
      guard_->tick();
      if (move.symbol != bottom_symbol) {
        const CompactAutomaton::WidePop pop{state, move.letter, move.symbol, move.target};
        is_pushed_.grow_to(move.symbol, false) ? add_wide(pop) : waiting_pops_.push_back(move.symbol, pop);
      } else if (right == none || right_->returns(right, bottom_symbol, move.letter).empty()) {
        result_.graph.add_return(state, {move.letter, bottom_symbol, state_of(move.target, none)});
      }
    }
  }

  void add_right_returns(Id state, Id top, IdPair tops) {
    const auto [left, right] = parts_of(states_[state]);
    guard_->tick();
    // What is pushed once the left automaton is lost is never on top while it is not.
    if (left != none && tops.first == none) return;
    for (const Edge& move : right_->returns(right, tops.second, any_letter)) {
      for (const Edge& answer : or_lost(left_->returns(left, tops.first, move.letter))) {
        guard_->tick();
        result_.graph.add_return(state, {move.letter, top, state_of(answer.target, move.target)});
      }
    }
  }

  /// Needs the left automaton's own target.
  void add_wide(CompactAutomaton::WidePop pop) {
    pop.target = state_of(pop.target, none);
    result_.wide_pops.push_back(pop);
  }

  void announce(Id symbol) {
    const IdPair tops = result_.symbols[symbol];
    if (tops.first != none && !std::exchange(is_pushed_.grow_to(tops.first, false), true)) {
      for (const CompactAutomaton::WidePop& pop : waiting_pops_[tops.first]) add_wide(pop);
    }
    if (tops.second == none) return;
    const Id key = right_->key_of(tops.second);
    symbols_by_key_.push_back(key, symbol);
    for (const Id state : poppers_[key]) add_right_returns(state, symbol, tops);
  }

  const Graph* left_;
  Machine* right_;
  Guard* guard_;
  CompactAutomaton result_;
  PairTable states_;
  PairTable symbols_;
  Id announced_ = 0;
  /// By the right automaton's keys: the symbols that have one, and the states that may pop it.
  ListPool<Id> symbols_by_key_;
  ListPool<Id> poppers_;
  /// By the left automaton's symbols: whether one is pushed, and until it is, its pops.
  Array<bool> is_pushed_;
  ListPool<CompactAutomaton::WidePop> waiting_pops_;
};

/// An automaton, or if it `is_complement` the words that it lacks. It must then be deterministic, without silent moves,
/// and have every letter of the result.
struct CompactOperand {
  Operand automaton;
  bool is_complement = false;
};

/// What complete() gives, or with Finals::flipped what complement() does.
inline CompactAutomaton compact_completion(const CompactOperand& operand, Finals finals, Guard& guard) {
  const bool flips = (finals == Finals::flipped) != operand.is_complement;
  const MachinePtr machine =
      flips ? open_stored_deterministic(operand.automaton, guard) : open_in_step(operand.automaton, guard);
  const Graph absent;
  const auto is_final = [&](Id, Id state) { return (state != none && machine->is_final(state)) != flips; };
  return CompactBuilder(absent, *machine, guard).build(is_final);
}

/// What unite() gives.
inline CompactAutomaton compact_union(const CompactOperand& first, const CompactOperand& second, Guard& guard) {
  struct Side {
    Graph graph;
    bool is_complement;

    [[nodiscard]] bool accepts_in(Id state) const { return (state != none && graph.is_final(state)) != is_complement; }
  };
  Side left{store_blindly(*open_in_step(first.automaton, guard), guard), first.is_complement};
  Side right{store_blindly(*open_in_step(second.automaton, guard), guard), second.is_complement};
  if (left.graph.symbol_count() > right.graph.symbol_count()) std::swap(left, right);
  Stored machine(right.graph);
  const auto is_final = [&](Id a, Id b) { return left.accepts_in(a) || right.accepts_in(b); };
  return CompactBuilder(left.graph, machine, guard).build(is_final);
}

}  // namespace vconf::detail
