#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/answering.hpp"
#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_tests.hpp"

namespace steering_test {

using support::Answering;
using support::mentions;
using support::Reference;
using support::store;
using support::StoreBug;

/// A digit for x, one for y, and one that is 1 while the stack counts as empty after `commit`.
std::vector<std::string> store_states(bool has_y, bool has_commit) {
  std::vector<std::string> states;
  for (const std::string state : {"000", "100", "010", "110", "001", "101", "011", "111"}) {
    if ((has_y || state[1] == '0') && (has_commit || state[2] == '0')) states.push_back(state);
  }
  return states;
}

/// The store of support/answering.hpp with values 0 and 1, written out.
vconf::Model<> store_spec(bool has_y, bool has_commit) {
  std::string text = "iovpts\ninputs: \"set 0\" \"set 1\" get savepoint rollback release";
  text += std::string(has_y ? R"( "put 0" "put 1" look)" : "") + (has_commit ? " commit" : "");
  text += "\noutputs: ok error \"is 0\" \"is 1\"\ninitial: 000\n";
  const std::vector<std::string> states = store_states(has_y, has_commit);
  for (const std::string& state : states) {
    const auto add = [&](const std::string& input, const std::string& output, const std::string& target) {
      text += fmt::format("{0} -> \"{1} {2}\" : {3}\n\"{1} {2}\" -> {2} : \"{1}\"\n", state, output, target, input);
    };
    const auto with = [&](std::size_t at, char value) { return std::string(state).replace(at, 1, 1, value); };
    for (const char value : {'0', '1'}) {
      add(fmt::format("\"set {}\"", value), "ok", with(0, value));
      if (has_y) add(fmt::format("\"put {}\"", value), "ok", with(1, value));
    }
    add("get", fmt::format("is {}", state[0]), state);
    if (has_y) add("look", fmt::format("is {}", state[1]), state);
    if (has_commit) add("commit", "ok", with(2, '1'));
    add("savepoint push " + state, "ok", with(2, '0'));
    const bool is_empty = state[2] == '1';
    const std::string answer = is_empty ? "error" : "ok";
    for (const std::string& saved : states) {
      add("rollback pop " + saved, answer, is_empty ? state : saved);
      add("release pop " + saved, answer, is_empty ? state : with(2, saved[2]));
    }
    add("rollback pop bottom", "error", state);
    add("release pop bottom", "error", state);
  }
  return vconf::parse_model(text, "store");
}

TEST_CASE("A rollback that fails at one depth is found by the first walk, and shrunk in few reruns") {
  const auto spec = store_spec(false, false);
  std::size_t reruns = 0;
  const auto seeds = support::seeds(34);
  for (const std::uint64_t seed : seeds) {
    const std::size_t depth = seed % 17;
    CAPTURE(seed, depth);
    Answering system = store(StoreBug::forgets, depth);
    const auto report = vconf::run_walks(system, spec, {.seed = seed});
    REQUIRE(report.results.size() == 1);
    const support::Word inputs = support::store_inputs(report.results[0].trace);
    CHECK(std::cmp_equal(std::ranges::count(inputs, "savepoint"), depth + 1));
    CHECK(inputs.size() <= depth + 5);
    reruns += system.sessions.size();
  }
  CHECK(reruns / seeds.size() < 40);
}

TEST_CASE("Other wrong uses of the stack are found at any depth, even where an input may empty it", "[long]") {
  for (const bool has_commit : {false, true}) {
    const auto spec = store_spec(true, has_commit);
    CHECK(vconf::run_walks(store(), spec).coverage.why_no_deeper.empty());
    for (const StoreBug bug :
         {StoreBug::forgets, StoreBug::takes_outer, StoreBug::release_restores, StoreBug::restores_only_x}) {
      const auto seeds = support::seeds(16);
      const auto is_found = [&](std::uint64_t seed) {
        const auto report = vconf::run_walks(store(bug, 1 + (seed % 16)), spec, {.seed = seed}, {.max_shrink_runs = 0});
        return report.verdict() == vconf::TestVerdict::fail;
      };
      CAPTURE(has_commit, bug);
      CHECK(static_cast<std::size_t>(std::ranges::count_if(seeds, is_found)) * 10 >= seeds.size() * 9);
    }
  }
}

TEST_CASE("A run reaches the depth that it is asked for") {
  const auto spec = store_spec(false, false);
  CHECK(vconf::run_walks(store(StoreBug::forgets, 64), spec, {.depth = 64}).verdict() == vconf::TestVerdict::fail);
  const auto report = vconf::run_walks(store(), spec, {.count = 1, .depth = 70});
  CHECK(report);
  CHECK(report.coverage.depth >= 70);
  CHECK(report.coverage.by_depth.size() == report.coverage.depth + 1);
  CHECK(report.coverage.by_depth.at(70) >= 6);
  CHECK(vconf::run_walks(store(), spec, {.count = 1, .depth = 70, .length = 250}).coverage.depth >= 70);
}

vconf::Coverage<> coverage_of(const std::string& moves, const std::string& answer,
                              const vconf::RunWalkOptions& walks = {}) {
  const auto spec = vconf::parse_model("iovpts\ninputs: a b\noutputs: x y\ninitial: p\n" + moves, "spec");
  const auto report = vconf::run_walks(Answering{[=](const std::string& /*input*/) { return answer; }}, spec, walks);
  REQUIRE(report);
  return report.coverage;
}

TEST_CASE("A run that does not reach its depth says why") {
  CHECK_THAT(coverage_of("p -> q : a push A\nq -> r : a push A", "").why_no_deeper, mentions("allows no deeper"));
  CHECK_THAT(coverage_of("p -> p : a push A", "", {.length = 9}).why_no_deeper, mentions("only 9 steps"));
  CHECK_THAT(coverage_of("p -> p : a", "", {.depth = 3}).why_no_deeper, mentions("no calls"));
  CHECK(coverage_of("p -> p : a", "").why_no_deeper.empty());
  CHECK_THAT(coverage_of("p -> q : a\nq -> p : x\nq -> p : y push A", "x").why_no_deeper, mentions("did not give"));
  CHECK_THAT(coverage_of("p -> q : a push A\nq -> q : a push A\nq -> p : x pop A", "x").why_no_deeper,
             mentions("eager"));
}

TEST_CASE("A dive starts afresh if a call has led it where it can go no deeper") {
  for (const std::uint64_t seed : support::seeds(5)) {
    CHECK(coverage_of("p -> p : a push A\np -> end : b push A", "", {.seed = seed, .count = 1}).depth >= 16);
  }
}

TEST_CASE("A move behind a long row of right inputs is taken") {
  std::string moves;
  for (int at = 0; at < 40; ++at) {
    moves += fmt::format("{0} -> s{1} : {2}\n{0} -> p : {3}\n", at == 0 ? "p" : fmt::format("s{}", at), at + 1,
                         at % 3 == 0 ? "a" : "b", at % 3 == 0 ? "b" : "a");
  }
  CHECK(coverage_of(moves, "").missed.empty());
}

/// The moves that some word of at most six letters gets to.
std::set<std::string> nearby_moves(const Reference& model) {
  std::set<std::string> moves;
  Reference::Configurations now = model.start();
  for (int length = 0; length < 6; ++length) {
    Reference::Configurations next;
    for (const auto& configuration : now) {
      for (const auto& move : model.enabled(configuration)) moves.insert(fmt::format("{}", move));
    }
    for (const auto& letter : support::all_letters()) next.merge(model.after(now, letter));
    now = std::move(next);
  }
  return moves;
}

TEST_CASE("Walks take every move that inputs can reach, in nondeterministic specifications too") {
  for (const std::uint64_t seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model =
        support::random_model(random, {.kind = vconf::ModelKind::vpts, .max_states = 6, .moves_per_state = 2});
    if (model.initial_states().empty()) continue;
    vconf::Alphabet<> inputs = model.alphabet();
    for (const auto& letter : model.alphabet().letters()) inputs.add(letter, vconf::Direction::input);
    vconf::Model<> spec(vconf::ModelKind::iovpts, inputs);
    for (const auto& state : model.initial_states()) spec.add_initial(state);
    for (const auto& move : model.transitions()) spec.add(move);
    const Answering mute{[](const std::string& /*input*/) { return ""; }};
    const auto report =
        vconf::run_walks(Answering(mute), spec, {.seed = seed, .count = 2, .depth = 2, .length = 4, .stretch = true});
    REQUIRE(report.verdict() != vconf::TestVerdict::fail);
    const std::set<std::string> nearby = nearby_moves(Reference(spec));
    for (const auto& move : report.coverage.missed) {
      CAPTURE(move);
      REQUIRE_FALSE(nearby.contains(fmt::format("{}", move)));
    }
  }
}

}  // namespace steering_test
