#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/answering.hpp"
#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_tests.hpp"

namespace crossings_test {

using support::Reference;
using support::Word;
using vconf::TestVerdict;
using vconf::WaitMode;

/// In the random models.
bool is_input(const std::string& letter) { return letter == "a" || letter == "r"; }

/// Plays a model at the far end of two pipes, at a random pace. It may be in any configuration that its own view of the
/// dialogue allows, and after an input that none of them has, it says anything.
struct Piped {
  Reference model;
  support::Random random;
  /// Whether a wait for silence may end before the system has finished.
  bool may_be_late;
  /// `now` is narrowed when it comes to rest, and `unrested` is not.
  Reference::Configurations now{}, unrested{};
  std::deque<std::string> unread{}, on_their_way{};
  std::size_t letters = 0;

  void reset() {
    now = unrested = model.start();
    unread.clear();
    on_their_way.clear();
    letters = 0;
  }
  void send(const std::string& input) {
    // The reference's sets of whole stacks would explode on a long trace.
    if (letters + unread.size() > 8) throw vconf::SystemFailure(vconf::FailureKind::flood, "is tired");
    unread.push_back(input);
    while (random.one_in(2)) act();
  }
  [[nodiscard]] std::size_t unread_inputs() { return random.one_in(2) ? unread.size() : 0; }

  std::optional<std::string> receive(WaitMode wait) {
    const bool may_give_up = wait == WaitMode::not_at_all || (may_be_late && wait == WaitMode::for_silence);
    if (may_give_up && random.one_in(2)) return vconf::silence;
    while (on_their_way.empty() && act()) {
    }
    if (on_their_way.empty()) return vconf::silence;
    std::string output = on_their_way.front();
    on_their_way.pop_front();
    return output;
  }

  /// False if it has come to rest.
  bool act() {
    if (letters > 10) throw vconf::SystemFailure(vconf::FailureKind::flood, "is tired");
    Word outputs;
    for (const char* output : {"b", "s", "i"}) {
      if (now.empty() || !model.after(now, output).empty()) outputs.emplace_back(output);
    }
    if (!unread.empty() && (outputs.empty() || random.one_in(2))) {
      take(unread.front());
      unread.pop_front();
    } else if (const auto quiet = resting();
               outputs.empty() || (unread.empty() && !quiet.empty() && random.one_in(2))) {
      if (!quiet.empty()) now = quiet;
      return false;
    } else {
      on_their_way.push_back(random.pick(outputs));
      take(on_their_way.back());
    }
    ++letters;
    return true;
  }

  void take(const std::string& letter) {
    now = model.after(now, letter);
    unrested = model.after(unrested, letter);
    // The model has this trace, so a system that went on to say anything would not conform.
    if (now.empty() && !unrested.empty()) throw vconf::SystemFailure(vconf::FailureKind::flood, "is tired");
  }

  [[nodiscard]] Reference::Configurations resting() const {
    Reference::Configurations quiet = now;
    std::erase_if(quiet, [this](const auto& configuration) {
      return std::ranges::any_of(model.enabled(configuration),
                                 [](const auto& move) { return !move.letter || !is_input(*move.letter); });
    });
    return quiet;
  }
};

/// Whether some order that the pipes allow is a trace of the model, or meets an input that the model leaves open.
/// `read` is how many of the inputs that were sent before step `at` the system has taken.
bool some_order_fits(const Reference& model, const Reference::Configurations& now, const Word& trace,
                     std::size_t at = 0, std::size_t read = 0) {
  while (at < trace.size() && is_input(trace[at])) ++at;
  if (at == trace.size()) return true;
  Word sent(trace.begin(), trace.begin() + static_cast<std::ptrdiff_t>(at));
  std::erase_if(sent, [](const std::string& letter) { return !is_input(letter); });
  if (const auto next = model.after(now, trace[at]);
      !next.empty() && some_order_fits(model, next, trace, at + 1, read)) {
    return true;
  }
  if (read == sent.size()) return false;
  const auto next = model.after(now, sent[read]);
  return next.empty() || some_order_fits(model, next, trace, at, read + 1);
}

Word letters_of(const vconf::TestSteps<>& trace) {
  Word letters;
  for (const auto& step : trace) {
    if (step) letters.push_back(*step);
  }
  return letters;
}

vconf::Model<> random_spec(support::Random& random) {
  return support::random_model(random, {.kind = vconf::ModelKind::iovpts, .moves_per_state = 3});
}

TEST_CASE("A system that conforms never fails, however its outputs and inputs cross") {
  std::size_t crossed = 0;
  for (const std::uint64_t seed : support::seeds(400)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto spec = random_spec(random);
    if (spec.initial_states().empty()) continue;
    const bool quiescence = seed % 2 == 0;
    const vconf::RunOptions options{
        .quiescence = quiescence, .keep_going = true, .max_shrink_runs = 0, .eager = seed % 4 < 3, .keep_traces = true};
    const Reference reference(spec);
    const auto report =
        vconf::run_walks(Piped{reference, random, !quiescence}, spec, {.seed = seed, .count = 4, .length = 6}, options);
    for (const auto& result : report.results) {
      INFO(fmt::format("{}", result));
      REQUIRE(result.failure.value_or(vconf::FailureKind::flood) == vconf::FailureKind::flood);
      if (!reference.accepts(letters_of(result.trace))) ++crossed;
    }
  }
  CHECK(crossed > 20);
}

/// It does not say which inputs are unread.
struct Opaque : Piped {
  static std::size_t unread_inputs() { return 0; }
};

TEST_CASE("A test fails exactly if no order that the pipes allow fits") {
  std::size_t failures = 0;
  for (const std::uint64_t seed : support::seeds(400)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto spec = random_spec(random);
    if (spec.initial_states().empty()) continue;
    const Reference reference(spec);
    const vconf::RunOptions options{
        .quiescence = false, .keep_going = true, .max_shrink_runs = 0, .eager = seed % 2 == 0, .keep_traces = true};
    Opaque system{{Reference(support::with_one_change(random, spec)), random, true}};
    for (const auto& result :
         vconf::run_walks(system, spec, {.seed = seed, .count = 4, .length = 6}, options).results) {
      INFO(fmt::format("{}", result));
      if (result.failure == vconf::FailureKind::flood) continue;
      REQUIRE(result.failure.has_value() != some_order_fits(reference, reference.start(), letters_of(result.trace)));
      if (result.failure) ++failures;
    }
  }
  CHECK(failures > 50);
}

/// Gives the steps in turn, whatever it is sent, and is silent after them.
struct Recorded {
  vconf::TestSteps<> answers;
  bool claims_idle = false;
  std::size_t unread = 0;
  std::size_t next = 0;

