#include "vconf/testing/run_tests.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/io/junit.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/io/test_suite_file.hpp"

namespace run_tests_test {

using support::mentions;
using support::Reference;
using support::word;
using vconf::FailureKind;
using vconf::TestVerdict;

vconf::TestSteps<> steps(const std::string& text) {
  return vconf::parse_test_suite("testsuite\ntest t: " + text, "steps").tests.front().steps;
}

vconf::Model<> drinks() { return vconf::read_model(support::source_path("examples/models/drinks.vpa")); }

/// `ask` gives `top` on the empty stack and `deep` otherwise.
vconf::Model<> nesting() {
  return vconf::parse_model(R"(iovpts
    inputs: open close ask
    outputs: top deep
    initial: out
    out -> in : open push first
    in -> in : open push more
    in -> in : close pop more
    in -> out : close pop first
    out -> asked_out : ask
    asked_out -> out : top
    in -> asked_in : ask
    asked_in -> in : deep)",
                            "nesting.vpa");
}

/// Answers each input with the letters that `answer` gives for all the inputs since the reset.
struct Scripted {
  std::function<std::string(const support::Word&)> answer;
  support::Word inputs{};
  std::deque<std::string> outputs{};
  std::vector<support::Word> sessions{};

  void reset() {
    inputs.clear();
    outputs.clear();
    sessions.emplace_back();
  }
  void send(const std::string& input) {
    inputs.push_back(input);
    sessions.back().push_back(input);
    for (const auto& output : word(answer(inputs))) outputs.push_back(output);
  }
  std::optional<std::string> receive() {
    if (outputs.empty()) return vconf::silence;
    std::string output = outputs.front();
    outputs.pop_front();
    return output;
  }
  [[nodiscard]] std::string diagnostics() const { return "inputs: " + std::to_string(inputs.size()); }
};

Scripted always(const std::string& outputs) {
  return {[outputs](const support::Word&) { return outputs; }};
}

/// Right but at one depth, where it says `top`.
Scripted counter(std::ptrdiff_t wrong_depth) {
  return {[wrong_depth](const support::Word& inputs) {
    const auto depth = std::ranges::count(inputs, "open") - std::ranges::count(inputs, "close");
    if (inputs.back() != "ask") return "";
    return depth == 0 || depth == wrong_depth ? "top" : "deep";
  }};
}

vconf::TestResult<> result_of(Scripted system, const vconf::Model<>& spec, const std::string& test,
                              const vconf::RunOptions& options = {}) {
  return vconf::run_tests(system, spec, vconf::parse_test_suite("testsuite\n" + test, "test"), options).results.at(0);
}

TEST_CASE("A test passes along its steps, and is inconclusive at another legal choice") {
  CHECK(result_of(always("c"), drinks(), "test t: b c b c delta").verdict == TestVerdict::pass);
  const auto other = result_of(always("t"), drinks(), "test t: b c");
  CHECK(other.verdict == TestVerdict::inconclusive);
  CHECK_THAT(other.reason, mentions("at step 2 the test waits for 'c', but the system chose 't'"));
  CHECK(result_of(always("c"), drinks(), "test t: b b c c").verdict == TestVerdict::inconclusive);
  CHECK(result_of(always("c"), drinks(), "test t: b b c c", {.listen_first = false}).verdict == TestVerdict::pass);
}

TEST_CASE("An input that the specification leaves open is not sent") {
  const auto result = result_of(counter(0), nesting(), "test t: close");
  CHECK(result.verdict == TestVerdict::inconclusive);
  CHECK(result.trace == steps("delta"));
}

TEST_CASE("Each way to go wrong in process has its own failure") {
  const auto failure = [](Scripted system) { return result_of(std::move(system), drinks(), "test t: b c"); };
  CHECK(failure(always("c c")).failure == FailureKind::wrong_output);
  CHECK(failure(always("t t")).failure == FailureKind::wrong_output);
  CHECK(failure(always("milk")).failure == FailureKind::unknown_output);
  CHECK(failure(always("milk")).trace == steps("b milk"));
  CHECK_THAT(failure(always("b")).reason, mentions("an input, not an output"));
  CHECK(failure(always("")).failure == FailureKind::missing_output);
  CHECK(failure(always("")).allowed == steps("c t"));
  const auto crash = failure({[](const support::Word&) -> std::string { throw std::logic_error("no cups"); }});
  CHECK(crash.failure == FailureKind::crash);
  CHECK_THAT(crash.reason, mentions("no cups"));
  CHECK(crash.diagnostics == "inputs: 1");
}

