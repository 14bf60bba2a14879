#include "vconf/conformance/ioco.hpp"

#include <set>
#include <string>

#include "support/catch.hpp"
#include "support/ioco_reference.hpp"
#include "support/random_model.hpp"
#include "support/witnesses.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/view/views.hpp"

namespace {

vconf::Model<> io_system(const std::string& moves, const std::string& name = "system.vpa") {
  return vconf::parse_model("iovpts\ninputs: a r\noutputs: x y\ninitial: s\n" + moves, name);
}

vconf::Model<> ioco_corner(const std::string& name) {
  return vconf::read_model(support::source_path("tests/data/corners/" + name + ".vpa"));
}

/// A run with quiescence must be a real one whose `delta` loops are in quiescent configurations.
void require_quiescent_run(const vconf::Run<>& run, const vconf::Model<>& model, const support::Word& letters) {
  REQUIRE(run.word() == letters);
  const support::Observed observed(model, true);
  vconf::Run<> real{run.start};
  vconf::Configuration<> now{run.start};
  for (const auto& move : run.moves) {
    if (move.letter == "delta") {
      REQUIRE(move.target == now.state);
      REQUIRE(observed.after({{now.state, now.stack}}, "delta").size() == 1);
    } else {
      real.moves.push_back(move);
    }
    now.take(move);
  }
  support::require_real_run(real, model, real.word());
}

/// True if the check fails.
bool require_ioco_as_reference(const vconf::Model<>& impl, const vconf::Model<>& spec, bool quiescence) {
  constexpr std::size_t depth = 6;
  const auto check = [&](const vconf::CheckOptions& options) {
    return quiescence ? vconf::check_ioco(impl, spec, vconf::Quiescence{}, options)
                      : vconf::check_ioco(impl, spec, options);
  };
  const auto verdict = check({});
  REQUIRE(verdict.outcome == check({.shortcuts = false}).outcome);
  const support::Observed ours(impl, quiescence);
  const support::Observed theirs(spec, quiescence);
  const auto shortest = support::shortest_ioco_fault(ours, theirs, depth);
  if (verdict) {
    REQUIRE_FALSE(shortest);
    return false;
  }
  const support::Word witness = support::letters_of(verdict);
  CAPTURE(witness);
  REQUIRE((shortest ? witness.size() == *shortest : witness.size() > depth));
  const support::Word trace(witness.begin(), witness.end() - 1);
  const std::set<std::string> allowed = theirs.next(theirs.after(trace));
  REQUIRE(ours.next(ours.after(trace), true).contains(witness.back()));
  REQUIRE_FALSE(allowed.contains(witness.back()));
  const auto& replay = verdict.replay.value();
  REQUIRE(replay.shared_length == trace.size());
  REQUIRE(std::set(replay.allowed.begin(), replay.allowed.end()) == allowed);
  require_quiescent_run(replay.impl_run, impl, witness);
  require_quiescent_run(replay.spec_run.value(), spec, trace);
  return true;
}

enum class Till : std::uint8_t { coin, drink, quiet };

}  // namespace

TEST_CASE("ioco agrees with the reference on random systems") {
  const bool quiescence = GENERATE(false, true);
  std::size_t failures = 0;
  const auto seeds = support::seeds(400);
  for (const auto seed : seeds) {
    CAPTURE(seed, quiescence);
    support::Random random(seed);
    const support::Shape shape{.kind = vconf::ModelKind::iovpts, .moves_per_state = 3, .deterministic = seed % 3 == 0};
    const auto spec = support::random_model(random, shape);
    const auto impl = seed % 4 == 0 ? support::random_model(random, shape) : support::with_one_change(random, spec);
    failures += require_ioco_as_reference(impl, spec, quiescence) ? 1U : 0U;
  }
  CHECK(failures > seeds.size() / 10);
  CHECK(failures < seeds.size() * 9 / 10);
}

TEST_CASE("The drinks machine may leave out tea, but not give or keep a drink") {
  const auto drinks = vconf::read_model(support::source_path("examples/models/drinks.vpa"));
  CHECK(vconf::check_ioco(ioco_corner("coffee_only"), drinks, vconf::Quiescence{}));
  CHECK(support::letters_of(vconf::check_ioco(ioco_corner("pays_out"), drinks)) == support::word("b t c"));
  CHECK(vconf::check_ioco(ioco_corner("keeps_money"), drinks));
  CHECK(support::letters_of(vconf::check_ioco(ioco_corner("keeps_money"), drinks, vconf::Quiescence{})) ==
        support::word("b b c delta"));
}

