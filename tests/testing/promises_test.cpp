// Promises that the manual makes of the library as a whole, kept by the parts that generate and follow tests.

#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "support/catch.hpp"
#include "vconf/conformance/complete_test_suite.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/search/words.hpp"
#include "vconf/testing/cover_faults.hpp"
#include "vconf/testing/cover_mutants.hpp"
#include "vconf/testing/cover_transitions.hpp"
#include "vconf/testing/monitor.hpp"
#include "vconf/testing/random_walks.hpp"

namespace promises_test {

using Ladder = vconf::Iovpts<char, int, int>;

Ladder ladder_of(int height) {
  Ladder ladder({}, {.inputs = {'u'}, .outputs = {'d'}});
  ladder.add_initial(0);
  for (int level = 0; level < height; ++level) {
    ladder.add_call(level, 'u', level, level + 1);
    ladder.add_return(level + 1, 'd', level, level);
  }
  return ladder;
}

TEST_CASE("Every generator gives up at a deadline, a memory limit or a request to stop") {
  const Ladder spec = ladder_of(3000);
  using Limits = vconf::Limits;
  const std::vector<std::function<void(const Limits&)>> generators{
      [&](const Limits& limits) { vconf::cover_transitions(spec, {limits}); },
      [&](const Limits& limits) { vconf::cover_mutants(spec, {limits}); },
      [&](const Limits& limits) { vconf::cover_mutants_to_depth(spec, 5, {limits}); },
      [&](const Limits& limits) { vconf::cover_faults(spec, 5, vconf::every_word, vconf::no_word, {limits}); },
      [&](const Limits& limits) { vconf::random_walks(spec, {}, {limits}); },
      [&](const Limits& limits) { vconf::complete_test_suite(spec, vconf::every_word, vconf::no_word, limits); },
  };
  vconf::StopSource source;
  source.request_stop();
  for (std::size_t index = 0; index < generators.size(); ++index) {
    CAPTURE(index);
    const auto& generate = generators[index];
    REQUIRE_THROWS_WITH(generate({.deadline = std::chrono::steady_clock::now()}), support::mentions("time limit"));
    REQUIRE_THROWS_WITH(generate({.max_memory = 20'000}), support::mentions("memory limit"));
    REQUIRE_THROWS_WITH(generate({.stop = source.get_token()}), support::mentions("on request"));
  }
}

TEST_CASE("A monitor, a range of words and a witness outlive the stored model that they came from") {
  auto spec = std::make_unique<Ladder>(ladder_of(2));
  vconf::Monitor deterministic(*spec);
  spec->add_call(0, 'u', 0, 0);
  vconf::Monitor guessing(*spec);
  auto words = vconf::words(*spec);
  const auto verdict = vconf::check_inclusion(*spec, ladder_of(2));
  spec.reset();
  for (int count = 0; count < 3; ++count) {
    CHECK(deterministic.observe('u') == (count < 2));
    CHECK(guessing.observe('u'));
  }
  CHECK(words.take(2).back() == vconf::Word<char>{'u'});
  REQUIRE(verdict.witness);
  CHECK(verdict.witness->first(9) == vconf::Word<char>{'u', 'u', 'u'});
}

TEST_CASE("An edit that is refused leaves a model as it was") {
  Ladder spec = ladder_of(2);
  CHECK_THROWS_AS(spec.add_call(7, 'd', 7, 8), vconf::ModelError);
  CHECK_THROWS_AS(spec.add_return(7, 'x', 7, 8), vconf::ModelError);
  CHECK_THROWS_AS(spec.add_internal(7, 'u', 8), vconf::ModelError);
  CHECK_THROWS_AS(spec.add_letter('u', vconf::Direction::output), vconf::ModelError);
  CHECK_THROWS_AS(spec.add({7, vconf::MoveKind::call, 'u', std::nullopt, 8}), vconf::ModelError);
  CHECK(spec == ladder_of(2));
  CHECK(spec.stack_symbols().size() == 2);
}

}  // namespace promises_test
