#pragma once

#include <fmt/format.h>

#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "vconf/model/detail/access.hpp"
#include "vconf/model/detail/name_or_role.hpp"
#include "vconf/testing/detail/run/coverage_meter.hpp"
#include "vconf/testing/detail/run/dialogue.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/detail/run/scripts.hpp"
#include "vconf/testing/detail/run/shrinker.hpp"
#include "vconf/testing/run_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf::detail {

/// Runs the tests of one call, and turns their trials back into letters.
template <StoredModel Spec, SystemUnderTest<LetterOf<Spec>> System>
class Runner {
  using Letter = LetterOf<Spec>;

 public:
  /// All three must outlive it.
  Runner(const Spec& spec, System& system, const RunOptions& options)
      : spec_(checked(spec, options.shard)),
        guard_(options.limits),
        port_(system, spec.alphabet()),
        dialogue_(with_quiescence(spec, operand_of(spec), spec.alphabet(), spec.alphabet().size()).open(),
                  kinds_with_delta(spec), outputs_of(spec.alphabet()), port_, options, guard_),
        meter_(Access::graph(spec), kinds_of(spec.alphabet())) {}

  RunReportOf<Spec> run(const TestSuite<Letter>& suite) {
    std::vector<Array<Id>> words;
    words.reserve(suite.tests.size());
    for (const TestCase<Letter>& test : suite.tests) words.push_back(ids_of(test));
    return run_shard(words.size(), [&](std::size_t number) {
      const TestCase<Letter>& test = suite.tests[number];
      const auto script = test.kind == TestKind::never ? provoke : steer_along;
      record(test.name, test.kind, dialogue_.hold([&] { script(dialogue_, words[number]); }));
      std::optional<TestCase<Letter>>& replay = report_.results.back().replay;
      if (replay && test.kind == TestKind::never) replay->steps = test.steps;
    });
  }

  RunReportOf<Spec> run(const RunWalkOptions& walks) {
    report_.seed = walks.seed;
    return run_shard(walks.count, [&](std::size_t number) {
      record(fmt::format("walk-{}", number + 1), TestKind::steer,
             dialogue_.hold([&] { wander(dialogue_, walks, number); }));
    });
  }

 private:
  static const Spec* checked(const Spec& spec, Shard shard) {
    const std::string name = name_or_role(spec, "the specification");
    if (spec.kind() != ModelKind::iovpts) {
      throw ModelError(name + " is not an iovpts, so it does not say which letters to send and which to expect");
    }
    if (Access::graph(spec).initial().empty()) throw ModelError(name + " has no initial state, so no test can start");
    if (shard.index == 0 || shard.index > shard.count) {
      throw Error(fmt::format("there is no shard {} of {}; they count from 1", shard.index, shard.count));
    }
    return &spec;
  }

  static Kinds kinds_with_delta(const Spec& spec) {
    Kinds kinds = kinds_of(spec.alphabet());
    kinds.push_back(LetterKind::internal);
    return kinds;
  }

  [[nodiscard]] Array<Id> ids_of(const TestCase<Letter>& test) const {
    Array<Id> ids;
    for (const std::optional<Letter>& step : test.steps) {
      ids.push_back(step ? spec_->alphabet().index_of(*step).value_or(none) : dialogue_.delta());
      if (!step || ids.back() != none) continue;
      throw ModelError(fmt::format("the test '{}' has the letter '{}', which the specification lacks", test.name,
                                   label_text(*step)));
    }
    return ids;
  }

  [[nodiscard]] TestSteps<Letter> steps_of(std::span<const Id> ids) const {
    TestSteps<Letter> steps;
    for (const Id id : ids) steps.push_back(port_.letter_of(id));
    return steps;
  }

  template <std::invocable<std::size_t> RunOne>
  RunReportOf<Spec> run_shard(std::size_t count, RunOne run_one) {
    if (count == 0) throw Error("there are no tests to run");
    const auto [index, shards] = dialogue_.options().shard;
    report_.planned = count < index ? 0 : ((count - index) / shards) + 1;
    for (std::size_t done = 0; done < report_.planned && !report_.limit; ++done) {
      within_limits([&, number = index - 1 + (done * shards)] { run_one(number); });
      const bool has_failed = !report_.results.empty() && report_.results.back().failure;
      if (has_failed && !dialogue_.options().keep_going) break;
    }
    report_.coverage = coverage();
    return std::move(report_);
  }

  template <std::invocable Work>
  void within_limits(Work work) {
    try {
      guard_.run(work);
    } catch (const LimitReached& reached) {
      report_.limit = reached.limit();
    }
  }

  void record(std::string name, TestKind kind, Trial trial) {
    TestResult<Letter> result{std::move(name), trial.verdict, trial.trace.size()};
    within_limits([&] {
      meter_.add(trial.legal_part(), guard_);
      // Less than all of a `never` test's word is not that word.
      if (trial.failure && kind == TestKind::steer) Shrinker(dialogue_, trial).shrink();
    });
    if (trial.verdict != TestVerdict::pass) result.trace = steps_of(trial.trace);
    if (trial.failure) result.replay = {result.name, steps_of(trial.legal_part()), kind, trial.reason};
    result.reason = std::move(trial.reason);
    result.failure = trial.failure;
    result.allowed = steps_of(trial.allowed);
    result.diagnostics = std::move(trial.diagnostics);
    report_.results.push_back(std::move(result));
  }

  [[nodiscard]] Coverage<Letter, StateOf<Spec>, StackOf<Spec>> coverage() const {
    Coverage<Letter, StateOf<Spec>, StackOf<Spec>> result{spec_->states().size(), meter_.states_visited(), 0,
                                                          meter_.depth()};
    Access::graph(*spec_).for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      if (meter_.is_taken(result.transitions++)) return;
      result.missed.push_back(
          labelled(source, edge, is_return, spec_->alphabet(), Access::states(*spec_), Access::symbols(*spec_)));
    });
    return result;
  }

  const Spec* spec_;
  Guard guard_;
  PortTo<Letter, System> port_;
  Dialogue dialogue_;
  CoverageMeter meter_;
  RunReportOf<Spec> report_;
};

}  // namespace vconf::detail