TEST_CASE("Without quiescence, silence is no fault") {
  CHECK(result_of(always(""), drinks(), "test t: b b", {.quiescence = false}).verdict == TestVerdict::pass);
  CHECK(result_of(always(""), drinks(), "test t: b c", {.quiescence = false}).verdict == TestVerdict::inconclusive);
}

TEST_CASE("A never test fails only if its whole word happens") {
  CHECK(result_of(always("t"), drinks(), "never t: b t").failure == FailureKind::forbidden_word);
  CHECK(result_of(always("c"), drinks(), "never t: b t").verdict == TestVerdict::pass);
  CHECK(result_of(always("c"), drinks(), "never t: b c c t").verdict == TestVerdict::pass);
  CHECK(result_of(always("t"), drinks(), "never t: b c c").verdict == TestVerdict::inconclusive);
  CHECK(result_of(always("c t"), drinks(), "never t: b c c").verdict == TestVerdict::inconclusive);
  CHECK(result_of(counter(0), nesting(), "never t: close").verdict == TestVerdict::inconclusive);
  const auto result = result_of(always("c c t"), drinks(), "never t: b c c t");
  CHECK(result.failure == FailureKind::forbidden_word);
  CHECK(result.replay.value_or(vconf::TestCase<>{}).steps == steps("b c c t"));
}

TEST_CASE("Walks find a fault deep in the stack, shrink it to the least, and give a test that replays it") {
  for (const std::uint64_t seed : support::seeds(10)) {
    CAPTURE(seed);
    const auto report = vconf::run_walks(counter(5), nesting(), {.seed = seed});
    REQUIRE(report.verdict() == TestVerdict::fail);
    CHECK(report.results.back().trace == steps("open open open open open ask top"));
    CHECK(vconf::run_tests(counter(5), nesting(), report.failing_tests()).verdict() == TestVerdict::fail);
    CHECK(vconf::run_tests(counter(0), nesting(), report.failing_tests()).verdict() == TestVerdict::pass);
  }
}

TEST_CASE("Shrinking cuts a call with its return, or alone") {
  const auto spec = vconf::parse_model(
      "iovpts\ninputs: a b x\noutputs: y\ninitial: s\n"
      "s -> s : a push A\ns -> s : b pop A\ns -> s : b pop bottom\ns -> s : x",
      "spec");
  const Scripted system{[](const support::Word& inputs) { return inputs.back() == "b" ? "y" : ""; }};
  CHECK(result_of(system, spec, "test t: x a x a x b").trace == steps("b y"));
}

TEST_CASE("A seed repeats its walks, and shards share them out") {
  const auto sessions = [](std::uint64_t seed, vconf::Shard shard) {
    Scripted system = counter(0);
    const auto report = vconf::run_walks(system, nesting(), {.seed = seed, .count = 5, .length = 30}, {.shard = shard});
    CHECK(report);
    CHECK(report.planned == system.sessions.size());
    return system.sessions;
  };
  const auto all = sessions(7, {});
  CHECK(all != sessions(8, {}));
  CHECK(sessions(7, {1, 2}) == std::vector{all.at(0), all.at(2), all.at(4)});
  CHECK(sessions(7, {2, 2}) == std::vector{all.at(1), all.at(3)});
  CHECK(sessions(7, {6, 6}).empty());
}

TEST_CASE("A run stops at its first failure unless told to keep going") {
  const auto suite = vconf::parse_test_suite("testsuite\ntest one: open ask deep\ntest two: ask top", "suite");
  CHECK(vconf::run_tests(counter(1), nesting(), suite).results.size() == 1);
  const auto report = vconf::run_tests(counter(1), nesting(), suite, {.keep_going = true});
  CHECK(report.count(TestVerdict::pass) == 1);
  CHECK_THAT(fmt::format("{}", report), mentions("one: fail: the system gave 'top'\n  trace (3 steps): open ask top"));
  CHECK_THAT(vconf::write_junit(report, "a<b"), mentions(R"(name="a&lt;b" tests="2" failures="1")"));
}

TEST_CASE("A stop request makes a run inconclusive, never a pass") {
  vconf::StopSource source;
  Scripted system = counter(0);
  system.answer = [&, right = system.answer](const support::Word& inputs) {
    if (system.sessions.size() == 3) source.request_stop();
    return right(inputs);
  };
  const auto report = vconf::run_walks(system, nesting(), {.count = 100}, {.limits = {.stop = source.get_token()}});
  CHECK(report.limit == vconf::Limit::stop_request);
  CHECK(report.count(TestVerdict::pass) >= 2);
  CHECK(report.verdict() == TestVerdict::inconclusive);
}

