#pragma once

// Finds the part of an automaton that runs can really use. A return that pops a symbol which is never on top there is
// left out, and so is all that lies only behind it.

#include <cstddef>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// The moves that some run takes, over the machine's own ids. It costs a whole summary search, unless that finds `all`
/// there can be first: states, and pairs of a state and a top that it pops. It drives the search itself, and not
/// through Reach, so that it can stop then: on a dense model that is the difference between linear and cubic time.
inline Graph usable_part(Machine& machine, Guard& guard, std::size_t all = ~std::size_t{0}) {
  Graph graph;
  for (const Id state : machine.initial()) graph.add_initial(state);
  PairTable pops;
  SummarySearch search(machine, graph.initial(), Visit::every_state, guard);
  search.on_return([&](Id item, const Edge& edge, Call) { pops.intern(search.item(item).state, edge.symbol); });
  Array<bool> written;
  std::size_t states = 0;
  for (Id item = search.next(); item != none && states + pops.size() < all; item = search.next()) {
    const Id state = search.item(item).state;
    if (std::exchange(written.grow_to(state), true)) continue;
    ++states;
    if (machine.is_final(state)) graph.add_final(state);
    for (const Edge& edge : machine.steps(state, any_letter)) graph.add_step(state, edge);
  }
  for (Id pop = 0; pop < pops.size(); ++pop) {
    guard.tick();
    const auto [state, top] = pops[pop];
    for (const Edge& edge : machine.returns(state, top, any_letter)) graph.add_return(state, edge);
  }
  return graph;
}

inline Graph usable_part(const Graph& graph, Guard& guard) {
  std::size_t all = graph.state_count();
  for (Id state = 0; state < graph.state_count(); ++state) {
    Id last = none;
    for (const Edge& edge : graph.returns(state)) all += std::exchange(last, edge.symbol) == edge.symbol ? 0U : 1U;
  }
  Stored machine(graph);
  return usable_part(machine, guard, all);
}

/// For each state, whether it is initial or some move leads to it.
inline Array<bool> entered_states(const Graph& graph) {
  Array<bool> entered(graph.state_count(), false);
  for (const Id state : graph.initial()) entered[state] = true;
  graph.for_each_edge([&](Id, const Edge& edge, bool) { entered[edge.target] = true; });
  return entered;
}

}  // namespace vconf::detail
