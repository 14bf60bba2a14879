#include <chrono>
#include <cstddef>
#include <functional>
#include <vector>

#include "support/catch.hpp"
#include "vconf/construct/balanced_run_problem.hpp"
#include "vconf/construct/complement.hpp"
#include "vconf/construct/complete.hpp"
#include "vconf/construct/concat.hpp"
#include "vconf/construct/contract.hpp"
#include "vconf/construct/difference.hpp"
#include "vconf/construct/grammar.hpp"
#include "vconf/construct/product.hpp"
#include "vconf/construct/reduce.hpp"
#include "vconf/construct/remove_epsilon.hpp"
#include "vconf/construct/reverse.hpp"
#include "vconf/construct/star.hpp"
#include "vconf/construct/trim.hpp"
#include "vconf/construct/unite.hpp"
#include "vconf/search/find_balanced_run.hpp"
#include "vconf/search/is_contracted.hpp"
#include "vconf/search/reachable_states.hpp"
#include "vconf/search/traces.hpp"

TEST_CASE("Every construction gives up at a deadline, a memory limit or a request to stop") {
  constexpr int depth = 3000;
  vconf::Vpa<char, int, int> vpa;
  vpa.add_initial(0);
  vpa.add_final(2 * depth);
  for (int level = 0; level < depth; ++level) {
    vpa.add_call(level, 'a', level, level + 1);
    vpa.add_return((2 * depth) - level - 1, 'r', level, (2 * depth) - level);
  }
  using Limits = vconf::Limits;
  const std::vector<std::function<void(const Limits&)>> constructions{
      [&](const Limits& limits) { vconf::remove_epsilon(vpa, limits); },
      [&](const Limits& limits) { vconf::product(vpa, vpa, limits); },
      [&](const Limits& limits) { vconf::unite(vpa, vpa, limits); },
      [&](const Limits& limits) { vconf::difference(vpa, vpa, limits); },
      [&](const Limits& limits) { vconf::concat(vpa, vpa, limits); },
      [&](const Limits& limits) { vconf::complete(vpa, limits); },
      [&](const Limits& limits) { vconf::complement(vpa, limits); },
      [&](const Limits& limits) { vconf::star(vpa, limits); },
      [&](const Limits& limits) { vconf::reverse(vpa, limits); },
      [&](const Limits& limits) { vconf::contract(vpa, limits); },
      [&](const Limits& limits) { vconf::trim(vpa, limits); },
      [&](const Limits& limits) { vconf::reduce(vpa, limits); },
      [&](const Limits& limits) { vconf::grammar_of(vpa, limits); },
      [&](const Limits& limits) { vconf::balanced_run_problem(vpa, limits); },
      [&](const Limits& limits) { vconf::find_balanced_run(vpa, 0, 2 * depth, limits); },
      [&](const Limits& limits) { vconf::reachable_states(vpa, limits); },
      [&](const Limits& limits) { vconf::is_contracted(vpa, limits); },
      [&](const Limits& limits) { vconf::traces(vpa, limits); },
  };
  vconf::StopSource source;
  source.request_stop();
  for (std::size_t index = 0; index < constructions.size(); ++index) {
    CAPTURE(index);
    const auto& construct = constructions[index];
    REQUIRE_THROWS_WITH(construct({.deadline = std::chrono::steady_clock::now()}), support::mentions("time limit"));
    REQUIRE_THROWS_WITH(construct({.max_memory = 20'000}), support::mentions("memory limit"));
    REQUIRE_THROWS_WITH(construct({.stop = source.get_token()}), support::mentions("on request"));
  }
}
