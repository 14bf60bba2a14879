#pragma once

// Runs the tests of one call, and turns what they find back into letters. All below it works on ids:
//
//   Jobs          deals the tests out among threads
//   Tester        carries out one test: by a script or a walk (walk/), and then by the Shrinker if it failed
//   Dialogue      one trial from a reset, in which Crossings judges each output by every order that the pipes allow
//   Positions     where the Specification can be, which is a stored model or one with data (data/)
//   Port          the system under test

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "vconf/testing/detail/run/jobs.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/detail/run/tester.hpp"
#include "vconf/testing/run_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf::detail::runner {

/// One for each job.
template <Label Letter>
using Ports = std::vector<std::unique_ptr<PortOver<Letter>>>;

/// The systems must outlive the ports.
template <Label Letter, class Systems>
  requires SystemUnderTest<Systems, Letter> || SystemsUnderTest<Systems, Letter>
Ports<Letter> ports_to(Systems& systems) {
  Ports<Letter> ports;
  if constexpr (SystemUnderTest<Systems, Letter>) {
    ports.push_back(std::make_unique<PortTo<Letter, Systems>>(systems));
  } else {
    for (auto& system : systems) {
      ports.push_back(std::make_unique<PortTo<Letter, std::remove_reference_t<decltype(system)>>>(system));
    }
  }
  return ports;
}

template <Label Letter, Label State, Label Stack>
class Runner {
 public:
  using Model = ModelToRun<Letter, State, Stack>;
  using Report = RunReport<Letter, State, Stack>;

  /// The options must outlive it.
  Runner(Model model, Ports<Letter> ports, const RunOptions& options)
      : model_(std::move(model)), ports_(std::move(ports)), options_(&options) {
    if (!model_.is_iovpts) {
      throw ModelError(model_.name + " is not an iovpts, so it does not say which letters to send and which to expect");
    }
    if (!model_.has_initial_state) throw ModelError(model_.name + " has no initial state, so no test can start");
    if (options.shard.index == 0 || options.shard.index > options.shard.count) {
      throw Error(
          fmt::format("there is no shard {} of {}; they count from 1", options.shard.index, options.shard.count));
    }
    if (ports_.empty()) throw Error("there is no system to test");
  }

  Report run(const TestSuite<Letter>& suite) {
    const auto checker = model_.open();
    for (const TestCase<Letter>& test : suite.tests) ids_of(test, *checker);
    suite_ = &suite;
    run_shard(suite.tests.size(), [&](Tester& tester, SpecificationOver<Letter>& spec, std::size_t number) {
      tester.follow(ids_of(suite.tests[number], spec), suite.tests[number].kind);
    });
    return std::move(report_);
  }

  Report run(const RunWalkOptions& walks) {
    report_.seed = walks.seed;
    run_shard(walks.count, [&](Tester& tester, SpecificationOver<Letter>& /*spec*/, std::size_t number) {
      tester.walk(walks, number);
    });
    const bool is_whole = report_.planned > 0 && report_.results.size() == report_.planned;
    const bool is_asked_for = walks.depth != RunWalkOptions{}.depth || model_.open()->traits().has_calls;
    if (is_whole && is_asked_for && report_.faults.empty() && report_.coverage.depth < walks.depth) {
      report_.coverage.why_no_deeper =
          findings_.why_no_deeper.empty() ? "no walk that heads for it got that far" : findings_.why_no_deeper;
    }
    return std::move(report_);
  }

 private:
  using Lead = FunctionRef<void, Tester&, SpecificationOver<Letter>&, std::size_t>;

  /// A test, ready for the report. A limit may have come before its verdict.
  struct Finished {
    std::optional<TestResult<Letter>> result;
    std::string fault;
    Findings findings;
    std::optional<Limit> limit;
  };

  /// The latest test of one job, by its place in the shard.
  struct Job {
    std::size_t test = 0;
    std::unique_ptr<SpecificationOver<Letter>> spec;
    std::optional<Tester> tester;
  };

  static Array<Id> ids_of(const TestCase<Letter>& test, SpecificationOver<Letter>& spec) {
    Array<Id> ids;
    for (const std::optional<Letter>& step : test.steps) {
      ids.push_back(step ? spec.lexicon().id_of(*step) : quiet_step);
      if (!step || spec.role_of(ids.back()) != Role::stranger) continue;
      throw ModelError(fmt::format("the test '{}' has the letter '{}', which the specification lacks", test.name,
                                   label_text(*step)));
    }
    return ids;
  }

  static TestSteps<Letter> steps_of(std::span<const Id> ids, const Lexicon<Letter>& lexicon) {
    TestSteps<Letter> steps;
    for (const Id id : ids) steps.push_back(id == quiet_step ? silence : std::optional(lexicon.letter_of(id)));
    return steps;
  }