TEST_CASE("The runner refuses what it cannot run, before it starts") {
  CHECK_THROWS_WITH(vconf::run_walks(always(""), vconf::Vpts<>()), mentions("not an iovpts"));
  CHECK_THROWS_WITH(vconf::run_walks(always(""), vconf::Iovpts<>()), mentions("no initial state"));
  CHECK_THROWS_WITH(vconf::run_walks(always(""), drinks(), {}, {.shard = {0, 2}}), mentions("no shard 0 of 2"));
  CHECK_THROWS_WITH(result_of(always(""), drinks(), "test t: milk"), mentions("'milk'"));
}

enum class Signal : std::uint8_t { ping, pong };

TEST_CASE("A system over an enum is told how long to wait") {
  struct Echo {
    bool owes = false;
    std::vector<vconf::WaitMode> waits;
    void reset() { owes = false; }
    void send(Signal /*input*/) { owes = true; }
    std::optional<Signal> receive(vconf::WaitMode wait) {
      waits.push_back(wait);
      return std::exchange(owes, false) ? std::optional(Signal::pong) : vconf::silence;
    }
  } echo;
  vconf::Iovpts<Signal, int, int> spec({}, {.inputs = {Signal::ping}, .outputs = {Signal::pong}});
  spec.add_initial(0);
  spec.add_internal(0, Signal::ping, 1);
  spec.add_internal(1, Signal::pong, 0);
  CHECK(vconf::run_tests(echo, spec, {{{"t", {Signal::ping, Signal::pong}}}}));
  CHECK(echo.waits ==
        std::vector{vconf::WaitMode::not_at_all, vconf::WaitMode::for_output, vconf::WaitMode::for_silence});
}

bool is_output(const std::string& letter) { return letter != "a" && letter != "r"; }

Reference::Configurations after_step(const Reference& model, Reference::Configurations now,
                                     const std::optional<std::string>& step) {
  if (step) return model.after(now, *step);
  std::erase_if(now, [&](const auto& configuration) {
    return std::ranges::any_of(model.enabled(configuration),
                               [](const auto& move) { return !move.letter || is_output(*move.letter); });
  });
  return now;
}

/// Gives at random any output that its model could. After an input that the model lacks it stays silent.
struct Simulated {
  Reference model;
  support::Random random;
  Reference::Configurations now{};
  std::vector<support::Word> logs{};

  void reset() {
    now = model.start();
    logs.emplace_back();
  }
  void send(const std::string& letter) {
    now = model.after(now, letter);
    logs.back().push_back(letter);
  }
  std::optional<std::string> receive(vconf::WaitMode wait) {
    support::Word choices;
    for (const char* output : {"b", "s", "i"}) {
      if (!model.after(now, output).empty()) choices.emplace_back(output);
    }
    const auto quiet = after_step(model, now, vconf::silence);
    if (choices.empty() || (!quiet.empty() && (logs.back().size() > 5 || random.one_in(2)))) {
      if (!quiet.empty() && wait != vconf::WaitMode::not_at_all) now = quiet;
      return vconf::silence;
    }
    // The reference's sets of whole stacks would explode on a long trace.
    if (logs.back().size() > 7) throw vconf::SystemFailure(FailureKind::hang, "is tired");
    send(random.pick(choices));
    return logs.back().back();
  }
};

TEST_CASE("Against random systems every failure is real, and every illegal output is a failure") {
  std::size_t failures = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto spec = support::random_model(random, {.kind = vconf::ModelKind::iovpts, .moves_per_state = 3});
    if (spec.initial_states().empty()) continue;
    const Reference reference(spec);
    Simulated system{Reference(support::with_one_change(random, spec)), random};
    const auto report =
        vconf::run_walks(system, spec, {.seed = seed, .count = 3, .length = 6}, {.max_shrink_runs = 10});
    for (std::size_t at = 0; at < report.results.size(); ++at) {
      const auto& result = report.results[at];
      if (!result.failure) REQUIRE(reference.accepts(system.logs.at(at)));
      if (!result.failure || result.failure == FailureKind::hang) continue;
      ++failures;
      auto now = reference.start();
      for (std::size_t step = 0; step + 1 < result.trace.size(); ++step) {
        // Silence is not held against a model that can only move silently.
        if (auto next = after_step(reference, now, result.trace[step]); result.trace[step] || !next.empty()) now = next;
      }
      REQUIRE_FALSE(now.empty());
      REQUIRE(after_step(reference, now, result.trace.back()).empty());
    }
  }
  CHECK(failures > 20);
}

TEST_CASE("A run with no tests at all is refused, since it would pass") {
  CHECK_THROWS_WITH(vconf::run_tests(always("c"), drinks(), {}), mentions("no tests"));
  CHECK_THROWS_WITH(vconf::run_walks(always("c"), drinks(), {.count = 0}), mentions("no tests"));
}

}  // namespace run_tests_test
