#pragma once

#include <algorithm>

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf {
namespace detail {

/// Whether a system that could take all its moves would have two configurations after some trace.
inline bool has_choice(const Graph& graph) {
  const auto same_letter = [](const Edge& a, const Edge& b) { return a.letter == b.letter; };
  const auto same_pop = [](const Edge& a, const Edge& b) { return a.letter == b.letter && a.symbol == b.symbol; };
  for (Id state = 0; state < graph.state_count(); ++state) {
    const Edges steps = graph.steps(state);
    const Edges returns = graph.returns(state);
    if (std::ranges::any_of(graph.silent_moves(state), [&](const Edge& edge) { return edge.target != state; }) ||
        std::ranges::adjacent_find(steps, same_letter) != steps.end() ||
        std::ranges::adjacent_find(returns, same_pop) != returns.end()) {
      return true;
    }
  }
  return false;
}

inline bool behaves_deterministically(const Graph& graph, Guard& guard) {
  return graph.initial().size() <= 1 && (!has_choice(graph) || !has_choice(usable_part(graph, guard)));
}

}  // namespace detail

/// Determinism as the paper defines it for the model's kind.
///
/// A VPA is judged by its transitions, in linear time: at most one initial state, no choice of move, and a state with a
/// silent move has no other. A transition system is judged by its behaviour: each observable trace leads to one
/// configuration. So its τ self-loops and the moves that no run takes do not count, and if its transitions show a
/// choice the answer costs a whole summary search. Throws LimitReached.
template <StoredModel M>
bool is_deterministic(const M& model, const Limits& limits = {}) {
  const detail::Graph& graph = detail::Access::graph(model);
  if (model.kind() == ModelKind::vpa) return detail::is_deterministic(graph);
  return detail::guarded(limits, [&](detail::Guard& guard) { return detail::behaves_deterministically(graph, guard); });
}

}  // namespace vconf
