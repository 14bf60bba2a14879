#pragma once

#include <type_traits>

#include "vconf/conformance/languages.hpp"
#include "vconf/learn/detail/examiner.hpp"
#include "vconf/learn/learn_options.hpp"
#include "vconf/learn/learn_result.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf {

/// check_conformance() for a system of which there is no model. It learns one, with the inputs that the specification
/// allows, checks each hypothesis, and runs the witness on the system. So a fault is one that the system itself has
/// shown, and a verdict that holds is about the learned model.
///
/// The system must be as for learn(). It costs that, and two checks for each hypothesis. Throws ModelError unless the
/// specification is an IOVPTS with an initial state.
template <StoredModel Spec, SystemUnderTest<LetterOf<Spec>> System, DesirableLanguage<LetterOf<Spec>> D = EveryWord,
          ForbiddenLanguage<LetterOf<Spec>> F = NoWord>
LearnCheckResult<Spec> learn_and_check(System&& system, const Spec& spec, const D& desirable = {},
                                       const F& forbidden = {}, const LearnOptions<LetterOf<Spec>>& options = {}) {
  detail::runner::PortTo<LetterOf<Spec>, std::remove_reference_t<System>> port(system);
  return detail::learner::Examiner(spec, desirable, forbidden).run(port, options);
}

}  // namespace vconf
