// Models too large for the word-by-word reference. Here each shortcut and pruning is held to the plain search, and that
// to a fixed point over a full table of balanced distances.

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "support/plain_difference.hpp"
#include "support/witnesses.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/search/detail/shortcuts/game.hpp"

namespace {

bool simulates(const vconf::Model<>& second, const vconf::Model<>& first) {
  vconf::detail::SharedAlphabet<std::string> shared;
  const auto left = shared.join(first, "");
  const auto right = shared.join(second, "");
  return vconf::detail::guarded({}, [&](auto& guard) { return wins_game(left.open(), right, shared.kinds(), guard); });
}

std::optional<std::uint64_t> length_of(const vconf::Verdict<>& verdict) {
  return verdict.witness ? std::optional(verdict.witness->length()) : std::nullopt;
}

/// Shortest balanced runs between all pairs of states, and shortest words to each state, relaxed until nothing changes.
class DistanceTable {
 public:
  explicit DistanceTable(const vconf::Model<>& model) : moves_(model.transitions()) {
    for (const auto& state : model.states()) distance_[{"from " + state, state}] = 0;
    for (const auto& state : model.initial_states()) distance_[{"empty stack", state}] = 0;
    for (auto before = Distances(); before != distance_;) {
      before = distance_;
      for (const auto& [key, length] : before) {
        for (const auto& move : moves_) {
          if (move.source == key.second) relax(key.first, length, move);
        }
      }
    }
    for (const auto& [key, length] : distance_) {
      if (!key.first.starts_with("from ") && model.is_final(key.second))
        shortest_ = std::min(length, shortest_.value_or(length));
    }
  }

  [[nodiscard]] std::optional<std::uint64_t> shortest() const { return shortest_; }

 private:
  using Distances = std::map<std::pair<std::string, std::string>, std::uint64_t>;

  void lower(const std::string& row, const std::string& state, std::uint64_t length) {
    auto& known = distance_.try_emplace({row, state}, length).first->second;
    known = std::min(known, length);
  }

  void relax(const std::string& row, std::uint64_t length, const vconf::Transition<>& move) {
    if (move.kind != vconf::MoveKind::call) {
      const bool can = move.kind != vconf::MoveKind::return_ || (!move.symbol && row == "empty stack");
      if (can) lower(row, move.target, length + (move.letter ? 1 : 0));
      return;
    }
    if (!row.starts_with("from ")) lower("pending call", move.target, length + 1);
    for (const auto& back : moves_) {
      if (back.kind != vconf::MoveKind::return_ || back.symbol != move.symbol) continue;
      const auto inside = distance_.find({"from " + move.target, back.source});
      if (inside != distance_.end()) lower(row, back.target, length + inside->second + 2);
    }
  }

  std::vector<vconf::Transition<>> moves_;
  Distances distance_;
  std::optional<std::uint64_t> shortest_;
};

/// Moves lead only a little way ahead, so that the last state, the only final one, is far from the first.
vconf::Model<> long_model(support::Random& random, std::size_t size) {
  vconf::Model<> model(vconf::ModelKind::vpa, support::random_alphabet(random, false));
  for (std::size_t state = 0; state < size; ++state) model.add_state(std::to_string(state));
  model.add_initial("0");
  model.add_final(model.states().back());
  for (std::size_t count = 0; count < 4 * size; ++count) {
    auto move = support::random_move(random, model, true);
    move.target = model.states()[std::min(size - 1, std::max(std::stoul(move.source) + random.below(6), 3UL) - 3)];
    model.add(move);
  }
  return model;
}

}  // namespace

TEST_CASE("Shortcuts and antichains agree with the plain search, also on pairs that differ in one move") {
  std::size_t simulated = 0;
  const auto seeds = support::seeds(2000);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const bool deterministic = random.one_in(3);
    const auto kind = random.one_in(2) ? vconf::ModelKind::vpa : vconf::ModelKind::vpts;
    const auto spec = support::random_model(random, {kind, deterministic ? 12U : 4U, 3, deterministic});
    const auto impl = random.one_in(5) ? support::random_model(random) : support::with_one_change(random, spec);
    const auto expected = support::plain_difference(impl, spec);
    REQUIRE(length_of(vconf::check_inclusion(impl, spec)) == expected);
    const auto exact = vconf::check_inclusion(impl, spec, {.shortcuts = false});
    REQUIRE(length_of(exact) == expected);
    if (expected) {
      REQUIRE(support::Reference(impl).accepts(support::letters_of(exact)));
      REQUIRE_FALSE(support::Reference(spec).accepts(support::letters_of(exact)));
    }
    if (!simulates(spec, impl)) continue;
    REQUIRE_FALSE(expected);
    ++simulated;
  }
  CHECK(simulated > seeds.size() / 3);
}

TEST_CASE("Long shortest words have the length that a full table of distances gives") {
  std::size_t long_words = 0;
  const auto seeds = support::seeds(150);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = long_model(random, 6 + random.below(7));
    const auto verdict = vconf::check_empty(model);
    REQUIRE(length_of(verdict) == DistanceTable(model).shortest());
    if (!verdict) REQUIRE(support::Reference(model).accepts(support::letters_of(verdict)));
    if (length_of(verdict) > support::reference_depth) ++long_words;
  }
  CHECK(long_words > seeds.size() / 15);
}

TEST_CASE("A proof by simulation ends a search that antichains cannot, and never hides a fault") {
  // Every subset of the ring's states is reached, and few include another.
  constexpr int size = 24;
  vconf::Vpts<char, int, int> spec;
  for (int state = 0; state < size; ++state) {
    if (state < size / 2) spec.add_initial(state);
    spec.add_internal(state, 'r', (state + 1) % size);
    spec.add_internal(state, 's', state < 2 ? 1 - state : state);
  }
  auto impl = spec;
  const vconf::CheckOptions options{.limits = {.max_memory = 20'000'000}};
  CHECK(vconf::check_conformance(impl, spec, vconf::every_word, vconf::no_word, options));
  CHECK(vconf::check_equivalence(impl, spec, options));

  // Faults that lie beyond the search's first turn.
  vconf::Vpa<char, int, int> long_word;
  long_word.add_initial(0);
  long_word.add_final(26);
  for (int state = 0; state < 26; ++state) long_word.add_internal(state, 'r', state + 1);
  const auto forbidden = vconf::check_conformance(impl, spec, vconf::every_word, long_word);
  CHECK(forbidden.violation == vconf::Violation::forbidden);
  for (int state = 0; state < 26; ++state) impl.add_internal(-state, state < 25 ? 'r' : 'x', -state - 1);
  CHECK(vconf::check_conformance(impl, spec).violation == vconf::Violation::desirable);
  CHECK(vconf::check_equivalence(spec, impl).side == vconf::WitnessSide::second);
  CHECK(vconf::check_equivalence(impl, spec).side == vconf::WitnessSide::first);
}

TEST_CASE("Many handlers that lead silently back to one dispatcher cost no more than their moves") {
  vconf::Vpts<int, int, int> loop;
  loop.add_initial(0);
  for (int handler = 1; handler <= 3000; ++handler) {
    loop.add_internal(0, handler, handler);
    loop.add_silent(handler, 0);
  }
  CHECK(vconf::check_inclusion(loop, loop, {.limits = {.max_memory = 5'000'000}}));
}