  void reset() { next = 0; }
  static void send(const std::string& /*input*/) {}
  std::optional<std::string> receive(WaitMode /*wait*/) {
    return next < answers.size() ? answers[next++] : vconf::silence;
  }
  [[nodiscard]] bool is_idle() const { return claims_idle; }
  [[nodiscard]] std::size_t unread_inputs() const { return unread; }
};

vconf::TestResult<> result_of(Recorded system, const std::string& moves, const std::string& test,
                              const vconf::RunOptions& options = {}) {
  const auto spec = vconf::parse_model("iovpts\ninputs: ping\noutputs: hello pong\ninitial: new\n" + moves, "spec");
  return vconf::run_tests(system, spec, vconf::parse_test_suite("testsuite\n" + test, "test"), options).results.at(0);
}

constexpr const char* greeting = "new -> idle : hello\nnew -> idle : tau\nidle -> busy : ping\nbusy -> idle : pong\n";

TEST_CASE("Silence says nothing until a system has shown a sign of life") {
  const Recorded slow{support::steps("delta delta hello pong")};
  CHECK(result_of(slow, greeting, "test t: delta ping").verdict == TestVerdict::pass);
  CHECK(result_of({support::steps("delta hello")}, greeting, "never t: delta hello").verdict ==
        TestVerdict::inconclusive);
  CHECK(result_of({support::steps("delta pong delta hello")}, greeting, "test t: ping pong delta").failure);
}

TEST_CASE("Nothing is reordered for a system that knows its answer to be whole") {
  CHECK_FALSE(result_of({support::steps("delta hello pong")}, greeting, "test t: ping").failure);
  CHECK(result_of({support::steps("hello pong"), true}, greeting, "test t: ping").failure);
}

TEST_CASE("An answer that came before its input was read is no answer to it") {
  CHECK_FALSE(result_of({support::steps("delta pong")}, greeting, "test t: ping").failure);
  CHECK(result_of({support::steps("delta pong"), false, 1}, greeting, "test t: ping").failure);
}

TEST_CASE("A test is inconclusive if only an open input explains an output") {
  const auto result =
      result_of({support::steps("delta hello")},
                "new -> gone : hello\nnew -> idle : tau\nidle -> busy : ping\nbusy -> idle : pong\n", "test t: ping");
  CHECK(result.verdict == TestVerdict::inconclusive);
  CHECK_THAT(result.reason, support::mentions("'hello' may have left the system before it read an input"));
}

TEST_CASE("Only an eager run sends an input while an output is due") {
  const auto spec = vconf::parse_model(R"(iovpts
    inputs: start cancel
    outputs: done cancelled
    initial: idle
    idle -> running : start
    idle -> idle : cancel
    running -> idle : done
    running -> stopping : cancel
    stopping -> idle : cancelled)",
                                       "spec");
  struct Deaf {
    bool is_running = false;
    void reset() { is_running = false; }
    void send(const std::string& input) {
      if (std::exchange(is_running, input == "start")) throw vconf::SystemFailure(vconf::FailureKind::crash, "died");
    }
    std::optional<std::string> receive(WaitMode /*wait*/) {
      return std::exchange(is_running, false) ? std::optional<std::string>("done") : vconf::silence;
    }
  };
  CHECK(vconf::run_walks(Deaf(), spec));
  const auto report = vconf::run_walks(Deaf(), spec, {}, {.eager = true});
  CHECK(report.results.back().trace == support::steps("start cancel"));
  CHECK(vconf::run_tests(Deaf(), spec, report.failing_tests(), {.eager = true}).verdict() == TestVerdict::fail);
}

}  // namespace crossings_test
