// A step of the runner, one input and its answer, beside a bare loop of write() and read() over the same kind of pipes.
// The program is `cat`, the quickest that there is. The CPU column is the tester's own cost.
// Then what a second job gains.

#include <benchmark/benchmark.h>
#include <unistd.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/model/vpa.hpp"
#include "vconf/testing/child_system.hpp"
#include "vconf/testing/run_tests.hpp"

namespace {

constexpr std::size_t steps_in_a_run = 20'000;

void bare_step(benchmark::State& state) {
  namespace detail = vconf::detail;
  constexpr std::string_view line = "open\n";
  detail::Pipe input = detail::make_pipe();
  const detail::Pipe output = detail::make_pipe();
  const pid_t cat = detail::spawn({"cat"}, {input.read.descriptor(), output.write.descriptor(), STDERR_FILENO}, "");
  std::array<char, 64> answer{};
  for ([[maybe_unused]] const auto iteration : state) {
    const ssize_t sent = ::write(input.write.descriptor(), line.data(), line.size());
    if (::read(output.read.descriptor(), answer.data(), answer.size()) != sent) state.SkipWithError("no answer");
  }
  input.write.close();
  ::waitpid(cat, nullptr, 0);
}

/// Each input is answered by the same word with a `!`, which the wiring sends in its place.
vconf::Iovpts<> echo_model() {
  vconf::Iovpts<> spec({}, {.inputs = {"open", "close", "look"}, .outputs = {"open!", "close!", "look!"}});
  spec.add_initial("idle");
  spec.add_call("idle", "open", "frame", "opened");
  spec.add_return("idle", "close", "frame", "closed");
  spec.add_internal("idle", "look", "looked");
  spec.add_internal("opened", "open!", "idle");
  spec.add_internal("closed", "close!", "idle");
  spec.add_internal("looked", "look!", "idle");
  return spec;
}

/// With all that a walk does: it chooses the input, judges the answer, keeps the dialogue and counts coverage.
void walk_step(benchmark::State& state) {
  const vconf::Iovpts<> spec = echo_model();
  vconf::ChildSystem cat({"cat"}, {.lines = 1, .send = [](const std::string& input) { return input + "!"; }});
  for (std::uint64_t seed = 1; state.KeepRunningBatch(steps_in_a_run); ++seed) {
    const auto report = vconf::run_walks(cat, spec, {.seed = seed, .count = 1, .length = 2 * steps_in_a_run});
    if (!report || report.results.front().length < 2 * steps_in_a_run) state.SkipWithError("the walk was cut short");
  }
}

/// The walks of a default run, shared among copies of a program that sleeps before each answer.
void walks_of_a_sleeper(benchmark::State& state) {
  const vconf::Iovpts<> spec = echo_model();
  const std::vector<std::string> sleeper{"sh", "-c", "while read -r x; do sleep 0.005; echo $x!; done"};
  std::deque<vconf::ChildSystem> copies;
  for (std::int64_t job = 0; job < state.range(0); ++job) copies.emplace_back(sleeper, vconf::ChildOptions{.lines = 1});
  for ([[maybe_unused]] const auto iteration : state) {
    if (!vconf::run_walks(copies, spec, {})) state.SkipWithError("a walk failed");
  }
}

BENCHMARK(bare_step);
BENCHMARK(walk_step);
BENCHMARK(walks_of_a_sleeper)->ArgName("jobs")->DenseRange(1, 2)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
