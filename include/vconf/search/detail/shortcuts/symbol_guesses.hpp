#pragma once

// Guesses at which stack symbols of one graph stand for which of another. A Simulation verifies each, so none of this
// can make a verdict wrong.

#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/shortcuts/predecessors.hpp"
#include "vconf/search/detail/shortcuts/simulation.hpp"

namespace vconf::detail {

/// An empty relation of the shape that a Simulation takes.
inline BitMatrix no_symbols_above(const Graph& left, const Graph& right, Guard& guard) {
  guard.reserve(BitMatrix::bytes_for(left.symbol_count(), right.symbol_count() + 1));
  return {left.symbol_count(), right.symbol_count() + 1};
}

/// Colour refinement. The *colour* of a state or symbol is a hash of the set of moves that it takes part in, with the
/// colours of their other parts. It depends on no name, and copies of a state or symbol get the same.
class Colouring {
 public:
  explicit Colouring(const Graph& graph) : graph_(&graph), symbols_(graph.symbol_count(), 0) {
    for (Id state = 0; state < graph.state_count(); ++state) states_.push_back(graph.is_final(state) ? 1 : 0);
  }

  [[nodiscard]] const Array<Id>& symbols() const { return symbols_; }

  /// Looks one move further, and appends every new colour to `all`.
  void refine(Array<Id>& all, Guard& guard) {
    Array<Id> states;
    ListPool<Id> uses;
    for (Id state = 0; state < graph_->state_count(); ++state) {
      describe(state, graph_->steps(state), uses);
      describe(state, graph_->returns(state), uses);
      states.push_back(next_colour(states_[state], guard));
    }
    states_.swap(states);
    for (Id symbol = 0; symbol < symbols_.size(); ++symbol) {
      for (const Id use : uses[symbol]) moves_.push_back(use);
      symbols_[symbol] = next_colour(symbols_[symbol], guard);
    }
    all.append(states_);
    all.append(symbols_);
  }

 private:
  static Id blend(Id first, Id second) { return static_cast<Id>(mix(((std::uint64_t{first} << 32U) | second) + 1)); }

  void describe(Id state, Edges edges, ListPool<Id>& uses) {
    for (const Edge& edge : edges) {
      const bool has_symbol = edge.symbol < bottom_symbol;
      moves_.push_back(
          blend(blend(edge.letter, has_symbol ? symbols_[edge.symbol] : edge.symbol), states_[edge.target]));
      if (has_symbol) uses.push_back(edge.symbol, blend(states_[state], moves_.back()));
    }
  }

  Id next_colour(Id colour, Guard& guard) {
    guard.tick(2 + (2 * moves_.size()));
    moves_.sort_and_deduplicate();
    for (const Id move : moves_) colour = blend(colour, move);
    moves_.clear();
    return colour;
  }

  const Graph* graph_;
  Array<Id> states_;
  Array<Id> symbols_;
  Array<Id> moves_;
};

/// Relates the symbols of one colour. That is right when the graphs differ only in names and in copies of states.
inline BitMatrix symbols_of_one_colour(const Graph& left, const Graph& right, Guard& guard) {
  constexpr int max_rounds = 32;
  BitMatrix above = no_symbols_above(left, right, guard);
  if (left.symbol_count() == 0) return above;
  Colouring ours(left);
  Colouring theirs(right);
  Array<Id> all;
  std::size_t known = 0;
  for (int round = 0; round == 0 || (round < max_rounds && all.size() > known); ++round) {
    known = all.size();
    all.clear();
    ours.refine(all, guard);
    theirs.refine(all, guard);
    all.sort_and_deduplicate();
  }
  for (Id symbol = 0; symbol < left.symbol_count(); ++symbol) {
    guard.tick(1 + (right.symbol_count() / 32));
    for (Id other = 0; other < right.symbol_count(); ++other) {
      if (ours.symbols()[symbol] == theirs.symbols()[other]) above.add(symbol, other);
    }
  }
  return above;
}

/// Looks for one right symbol for each left one such that the right graph simulates the left. It tries them symbol by
/// symbol, and backs up as soon as the simulation fails even with the later symbols left free. So it needs no likeness
/// between the graphs, but it is exponential at worst.
class SymbolAssignment {
 public:
  /// The graphs must outlive this.
  SymbolAssignment(const Predecessors& left, const Predecessors& right, Guard& guard)
      : left_(&left.graph()), right_(&right.graph()), free_(left, right, all_free(left, right, guard), guard) {}

  /// True proves that the right graph has all the left one's words. If the guard interrupts it, the next call goes on
  /// from there.
  bool find(Guard& guard) {
    while (true) {
      Simulation& current = choices_.empty() ? free_ : trial_;
      current.refine(guard);
      const bool may_hold = current.covers_start();
      if (may_hold && choices_.size() == left_->symbol_count()) return true;
      guard.reserve(free_.states().bytes() + free_.symbols().bytes());
      // A refinement cannot be undone, so any other choice starts again from the one with all symbols free.
      if (!may_hold || choices_.empty()) trial_ = free_;
      if (may_hold && right_->symbol_count() > 0) {
        choices_.push_back(0);
      } else if (!take_next_choice()) {
        return false;
      }
      for (Id symbol = 0; symbol < choices_.size(); ++symbol) trial_.assign(symbol, choices_[symbol]);
    }
  }

 private:
  static BitMatrix all_free(const Predecessors& left, const Predecessors& right, Guard& guard) {
    BitMatrix above = no_symbols_above(left.graph(), right.graph(), guard);
    for (Id symbol = 0; symbol < left.graph().symbol_count(); ++symbol) above.add(symbol, right.any_symbol());
    return above;
  }

  bool take_next_choice() {
    while (!choices_.empty() && ++choices_.back() == right_->symbol_count()) choices_.pop_back();
    return !choices_.empty();
  }

  const Graph* left_;
  const Graph* right_;
  Simulation free_;
  Simulation trial_;
  /// For the first few left symbols.
  Array<Id> choices_;
};

}  // namespace vconf::detail
