#pragma once

// Removes the silent moves of any automaton, in the textbook way. The result can be quadratic in size; for a
// deterministic one, silent_chains.hpp is linear.

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/silent_components.hpp"

namespace vconf::detail {

/// Gives each state the steps, or else the returns, of all that it reaches silently.
inline void add_closed_moves(const Graph& graph, const SilentComponents& components, bool are_returns, Graph& result,
                             FunctionRef<void> tick) {
  ListPool<Edge> closed;
  Array<Edge> moves;
  const auto gather = [&](Id state) {
    for (const Edge& edge : are_returns ? graph.returns(state) : graph.steps(state)) {
      if (edge.letter != silent_letter) moves.push_back(edge);
    }
    for (const Edge& silent : graph.silent_moves(state)) {
      for (const Edge& edge : closed[components.of(silent.target)]) moves.push_back(edge);
    }
  };
  for (Id component = 0; component < components.count(); ++component) {
    moves.clear();
    for (const Id state : components.members(component)) gather(state);
    moves.sort_and_deduplicate();
    for (const Edge& edge : moves) {
      closed.push_back(component, edge);
      for (const Id state : components.members(component)) {
        tick();
        result.add_edge(state, edge, are_returns);
      }
    }
  }
}

/// The same states and language without silent moves: each state takes the moves and the finality of all that it
/// reaches silently. A deterministic graph stays so, because only the end of a silent chain has other moves.
/// `tick` is called for each move written.
inline Graph without_silent_moves(const Graph& graph, FunctionRef<void> tick) {
  Graph result;
  result.ensure_states(graph.state_count());
  result.ensure_symbols(graph.symbol_count());
  for (const Id state : graph.initial()) result.add_initial(state);
  const SilentComponents components(graph);
  for (Id component = 0; component < components.count(); ++component) {
    bool is_final = false;
    for (const Id state : components.members(component)) {
      is_final = is_final || graph.is_final(state);
      for (const Edge& silent : graph.silent_moves(state)) is_final = is_final || result.is_final(silent.target);
    }
    for (const Id state : components.members(component)) {
      if (is_final) result.add_final(state);
    }
  }
  add_closed_moves(graph, components, false, result, tick);
  add_closed_moves(graph, components, true, result, tick);
  return result;
}

}  // namespace vconf::detail
