#include "vconf/testing/cover_mutants.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/ioco_reference.hpp"
#include "support/mutants.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/testing/run_tests.hpp"

namespace {

using support::all_mutants;
using support::can_fail;
using support::is_output_of;
using support::Moves;

vconf::MutantCounts require_exact_mutant_suite(const vconf::Model<>& spec) {
  INFO(vconf::write_model(spec));
  const auto [suite, counts] = vconf::cover_mutants(spec);
  const support::Observed judge(spec, true);
  vconf::MutantCounts expected;
  std::set<std::string> needed;
  for (const auto& mutant : all_mutants(spec)) {
    const support::Observed box(mutant, true);
    std::vector<std::string> failing;
    for (const auto& test : suite.tests) {
      if (failing.size() < 2 && can_fail(test, box, judge)) failing.push_back(test.name);
    }
    if (failing.size() == 1) needed.insert(failing.front());
    // A failing test is its own proof, so only the survivors need the checker.
    if (failing.empty() && !vconf::check_ioco(mutant, spec, vconf::Quiescence{}, {.shortcuts = false})) {
      FAIL("a faulty mutant passes:\n" << vconf::write_model(mutant));
    }
    ++(failing.empty() ? expected.equivalent : expected.killed);
  }
  REQUIRE(counts == expected);
  REQUIRE(needed.size() == suite.tests.size());
  for (const auto& test : suite.tests) {
    support::Word letters;
    for (const auto& step : test.steps) letters.push_back(step.value_or("delta"));
    REQUIRE_FALSE(judge.after(letters).empty());
  }
  return counts;
}

/// A model as a program. It ignores an input that it has no move for, and settles each choice by the first or last
/// move.
struct Interpreter {
  const vconf::Model<>* model;
  bool prefers_last;
  vconf::Configuration<> now{};

  void reset() { now = {model->initial_states().front()}; }

  void send(const std::string& input) {
    Moves moves = vconf::enabled_moves(*model, now);
    std::erase_if(moves, [&](const auto& move) { return move.letter != input; });
    if (!moves.empty()) now.take(prefers_last ? moves.back() : moves.front());
  }

  std::optional<std::string> receive() {
    Moves moves = vconf::enabled_moves(*model, now);
    std::erase_if(moves, [&](const auto& move) { return !is_output_of(*model, move.letter); });
    if (moves.empty()) return std::nullopt;
    const auto& move = prefers_last ? moves.back() : moves.front();
    now.take(move);
    return move.letter;
  }
};

}  // namespace

TEST_CASE("Run on each mutant as a black box, the suite finds every faulty one, and needs all its tests") {
  const bool deterministic = GENERATE(true, false);
  vconf::MutantCounts sum;
  for (const auto seed : support::seeds(deterministic ? 60 : 25)) {
    CAPTURE(seed, deterministic);
    support::Random random(seed);
    const auto counts = require_exact_mutant_suite(support::random_model(random, {.kind = vconf::ModelKind::iovpts,
                                                                                  .max_states = deterministic ? 5U : 3U,
                                                                                  .deterministic = deterministic,
                                                                                  .silent_moves = seed % 2 == 0}));
    sum.killed += counts.killed;
    sum.equivalent += counts.equivalent;
  }
  CHECK(sum.killed > 100);
  CHECK(sum.equivalent > 100);
}

TEST_CASE("Where one output is always on offer, mutants are still told apart exactly") {
  for (const auto seed : support::seeds(15)) {
    CAPTURE(seed);
    support::Random random(seed);
    vconf::Model<> spec = vconf::parse_model("iovpts\ninputs: a r\noutputs: i s\ninitial: 0\nstates: 1 2", "m");
    for (const std::string state : {"0", "1", "2"}) {
      const auto target = [&] { return std::to_string(random.below(3)); };
      if (!random.one_in(8)) spec.add_internal(state, "i", target());
      spec.add_call(state, "a", random.one_in(2) ? "A" : "B", target());
      spec.add_return(state, "r", random.one_in(2) ? "A" : "B", target());
      for (const std::string top : {"A", "B"}) {
        if (seed % 2 == 0 && !random.one_in(8)) spec.add_return(state, "s", top, target());
      }
    }
    require_exact_mutant_suite(spec);
  }
}

