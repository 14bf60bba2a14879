#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "support/answering.hpp"
#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/io/junit.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_tests.hpp"

namespace run_report_test {

using support::Answering;
using support::mentions;
using support::steps;
using support::Word;
using vconf::TestVerdict;

/// Every input is answered `ok`.
vconf::Model<> agreeable() {
  return vconf::parse_model(R"(iovpts
    inputs: in out x y
    outputs: ok no
    initial: p
    p -> q : in push A
    p -> q : out pop A
    p -> q : out pop bottom
    p -> q : x
    p -> q : y
    q -> p : ok)",
                            "spec");
}

/// It says `no` whenever the inputs so far are bad.
Answering refusing(std::function<bool(const Word&)> is_bad) {
  return {[is_bad = std::move(is_bad), inputs = Word()](const std::string& input) mutable {
    inputs.push_back(input);
    return is_bad(inputs) ? "no" : "ok";
  }};
}

/// The twelfth `x` is refused, and so is a `y` before any `x`.
Answering two_bugs() {
  return refusing([](const Word& inputs) {
    const auto count = std::ranges::count(inputs, "x");
    return inputs.back() == "x" ? count == 12 : inputs.back() == "y" && count == 0;
  });
}

TEST_CASE("Shrinking does not turn one fault into another, and a report counts each once") {
  const auto report = vconf::run_walks(two_bugs(), agreeable(), {}, {.keep_going = true});
  REQUIRE(report.faults.size() == 2);
  const auto length = [&](std::size_t fault) { return report.results.at(report.faults[fault].shortest).trace.size(); };
  std::vector lengths{length(0), length(1)};
  std::ranges::sort(lengths);
  CHECK(lengths == std::vector<std::size_t>{2, 24});
  CHECK(report.faults[0].tests + report.faults[1].tests == report.count(TestVerdict::fail));
  CHECK(std::ranges::none_of(report.results, &vconf::TestResult<>::flaky));
  CHECK_THAT(fmt::format("{}", report), mentions("2 distinct faults; also failed: walk-"));
}

/// The word less one input, for each of them, and less each call with its return.
std::vector<Word> cuts_of(const Word& inputs) {
  std::vector<Word> cuts;
  std::vector<std::ptrdiff_t> pending;
  for (std::ptrdiff_t at = 0; at < std::ssize(inputs); ++at) {
    Word cut = inputs;
    const std::string letter = *(cut.begin() + at);
    cut.erase(cut.begin() + at);
    cuts.push_back(cut);
    if (letter == "in") pending.push_back(at);
    if (letter != "out" || pending.empty()) continue;
    cut.erase(cut.begin() + pending.back());
    cuts.push_back(cut);
    pending.pop_back();
  }
  return cuts;
}

TEST_CASE("No input, and no call with its return, can be cut from a shrunk trace") {
  for (const std::uint64_t seed : support::seeds(100)) {
    CAPTURE(seed);
    // A fault with no pattern to it.
    const auto is_bad = [seed](const Word& inputs) {
      std::uint64_t hash = seed;
      for (const auto& input : inputs) hash = vconf::detail::mix(hash + static_cast<std::uint64_t>(input[0]));
      return inputs.back() == "x" && inputs.size() > 4 && hash % 4 == 0;
    };
    const auto report = vconf::run_walks(refusing(is_bad), agreeable(), {.seed = seed});
    REQUIRE(report.verdict() == TestVerdict::fail);
    Word inputs;
    for (const auto& step : report.results.back().trace) {
      if (step && step != "ok" && step != "no") inputs.push_back(*step);
    }
    REQUIRE(is_bad(inputs));
    for (Word cut : cuts_of(inputs)) {
      for (; !cut.empty(); cut.pop_back()) REQUIRE_FALSE(is_bad(cut));
    }
  }
}

TEST_CASE("A failure that does not always repeat is flaky") {
  for (const int period : {1000, 2}) {
    auto sessions = std::make_shared<int>(0);
    const auto is_bad = [=](const Word& inputs) { return inputs.size() == 1 && (*sessions)++ % period == 0; };
    const auto report = vconf::run_walks(refusing(is_bad), agreeable());
    CHECK(report.results.at(0).flaky);
    CHECK_THAT(fmt::format("{}", report), mentions("flaky"));
  }
}

std::string without_times(vconf::RunReport<> report) {
  for (auto& result : report.results) result.time = {};
  return fmt::format("{}\n{}", report, vconf::write_junit(report, "spec"));
}

TEST_CASE("Several systems give the report that one gives") {
  const auto late = refusing([](const Word& inputs) { return inputs == Word{"y", "y"}; });
  for (const std::uint64_t seed : support::seeds(2)) {
    for (const Answering& system : {two_bugs(), late}) {
      const vconf::RunOptions options{.keep_going = seed % 2 == 0};
      const auto report = [&](std::size_t jobs) {
        return without_times(vconf::run_walks(std::vector(jobs, system), agreeable(), {.seed = seed}, options));
      };
      REQUIRE(report(3) == report(1));
    }
  }
  const Answering broken{[](const std::string& /*input*/) -> std::string { throw vconf::Error("no such program"); }};
  CHECK_THROWS_WITH(vconf::run_walks(std::vector(3, broken), agreeable()), "no such program");
  CHECK_THROWS_WITH(vconf::run_walks(std::vector<Answering>(), agreeable()), mentions("no system"));
}

