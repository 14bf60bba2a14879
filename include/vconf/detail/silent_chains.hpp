#pragma once

// Removes the silent moves of a deterministic automaton. There a state with a silent move has no other, so silent moves
// form chains, and only where a chain ends matters.

#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/silent_components.hpp"

namespace vconf::detail {

/// Where each state's silent moves end in a deterministic graph, and whether they pass a final state.
struct ChainEnd {
  Id state;
  bool accepts;
};

inline Array<ChainEnd> chain_ends(const Graph& graph) {
  const SilentComponents components(graph);
  Array<ChainEnd> ends(graph.state_count());
  for (Id component = 0; component < components.count(); ++component) {
    const Slice<const Id> members = components.members(component);
    const Edges next = graph.silent_moves(members[0]);
    const bool goes_on = !next.empty() && components.of(next[0].target) != component;
    ChainEnd end = goes_on ? ends[next[0].target] : ChainEnd{members[0], false};
    for (const Id state : members) end.accepts = end.accepts || graph.is_final(state);
    for (const Id state : members) ends[state] = end;
  }
  return ends;
}

/// Whether the graph is deterministic and has silent moves, which then form chains with no branch.
inline bool has_silent_chains(const Graph& graph) { return graph.has_silent_moves() && is_deterministic(graph); }

/// A deterministic graph's language without silent moves, in linear time and size. One state stands in for all whose
/// chains end alike, and the rest are left without moves. Giving each its own moves would be quadratic when many
/// handlers lead silently back to one dispatcher.
inline Graph without_silent_chains(const Graph& graph) {
  const Array<ChainEnd> ends = chain_ends(graph);
  Array<Id> stand_ins(std::size_t{2} * graph.state_count(), none);
  const auto stand_in = [&](Id state) {
    Id& chosen = stand_ins[(std::size_t{2} * ends[state].state) + (ends[state].accepts ? 1 : 0)];
    return chosen = chosen == none ? state : chosen;
  };
  Graph result;
  result.ensure_states(graph.state_count());
  result.ensure_symbols(graph.symbol_count());
  for (const Id state : graph.initial()) result.add_initial(stand_in(state));
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (stand_in(state) != state) continue;
    if (ends[state].accepts) result.add_final(state);
    for (const Edge& edge : graph.steps(ends[state].state)) {
      if (edge.letter != silent_letter) result.add_step(state, {edge.letter, edge.symbol, stand_in(edge.target)});
    }
    for (const Edge& edge : graph.returns(ends[state].state)) {
      result.add_return(state, {edge.letter, edge.symbol, stand_in(edge.target)});
    }
  }
  return result;
}

}  // namespace vconf::detail
