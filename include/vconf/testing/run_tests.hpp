#pragma once

#include <type_traits>

#include "vconf/testing/detail/run/runner.hpp"
#include "vconf/testing/run_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "vconf/testing/system_under_test.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {

/// Runs a suite against a system, each test from a reset, and shrinks each failure. The specification judges every
/// output and silence, and may be nondeterministic. At a limit, the report has the results so far. Beside
/// the system's own time, a step costs about as much as an event costs a Monitor.
///
/// Throws ModelError unless the specification is an IOVPTS with an initial state and all the suite's letters, and Error
/// if there is no such shard, or no test in any shard, since that would pass unseen.
template <StoredModel Spec, SystemUnderTest<LetterOf<Spec>> System>
RunReportOf<Spec> run_tests(System&& system, const Spec& spec, const TestSuite<LetterOf<Spec>>& suite,
                            const RunOptions& options = {}) {
  return detail::Runner<Spec, std::remove_reference_t<System>>(spec, system, options).run(suite);
}

/// The same for tests that are drawn from the specification as they run. None of them is inconclusive.
template <StoredModel Spec, SystemUnderTest<LetterOf<Spec>> System>
RunReportOf<Spec> run_walks(System&& system, const Spec& spec, const RunWalkOptions& walks = {},
                            const RunOptions& options = {}) {
  return detail::Runner<Spec, std::remove_reference_t<System>>(spec, system, options).run(walks);
}

}  // namespace vconf
