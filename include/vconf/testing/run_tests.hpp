#pragma once

#include "vconf/testing/detail/run/data/rule_specification.hpp"
#include "vconf/testing/detail/run/runner.hpp"
#include "vconf/testing/detail/run/stored_specification.hpp"
#include "vconf/testing/run_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "vconf/testing/system_under_test.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {
namespace detail {

template <class S, class Letter>
concept OneOrMoreSystems = SystemUnderTest<S, Letter> || SystemsUnderTest<S, Letter>;

template <class Spec>
concept RunnableModel = requires(const Spec& spec) { runner::model_to_run(spec); };

template <RunnableModel Spec>
using RunnerOf = runner::Runner<LetterOf<Spec>, StateOf<Spec>, StackOf<Spec>>;

}  // namespace detail

/// Runs a suite against a system, each test from a reset, and shrinks each failure. The specification judges every
/// output and silence, and may be nondeterministic. At a limit, the report has the results so far. Given a range of
/// systems, it runs that many tests at once, and reports as it would for one. Beside the system's own time, a step
/// costs about as much as its state has moves.
///
/// The specification is a stored model or a LazyModel. With data, a move that is an error throws EvaluationError.
///
/// Throws ModelError unless the specification is an IOVPTS with an initial state and all the suite's letters, and Error
/// if there is no such shard, or no test in any shard, since that would pass unseen.
template <detail::RunnableModel Spec, detail::OneOrMoreSystems<LetterOf<Spec>> System>
RunReportOf<Spec> run_tests(System&& system, const Spec& spec, const TestSuite<LetterOf<Spec>>& suite,
                            const RunOptions& options = {}) {
  using namespace detail::runner;
  return detail::RunnerOf<Spec>(model_to_run(spec), ports_to<LetterOf<Spec>>(system), options).run(suite);
}

/// The same for tests that are drawn from the specification as they run. Together they steer to every transition, test
/// calls and returns at every depth up to `walks.depth`, and take random steps. Steering adds a search of the
/// specification for each transition that is far from the last. With data, a few values are drawn for each move, so
/// the size of a type costs nothing.
template <detail::RunnableModel Spec, detail::OneOrMoreSystems<LetterOf<Spec>> System>
RunReportOf<Spec> run_walks(System&& system, const Spec& spec, const RunWalkOptions& walks = {},
                            const RunOptions& options = {}) {
  using namespace detail::runner;
  return detail::RunnerOf<Spec>(model_to_run(spec), ports_to<LetterOf<Spec>>(system), options).run(walks);
}

}  // namespace vconf