TEST_CASE("Nothing after an input that the specification leaves open is a fault") {
  const auto spec = io_system("s -> t : a\nt -> s : x");
  CHECK(vconf::check_ioco(io_system("s -> t : a\nt -> s : x\nt -> u : a\nu -> u : y"), spec, vconf::Quiescence{}));
}

TEST_CASE("Quiescence depends on the symbol that a return uncovers") {
  const std::string calls = "s -> t : a push A\nt -> u : a push B\nu -> v : r pop B\n";
  const auto verdict = vconf::check_ioco(io_system(calls + "v -> v : x pop B"), io_system(calls + "v -> v : x pop A"),
                                         vconf::Quiescence{});
  CHECK(support::letters_of(verdict) == support::word("a a r delta"));
}

TEST_CASE("A cycle of silent moves is not quiescent") {
  const auto spinning = io_system("s -> t : tau\nt -> s : tau");
  CHECK(support::letters_of(vconf::check_ioco(io_system(""), spinning, vconf::Quiescence{})) == support::word("delta"));
  CHECK(vconf::check_ioco(spinning, io_system("s -> s : x"), vconf::Quiescence{}));
}

TEST_CASE("Having seen silence, ioco holds the implementation to the quiet branch") {
  const std::string start = "s -> p : a\ns -> q : a\np -> s : x\np -> u : r\nq -> v : r\nu -> s : x\n";
  const auto verdict =
      vconf::check_ioco(io_system(start + "v -> s : x"), io_system(start + "v -> s : y"), vconf::Quiescence{});
  CHECK(support::letters_of(verdict) == support::word("a delta r x"));
}

TEST_CASE("Quiescence adds no state where every top leaves the same states quiet") {
  std::string moves;
  for (int symbol = 0; symbol < 300; ++symbol)
    moves += fmt::format("s -> s : a push {0}\ns -> s : x pop {0}\n", symbol);
  const auto system = io_system(moves);
  const auto quiescent = vconf::detail::with_quiescence(vconf::detail::Access::graph(system),
                                                        vconf::detail::outputs_of(system.alphabet()));
  const auto machine = quiescent.open();
  std::set<vconf::detail::Id> targets;
  for (const auto& edge : machine->steps(machine->initial()[0], 0)) targets.insert(edge.target);
  CHECK(targets.size() == 1);
}

TEST_CASE("ioco takes letters that are not strings, and lazy automata") {
  vconf::Iovpts<Till, int, int> spec({.calls = {Till::coin}, .returns = {Till::drink}},
                                     {.inputs = {Till::coin}, .outputs = {Till::drink}});
  spec.add_initial(0);
  spec.add_call(0, Till::coin, 7, 0);
  const auto miser = spec;
  spec.add_return(0, Till::drink, 7, 0);
  const auto verdict = vconf::check_ioco(vconf::determinized_view(miser), spec, vconf::Quiescence{Till::quiet});
  CHECK(verdict.witness.value().first(9) == std::vector{Till::coin, Till::quiet});
  CHECK(verdict.replay.value().allowed == std::vector{Till::coin, Till::drink});
  CHECK(vconf::check_ioco(spec, vconf::determinized_view(spec), vconf::Quiescence{Till::quiet}));
}

TEST_CASE("ioco names the model whose directions are missing or at odds") {
  using support::mentions;
  const auto spec = io_system("", "spec.vpa");
  const auto with = [&](const std::string& text) { return vconf::check_ioco(vconf::parse_model(text, "i.vpa"), spec); };
  CHECK_THROWS_WITH(with("vpts\ns -> s : a"), mentions("the letter 'a' is neither an input nor an output in i.vpa"));
  CHECK_THROWS_WITH(with("vpa"), mentions("i.vpa is a vpa"));
  CHECK_THROWS_WITH(with("iovpts\ninputs: x"), "the letter 'x' is an input in i.vpa but an output in spec.vpa");
}

TEST_CASE("A model's own letter delta is not taken for quiescence") {
  const auto spec = vconf::parse_model("iovpts\noutputs: delta\ninitial: s\ns -> s : delta", "spec.vpa");
  CHECK_THROWS_WITH(vconf::check_ioco(io_system(""), spec, vconf::Quiescence{}),
                    support::mentions("spec.vpa already has the letter 'delta'"));
  CHECK(support::letters_of(vconf::check_ioco(io_system(""), spec, vconf::Quiescence{"hush"})) ==
        support::word("hush"));
}

TEST_CASE("An ioco check that is stopped is unknown") {
  const vconf::StopSource source;
  vconf::StopSource(source).request_stop();
  const auto system = io_system("");
  CHECK(vconf::check_ioco(system, system, vconf::Quiescence{}, {.limits = {.stop = source.get_token()}}).outcome ==
        vconf::Outcome::unknown);
}
