// A construction that gives a system back must not change what ioco sees of it.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "support/catch.hpp"
#include "support/ioco_reference.hpp"
#include "support/languages.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/construct/complete.hpp"
#include "vconf/construct/contract.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/construct/induced.hpp"
#include "vconf/construct/product.hpp"
#include "vconf/construct/reduce.hpp"
#include "vconf/construct/remove_epsilon.hpp"
#include "vconf/construct/trim.hpp"
#include "vconf/io/draw.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/view/views.hpp"

namespace silences_test {

using support::mentions;
using support::Observed;

/// Whether two systems have the same traces of up to `length` more letters, with quiescence among them.
bool look_alike(const Observed& a, const Observed::Configurations& a_now, const Observed& b,
                const Observed::Configurations& b_now, int length) {
  bool alike = a.next(a_now) == b.next(b_now);
  for (const auto& letter : a.next(a_now)) {
    alike = alike && (length == 1 || look_alike(a, a.after(a_now, letter), b, b.after(b_now, letter), length - 1));
  }
  return alike;
}

bool look_alike(const vconf::Model<>& first, const vconf::Model<>& second) {
  const Observed a(first, true);
  const Observed b(second, true);
  return look_alike(a, a.start(), b, b.start(), 4);
}

/// Sparse and rich in silent moves, so that it is often quiescent after one.
vconf::Model<> quiet_system(support::Random& random) {
  auto model = support::random_model(random, {vconf::ModelKind::iovpts, 6, 1 + random.below(2), random.one_in(3)});
  for (std::size_t count = random.below(4); count > 0 && !model.states().empty(); --count) {
    const std::string source = random.pick(model.states());
    model.add_silent(source, random.pick(model.states()));
  }
  return model;
}

std::optional<vconf::Model<>> without_silent_moves(const vconf::Model<>& model) {
  try {
    return vconf::remove_epsilon(model);
  } catch (const vconf::ModelError&) {
    return std::nullopt;
  }
}

TEST_CASE("Every construction that keeps a system's kind keeps its traces with quiescence") {
  std::size_t refused = 0;
  std::size_t gained_moves = 0;
  const auto seeds = support::seeds(500);
  for (const std::uint64_t seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = quiet_system(random);
    REQUIRE(look_alike(model, vconf::contract(model)));
    REQUIRE(look_alike(model, vconf::trim(model)));
    REQUIRE(look_alike(model, vconf::reduce(model)));
    REQUIRE(look_alike(model, vconf::induced_vpts(vconf::induced_vpa(model))));
    const auto usual = vconf::induced_vpts(vconf::remove_epsilon(vconf::induced_vpa(model)));
    if (const auto result = without_silent_moves(model)) {
      REQUIRE_FALSE(support::has_silent_moves(*result));
      REQUIRE(look_alike(model, *result));
      if (!look_alike(model, usual)) ++gained_moves;
    } else {
      ++refused;
    }
  }
  CHECK(gained_moves > 10);
  CHECK(refused > 0);
  CHECK(refused < seeds.size() / 3);
}

TEST_CASE("A view of a system gets that system's verdicts with quiescence") {
  for (const std::uint64_t seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto spec = quiet_system(random);
    const auto impl = support::with_one_change(random, spec);
    const auto outcome = [](const auto& a, const auto& b) { return check_ioco(a, b, vconf::Quiescence{}).outcome; };
    const vconf::Outcome expected = outcome(impl, spec);
    REQUIRE(outcome(vconf::determinized_view(impl), vconf::completed_view(spec)) == expected);
    REQUIRE(outcome(vconf::completed_view(impl), vconf::determinized_view(spec)) == expected);
  }
}

TEST_CASE("A system that is written and read back keeps its traces with quiescence, or is no longer a system") {
  std::size_t compared = 0;
  for (const std::uint64_t seed : support::seeds(100)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = quiet_system(random);
    REQUIRE(look_alike(model, vconf::parse_model(vconf::draw_dot(model), "m.dot")));
    for (const std::string name : {"m.vpa", "m.aut", "m.dot", "m.ats", "m.nwa"}) {
      CAPTURE(name);
      std::string text;
      try {
        text = vconf::write_model(model, vconf::format_of(name).value_or(vconf::FileFormat::vpa));
      } catch (const vconf::ModelError&) {
        continue;
      }
      const auto read = vconf::parse_model(text, name);
      if (read.kind() != vconf::ModelKind::iovpts) continue;
      REQUIRE(look_alike(model, read));
      ++compared;
    }
  }
  CHECK(compared > 100);
}

vconf::Model<> ping(const std::string& more) {
  return vconf::parse_model("iovpts\ninputs: ping\noutputs: pong\ninitial: idle\nidle -> busy : ping\n" + more, "m");
}

TEST_CASE("A system that may silently give up still does without its silent moves") {
  const auto spec = ping("busy -> idle : pong");
  auto impl = spec;
  impl.add_silent("busy", "gave up");
  const auto verdict = vconf::check_ioco(vconf::remove_epsilon(impl), spec, vconf::Quiescence{});
  REQUIRE(verdict.witness);
  CHECK(verdict.witness->first(9) == support::word("ping delta"));
}

TEST_CASE("A system that needs its silent moves is refused, with the trace that it would gain") {
  auto spinning = ping("");
  spinning.add_silent("busy", "busy");
  CHECK_THROWS_WITH(vconf::remove_epsilon(spinning), mentions("as in: ping delta;"));
  auto hasty = ping("");
  hasty.add_silent("idle", "deaf");
  CHECK_THROWS_WITH(vconf::remove_epsilon(hasty), mentions("as in: delta ping;"));
  // An input beside a silent move is no reason in itself.
  hasty.add_internal("deaf", "ping", "other");
  CHECK(look_alike(hasty, vconf::remove_epsilon(hasty)));
}

TEST_CASE("The constructions that keep words alone give a VPA, which ioco refuses") {
  const auto spec = ping("");
  for (const auto& vpa : {vconf::determinize(spec), vconf::complete(spec), vconf::product(spec, spec)}) {
    CHECK_THROWS_WITH(vconf::check_ioco(vpa, spec), mentions("is a vpa"));
  }
}

}  // namespace silences_test
