#pragma once

// The complete test suite without the moves to its sink, which are nearly all of it.

#include <optional>

#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/construct/detail/compact.hpp"
#include "vconf/construct/determinize.hpp"

namespace vconf::detail {

/// T = (D - S) ∪ (F ∩ S), deterministic. F matters only while S has a run, so it follows S as part of the right
/// automaton. D is the left one, and goes on alone when S is lost.
inline CompactAutomaton compact_suite(const FaultModel& faults, const Kinds& kinds, Guard& guard) {
  const auto stored = [&](const std::optional<Operand>& operand) {
    return operand ? store_blindly(*open_stored_deterministic(*operand, guard), guard) : Graph();
  };
  const Graph spec = stored(faults.spec);
  const Graph desirable = stored(faults.desirable);
  Product followed(make_machine<Stored>(spec), completion_of(make_machine<Stored>(stored(faults.forbidden)), kinds));
  const auto is_fault = [&](Id left, Id right) {
    if (right != none && spec.is_final(followed.state_parts(right).first)) return followed.is_final(right);
    return !faults.desirable || (left != none && desirable.is_final(left));
  };
  return CompactBuilder(desirable, followed, guard).build(is_fault);
}

}  // namespace vconf::detail
