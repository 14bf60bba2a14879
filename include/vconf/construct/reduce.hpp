#pragma once

#include <cstddef>

#include "vconf/construct/detail/keep_labels.hpp"
#include "vconf/construct/detail/merging.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/accepting_runs.hpp"
#include "vconf/search/detail/reach/possible_tops.hpp"

namespace vconf {
namespace detail {

/// One round of merges. Needs a contracted model.
template <StoredModel M>
M merged(const M& model, Guard& guard) {
  const Graph& graph = Access::graph(model);
  const PossibleTops tops = possible_tops(graph, guard);
  const Merging merging(graph, tops, guard);
  return with_only(model, renumbered(graph, merging.state_leaders(), merging.symbol_leaders(), guard), guard);
}

}  // namespace detail

/// The model trimmed, with states merged and stack symbols merged where that keeps the language. Two states need not
/// agree on a top that only one of them ever sees. A merged state or symbol has the label of its first member; the kind
/// and determinism are kept.
///
/// The result is small but need not be smallest: visibly pushdown languages have no canonical minimal automaton. It
/// costs a few summary searches, and merging that is near-linear in practice. Throws LimitReached.
template <StoredModel M>
M reduce(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    M result = detail::with_only(model, detail::accepting_part(detail::Access::graph(model), guard), guard);
    const auto size = [&] { return result.states().size() + result.stack_symbols().size(); };
    // A greedy round can leave work for the next. Going on only while an eighth goes keeps the total near-linear.
    for (std::size_t before = ~std::size_t{0}; size() < before - (before / 8);) {
      before = size();
      result = detail::merged(result, guard);
    }
    return result;
  });
}

}  // namespace vconf
