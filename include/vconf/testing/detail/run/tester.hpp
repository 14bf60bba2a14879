#pragma once

// Carries out one test: its *trials*, each from a reset, their coverage, and the reruns after a failure.

#include <cstddef>
#include <span>
#include <string>
#include <utility>

#include "vconf/testing/detail/run/coverage_meter.hpp"
#include "vconf/testing/detail/run/scripts.hpp"
#include "vconf/testing/detail/run/shrinker.hpp"
#include "vconf/testing/detail/run/walk/walk.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf::detail::runner {

/// What a test adds to the report of a run, beside its own result.
struct Findings {
  CoverageMeter coverage;
  bool has_sent = false;
  bool has_heard = false;
  std::string why_no_deeper;

  void add(const Findings& other) {
    coverage.add(other.coverage);
    has_sent = has_sent || other.has_sent;
    has_heard = has_heard || other.has_heard;
    if (why_no_deeper.empty()) why_no_deeper = other.why_no_deeper;
  }
};

/// What it has found stays whole when a limit interrupts it.
class Tester {
 public:
  explicit Tester(const Setting& setting) : setting_(setting) {}

  void follow(std::span<const Id> steps, TestKind kind) {
    const auto script = [&](Dialogue& dialogue) { (kind == TestKind::never ? provoke : steer_along)(dialogue, steps); };
    add(Dialogue::hold(setting_, script));
    is_decided = true;
    if (!trial.failure || setting_.options->max_shrink_runs == 0) return;
    if (kind == TestKind::steer) return shrink();
    // Less than all of a `never` test's word is not that word.
    is_flaky = !is_same_fault(*setting_.spec, trial, Dialogue::hold(setting_, script));
  }

  void walk(const RunWalkOptions& walks, std::size_t number) {
    Walk walk(setting_, walks, number);
    do {
      add(Dialogue::hold(setting_, [&](Dialogue& dialogue) { walk.lead(dialogue); }));
    } while (!trial.failure && walk.needs_restart(findings.coverage));
    is_decided = true;
    findings.why_no_deeper = walk.why_no_deeper();
    if (trial.failure && setting_.options->max_shrink_runs > 0) shrink();
    if (trial.verdict == TestVerdict::pass && !findings.has_sent && !findings.has_heard) {
      trial.verdict = TestVerdict::inconclusive;
      trial.reason = "nothing was sent or heard";
    }
  }

  /// Ends the system after all, when this test has turned out to be its last.
  void end_system(Guard& guard) {
    setting_.guard = &guard;
    setting_.is_last = true;
    try {
      std::string warning = setting_.port->finish(true).warning;
      if (remarks.warning.empty()) remarks.warning = std::move(warning);
    } catch (const SystemFailure& failure) {
      trial.is_at_end = true;
      trial.fail(failure, *setting_.port);
      length = trial.trace.size();
      if (setting_.options->max_shrink_runs > 0) shrink();
    }
  }

  /// The trial that decides the verdict: the worst, and of those the first.
  Trial trial;
  /// Whether the test got as far as its verdict.
  bool is_decided = false;
  bool is_flaky = false;
  /// The steps of the failing trial before it was shrunk, or else of all trials.
  std::size_t length = 0;
  TestRemarks remarks;
  Findings findings;

 private:
  void add(Trial next) {
    const Array<Id> word = std::move(next.word);
    findings.has_sent = findings.has_sent || next.has_sent;
    findings.has_heard = findings.has_heard || next.has_heard;
    if (remarks.error_lines == 0) remarks.first_error_line = next.remarks.first_error_line;
    if (remarks.warning.empty()) remarks.warning = next.remarks.warning;
    remarks.error_lines += next.remarks.error_lines;
    is_decided = next.failure.has_value();
    length = next.trace.size() + (next.failure ? 0 : length);
    const bool is_worse = next.failure || (trial.verdict == TestVerdict::pass && next.verdict != TestVerdict::pass);
    if (is_worse || trial.trace.empty()) trial = std::move(next);
    findings.coverage.add(*setting_.spec, word, *setting_.guard);
  }

  void shrink() {
    constexpr std::size_t reruns = 3;
    Shrinker shrinker(setting_, trial);
    // What never comes back cannot be shrunk, and trying would be slow.
    for (std::size_t misses = 0; !shrinker.repeats();) {
      is_flaky = true;
      if (++misses == reruns) return;
    }
    shrinker.shrink();
    // A hang is slow to show.
    for (std::size_t done = 1; done < reruns && !is_flaky && trial.failure != FailureKind::hang; ++done) {
      is_flaky = !shrinker.repeats();
    }
  }

  Setting setting_;
};

}  // namespace vconf::detail::runner
