#pragma once

#include <vector>

#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf {

/// The states that some run visits, in the order of states(). A pop counts only if its symbol can be on top there. It
/// costs a whole summary search: linear if procedures have few entries and exits, and cubic at worst. Throws
/// LimitReached.
template <StoredModel M>
std::vector<StateOf<M>> reachable_states(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    const detail::Array<bool> reached =
        detail::entered_states(detail::usable_part(detail::Access::graph(model), guard));
    std::vector<StateOf<M>> states;
    for (detail::Id state = 0; state < reached.size(); ++state) {
      if (reached[state]) states.push_back(model.states()[state]);
    }
    return states;
  });
}

}  // namespace vconf
