#include <algorithm>
#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/languages.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/construct/complement.hpp"
#include "vconf/construct/complete.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/construct/difference.hpp"
#include "vconf/construct/product.hpp"
#include "vconf/construct/remove_epsilon.hpp"
#include "vconf/construct/unite.hpp"
#include "vconf/search/is_non_blocking.hpp"
#include "vconf/view/views.hpp"

namespace {

constexpr std::size_t boolean_depth = 4;

/// Requires that `result` accepts exactly the short words over its alphabet that `is_wanted`, which hears whether each
/// operand accepts one.
template <class Wanted>
void require_combination(const vconf::NumberedVpa<>& result, const vconf::Model<>& first, const vconf::Model<>& second,
                         Wanted is_wanted) {
  const auto differs = [&](const support::Word&, const std::vector<bool>& in) {
    return in[0] != is_wanted(in[1], in[2]);
  };
  const std::vector models{support::Reference(result), support::Reference(first), support::Reference(second)};
  REQUIRE_FALSE(support::first_word(models, result.alphabet().letters(), 3, differs));
  std::set<std::string> letters(first.alphabet().letters().begin(), first.alphabet().letters().end());
  letters.insert(second.alphabet().letters().begin(), second.alphabet().letters().end());
  REQUIRE(std::ranges::is_permutation(letters, result.alphabet().letters()));
}

template <vconf::StoredModel M>
bool is_plainly_deterministic(const M& model) {
  return support::has_deterministic_moves(model) && !support::has_silent_moves(model);
}

}  // namespace

TEST_CASE("Removing silent moves keeps the kind, the states, the language and determinism") {
  for (const auto seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::any_model(random);
    // These also keep their quiescence, or are refused, which silences_test.cpp checks.
    if (model.kind() == vconf::ModelKind::iovpts) continue;
    const auto result = vconf::remove_epsilon(model);
    REQUIRE(result.kind() == model.kind());
    REQUIRE(result.states() == model.states());
    REQUIRE_FALSE(support::has_silent_moves(result));
    REQUIRE(support::words_of(result, boolean_depth) == support::words_of(model, boolean_depth));
    if (support::has_deterministic_moves(model)) REQUIRE(support::has_deterministic_moves(result));
  }
}

TEST_CASE("The product accepts the common words, with at most n * m states, and keeps determinism") {
  for (const auto seed : support::seeds(200)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto first = support::any_model(random);
    const auto second = random.one_in(3) ? support::with_one_change(random, first) : support::any_model(random);
    const auto result = vconf::product(first, second);
    require_combination(result, first, second, [](bool a, bool b) { return a && b; });
    REQUIRE(result.states().size() <= first.states().size() * second.states().size());
    if (!support::has_silent_moves(first) && !support::has_silent_moves(second)) {
      REQUIRE_FALSE(support::has_silent_moves(result));
    }
    if (support::has_deterministic_moves(first) && support::has_deterministic_moves(second)) {
      REQUIRE(is_plainly_deterministic(result));
    }
  }
}

TEST_CASE("The union never blocks, has at most (n + 1)(m + 1) states, and keeps determinism") {
  for (const auto seed : support::seeds(60)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto first = support::any_model(random, 3);
    const auto second = support::any_model(random, 3);
    const auto result = vconf::unite(first, second);
    require_combination(result, first, second, [](bool a, bool b) { return a || b; });
    REQUIRE(vconf::is_non_blocking(result));
    REQUIRE(result.states().size() <= (first.states().size() + 1) * (second.states().size() + 1));
    if (support::has_deterministic_moves(first) && support::has_deterministic_moves(second)) {
      REQUIRE(is_plainly_deterministic(result));
    }
  }
}

TEST_CASE("The difference has the words of the first model that the second lacks") {
  for (const auto seed : support::seeds(150)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto first = support::any_model(random, 3);
    const auto second = random.one_in(3) ? support::with_one_change(random, first) : support::any_model(random, 3);
    const auto result = vconf::difference(first, second);
    require_combination(result, first, second, [](bool a, bool b) { return a && !b; });
    REQUIRE(vconf::check_empty(result).outcome == vconf::check_inclusion(first, second).outcome);
    if (support::has_deterministic_moves(first)) REQUIRE(is_plainly_deterministic(result));
    if (support::has_deterministic_moves(second)) {
      REQUIRE(result.states().size() <= first.states().size() * (second.states().size() + 1));
    }
  }
}

TEST_CASE("Completion keeps the language and determinism, never blocks, and adds at most one state") {
  for (const auto seed : support::seeds(120)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::any_model(random);
    const auto result = vconf::complete(model);
    require_combination(result, model, model, [](bool a, bool) { return a; });
    REQUIRE(vconf::is_non_blocking(result));
    REQUIRE_FALSE(result.initial_states().empty());
    REQUIRE(result.states().size() <= model.states().size() + 1);
    if (!support::has_silent_moves(model)) REQUIRE_FALSE(support::has_silent_moves(result));
    if (support::has_deterministic_moves(model)) REQUIRE(is_plainly_deterministic(result));
  }
}

TEST_CASE("The complement is deterministic and never blocks, and adds at most one state to a deterministic model") {
  for (const auto seed : support::seeds(120)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::any_model(random, 3, 2);
    const auto result = vconf::complement(model);
    require_combination(result, model, model, [](bool a, bool) { return !a; });
    REQUIRE(vconf::is_non_blocking(result));
    REQUIRE(is_plainly_deterministic(result));
    if (support::has_deterministic_moves(model)) REQUIRE(result.states().size() <= model.states().size() + 1);
  }
}

TEST_CASE("Determinization keeps the language of a random model") {
  for (const auto seed : support::seeds(150)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::any_model(random, 3, 2);
    const auto result = vconf::determinize(model);
    REQUIRE(is_plainly_deterministic(result));
    REQUIRE(support::words_of(result, boolean_depth) == support::words_of(model, boolean_depth));
  }
}

TEST_CASE("The constructions take views as they take stored models") {
  for (const auto seed : support::seeds(40)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto first = support::any_model(random, 3, 2);
    const auto second = support::any_model(random, 2, 2);
    const auto view = vconf::determinized_view(first);
    REQUIRE(vconf::check_equivalence(vconf::product(view, second), vconf::product(first, second)));
    REQUIRE(vconf::check_equivalence(vconf::difference(second, view), vconf::difference(second, first)));
    REQUIRE(vconf::check_equivalence(vconf::complete(view), first));
  }
}

TEST_CASE("A construction refuses a letter that its operands give two kinds") {
  const vconf::Vpa<> calls({.calls = {"a"}});
  const vconf::Vpa<> returns({.returns = {"a"}});
  REQUIRE_THROWS_WITH(vconf::product(calls, returns),
                      "the letter 'a' is a call in the first model but a return in the second model");
  REQUIRE_THROWS_AS(vconf::unite(calls, returns), vconf::ModelError);
  REQUIRE_THROWS_AS(vconf::difference(calls, returns), vconf::ModelError);
}
