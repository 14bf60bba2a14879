#pragma once

#include <cstddef>

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf {
namespace detail {

inline std::size_t return_count(const Graph& graph) {
  std::size_t count = 0;
  for (Id state = 0; state < graph.state_count(); ++state) count += graph.returns(state).size();
  return count;
}

}  // namespace detail

/// Whether every pop can be taken in some run. It costs a whole summary search. Throws LimitReached.
template <StoredModel M>
bool is_contracted(const M& model, const Limits& limits = {}) {
  const detail::Graph& graph = detail::Access::graph(model);
  return detail::guarded(limits, [&](detail::Guard& guard) {
    return detail::return_count(detail::usable_part(graph, guard)) == detail::return_count(graph);
  });
}

}  // namespace vconf
