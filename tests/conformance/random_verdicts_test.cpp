#include <algorithm>
#include <optional>
#include <vector>

#include "support/witnesses.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/complete_test_suite.hpp"
#include "vconf/conformance/complete_test_suite_view.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/conformance/passes.hpp"

namespace {

using Accepted = std::vector<bool>;

vconf::Model<> any_model(support::Random& random, vconf::ModelKind kind) {
  return support::random_model(random, {.kind = kind, .deterministic = random.one_in(3)});
}

/// Half of the pairs differ in one move, so that many conform and witnesses are long.
std::pair<vconf::Model<>, vconf::Model<>> any_pair(support::Random& random) {
  const auto kind = random.one_in(3) ? vconf::ModelKind::vpa : vconf::ModelKind::vpts;
  auto spec = any_model(random, kind);
  auto impl = random.one_in(2) ? support::with_one_change(random, spec) : any_model(random, kind);
  return {impl, spec};
}

void require_true_replay(const vconf::Replay<vconf::Model<>, vconf::Model<>>& replay, const vconf::Model<>& impl,
                         const vconf::Model<>& spec, support::Word witness) {
  REQUIRE(impl.is_final(support::require_real_run(replay.impl_run, impl, witness).state));
  const support::Reference reference(spec);
  REQUIRE(replay.shared_length <= witness.size());
  const std::string next = replay.shared_length < witness.size() ? witness[replay.shared_length] : "";
  witness.resize(replay.shared_length);
  const auto reached = reference.after(witness);
  REQUIRE(reference.after(reached, next).empty());
  REQUIRE(replay.spec_run.has_value() == !reached.empty());
  if (replay.spec_run) {
    const auto end = support::require_real_run(*replay.spec_run, spec, witness);
    REQUIRE(spec.is_final(end.state) == reference.accepting(reached));
  }
  for (const auto& letter : support::all_letters()) {
    REQUIRE((std::ranges::count(replay.allowed, letter) == 1) == !reference.after(reached, letter).empty());
  }
}

}  // namespace

TEST_CASE("Conformance agrees with the reference, and its witnesses are real and shortest") {
  std::size_t failures = 0;
  const auto seeds = support::seeds(600);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto [impl, spec] = any_pair(random);
    const auto desirable = any_model(random, vconf::ModelKind::vpa);
    const auto forbidden = any_model(random, vconf::ModelKind::vpa);
    const auto maybe_desirable = random.one_in(2) ? std::optional(desirable) : std::nullopt;
    const auto maybe_forbidden = random.one_in(2) ? std::optional(forbidden) : std::nullopt;
    const auto verdict = vconf::check_conformance(impl, spec, maybe_desirable, maybe_forbidden);
    const std::vector models{support::Reference(impl), support::Reference(spec), support::Reference(desirable),
                             support::Reference(forbidden)};
    support::require_shortest_fault(verdict, models, [&](const Accepted& in) {
      return in[0] && (in[1] ? maybe_forbidden && in[3] : !maybe_desirable || in[2]);
    });
    REQUIRE(verdict.replay.has_value() == !verdict);
    if (!verdict.replay) continue;
    ++failures;
    const auto witness = support::letters_of(verdict);
    REQUIRE(verdict.violation ==
            (models[1].accepts(witness) ? vconf::Violation::forbidden : vconf::Violation::desirable));
    require_true_replay(*verdict.replay, impl, spec, witness);
  }
  CHECK(failures > seeds.size() / 5);
  CHECK(failures < seeds.size() * 4 / 5);
}

TEST_CASE("Emptiness, universality, inclusion and equivalence agree with the reference") {
  for (const auto seed : support::seeds(250)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto [a, b] = any_pair(random);
    const std::vector models{support::Reference(a), support::Reference(b)};
    support::require_shortest_fault(vconf::check_empty(a), models, [](const Accepted& in) { return in[0]; });
    support::require_shortest_fault(vconf::check_inclusion(a, b), models,
                                    [](const Accepted& in) { return in[0] && !in[1]; });
    const auto equal = vconf::check_equivalence(a, b);
    support::require_shortest_fault(equal, models, [](const Accepted& in) { return in[0] != in[1]; }, false);
    if (!equal) {
      REQUIRE(equal.side ==
              (models[0].accepts(support::letters_of(equal)) ? vconf::WitnessSide::first : vconf::WitnessSide::second));
    }
    if (a.alphabet().size() == support::all_letters().size()) {
      support::require_shortest_fault(
          vconf::check_universal(a), models, [](const Accepted& in) { return !in[0]; }, false);
    }
  }
}

