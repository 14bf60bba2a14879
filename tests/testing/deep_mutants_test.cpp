#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/mutants.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/testing/cover_mutants.hpp"

namespace deep_mutants_test {

/// Moves as `mutant` while the stack holds `depth` symbols, and as `spec` otherwise. A state has the present depth in
/// its name, and a symbol the depth under it, where `depth` + 1 stands for all that are greater too.
vconf::Model<> wrong_only_at(std::size_t depth, const vconf::Model<>& mutant, const vconf::Model<>& spec) {
  const auto at = [](const std::string& name, std::size_t level) { return name + "@" + std::to_string(level); };
  vconf::Model<> model(spec.kind(), spec.alphabet());
  for (const auto& state : spec.initial_states()) model.add_initial(at(state, 0));
  for (std::size_t level = 0; level <= depth + 1; ++level) {
    for (const auto& [source, kind, letter, symbol, target] : (level == depth ? mutant : spec).transitions()) {
      if (!symbol) {
        model.add({at(source, level), kind, letter, symbol, at(target, level)});
      } else if (kind == vconf::MoveKind::call) {
        model.add({at(source, level), kind, letter, at(*symbol, level), at(target, std::min(level, depth) + 1)});
      } else {
        for (std::size_t below = std::max<std::size_t>(level, 1) - 1; below <= level; ++below) {
          model.add({at(source, level), kind, letter, at(*symbol, below), at(target, below)});
        }
      }
    }
  }
  return model;
}

bool differ_in_a_return(const vconf::Model<>& a, const vconf::Model<>& b) {
  const auto returns = [](const vconf::Model<>& model) {
    support::Moves moves = model.transitions();
    std::erase_if(moves, [](const auto& move) { return move.kind != vconf::MoveKind::return_; });
    return moves;
  };
  return !std::ranges::is_permutation(returns(a), returns(b));
}

/// Runs a suite on mutants, and notes the tests that some mutant needs.
struct Trial {
  const vconf::Model<>* spec;
  const vconf::TestSuite<>* suite;
  std::set<std::string> needed{};

  bool kills(const vconf::Model<>& mutant) {
    const support::Observed judge(*spec, true);
    const support::Observed box(mutant, true);
    std::vector<std::string> failing;
    for (const auto& test : suite->tests) {
      if (failing.size() < 2 && support::can_fail(test, box, judge)) failing.push_back(test.name);
    }
    if (failing.size() == 1) needed.insert(failing.front());
    if (failing.empty() && !vconf::check_ioco(mutant, *spec, vconf::Quiescence{}, {.shortcuts = false})) {
      FAIL("a faulty mutant passes:\n" << vconf::write_model(mutant));
    }
    return !failing.empty();
  }
};

/// Gives how many mutants the suite kills at its deepest level.
std::uint64_t require_exact_suite(const vconf::Model<>& spec, std::size_t depth) {
  INFO(vconf::write_model(spec));
  const auto cover = vconf::cover_mutants_to_depth(spec, depth);
  Trial trial{&spec, &cover.suite};
  std::vector<vconf::MutantCounts> expected(depth + 2);
  std::uint64_t killed = 0;
  for (const auto& mutant : support::all_mutants(spec)) {
    if (trial.kills(mutant)) ++killed;
    for (std::size_t level = 0; level <= depth + (differ_in_a_return(mutant, spec) ? 1 : 0); ++level) {
      CAPTURE(level);
      ++(trial.kills(wrong_only_at(level, mutant, spec)) ? expected[level].killed : expected[level].equivalent);
    }
  }
  for (std::size_t level = 0; level < expected.size(); ++level) {
    killed += expected[level].killed;
    if (level < cover.by_depth.size()) REQUIRE(cover.by_depth[level] == expected[level]);
  }
  REQUIRE(cover.mutants.killed == killed);
  REQUIRE(trial.needed.size() == cover.suite.tests.size());
  return expected.back().killed;
}

TEST_CASE("The deep suite finds every mutant that is faulty at only one depth, and needs all its tests", "[long]") {
  const bool deterministic = GENERATE(true, false);
  std::uint64_t deepest_killed = 0;
  for (const std::uint64_t seed : support::seeds(deterministic ? 60 : 20)) {
    CAPTURE(seed, deterministic);
    support::Random random(seed);
    const support::Shape shape{vconf::ModelKind::iovpts, 3, deterministic ? 4U : 3U, deterministic, seed % 2 == 0};
    deepest_killed += require_exact_suite(support::random_model(random, shape), seed % 3);
  }
  CHECK(deepest_killed > 5);
}

TEST_CASE("Only the deep suite finds an undo that fails at one depth") {
  const auto switch_with = [](const std::string& undo) {
    return vconf::parse_model(R"(iovpts
      inputs: begin undo flip read
      outputs: on off
      initial: 0
      0 -> 0 : begin push 0
      1 -> 1 : begin push 1
      0 -> 0 : undo pop 0
      0 -> 1 : undo pop 1
      1 -> 1 : undo pop 1
      0 -> 1 : flip
      1 -> 0 : flip
      0 -> saying0 : read
      1 -> saying1 : read
      saying0 -> 0 : off
      saying1 -> 1 : on
      )" + undo,
                              "switch.vpa");
  };
  const auto spec = switch_with("1 -> 0 : undo pop 0");
  CHECK(require_exact_suite(spec, 3) > 0);
  const support::Observed judge(spec, true);
  const support::Observed box(wrong_only_at(17, switch_with("1 -> 1 : undo pop 0"), spec), true);
  const auto fails = [&](const vconf::TestCase<>& test) { return support::can_fail(test, box, judge); };
  CHECK(std::ranges::any_of(vconf::cover_mutants_to_depth(spec, 16).suite.tests, fails));
  CHECK(std::ranges::none_of(vconf::cover_mutants(spec).suite.tests, fails));
}

TEST_CASE("Depths that no run reaches have no mutants, and those that no test may reach are counted apart") {
  const std::string head = "iovpts\ninputs: a\noutputs: x\ninitial: 0\n0 -> 1 : a push A\n1 -> 0 : x pop A\n";
  CHECK(vconf::cover_mutants_to_depth(vconf::parse_model(head, "m"), ~std::size_t{0}).by_depth.size() == 2);
  const auto endless = vconf::parse_model(head + "1 -> 1 : a push A", "m");
  const auto cover = vconf::cover_mutants_to_depth(endless, 9, {.max_length = 5});
  CHECK(cover.by_depth.at(2).killed > 0);
  CHECK(cover.by_depth.at(9).killed == 0);
  CHECK(cover.by_depth.at(9).too_long > 0);
  CHECK_THROWS_AS(vconf::cover_mutants_to_depth(endless, ~std::size_t{0}), vconf::LimitReached);
}

}  // namespace deep_mutants_test