  void run_shard(std::size_t count, Lead lead) {
    if (count == 0) throw Error("there are no tests to run");
    const Shard shard = options_->shard;
    report_.planned = count < shard.index ? 0 : ((count - shard.index) / shard.count) + 1;
    const auto run_one = [&](std::size_t job, std::size_t test, Guard& guard) {
      const auto finished = std::make_shared<Finished>(run_test(job, test, guard, lead));
      return Delivery{[this, finished] { record(std::move(*finished)); }, !finished->fault.empty(),
                      finished->limit.has_value()};
    };
    Jobs(*options_, report_.planned, run_one).run(ports_.size());
    for (Job& job : latest_) {
      if (job.tester && job.test + 1 < report_.planned && report_.faults.empty() && !report_.limit)
        end_system(*job.tester, job.test, job.spec->lexicon());
    }

    model_.describe(findings_.coverage.taken(model_.open()->traits().move_count), report_.coverage);
    report_.coverage.depth = findings_.coverage.depth();
    report_.coverage.by_depth = findings_.coverage.by_depth();
    report_.has_heard = findings_.has_heard;
    if (report_.results.empty() || !report_.faults.empty() || findings_.has_heard) return;
    if (!findings_.has_sent) {
      report_.doubt = "nothing was sent or heard";
    } else if (!options_->quiescence) {
      report_.doubt = "no output was heard, and silence was not judged";
    }
  }

  [[nodiscard]] std::size_t number_of(std::size_t test) const {
    return options_->shard.index - 1 + (test * options_->shard.count);
  }

  Finished run_test(std::size_t index, std::size_t test, Guard& guard, Lead lead) {
    const auto start = std::chrono::steady_clock::now();
    Job& job = latest_[index];
    job.test = test;
    job.spec = model_.open();
    ports_[index]->use(job.spec->lexicon());
    Tester& tester =
        job.tester.emplace(Setting{job.spec.get(), ports_[index].get(), options_, &guard, test + 1 == report_.planned});
    Finished finished;
    finished.limit = limit_met(guard, [&] { lead(tester, *job.spec, number_of(test)); });
    finished.findings = std::move(tester.findings);
    if (!tester.is_decided) return finished;
    if (tester.trial.failure) finished.fault = fault_key(*job.spec, tester.trial);
    finished.result = result_of(tester, number_of(test), job.spec->lexicon());
    finished.result->time = std::chrono::steady_clock::now() - start;
    return finished;
  }

  static std::optional<Limit> limit_met(Guard& guard, FunctionRef<void> work) {
    try {
      guard.run(work);
    } catch (const LimitReached& reached) {
      return reached.limit();
    }
    return std::nullopt;
  }

  /// A system that outlives its tests is judged at its end too. The last test has done that for one job's alone.
  void end_system(Tester& tester, std::size_t test, const Lexicon<Letter>& lexicon) {
    Guard guard(options_->limits);
    report_.limit = limit_met(guard, [&] { tester.end_system(guard); });
    TestResult<Letter>& result = report_.results[test];
    if (tester.trial.failure) {
      const auto time = result.time;
      result = result_of(tester, number_of(test), lexicon);
      result.time = time;
      report_.faults.push_back({test, 1});
      return;
    }
    const auto has_it = [&](const auto& other) { return other.remarks.warning == tester.remarks.warning; };
    if (std::ranges::none_of(report_.results, has_it)) result.remarks.warning = tester.remarks.warning;
  }

  [[nodiscard]] TestResult<Letter> result_of(const Tester& tester, std::size_t number,
                                             const Lexicon<Letter>& lexicon) const {
    const Trial& trial = tester.trial;
    const TestCase<Letter>* const test = suite_ == nullptr ? nullptr : &suite_->tests[number];
    TestResult<Letter> result{test == nullptr ? fmt::format("walk-{}", number + 1) : test->name, trial.verdict,
                              tester.length};
    if (trial.verdict != TestVerdict::pass || options_->keep_traces) result.trace = steps_of(trial.trace, lexicon);
    if (trial.failure && test != nullptr && test->kind == TestKind::never) {
      result.replay = {result.name, test->steps, TestKind::never, trial.reason};
    } else if (trial.failure) {
      result.replay = {result.name, steps_of(trial.legal_part(), lexicon), TestKind::steer, trial.reason};
    }
    result.reason = trial.reason;
    result.failure = trial.failure;
    result.allowed = steps_of(trial.allowed, lexicon);
    result.may_allow_more = trial.may_allow_more;
    result.diagnostics = trial.diagnostics;
    result.transcript = trial.transcript;
    result.flaky = tester.is_flaky;
    result.remarks = tester.remarks;
    return result;
  }

  void record(Finished finished) {
    if (!report_.limit) report_.limit = finished.limit;
    findings_.add(finished.findings);
    if (!finished.result) return;
    report_.results.push_back(std::move(*finished.result));
    if (finished.fault.empty()) return;
    const std::size_t place = report_.results.size() - 1;
    const auto [known, is_new] = faults_.emplace(finished.fault, report_.faults.size());
    if (is_new) report_.faults.push_back({place, 0});
    DistinctFault& fault = report_.faults[known->second];
    ++fault.tests;
    if (report_.results[place].trace.size() < report_.results[fault.shortest].trace.size()) fault.shortest = place;
  }

  Model model_;
  Ports<Letter> ports_;
  const RunOptions* options_;
  /// Null for walks.
  const TestSuite<Letter>* suite_ = nullptr;
  std::vector<Job> latest_{ports_.size()};
  Report report_;
  Findings findings_;
  /// The place of each fault in the report, by its key.
  std::map<std::string, std::size_t> faults_;
};

}  // namespace vconf::detail::runner
