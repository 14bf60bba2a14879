#pragma once

// Prepares the arguments of a construction, which may be views or implicit automata, as stored graphs over shared
// letters.

#include <concepts>
#include <memory>
#include <utility>

#include "vconf/construct/detail/store.hpp"
#include "vconf/detail/silent_chains.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// An operand's reachable part. Only a stored one is safe to explore blindly: the states of a view or an implicit
/// automaton may mean nothing under another stack.
inline Graph store_operand(const Operand& operand, Guard& guard) {
  const MachinePtr machine = operand.open();
  return operand.is_stored() ? store_blindly(*machine, guard) : store_exactly(*machine, guard);
}

/// An operand that is to run beside another machine. If it is deterministic it loses its silent moves, since they would
/// compete with the other's moves.
inline MachinePtr open_in_step(const Operand& operand, Guard& guard) {
  Graph graph = store_operand(operand, guard);
  if (has_silent_chains(graph)) graph = without_silent_chains(graph);
  return std::make_unique<Stored>(std::move(graph));
}

/// The VPA that `build(first, second, kinds, guard)` makes of two automata, over the letters of both.
template <Automaton A, AutomatonOver<LetterOf<A>> B,
          std::invocable<const Operand&, const Operand&, const Kinds&, Guard&> Build>
NumberedVpa<LetterOf<A>> combine(const A& first, const B& second, const Limits& limits, Build build) {
  SharedAlphabet<LetterOf<A>> shared;
  const Operand left = shared.join(first, "the first model");
  const Operand right = shared.join(second, "the second model");
  return guarded(
      limits, [&](Guard& guard) { return numbered_vpa(shared.alphabet(), build(left, right, shared.kinds(), guard)); });
}

}  // namespace vconf::detail