TEST_CASE("The complete test suite is T, deterministic and within its bound, and passing it is conforming") {
  for (const auto seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const bool deterministic = random.one_in(2);
    const support::Shape language{.max_states = deterministic ? 3U : 2U, .deterministic = deterministic};
    auto spec = support::random_model(random, {vconf::ModelKind::vpts, language.max_states, 3, deterministic});
    for (const auto& letter : support::all_letters()) spec.add_letter(letter, support::kind_of(letter));
    const auto desirable = support::random_model(random, language);
    const auto forbidden = support::random_model(random, language);
    const auto suite = vconf::complete_test_suite(spec, desirable, forbidden);

    const auto& graph = vconf::detail::Access::graph(suite);
    REQUIRE((vconf::detail::is_deterministic(graph) && !graph.has_silent_moves()));
    REQUIRE(suite.transition_count() == suite.states().size() * (3 + 2 * (suite.stack_symbols().size() + 1)));
    const std::size_t s = spec.states().size();
    const std::size_t d = desirable.states().size();
    const std::size_t f = forbidden.states().size();
    if (deterministic) REQUIRE(suite.states().size() <= s * (d * f + d + f) + d + 1);

    const auto impl = support::with_one_change(random, spec);
    const std::vector models{support::Reference(impl), support::Reference(spec), support::Reference(desirable),
                             support::Reference(forbidden)};
    const auto passed = vconf::passes(impl, suite);
    support::require_shortest_fault(passed, models,
                                    [](const Accepted& in) { return in[0] && (in[1] ? in[3] : in[2]); });
    REQUIRE(support::letters_of(passed).size() ==
            support::letters_of(vconf::check_conformance(impl, spec, desirable, forbidden)).size());
    const auto view = vconf::complete_test_suite_view(spec, desirable, forbidden);
    REQUIRE(view.alphabet() == suite.alphabet());
    support::require_shortest_fault(vconf::passes(impl, view), models,
                                    [](const Accepted& in) { return in[0] && (in[1] ? in[3] : in[2]); });
    const auto differs = [&](const support::Word& word, const Accepted& in) {
      const bool is_fault = in[1] ? in[3] : in[2];
      return vconf::accepts(suite, word) != is_fault || vconf::accepts(view, word) != is_fault;
    };
    REQUIRE_FALSE(support::first_word(models, support::all_letters(), 3, differs));
  }
}

TEST_CASE("A view of the suite takes every form of language, and follows changes to the models") {
  vconf::Vpts<> spec({.internals = {"a", "b"}});
  spec.add_initial("p");
  spec.add_internal("p", "a", "p");
  vconf::Vpts<> impl = spec;
  impl.add_internal("p", "b", "q");
  std::optional<vconf::Vpa<>> absent;
  std::optional<vconf::Vpa<>> forbidden = vconf::Vpa<>({.internals = {"a", "b"}});
  const auto plain = vconf::complete_test_suite_view(spec);
  const auto strict = vconf::complete_test_suite_view(spec, absent, forbidden);
  CHECK(support::letters_of(vconf::passes(impl, plain)) == support::Word{"b"});
  CHECK(support::letters_of(vconf::passes(impl, strict)) == support::Word{"b"});
  CHECK(vconf::passes(impl, vconf::complete_test_suite_view(spec, vconf::determinized_view(spec), vconf::no_word)));

  spec.add_internal("p", "b", "p");
  CHECK(vconf::passes(impl, plain));
  CHECK(vconf::passes(impl, strict));
  forbidden->add_initial("f");
  forbidden->add_internal("f", "a", "g");
  forbidden->add_final("g");
  CHECK(support::letters_of(vconf::passes(impl, strict)) == support::Word{"a"});
  CHECK(strict.initial_states().size() == 2);
  absent.emplace();
  CHECK_THROWS_WITH(vconf::passes(impl, strict), Catch::Matchers::StartsWith("an optional language has been set"));
}

TEST_CASE("A suite of several automata is their union") {
  for (const auto seed : support::seeds(100)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto impl = any_model(random, vconf::ModelKind::vpts);
    std::vector<vconf::Model<>> suite(1 + random.below(5));
    std::vector models{support::Reference(impl)};
    for (auto& part : suite) {
      part = support::random_model(random, {.max_states = 6, .moves_per_state = 2});
      models.emplace_back(part);
    }
    for (const auto& letter : support::all_letters()) suite.back().add_letter(letter, support::kind_of(letter));
    support::require_shortest_fault(vconf::passes(impl, suite), models, [](const Accepted& in) {
      return in[0] && std::count(in.begin(), in.end(), true) > 1;
    });
  }
}
