#include "vconf/construct/reduce.hpp"

#include <cstddef>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/languages.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/construct/trim.hpp"
#include "vconf/search/is_deterministic.hpp"

namespace {

/// A deterministic automaton over few letters whose calls push their source, so that many pairs of a state and a top
/// are never met. With `spare_callers`, its initial state also pushes that many symbols which few states pop.
vconf::Vpa<> program_like(support::Random& random, std::size_t spare_callers) {
  const std::size_t size = 3 + random.below(20);
  const auto any_state = [&] { return std::to_string(random.below(size)); };
  vconf::Vpa<> vpa;
  vpa.add_initial("0");
  for (std::size_t index = 0; index < size; ++index) {
    const std::string state = std::to_string(index);
    if (!random.one_in(6)) vpa.add_final(state);
    if (index == 0 || random.one_in(2)) vpa.add_call(state, "a", state, any_state());
    if (random.one_in(4)) vpa.add_internal(state, "i", any_state());
    if (random.one_in(8)) vpa.add_return(state, "r", vconf::bottom, any_state());
    for (std::size_t top = 0; top < size; ++top) {
      if (random.one_in(spare_callers > 0 ? 12 : 2)) vpa.add_return(state, "r", std::to_string(top), any_state());
    }
  }
  for (std::size_t index = 0; index < spare_callers; ++index) {
    const std::string name = "spare" + std::to_string(index);
    vpa.add_call("0", name, name, "1");
    if (!random.one_in(30)) continue;
    const std::string source = any_state();
    vpa.add_return(source, "r", name, any_state());
  }
  return vpa;
}

}  // namespace

TEST_CASE("Reduction keeps the language, the kind and determinism of a random model") {
  std::size_t shrunk = 0;
  for (const auto seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto copied = support::with_copies(random, support::any_model(random, 4, 2));
    const auto model = random.one_in(2) ? copied : support::with_one_change(random, copied);
    const auto result = vconf::reduce(model);
    REQUIRE(result.kind() == model.kind());
    REQUIRE(support::words_of(result, 4) == support::words_of(model, 4));
    if (support::has_deterministic_moves(model)) {
      REQUIRE(support::has_deterministic_moves(result));
      REQUIRE(vconf::check_equivalence(result, model));
    }
    const std::size_t trimmed = vconf::trim(model).states().size();
    REQUIRE(result.states().size() <= trimmed);
    shrunk += result.states().size() < trimmed ? 1U : 0U;
  }
  REQUIRE(shrunk > 50);
}

TEST_CASE("Reduction keeps the language when many pairs of a state and a top are free, or too many to list") {
  for (const auto seed : support::seeds(400)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto vpa = program_like(random, seed % 4 == 0 ? 150 : 0);
    const vconf::Vpa<> result = vconf::reduce(vpa);
    REQUIRE(vconf::is_deterministic(result));
    REQUIRE(vconf::check_equivalence(result, vpa, {.shortcuts = false}));
  }
}

TEST_CASE("Reduction merges two states that differ only on tops which they never share") {
  vconf::Vpa<> vpa;
  vpa.add_initial("main");
  vpa.add_final("after f");
  vpa.add_final("after g");
  vpa.add_call("main", "a", "F", "f");
  vpa.add_call("main", "b", "G", "g");
  vpa.add_return("f", "r", "F", "after f");
  vpa.add_return("g", "s", "G", "after g");
  const auto result = vconf::reduce(vpa);
  REQUIRE(result.states() == std::vector<std::string>{"main", "after f", "f"});
  REQUIRE(result.stack_symbols().size() == 2);
  REQUIRE(vconf::check_equivalence(result, vpa));
}

TEST_CASE("Reduction lets the stack count a long chain of returns, and tells a long chain of calls apart") {
  constexpr int depth = 5000;
  vconf::Vpts<char, int, int> system;
  system.add_initial(0);
  for (int level = 0; level < depth; ++level) {
    system.add_call(level, 'a', level, level + 1);
    system.add_return((2 * depth) - level - 1, 'r', level, (2 * depth) - level);
  }
  const auto result = vconf::reduce(system);
  REQUIRE(result.states().size() == depth + 2);
  REQUIRE(result.stack_symbols().size() == 2);
  REQUIRE(vconf::check_equivalence(result, system));
}

TEST_CASE("Reduction drops a branch that another simulates, unless it may show a silence of its own") {
  const auto with_a_weaker_branch = [](vconf::ModelKind kind) {
    vconf::Model<> model(kind);
    for (const char* letter : {"a", "i"}) {
      if (kind == vconf::ModelKind::iovpts) model.add_letter(letter, vconf::Direction::input);
    }
    if (kind == vconf::ModelKind::iovpts) model.add_letter("r", vconf::Direction::output);
    model.add_initial("start");
    model.add_call("start", "a", "X", "weak");
    model.add_call("start", "a", "X", "strong");
    model.add_internal("weak", "i", "weak");
    model.add_internal("strong", "i", "strong");
    model.add_return("strong", "r", "X", "start");
    return model;
  };
  const auto vpts = with_a_weaker_branch(vconf::ModelKind::vpts);
  CHECK(vconf::is_deterministic(vconf::reduce(vpts)));
  CHECK(vconf::check_equivalence(vconf::reduce(vpts), vpts, {.shortcuts = false}));
  CHECK_FALSE(vconf::is_deterministic(vconf::reduce(with_a_weaker_branch(vconf::ModelKind::iovpts))));
}
