// The proof by simulation runs only once the exact search has had its first turn, which small models never outlast.

#include <cstddef>
#include <utility>

#include "support/catch.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/view/views.hpp"

namespace {

/// Every half of the states is reached as a set, and none includes another, so the exact search cannot end.
vconf::Vpts<char, int, int> shuffled_ring() {
  constexpr int size = 24;
  vconf::Vpts<char, int, int> ring;
  for (int state = 0; state < size; ++state) {
    if (state < size / 2) ring.add_initial(state);
    ring.add_internal(state, 'r', (state + 1) % size);
    ring.add_internal(state, 's', state < 2 ? 1 - state : state);
  }
  return ring;
}

/// Any `count` letters of the ring, and then `last`.
vconf::Vpa<char, int, int> ending_in(char last, int count) {
  vconf::Vpa<char, int, int> vpa;
  vpa.add_initial(0);
  for (int state = 0; state < count; ++state) {
    for (const char letter : {'r', 's'}) vpa.add_internal(state, letter, state + 1);
  }
  vpa.add_internal(count, last, count + 1);
  vpa.add_final(count + 1);
  return vpa;
}

vconf::CheckOptions in_ten_megabytes() { return {.limits = {.max_memory = 10'000'000}}; }

}  // namespace

TEST_CASE("With both D and F, a proof of one clause never hides a late fault in the other") {
  const auto spec = shuffled_ring();
  const auto allowed = ending_in('r', 16);
  const auto strange = ending_in('x', 16);
  auto impl = spec;
  CHECK(vconf::check_conformance(impl, spec, strange, allowed).violation == vconf::Violation::forbidden);
  impl.add_internal(0, 'x', 0);
  const auto absent = ending_in('y', 16);
  CHECK(vconf::check_conformance(impl, spec, strange, absent).violation == vconf::Violation::desirable);
}

TEST_CASE("The simulation steers clear of answers that lead nowhere") {
  const auto impl = shuffled_ring();
  auto spec = impl;
  for (const int state : impl.states()) spec.add_internal(state, 'r', -1);
  CHECK(vconf::check_inclusion(impl, spec, in_ten_megabytes()));
}

TEST_CASE("A proof that outlasts its first budget gets a larger one") {
  using namespace vconf::detail;
  const auto ring = shuffled_ring();
  const Operand operand = operand_of(ring);
  const Kinds kinds = kinds_of(ring.alphabet());
  const Difference missing(operand, nullptr, operand, kinds);
  std::size_t turns = 0;
  bool is_proved = false;
  const auto open = [&] { return is_proved ? make_machine<Stored>(Graph()) : missing.open(); };
  const auto slow_proof = [&](std::size_t& budget, Guard& guard) {
    ++turns;
    is_proved = turns > 1 && budget > 50'000;
    guard.tick(std::exchange(budget, 0));
    return is_proved;
  };
  const auto answer = find_word({open, {operand}, slow_proof}, {.limits = {.max_memory = 50'000'000}});
  CHECK_FALSE(answer.limit);
  CHECK_FALSE(answer.found);
  CHECK(turns > 2);
}

TEST_CASE("Wherever a limit interrupts the search or the proof, the verdict is unknown or right") {
  const auto spec = shuffled_ring();
  const auto strange = ending_in('x', 12);
  auto impl = spec;
  impl.add_internal(0, 'x', 0);
  std::size_t unknown = 0;
  vconf::Outcome outcome = vconf::Outcome::unknown;
  for (std::size_t bytes = 1000; outcome == vconf::Outcome::unknown; bytes += bytes / 4, ++unknown) {
    outcome = vconf::check_conformance(impl, spec, strange, vconf::no_word, {.limits = {.max_memory = bytes}}).outcome;
  }
  CHECK(outcome == vconf::Outcome::fails);
  CHECK(unknown > 10);
}

TEST_CASE("The proof gets a turn even if no operand has a known size") {
  const auto ring = shuffled_ring();
  const auto view = vconf::completed_view(ring);
  CHECK(vconf::check_inclusion(view, view, in_ten_megabytes()));
}
