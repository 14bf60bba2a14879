#pragma once

// Writes a lazy machine out as a stored graph. The *blind* way ignores the order of the stack, so it is linear, but may
// keep states that no run reaches. The exact way keeps none of those.

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/detail/numbered_vpa.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// The states and moves that some run takes. It costs a whole summary search.
inline Graph store_exactly(Machine& machine, Guard& guard) {
  Stored usable(usable_part(machine, guard));
  return store_blindly(usable, guard);
}

/// The blindly reachable part of a machine, as a public model.
template <Label Letter>
NumberedVpa<Letter> stored_vpa(const MachinePtr& machine, const Alphabet<Letter>& alphabet, Guard& guard) {
  return numbered_vpa(alphabet, store_blindly(*machine, guard));
}

}  // namespace vconf::detail
