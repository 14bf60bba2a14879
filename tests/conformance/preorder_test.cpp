// A wrong preorder would be a wrong "conforms". Small checks end before any shortcut gets a turn, so here each is run
// to its end before the search takes a step.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/languages.hpp"
#include "support/plain_difference.hpp"
#include "support/witnesses.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/construct/reduce.hpp"

namespace {

namespace inner = vconf::detail;

struct InclusionProblem {
  vconf::Model<> left, right;
};

/// Most pairs are alike, so that many states are related and a wrong relation would matter. A quarter have no calls.
InclusionProblem inclusion_problem(support::Random& random) {
  const auto kind = random.one_in(2) ? vconf::ModelKind::vpa : vconf::ModelKind::vpts;
  const support::Shape shape{.kind = kind, .max_states = 3, .moves_per_state = 3, .calls = !random.one_in(4)};
  auto right = support::random_model(random, shape);
  if (random.one_in(5)) return {support::random_model(random, shape), right};
  auto left = random.one_in(3) ? support::with_copies(random, right, 2) : right;
  if (random.one_in(6)) right = support::with_copies(random, right, 2);
  for (std::size_t changes = random.below(4); changes > 0; --changes) {
    auto& changed = random.one_in(2) ? left : right;
    changed = support::with_one_change(random, changed);
  }
  return {left, right};
}

struct JoinedPair {
  explicit JoinedPair(const InclusionProblem& problem)
      : left(shared.join(problem.left, "")), right(shared.join(problem.right, "")), kinds(shared.kinds()) {}

  [[nodiscard]] vconf::Verdict<> search(inner::FunctionRef<inner::MachinePtr> open) const {
    return inner::verdict_of(inner::find_word({open, {}}, {.shortcuts = false}), shared.alphabet());
  }

  inner::SharedAlphabet<std::string> shared;
  inner::Operand left, right;
  inner::Kinds kinds;
};

void require_same_answer(const vconf::Verdict<>& verdict, const InclusionProblem& problem,
                         std::optional<std::uint64_t> length) {
  REQUIRE(verdict.outcome == (length ? vconf::Outcome::fails : vconf::Outcome::holds));
  if (!length) return;
  const support::Word witness = support::letters_of(verdict);
  REQUIRE(witness.size() == *length);
  REQUIRE(support::Reference(problem.left).accepts(witness));
  REQUIRE_FALSE(support::Reference(problem.right).accepts(witness));
}

/// Every state offers the same letters, and calls and returns. The left has two copies of each state, other names for
/// the symbols, and lacks one move in `odds`.
InclusionProblem thicket_problem(support::Random& random, std::size_t size, std::size_t odds) {
  InclusionProblem problem{vconf::Model<>(vconf::ModelKind::vpts), vconf::Model<>(vconf::ModelKind::vpts)};
  const auto add = [&](std::size_t source, vconf::MoveKind kind, const std::string& letter, std::size_t target) {
    const std::size_t symbol = random.below(4);
    const auto name = [&](std::size_t number) {
      return kind == vconf::MoveKind::internal ? std::nullopt : std::optional(std::to_string(number));
    };
    problem.right.add({std::to_string(source), kind, letter, name(symbol), std::to_string(target)});
    for (const std::size_t copy : {2 * source, (2 * source) + 1}) {
      const std::string next = std::to_string((2 * target) + random.below(2));
      if (!random.one_in(odds)) problem.left.add({std::to_string(copy), kind, letter, name(7 - symbol), next});
    }
  };
  problem.left.add_initial("0");
  problem.right.add_initial("0");
  for (std::size_t state = 0; state < size; ++state) {
    add(state, vconf::MoveKind::internal, "i", (state + 1) % size);
    for (const char* letter : {"i", "j", "j"}) add(state, vconf::MoveKind::internal, letter, random.below(size));
    for (int count = 0; count < 2; ++count) add(state, vconf::MoveKind::call, "a", random.below(size));
    for (int count = 0; count < 4; ++count) add(state, vconf::MoveKind::return_, "r", random.below(size));
  }
  return problem;
}

}  // namespace

TEST_CASE("With the simulations forced on, and interrupted at random, verdicts and shortest witnesses stay the same") {
  using Stage = inner::SimulatedPair::Stage;
  std::size_t proved = 0;
  std::size_t failed = 0;
  const auto seeds = support::seeds(2000);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const InclusionProblem problem = inclusion_problem(random);
    const JoinedPair joined(problem);
    const auto length = support::plain_difference(problem.left, problem.right);
    const vconf::Limits no_limits;
    inner::Guard guard(no_limits);
    inner::SimulatedPair pair(joined.left, joined.right, guard);
    for (std::size_t budget = 0; pair.stage() < Stage::given_up; budget += random.below(40)) {
      guard.within(budget, [&] {
        pair.advance(guard);
        return true;
      });
    }
    if (pair.stage() == Stage::proved) {
      REQUIRE_FALSE(length);
      pair.order_right(guard);
      ++proved;
    }
    const bool may_guide = !inner::has_calls(joined.kinds);
    const auto verdict = joined.search([&] { return pair.open(joined.kinds, may_guide && random.one_in(2)); });
    require_same_answer(verdict, problem, length);
    support::require_shortest_fault(verdict, {support::Reference(problem.left), support::Reference(problem.right)},
                                    [](const std::vector<bool>& in) { return in[0] && !in[1]; });
    failed += length ? 1U : 0U;
  }
  CHECK(proved > seeds.size() / 3);
  CHECK(failed > seeds.size() / 8);
}