TEST_CASE("The runner fails every faulty mutant of a program with the mutant suite, and passes the program") {
  const auto spec = vconf::parse_model(R"(iovpts
    inputs: begin undo flip read
    outputs: on off error
    initial: 0
    0 -> 0 : begin push 0
    1 -> 1 : begin push 1
    0 -> 0 : undo pop 0
    1 -> 0 : undo pop 0
    0 -> 1 : undo pop 1
    1 -> 1 : undo pop 1
    0 -> refusing : undo pop bottom
    refusing -> 0 : error
    0 -> 1 : flip
    1 -> 0 : flip
    0 -> saying0 : read
    1 -> saying1 : read
    saying0 -> 0 : off
    saying1 -> 1 : on)",
                                       "switch.vpa");
  const auto cover = vconf::cover_mutants(spec);
  const auto fails = [&](const vconf::Model<>& model, bool prefers_last) {
    const auto report = vconf::run_tests(Interpreter{&model, prefers_last}, spec, cover.suite);
    return std::ranges::any_of(report.results, [](const auto& result) { return result.failure.has_value(); });
  };
  CHECK_FALSE(fails(spec, false));
  std::size_t faulty = 0;
  for (const auto& mutant : all_mutants(spec)) {
    if (vconf::check_ioco(mutant, spec, vconf::Quiescence{})) continue;
    INFO(vconf::write_model(mutant));
    CHECK((fails(mutant, false) || fails(mutant, true)));
    ++faulty;
  }
  CHECK(faulty == cover.mutants.killed);
}

TEST_CASE("The mutant suite of the drinks machine is exact") {
  CHECK(require_exact_mutant_suite(vconf::read_model(support::source_path("examples/models/drinks.vpa"))).killed > 0);
}

TEST_CASE("A fault that shows only under a rare stack is exposed") {
  const auto spec = vconf::parse_model(R"(iovpts
    inputs: a b i r
    outputs: x y
    initial: s
    s -> s : a push A
    s -> s : b push B
    s -> p : i
    p -> p1 : r pop A
    p1 -> p2 : r pop B
    p2 -> p3 : r pop B
    p3 -> e : x pop bottom
    q -> q1 : r pop A
    q1 -> q2 : r pop B
    q2 -> q3 : r pop B
    q3 -> e : y pop bottom)",
                                       "rare.vpa");
  require_exact_mutant_suite(spec);
}

TEST_CASE("A stack that only the unmutated move can build exposes nothing") {
  // A mutant whose i stays in s never pushes B, though s can have B on top in the specification.
  require_exact_mutant_suite(vconf::parse_model(R"(iovpts
    inputs: a b i r
    outputs: x
    initial: s
    s -> t : i
    t -> s : b push B
    s -> u : r pop B
    u -> u : x)",
                                                "loop.vpa"));
}

TEST_CASE("Mutants that need a longer test than allowed are counted apart") {
  const auto spec =
      vconf::parse_model("iovpts\ninputs: a\noutputs: x\ninitial: 0\n0->1:a\n1->2:a\n2->3:a\n3->0:x", "m");
  const auto whole = vconf::cover_mutants(spec).mutants;
  const auto [suite, cut] = vconf::cover_mutants(spec, {.max_length = 2});
  CHECK(whole.too_long == 0);
  CHECK(cut.too_long > 0);
  CHECK(cut.killed + cut.too_long == whole.killed);
  CHECK(cut.equivalent == whole.equivalent);
  for (const auto& test : suite.tests) CHECK(test.steps.size() <= 2);
}

TEST_CASE("Mutants need inputs and outputs") {
  CHECK_THROWS_WITH(vconf::cover_mutants(vconf::parse_model("vpts\ns -> s : a", "plain.vpa")),
                    support::mentions("neither an input nor an output in plain.vpa"));
}
