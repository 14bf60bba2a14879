#pragma once

#include <cstddef>

#include "vconf/construct/detail/keep_labels.hpp"
#include "vconf/construct/detail/merging.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/accepting_runs.hpp"
#include "vconf/search/detail/reach/possible_tops.hpp"
#include "vconf/search/detail/shortcuts/preorder.hpp"

namespace vconf {
namespace detail {

/// Merges states and symbols, round after round. Needs a contracted model.
template <StoredModel M>
M merged(M model, Guard& guard) {
  const auto size = [&] { return model.states().size() + model.stack_symbols().size(); };
  // A greedy round can leave work for the next. Going on only while an eighth goes keeps the total near-linear.
  for (std::size_t before = ~std::size_t{0}; size() < before - (before / 8);) {
    before = size();
    const Graph& graph = Access::graph(model);
    const PossibleTops tops = possible_tops(graph, guard);
    const Merging merging(graph, tops, guard);
    model = with_only(model, renumbered(graph, merging.state_leaders(), merging.symbol_leaders(), guard), guard);
  }
  return model;
}

/// Drops the moves and initial states that others simulate. False if there are none, or if finding them would take
/// more than a fraction of a second plus a time linear in the graph.
inline bool drop_simulated(const Graph& graph, Graph& result, Guard& guard) {
  // The preorder takes a bit for each pair of states, which is 50 MB at this size.
  constexpr Id most_states = 20'000;
  const auto simplify = [&] {
    const Predecessors index(graph, guard);
    Preorder preorder(index, guard);
    preorder.refine(guard);
    result = preorder.simplified(guard);
    return result.edge_count() < graph.edge_count() || result.initial().size() < graph.initial().size();
  };
  const std::size_t budget = 10'000'000 + (32 * (graph.state_count() + graph.edge_count()));
  if (graph.state_count() > most_states || is_deterministic(graph)) return false;
  return guard.within(budget, simplify) == Attempt::succeeded;
}

}  // namespace detail

/// The model trimmed, with states merged and stack symbols merged where that keeps the language. Two states need not
/// agree on a top that only one of them ever sees. A merged state or symbol has the label of its first member; the kind
/// and determinism are kept. A nondeterministic VPA or VPTS of up to 20,000 states also loses the moves that others
/// simulate.
///
/// The result is small but need not be smallest: visibly pushdown languages have no canonical minimal automaton. It
/// costs a few summary searches, and merging that is near-linear in practice. Throws LimitReached.
template <StoredModel M>
M reduce(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    const auto reduced = [&](const M& labels, const detail::Graph& graph) {
      return detail::merged(detail::with_only(labels, detail::accepting_part(graph, guard), guard), guard);
    };
    M result = reduced(model, detail::Access::graph(model));
    detail::Graph simpler;
    // In an IOVPTS, a move that adds no word may still lead to a silence that no other does.
    if (model.kind() != ModelKind::iovpts && detail::drop_simulated(detail::Access::graph(result), simpler, guard)) {
      result = reduced(result, simpler);
    }
    return result;
  });
}

}  // namespace vconf
