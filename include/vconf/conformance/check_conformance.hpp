#pragma once

#include <cstddef>
#include <utility>

#include "vconf/conformance/conformance_verdict.hpp"
#include "vconf/conformance/detail/difference.hpp"
#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/conformance/languages.hpp"
#include "vconf/search/detail/find_word.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/sum.hpp"

namespace vconf {
namespace detail {

struct Fault {
  Answer answer;
  Violation violation = Violation::desirable;
};

/// A shortest word of `impl` in T, and the clause that it breaks.
inline Fault find_fault(const Operand& impl, const FaultModel& faults, const Kinds& kinds,
                        const CheckOptions& options) {
  Difference missing(impl, faults.desirable ? &*faults.desirable : nullptr, faults.spec, kinds);
  const auto open = [&] {
    if (!faults.forbidden) return missing.open();
    MachinePtr forbidden = intersection_of(faults.forbidden->open(), faults.spec.open());
    return make_machine<Sum>(missing.open(), intersection_of(impl.open(), std::move(forbidden)));
  };
  const auto shrink = [&](std::size_t& budget, Guard& guard) { return missing.shrink(budget, guard); };
  Operands operands{impl, faults.spec};
  if (faults.desirable) operands.add(*faults.desirable);
  if (faults.forbidden) operands.add(*faults.forbidden);
  Fault fault{find_word({open, operands, shrink}, options)};
  if (faults.forbidden && Sum::is_in_second(fault.answer.state)) fault.violation = Violation::forbidden;
  return fault;
}

}  // namespace detail

/// Whether `impl` conforms to `spec`: every desirable word that it has is the specification's, and it has none of the
/// specification's forbidden words. If not, the verdict has a shortest witness, the clause that it breaks, and both
/// models' runs on it. A forbidden word that the specification lacks is a fault only if it is also desirable.
///
/// Any model may be nondeterministic. The search is at most cubic in the product of their sizes, but exponential at
/// worst in a nondeterministic specification. Throws ModelError if a letter has two kinds.
template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec, DesirableLanguage<LetterOf<Impl>> D = EveryWord,
          ForbiddenLanguage<LetterOf<Impl>> F = NoWord>
ConformanceVerdict<Impl, Spec> check_conformance(const Impl& impl, const Spec& spec, const D& desirable = {},
                                                 const F& forbidden = {}, const CheckOptions& options = {}) {
  detail::SharedAlphabet<LetterOf<Impl>> shared;
  const detail::Operand subject = shared.join(impl, "the implementation");
  const detail::FaultModel faults = detail::join_fault_model(shared, spec, desirable, forbidden);
  auto [answer, violation] = detail::find_fault(subject, faults, shared.kinds(), options);
  ConformanceVerdict<Impl, Spec> verdict{detail::verdict_of(std::move(answer), shared.alphabet())};
  if (verdict.witness) verdict.violation = violation;
  detail::add_replay(verdict, impl, spec, options);
  return verdict;
}

}  // namespace vconf
