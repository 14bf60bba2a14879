#include <chrono>

#include "support/catch.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/model/vpa.hpp"

namespace {

/// The 60th letter from the end is an a, so a deterministic automaton has 2^60 states.
vconf::Vpa<char, int, int> sixtieth_from_the_end() {
  vconf::Vpa<char, int, int> vpa;
  vpa.add_initial(0);
  vpa.add_final(60);
  vpa.add_internal(0, 'a', 1);
  for (const char letter : {'a', 'b'}) {
    vpa.add_internal(0, letter, 0);
    for (int state = 1; state < 60; ++state) vpa.add_internal(state, letter, state + 1);
  }
  return vpa;
}

void require_unknown(const vconf::Verdict<char>& verdict, vconf::Limit limit) {
  CHECK(verdict.outcome == vconf::Outcome::unknown);
  CHECK_FALSE(verdict);
  CHECK_FALSE(verdict.witness);
  CHECK(verdict.limit == limit);
}

}  // namespace

TEST_CASE("A check that meets a limit is unknown, even if it would hold") {
  const auto vpa = sixtieth_from_the_end();
  REQUIRE(vconf::check_inclusion(vpa, vpa));
  require_unknown(vconf::check_inclusion(vpa, vpa, {.limits = {.deadline = std::chrono::steady_clock::now()}}),
                  vconf::Limit::time);
  require_unknown(vconf::check_inclusion(vpa, vpa, {.limits = {.max_memory = 100}}), vconf::Limit::memory);
  vconf::StopSource source;
  const auto stop = [&](const vconf::Progress&) { source.request_stop(); };
  require_unknown(vconf::check_inclusion(vpa, vpa, {.limits = {.stop = source.get_token(), .on_progress = stop}}),
                  vconf::Limit::stop_request);
}

TEST_CASE("A construction that meets a limit throws, and says how far it came") {
  constexpr std::size_t limit = 1'000'000;
  try {
    static_cast<void>(vconf::determinize(sixtieth_from_the_end(), {.max_memory = limit}));
    FAIL("2^60 states fitted in a megabyte");
  } catch (const vconf::LimitReached& reached) {
    CHECK(reached.limit() == vconf::Limit::memory);
    CHECK(reached.progress().items > 1000);
    CHECK(reached.progress().memory > limit);
    CHECK(reached.progress().memory < 2 * limit);
  }
}

TEST_CASE("Antichains keep the exact search small where subsets are exponentially many") {
  const auto vpa = sixtieth_from_the_end();
  const auto verdict = vconf::check_inclusion(vpa, vpa, {.limits = {.max_memory = 10'000'000}, .shortcuts = false});
  CHECK(verdict);
  CHECK(verdict.progress.items < 1000);
}
