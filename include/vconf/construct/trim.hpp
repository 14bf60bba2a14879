#pragma once

#include "vconf/construct/detail/keep_labels.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/accepting_runs.hpp"

namespace vconf {

/// The model with only the states and moves that lie on some accepting run, so with no state at all if its language is
/// empty. It keeps its kind, labels and language, and determinism. For a transition system this is contract(). It costs
/// about two summary searches. Throws LimitReached.
template <StoredModel M>
M trim(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    return detail::with_only(model, detail::accepting_part(detail::Access::graph(model), guard), guard);
  });
}

}  // namespace vconf
