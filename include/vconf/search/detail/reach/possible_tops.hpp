#pragma once

#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/reach/reach.hpp"

namespace vconf::detail {

/// For each state, a sorted list of stack symbols or bottom.
using PossibleTops = ListPool<Id>;

/// What can be on top of the stack in each state that has a return, so that reduce() may ignore the other tops. A state
/// with far more tops than returns gets an empty list, meaning "not listed", which keeps the lists linear in the graph.
/// It costs a whole summary search.
inline PossibleTops possible_tops(const Graph& graph, Guard& guard) {
  constexpr std::size_t max_tops_per_return = 64;
  const Reach reach(graph, guard);
  ListPool<Id> pushed;
  pushed.push_back(root_context, bottom_symbol);
  PairMap known;
  for (Id context = 0; context < reach.context_count(); ++context) {
    for (const Reach::Caller& call : reach.callers_of(context)) {
      if (known.insert(call.edge.symbol, context)) pushed.push_back(context, call.edge.symbol);
    }
  }
  PossibleTops lists;
  Array<Id> tops;
  for (Id state = 0; state < graph.state_count(); ++state) {
    std::size_t count = 0;
    for (const Id item : reach.items_at(state)) count += pushed[reach.item(item).context].size();
    if (count > max_tops_per_return * graph.returns(state).size()) continue;
    guard.tick(count);
    tops.clear();
    for (const Id item : reach.items_at(state)) tops.append(pushed[reach.item(item).context]);
    tops.sort_and_deduplicate();
    for (const Id top : tops) lists.push_back(state, top);
  }
  return lists;
}

}  // namespace vconf::detail
