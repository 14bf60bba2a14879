#include "vconf/learn/learn.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/player.hpp"
#include "support/random_model.hpp"
#include "support/systems.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/model_formatter.hpp"
#include "vconf/search/is_deterministic.hpp"

namespace {

vconf::LearnResult<> learn_played(const vconf::Model<>& system, const vconf::LearnOptions<>& options = {}) {
  return vconf::learn(support::Player(system), system.alphabet(), options);
}

bool is_exact(const vconf::LearnResult<>& result, const vconf::Model<>& system) {
  return result.model && vconf::check_equivalence(*result.model, system);
}

support::SystemShape small_shape(std::uint64_t seed) {
  support::Random random(seed);
  const std::size_t fewest = random.below(2);
  return {1 + random.below(3),
          1 + random.below(2),
          1 + random.below(2),
          random.below(2),
          random.below(3),
          2 + random.below(2),
          fewest,
          1 + random.below(2)};
}

enum class Lamp : std::uint8_t { press, on, off };

struct LampSystem {
  void reset() { *this = {}; }
  void send(Lamp /*input*/) { said = (is_on = !is_on) ? Lamp::on : Lamp::off; }
  std::optional<Lamp> receive() { return std::exchange(said, std::nullopt); }

  bool is_on = false;
  std::optional<Lamp> said;
};

}  // namespace

TEST_CASE("Seeded random pushdown machines are learned exactly") {
  for (const std::uint64_t seed : support::seeds(1000)) {
    INFO("seed " << seed);
    const auto system = support::random_system(seed, small_shape(seed));
    const auto result = learn_played(system, {.seed = seed, .depth = 4, .patience = 20});
    REQUIRE(result.outcome == vconf::LearnOutcome::learned);
    CHECK(is_exact(result, system));
    CHECK(vconf::is_deterministic(*result.model));
  }
}

TEST_CASE("The savepoints come out as small as a person writes them, with the same names for every seed") {
  for (const std::size_t numbers : {2U, 4U}) {
    const auto system = support::savepoints_system(numbers);
    const auto result = learn_played(system);
    REQUIRE(is_exact(result, system));
    CHECK(result.model->states().size() == system.states().size());
    CHECK(result.model->stack_symbols().size() == numbers);
    CHECK(result.progress.depth > 16);
    CHECK(result.progress.tests > 100);
    CHECK(fmt::to_string(*learn_played(system, {.seed = 7}).model) == fmt::to_string(*result.model));
  }
}

TEST_CASE("Letters of any type can be learned") {
  const auto result = vconf::learn(LampSystem(), vconf::Alphabet<Lamp>({.internals = {Lamp::press}}));
  REQUIRE(result);
  CHECK(result.model->states().size() == 4);
  CHECK(result.model->alphabet().direction_of(Lamp::off) == vconf::Direction::output);
}

TEST_CASE("A budget is never passed, and the last whole model is kept") {
  const auto system = support::savepoints_system(2);
  bool has_had_model = false;
  for (std::uint64_t budget = 0; budget < 1500; budget += 37) {
    const auto result = learn_played(system, {.budget = budget});
    CHECK(result.progress.spent() <= budget);
    CHECK((result.model || !has_had_model));
    has_had_model = result.model.has_value();
    if (!result) CHECK(result.outcome == vconf::LearnOutcome::out_of_budget);
    if (result) CHECK(result.progress.tests > 0);
  }
  CHECK(learn_played(system, {.budget = 20}).outcome == vconf::LearnOutcome::out_of_budget);
  CHECK(is_exact(learn_played(system, {.budget = 1200}), system));
}

TEST_CASE("A stop request keeps the last whole model") {
  const auto system = support::savepoints_system(2);
  vconf::StopSource source;
  std::size_t exchanges = 0;
  const auto count = [&](const vconf::Exchange<>& /*exchange*/) {
    if (++exchanges == 3000) source.request_stop();
  };
  const auto result = learn_played(system, {.limits = {.stop = source.get_token()}, .on_exchange = count});
  CHECK(result.outcome == vconf::LearnOutcome::limit);
  CHECK(result.limit == vconf::Limit::stop_request);
  CHECK(result.progress.spent() == 3000);
  CHECK(is_exact(result, system));
}

TEST_CASE("What earlier runs were told is not asked again") {
  const auto system = support::savepoints_system(2);
  std::vector<vconf::Exchange<>> told;
  const auto keep = [&](const vconf::Exchange<>& exchange) { told.push_back(exchange); };
  const auto whole = learn_played(system);
  const auto first = learn_played(system, {.budget = 300, .on_exchange = keep});
  CHECK(told.size() == first.progress.spent());
  const auto second = learn_played(system, {.earlier = told, .on_exchange = keep});
  CHECK(second.progress.spent() < whole.progress.spent() - 250);
  const auto third = learn_played(system, {.earlier = told});
  CHECK(third.progress.spent() == 0);
  CHECK(third.progress.tests == whole.progress.tests);
  CHECK(*third.model == *whole.model);
}

TEST_CASE("A stack that was not declared is named", "[long]") {
  const auto system = support::savepoints_system(2);
  const vconf::Alphabet<> flat({.internals = {"set 0", "set 1", "get", "savepoint", "rollback", "release"}});
  const auto result = vconf::learn(support::Player(system), flat);
  CHECK(result.outcome == vconf::LearnOutcome::keeps_growing);
  REQUIRE(result.likely_pair);
  CHECK(result.likely_pair->call == "savepoint");
  CHECK(result.likely_pair->return_.starts_with("r"));
  const auto with_budget = vconf::learn(support::Player(system), flat, {.budget = 5000});
  CHECK(with_budget.outcome == vconf::LearnOutcome::out_of_budget);
  CHECK(with_budget.likely_pair);
}

TEST_CASE("A move that hides among the loops of a state is found", "[long]") {
  for (const std::uint64_t seed : support::seeds(200)) {
    INFO("seed " << seed);
    // Five moves in six are loops, and most answers are alike, as in a protocol.
    support::Random random(seed);
    const std::size_t states = 2 + random.below(6);
    vconf::Iovpts<> system({}, {.inputs = {"a", "b", "c", "d", "e", "f"}, .outputs = {"same", "other"}});
    system.add_initial("0");
    for (std::size_t state = 0; state < states; ++state) {
      for (const std::string input : {"a", "b", "c", "d", "e", "f"}) {
        const std::size_t target = random.below(6) == 0 ? random.below(states) : state;
        const std::string busy = std::to_string(state) + input;
        system.add_internal(std::to_string(state), input, busy);
        system.add_internal(busy, random.below(4) == 0 ? "other" : "same", std::to_string(target));
      }
    }
    CHECK(is_exact(learn_played(system, {.seed = seed}), system));
  }
}
