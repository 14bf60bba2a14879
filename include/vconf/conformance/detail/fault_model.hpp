#pragma once

#include <concepts>
#include <optional>
#include <utility>

#include "vconf/conformance/languages.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/sum.hpp"

namespace vconf::detail {

/// The specification S and the desirable and forbidden languages D and F. Together they say which words are faults:
/// those of T = (D - S) ∪ (F ∩ S).
struct FaultModel {
  Operand spec;
  /// Every word if absent.
  std::optional<Operand> desirable;
  /// No word if absent.
  std::optional<Operand> forbidden;
};

template <Label Letter, AutomatonOver<Letter> Spec, DesirableLanguage<Letter> D, ForbiddenLanguage<Letter> F>
FaultModel join_fault_model(SharedAlphabet<Letter>& shared, const Spec& spec, const D& desirable, const F& forbidden) {
  return {shared.join(spec, "the specification"), join_language(shared, desirable, "the desirable language"),
          join_language(shared, forbidden, "the forbidden language")};
}

/// T = (D - S) ∪ (F ∩ S). `open` says how each operand is opened and `unite` how the two clauses are joined, since the
/// search wants them as they are and the stored suite wants them deterministic. `deterministic_spec` is S once more.
template <std::invocable<const Operand&> Open, std::invocable<MachinePtr, MachinePtr> Unite>
MachinePtr fault_language(const FaultModel& faults, MachinePtr deterministic_spec, const Kinds& kinds, Open open,
                          Unite unite) {
  MachinePtr missing = complement_of(std::move(deterministic_spec), kinds);
  if (faults.desirable) missing = intersection_of(open(*faults.desirable), std::move(missing));
  if (!faults.forbidden) return missing;
  MachinePtr forbidden = open(*faults.forbidden);
  return unite(std::move(missing), intersection_of(std::move(forbidden), open(faults.spec)));
}

/// T for a search: only S under D - S is determinized, and the words of F ∩ S lie in the second branch.
inline MachinePtr lazy_fault_language(const FaultModel& faults, const Kinds& kinds) {
  const auto as_it_is = [](const Operand& operand) { return operand.open(); };
  const auto side_by_side = [](MachinePtr a, MachinePtr b) { return make_machine<Sum>(std::move(a), std::move(b)); };
  return fault_language(faults, faults.spec.open_deterministic(), kinds, as_it_is, side_by_side);
}

}  // namespace vconf::detail
