#include "vconf/testing/detail/run/coverage_meter.hpp"

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/testing/detail/run/stored_specification.hpp"

namespace coverage_meter_test {

using support::Reference;

/// The moves on the runs of a word, by a search backwards through whole configurations.
std::set<std::string> moves_on_runs(const Reference& model, const support::Word& letters) {
  std::vector<Reference::Configurations> reached{model.start()};
  for (const auto& letter : letters) reached.push_back(model.after(reached.back(), letter));
  std::set<std::string> moves;
  std::vector<Reference::Configurations> useful(reached.size());
  useful.back() = reached.back();
  const auto note_useful_moves = [&](const Reference::Configuration& from, std::size_t at) {
    for (const auto& move : model.enabled(from)) {
      if (move.letter && (at == letters.size() || move.letter != letters[at])) continue;
      vconf::Configuration<> to{from.first, from.second};
      to.take(move);
      if (!useful[move.letter ? at + 1 : at].contains({to.state, to.stack})) continue;
      useful[at].insert(from);
      moves.insert(fmt::format("{}", move));
    }
  };
  for (std::size_t before = 1, now = 0; before != now;) {
    before = std::exchange(now, 0);
    for (std::size_t at = reached.size(); at-- > 0; now += useful[at].size()) {
      for (const auto& from : reached[at]) note_useful_moves(from, at);
    }
  }
  return moves;
}

TEST_CASE("Coverage is the moves that lie on some run of the word") {
  const vconf::Limits limits;
  vconf::detail::Guard guard(limits);
  for (const std::uint64_t seed : support::seeds(300)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::random_model(random, {.kind = vconf::ModelKind::vpts, .max_states = 5});
    const Reference reference(model);
    support::Word letters;
    std::vector<std::uint32_t> ids;
    for (int tries = 0; tries < 14 && letters.size() < 6 && model.alphabet().size() > 0; ++tries) {
      const auto id = static_cast<std::uint32_t>(random.below(model.alphabet().size()));
      letters.push_back(model.alphabet().letters()[id]);
      reference.accepts(letters) ? ids.push_back(id) : letters.pop_back();
    }
    vconf::detail::runner::CoverageMeter meter;
    const auto runnable = vconf::detail::runner::model_to_run(model);
    const auto spec = runnable.open();
    meter.add(*spec, ids, guard);
    const std::vector<bool> is_taken = meter.taken(spec->traits().move_count);
    std::set<std::string> taken;
    std::size_t number = 0;
    for (const auto& move : model.transitions()) {
      if (is_taken[number++]) taken.insert(fmt::format("{}", move));
    }
    REQUIRE(taken == moves_on_runs(reference, letters));
  }
}

}  // namespace coverage_meter_test
