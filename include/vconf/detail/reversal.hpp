#pragma once

// Runs an automaton backwards. Read that way, a return comes before its call, so the reversal has to know whether it is
// between the two. For that it has two copies of each state and stack symbol.

#include <concepts>

#include "vconf/detail/graph.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// The two copies of a state or symbol in a reversal. The inner one is used between a call and its matching return.
constexpr Id outer_copy(Id id) { return 2 * id; }
constexpr Id inner_copy(Id id) { return (2 * id) + 1; }
constexpr bool is_inner_copy(Id copy) { return copy % 2 == 1; }
constexpr Id original_of(Id copy) { return copy / 2; }

/// Adds a move of a graph to its reversal, where a return pushes what it popped and a call pops what it pushed. A call
/// that was left pending pops bottom. The move must not itself pop bottom.
inline void add_reversed(Graph& reversal, Id source, const Edge& edge, bool is_return) {
  const auto [letter, symbol, target] = edge;
  if (symbol == none) {
    reversal.add_step(outer_copy(target), {letter, none, outer_copy(source)});
    reversal.add_step(inner_copy(target), {letter, none, inner_copy(source)});
  } else if (is_return) {
    reversal.add_step(outer_copy(target), {letter, outer_copy(symbol), inner_copy(source)});
    reversal.add_step(inner_copy(target), {letter, inner_copy(symbol), inner_copy(source)});
  } else {
    reversal.add_return(outer_copy(target), {letter, bottom_symbol, outer_copy(source)});
    reversal.add_return(inner_copy(target), {letter, outer_copy(symbol), outer_copy(source)});
    reversal.add_return(inner_copy(target), {letter, inner_copy(symbol), inner_copy(source)});
  }
}

/// The graph that runs backwards. A pop of bottom becomes the push of a symbol that stays. Only outer copies accept,
/// since every other push must be undone. `tick` is called for each move read.
template <std::invocable Tick>
Graph reversal_of(const Graph& graph, Tick tick) {
  Graph result;
  const Id stays = outer_copy(graph.symbol_count());
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (graph.is_final(state)) result.add_initial(outer_copy(state));
    if (graph.is_initial(state)) result.add_final(outer_copy(state));
  }
  graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
    tick();
    if (edge.symbol != bottom_symbol) return add_reversed(result, source, edge, is_return);
    result.add_step(outer_copy(edge.target), {edge.letter, stays, outer_copy(source)});
  });
  return result;
}

}  // namespace vconf::detail
