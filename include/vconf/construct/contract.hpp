#pragma once

#include "vconf/construct/detail/keep_labels.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf {

/// The model with only the states and moves that some run takes. It keeps its kind, labels, traces and language, and
/// determinism. These are the usable transitions of grammar_of(), found by one summary search: linear if procedures
/// have few entries and exits, and cubic at worst. Throws LimitReached.
template <StoredModel M>
M contract(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    return detail::with_only(model, detail::usable_part(detail::Access::graph(model), guard), guard);
  });
}

}  // namespace vconf