TEST_CASE("With every shortcut forced on, only the desirable words count") {
  for (const auto seed : support::seeds(400)) {
    CAPTURE(seed);
    support::Random random(seed);
    const InclusionProblem problem = inclusion_problem(random);
    const auto desirable = support::random_model(random, {.kind = vconf::ModelKind::vpts, .max_states = 2});
    JoinedPair joined(problem);
    const inner::Operand among = joined.shared.join(desirable, "");
    const inner::Kinds kinds = joined.shared.kinds();
    inner::Difference missing(joined.left, &among, joined.right, kinds);
    const auto plain = joined.search([&] { return missing.open(); });
    std::size_t budget = 100'000'000;
    inner::guarded({}, [&](inner::Guard& guard) { return missing.shrink(budget, guard); });
    const auto shrunk = joined.search([&] { return missing.open(); });
    require_same_answer(shrunk, problem, plain.witness ? std::optional(plain.witness->length()) : std::nullopt);
    if (shrunk.witness) REQUIRE(support::Reference(desirable).accepts(support::letters_of(shrunk)));
  }
}

TEST_CASE("A model cut down by its own preorder has the same words, silent moves and all") {
  std::size_t shrunk = 0;
  const auto seeds = support::seeds(600);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const vconf::Model<> model = inclusion_problem(random).right;
    const vconf::Limits no_limits;
    inner::Guard guard(no_limits);
    inner::Graph graph;
    if (!inner::drop_simulated(inner::Access::graph(model), graph, guard)) continue;
    const auto simpler = inner::with_graph<vconf::Model<>>(model, vconf::ModelKind::vpa, std::move(graph));
    REQUIRE_FALSE(support::plain_difference(model, simpler));
    REQUIRE_FALSE(support::plain_difference(simpler, model));
    ++shrunk;
  }
  CHECK(shrunk > seeds.size() / 6);
}

TEST_CASE("A thicket is proved whatever its symbols are called and with moves gone, but not with a move too many") {
  const vconf::CheckOptions options{.limits = {.max_memory = 100'000'000}};
  for (const auto seed : support::seeds(4)) {
    CAPTURE(seed);
    support::Random random(seed);
    auto [left, right] = thicket_problem(random, 16, seed % 2 == 0 ? 10 : 1'000'000);
    CHECK(vconf::check_inclusion(left, right, options));
    if (seed % 2 == 1) CHECK(vconf::check_equivalence(left, right, options));
    for (const char* state : {"30", "31"}) left.add_internal(state, "oops", "0");
    const auto verdict = vconf::check_inclusion(left, right, options);
    REQUIRE(verdict.witness);
    const auto exact = vconf::check_inclusion(left, right, {.shortcuts = false});
    CHECK(support::letters_of(verdict).size() == support::letters_of(exact).size());
  }
}

TEST_CASE("Limits hold while a preorder is computed") {
  support::Random random(1);
  const InclusionProblem problem = thicket_problem(random, 3000, 10);
  const JoinedPair joined(problem);
  vconf::Limits limits;
  inner::Guard guard(limits);
  inner::SimulatedPair pair(joined.left, joined.right, guard);
  const auto limit_met = [&]() -> std::optional<vconf::Limit> {
    try {
      guard.run([&] { pair.order_right(guard); });
    } catch (const vconf::LimitReached& reached) {
      return reached.limit();
    }
    return std::nullopt;
  };
  // The matrix alone takes over a megabyte, and is refused before it is made.
  limits.max_memory = 1'000'000;
  CHECK(limit_met() == vconf::Limit::memory);
  CHECK(guard.progress().memory < 1'000'000);
  limits.max_memory.reset();
  guard.within(100'000, [&] {
    pair.order_right(guard);
    return true;
  });
  vconf::StopSource stop;
  limits.stop = stop.get_token();
  stop.request_stop();
  CHECK(limit_met() == vconf::Limit::stop_request);
}

TEST_CASE("A race that outlasts the search's first turns ends as the exact search does") {
  std::size_t failed = 0;
  const auto seeds = support::seeds(8);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    // Only long words count, so no fault is found early.
    const auto layered = [&](std::size_t width, std::size_t moves, std::size_t finals) {
      constexpr std::size_t depth = 12;
      vconf::Model<> model(vconf::ModelKind::vpa);
      const auto any_in = [&](std::size_t layer) { return std::to_string((layer * width) + random.below(width)); };
      for (std::size_t count = 0; count < width; ++count) model.add_initial(any_in(0));
      for (std::size_t count = 0; count < finals; ++count) model.add_final(any_in(depth));
      for (std::size_t count = 0; count < depth * width * moves; ++count) {
        const std::string source = any_in(count % depth);
        const std::string letter = random.one_in(2) ? "i" : "j";
        model.add_internal(source, letter, any_in((count % depth) + 1));
      }
      return model;
    };
    const InclusionProblem problem{layered(2, 8, 8), layered(60, 3, seed % 2 == 0 ? 6 : 600)};
    const auto length = support::plain_difference(problem.left, problem.right);
    require_same_answer(vconf::check_inclusion(problem.left, problem.right), problem, length);
    failed += length ? 1U : 0U;
  }
  CHECK(failed > 0);
  CHECK(failed < seeds.size());
}