TEST_CASE("Progress is reported up to the last test") {
  vconf::RunProgress last;
  const auto on_progress = [&](const vconf::RunProgress& progress) { last = progress; };
  const auto report = vconf::run_walks(two_bugs(), agreeable(), {}, {.keep_going = true, .on_progress = on_progress});
  CHECK(last.done == 20);
  CHECK(last.planned == 20);
  CHECK(last.failed == report.count(TestVerdict::fail));
  CHECK(last.steps > 100);
}

TEST_CASE("A run that has tested nothing is inconclusive") {
  const Answering mute{[](const std::string& /*input*/) { return ""; }};
  const auto dead = vconf::parse_model("iovpts\ninputs: x\ninitial: start\np -> p : x", "spec");
  const auto report = vconf::run_walks(Answering(mute), dead);
  CHECK(report.count(TestVerdict::inconclusive) == 20);
  CHECK_THAT(vconf::write_junit(report, "spec"), mentions(R"(<error message="nothing was sent or heard"/>)"));
  CHECK(vconf::run_tests(Answering(mute), dead, {{{"t", steps("delta")}}}).verdict() == TestVerdict::inconclusive);
  const auto unjudged = vconf::run_walks(Answering(mute), agreeable(), {}, {.quiescence = false});
  CHECK(unjudged.verdict() == TestVerdict::inconclusive);
  CHECK_THAT(fmt::format("{}", unjudged), mentions("no output was heard"));
}

/// It dies at the end of its input, if it was sent `y`.
struct Mortal : Answering {
  bool only_at_last = false;

  vconf::TestRemarks finish(bool is_last) {
    if (std::ranges::count(sessions.back(), "y") > 0 && (is_last || !only_at_last))
      throw std::logic_error("double free");
    return {2, "a\tnote"};
  }
  [[nodiscard]] static std::vector<vconf::RawLine> transcript() {
    return {{vconf::LineKind::heard, "Welcome\x1b", ""}, {vconf::LineKind::sent, "Y;", "y"}};
  }
};

TEST_CASE("The end of a test is judged, and its remarks and transcript are reported") {
  const Answering right = refusing([](const Word& /*inputs*/) { return false; });
  const auto report = vconf::run_walks(Mortal{right}, agreeable());
  CHECK(report.results.at(0).failure == vconf::FailureKind::crash);
  CHECK(support::store_inputs(report.results.at(0).trace) == Word{"y"});
  CHECK_THAT(fmt::format("{}", report), mentions("\n      < Welcome\\x1B\n    y > Y;\n"));
  CHECK(vconf::run_walks(Mortal{right, true}, agreeable()).count(TestVerdict::pass) == 19);
  const auto passed = vconf::run_tests(Mortal{right}, agreeable(), {{{"one", steps("x")}, {"two", steps("x")}}});
  CHECK_THAT(fmt::format("{}", passed), mentions("standard error: 4 lines, the first: a"));
  CHECK_THAT(vconf::write_junit(passed, "spec"), mentions(R"(name="two" time=")"));
}

/// It outlives its tests. The copy that is sent `y` waits until another has been sent `x`, and dies at its end.
struct Lasting : Answering {
  std::shared_ptr<std::promise<void>> x_sent;
  std::shared_future<void> is_x_sent;
  bool has_had_y = false;

  vconf::TestRemarks finish(bool is_last) {
    const Word& inputs = sessions.back();
    if (inputs == Word{"x"}) x_sent->set_value();
    if (inputs == Word{"y"}) is_x_sent.wait();
    has_had_y = has_had_y || inputs == Word{"y"};
    if (is_last && has_had_y) throw std::logic_error("double free");
    return {};
  }
};

TEST_CASE("The end of every copy of a system is judged") {
  const auto x_sent = std::make_shared<std::promise<void>>();
  const Lasting system{refusing([](const Word& /*inputs*/) { return false; }), x_sent, x_sent->get_future().share()};
  const auto report = vconf::run_tests(std::vector(2, system), agreeable(),
                                       {{{"one", steps("y")}, {"two", steps("x")}}}, {.max_shrink_runs = 0});
  CHECK(report.results.at(0).failure == vconf::FailureKind::crash);
  CHECK(report.results.at(1).verdict == TestVerdict::pass);
  CHECK(report.faults.size() == 1);
  CHECK(report.failing_tests().tests.size() == 1);
}

/// Its banner comes before the first input and after it by turns.
struct Greeter {
  int starts = 0;
  int delay = 0;

  void reset() { delay = ++starts % 2; }
  void send(const std::string& /*input*/) { delay = 0; }
  [[nodiscard]] std::optional<std::string> receive(vconf::WaitMode wait) const {
    if (delay > 0 && wait == vconf::WaitMode::not_at_all) return vconf::silence;
    return "Welcome";
  }
};

TEST_CASE("A banner is one fault, and not flaky, whichever input it follows") {
  const auto report = vconf::run_walks(Greeter(), agreeable(), {}, {.keep_going = true});
  CHECK(report.faults.size() == 1);
  CHECK(std::ranges::none_of(report.results, &vconf::TestResult<>::flaky));
}

}  // namespace run_report_test
