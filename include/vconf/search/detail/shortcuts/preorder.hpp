#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/hash_index.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/shortcuts/predecessors.hpp"
#include "vconf/search/detail/shortcuts/simulation.hpp"
#include "vconf/search/detail/shortcuts/symbol_guesses.hpp"

namespace vconf::detail {

/// Which states and symbols of one graph make others needless: its Simulation by itself. Every symbol is above itself,
/// so a state that is above another accepts all that the other does under any one stack. Of several that are each above
/// the other, the first is their *leader*.
class Preorder {
 public:
  /// The graph must outlive this.
  Preorder(const Predecessors& graph, Guard& guard)
      : index_(&graph), simulation_(graph, graph, same_symbols(graph.graph(), guard), guard) {}

  /// Must run to its end before the other functions are called. If the guard interrupts it, the next call goes on.
  void refine(Guard& guard) {
    if (!state_leaders_.empty()) return;
    simulation_.refine(guard);
    if (!has_ordered_symbols_) order_symbols(guard);
    simulation_.refine(guard);
    symbol_leaders_ = leaders(simulation_.symbols(), index_->graph().symbol_count(), guard);
    state_leaders_ = leaders(simulation_.states(), index_->graph().state_count(), guard);
  }

  /// A graph with the same ids and words, in which only live leaders have moves or are entered, and no move or initial
  /// state is left beside one that is above it.
  [[nodiscard]] Graph simplified(Guard& guard) const {
    const Graph& graph = index_->graph();
    Graph result;
    result.ensure_states(graph.state_count());
    result.ensure_symbols(graph.symbol_count());
    Array<Edge> starts;
    Array<Edge> best;
    for (const Id state : graph.initial()) starts.push_back({0, none, state});
    for (const Edge& edge : best_of(starts, false, best, guard)) result.add_initial(edge.target);
    for (const Id state : index_->live_states()) {
      if (state_leaders_[state] != state) continue;
      if (graph.is_final(state)) result.add_final(state);
      for (const Edge& edge : best_of(graph.steps(state), false, best, guard)) result.add_step(state, edge);
      for (const Edge& edge : best_of(graph.returns(state), true, best, guard)) result.add_return(state, edge);
    }
    return result;
  }

  /// For each live leader, the others that it is above.
  [[nodiscard]] BitMatrix below(Guard& guard) const {
    guard.reserve(simulation_.states().bytes());
    BitMatrix result(index_->graph().state_count(), index_->graph().state_count());
    Array<Id> above;
    for (const Id state : index_->live_states()) {
      if (state_leaders_[state] != state) continue;
      simulation_.states().list(state, above);
      guard.tick(1 + (above.size() / 8));
      for (const Id other : above) {
        if (other != state && state_leaders_[other] == other) result.add(other, state);
      }
    }
    return result;
  }

 private:
  static BitMatrix same_symbols(const Graph& graph, Guard& guard) {
    BitMatrix above = no_symbols_above(graph, graph, guard);
    for (Id symbol = 0; symbol < graph.symbol_count(); ++symbol) above.add(symbol, symbol);
    return above;
  }

  /// In a preorder, two ids are each above the other exactly if their rows are equal.
  static Array<Id> leaders(const BitMatrix& above, Id count, Guard& guard) {
    const std::size_t bytes = above.width() * sizeof(std::uint64_t);
    Array<Id> result;
    HashIndex known;
    for (Id id = 0; id < count; ++id) {
      guard.tick(1 + (above.width() / 8));
      const auto hash = static_cast<std::uint32_t>(hash_bytes(above.row(id), bytes));
      const Id leader =
          known.find(hash, [&](Id other) { return std::memcmp(above.row(other), above.row(id), bytes) == 0; });
      if (leader == none) known.insert(hash, id);
      result.push_back(leader == none ? id : leader);
    }
    return result;
  }

  /// Puts a symbol above another if, in every state, its returns match all the other's. The states that were related
  /// stay so, and more calls now match, so the simulation starts again and may relate more.
  void order_symbols(Guard& guard) {
    const Graph& graph = index_->graph();
    BitMatrix above = no_symbols_above(graph, graph, guard);
    BitMatrix matches(1, graph.symbol_count() + 1);
    for (Id symbol = 0; symbol < graph.symbol_count(); ++symbol) matches.add(0, symbol);
    for (Id symbol = 0; symbol < graph.symbol_count(); ++symbol) above.assign(symbol, matches.row(0));
    for (const Id state : index_->live_states()) {
      for (const Edge& edge : graph.returns(state)) {
        if (edge.symbol == bottom_symbol || !index_->is_live(edge.target)) continue;
        guard.tick(1 + ((graph.returns(state).size() + above.width()) / 16));
        list_matches(edge, graph.returns(state), matches);
        above.intersect(edge.symbol, matches.row(0));
      }
    }
    if (above.bytes() > 0 && std::memcmp(above.row(0), simulation_.symbols().row(0), above.bytes()) != 0) {
      simulation_ = Simulation(*index_, *index_, std::move(above), guard);
    }
    has_ordered_symbols_ = true;
  }

  void list_matches(const Edge& edge, Edges returns, BitMatrix& symbols) const {
    symbols.clear(0);
    for (const Edge& other : returns) {
      if (other.letter != edge.letter || other.symbol == bottom_symbol) continue;
      if (simulation_.states().has(edge.target, other.target)) symbols.add(0, other.symbol);
    }
  }

  /// For two moves on one letter, and on one top if they are returns.
  [[nodiscard]] bool is_above(const Edge& upper, const Edge& lower) const {
    return simulation_.states().has(lower.target, upper.target) &&
           (lower.symbol == upper.symbol || simulation_.symbols().has(lower.symbol, upper.symbol));
  }

  /// The moves that no other is above, between leaders. Those that compete lie next to each other.
  const Array<Edge>& best_of(Edges edges, bool are_returns, Array<Edge>& best, Guard& guard) const {
    best.clear();
    std::size_t first_rival = 0;
    for (Edge edge : edges) {
      const Id symbol = edge.symbol < bottom_symbol ? symbol_leaders_[edge.symbol] : edge.symbol;
      if (!index_->is_live(edge.target) || (are_returns && symbol != edge.symbol)) continue;
      edge = {edge.letter, symbol, state_leaders_[edge.target]};
      if (!best.empty() && (best.back().letter != edge.letter || (are_returns && best.back().symbol != symbol))) {
        first_rival = best.size();
      }
      guard.tick(2 + ((best.size() - first_rival) / 8));
      keep_if_best(edge, best, first_rival);
    }
    return best;
  }

  void keep_if_best(const Edge& edge, Array<Edge>& best, std::size_t first_rival) const {
    std::size_t kept = first_rival;
    for (std::size_t at = first_rival; at < best.size(); ++at) {
      // No rival is above another, so if this one is above the newcomer, none has been dropped before it.
      if (is_above(best[at], edge)) return;
      if (!is_above(edge, best[at])) best[kept++] = best[at];
    }
    best.truncate(kept);
    best.push_back(edge);
  }

  const Predecessors* index_;
  Simulation simulation_;
  bool has_ordered_symbols_ = false;
  Array<Id> state_leaders_;
  Array<Id> symbol_leaders_;
};

}  // namespace vconf::detail
