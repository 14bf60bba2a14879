#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "vconf/model/automaton.hpp"
#include "vconf/model/transition.hpp"
#include "vconf/search/limits.hpp"
#include "vconf/testing/system_under_test.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf {

enum class TestVerdict : std::uint8_t { inconclusive, pass, fail };

template <Label Letter = std::string>
struct TestResult {
  std::string name;
  TestVerdict verdict = TestVerdict::inconclusive;
  /// The steps that were taken, before any shrinking.
  std::size_t length = 0;
  /// Unless it passed: why not, and what happened. A failing trace has been shrunk, and ends with the output or silence
  /// at fault, if there is one. The reason may quote the system, so it may hold any bytes.
  std::string reason{};
  TestSteps<Letter> trace{};
  /// The rest is for a failed test.
  std::optional<FailureKind> failure{};
  /// The outputs, and perhaps silence, that the specification allowed at the point of failure.
  TestSteps<Letter> allowed{};
  /// From the system: for a child process, the end of its standard error.
  std::string diagnostics{};
  /// A test that leads to the failure again, and can pass once the system is mended.
  std::optional<TestCase<Letter>> replay{};
  /// From the system, for the trace above.
  std::vector<RawLine> transcript{};
  /// Whether the same trace did not always fail in the same way when it was run again.
  bool flaky = false;
  /// These two are for any test. The time includes shrinking.
  TestRemarks remarks{};
  std::chrono::duration<double> time{};
  /// Whether `allowed` has only some of the values that an output might have carried.
  bool may_allow_more = false;
};

/// Failures that look alike: of one kind, with the same output after the same input, whatever numbers those carry.
struct DistinctFault {
  /// The place among the results of the one with the shortest trace.
  std::size_t shortest = 0;
  /// How many tests met it.
  std::size_t tests = 0;
};

/// A move of a model with data, as its file has it.
struct WrittenMove {
  std::size_t line = 0;
  std::string text{};
};

/// How much of the specification the tests went through. In a nondeterministic one, a move counts if it lies on any run
/// of an observed trace. The totals include what no run can reach. In a model with data, the transitions are the
/// written moves and the states are their ends, whatever the values.
template <Label Letter = std::string, Label State = std::string, Label Stack = std::string>
struct Coverage {
  std::size_t states = 0;
  std::size_t states_visited = 0;
  std::size_t transitions = 0;
  /// The deepest that the stack became.
  std::size_t depth = 0;
  std::vector<Transition<Letter, State, Stack>> missed{};
  /// For each depth from 0, how many different transitions were taken from it.
  std::vector<std::size_t> by_depth{};
  /// Why walks did not reach the depth that was asked for. Empty if they did.
  std::string why_no_deeper{};
  /// For a model with data, each of `missed` in full. There it has only the names of its letter and symbol.
  std::vector<WrittenMove> missed_as_written{};

  [[nodiscard]] std::size_t transitions_taken() const { return transitions - missed.size(); }
};

template <Label Letter = std::string, Label State = std::string, Label Stack = std::string>
struct RunReport {
  std::vector<TestResult<Letter>> results{};
  /// The tests in this shard. Fewer have results if a failure or a limit ended the run.
  std::size_t planned = 0;
  /// Present for walks.
  std::optional<std::uint64_t> seed{};
  std::optional<Limit> limit{};
  Coverage<Letter, State, Stack> coverage{};
  /// In the order in which they were first met.
  std::vector<DistinctFault> faults{};
  /// Why the run says nothing of the system although no test failed, such as that nothing was sent or heard.
  std::string doubt{};
  /// Whether the system gave any output.
  bool has_heard = false;

  [[nodiscard]] std::size_t count(TestVerdict verdict) const {
    return static_cast<std::size_t>(std::ranges::count(results, verdict, &TestResult<Letter>::verdict));
  }

  /// Fail if a test failed. Otherwise inconclusive if a limit was reached, if there is a doubt, or if there were tests
  /// and none passed.
  [[nodiscard]] TestVerdict verdict() const {
    if (count(TestVerdict::fail) > 0) return TestVerdict::fail;
    if (limit || !doubt.empty()) return TestVerdict::inconclusive;
    return planned > 0 && count(TestVerdict::pass) == 0 ? TestVerdict::inconclusive : TestVerdict::pass;
  }

  /// True only for a pass.
  explicit operator bool() const { return verdict() == TestVerdict::pass; }

  /// A suite that replays each failure.
  [[nodiscard]] TestSuite<Letter> failing_tests() const {
    TestSuite<Letter> suite;
    for (const TestResult<Letter>& result : results) {
      if (result.replay) suite.tests.push_back(*result.replay);
    }
    return suite;
  }
};

template <Automaton Spec>
using RunReportOf = RunReport<LetterOf<Spec>, StateOf<Spec>, StackOf<Spec>>;

}  // namespace vconf
