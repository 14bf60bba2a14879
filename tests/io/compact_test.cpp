#include <algorithm>
#include <concepts>
#include <optional>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/languages.hpp"
#include "vconf/conformance/complete_test_suite.hpp"
#include "vconf/conformance/detail/compact_suite.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/construct/unite.hpp"
#include "vconf/io/detail/formats/compact_writer.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/search/is_deterministic.hpp"
#include "vconf/search/is_non_blocking.hpp"

namespace {

using SharedLetters = vconf::detail::SharedAlphabet<std::string>;

/// The model that the compact file means.
template <std::invocable<vconf::detail::Guard&> Build>
vconf::Model<> compact_read_back(const SharedLetters& shared, Build build) {
  const std::string text = vconf::detail::guarded({}, [&](vconf::detail::Guard& guard) {
    return vconf::detail::CompactWriter(build(guard), shared.alphabet(), guard).write();
  });
  vconf::Model<> model = vconf::parse_model(text, "compact.vpa");
  REQUIRE(std::ranges::is_permutation(model.alphabet().letters(), shared.alphabet().letters()));
  REQUIRE(vconf::is_non_blocking(model));
  return model;
}

vconf::Model<> compact_suite_of(const vconf::Model<>& spec, const std::optional<vconf::Model<>>& desirable,
                                const std::optional<vconf::Model<>>& forbidden) {
  SharedLetters shared;
  const auto faults = vconf::detail::join_fault_model(shared, spec, desirable, forbidden);
  return compact_read_back(shared, [&](auto& guard) { return compact_suite(faults, shared.kinds(), guard); });
}

/// Requires the first model to have just the short words that `is_wanted`, which hears whether each model has one.
template <std::predicate<const std::vector<bool>&> Wanted>
void require_compact_words(const std::vector<vconf::Model<>>& models, Wanted is_wanted) {
  const std::vector<support::Reference> references(models.begin(), models.end());
  const auto differs = [&](const support::Word&, const std::vector<bool>& in) { return in[0] != is_wanted(in); };
  REQUIRE_FALSE(support::first_word(references, models[0].alphabet().letters(), 3, differs));
}

}  // namespace

TEST_CASE("A compact suite is deterministic, and has the words of the one that is written out") {
  for (const auto seed : support::seeds(80)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto spec = support::any_model(random, 3, 2);
    const auto language = [&] {
      return random.one_in(3) ? std::nullopt : std::optional(support::any_model(random, 2, 3));
    };
    const auto desirable = language();
    const auto forbidden = language();
    const auto suite = compact_suite_of(spec, desirable, forbidden);
    REQUIRE(vconf::is_deterministic(suite));
    REQUIRE(vconf::check_equivalence(suite, vconf::complete_test_suite(spec, desirable, forbidden)));
    require_compact_words({suite, spec, desirable.value_or(spec), forbidden.value_or(spec)},
                          [&](const auto& in) -> bool { return in[1] ? forbidden && in[3] : !desirable || in[2]; });
  }
}

TEST_CASE("A compact completion, complement and union have the right words") {
  for (const auto seed : support::seeds(60)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto first = support::any_model(random, 3, 2);
    const auto second = random.one_in(3) ? support::with_one_change(random, first) : support::any_model(random, 3, 2);
    SharedLetters shared;
    const vconf::detail::Operand left = shared.join(first, "first");
    for (const auto finals : {vconf::detail::Finals::kept, vconf::detail::Finals::flipped}) {
      const auto result =
          compact_read_back(shared, [&](auto& guard) { return compact_completion({left}, finals, guard); });
      require_compact_words({result, first},
                            [&](const auto& in) { return in[1] == (finals == vconf::detail::Finals::kept); });
    }
    const vconf::detail::Operand right = shared.join(second, "second");
    const auto either = compact_read_back(shared, [&](auto& guard) { return compact_union({left}, {right}, guard); });
    require_compact_words({either, first, second}, [](const auto& in) { return in[1] || in[2]; });
    REQUIRE(vconf::check_equivalence(either, vconf::unite(first, second)));
    if (support::has_deterministic_moves(first) && support::has_deterministic_moves(second)) {
      REQUIRE(vconf::is_deterministic(either));
    }
  }
}

TEST_CASE("A compact suite keeps any letter's name, and a pop that has hundreds of exceptions") {
  vconf::Model<> spec(vconf::ModelKind::vpts);
  vconf::Model<> desirable(vconf::ModelKind::vpts);
  spec.add_initial("p");
  desirable.add_initial("d");
  for (const std::string letter : {"else", "if", "_", "push", "clear", "tau", "set 3", "set", "a(b)", "n", "", "x/y"}) {
    spec.add_internal("p", letter, "p");
  }
  for (int index = 0; index < 300; ++index) {
    const std::string state = index == 0 ? "p" : std::to_string(index);
    spec.add_call(state, "do", state, std::to_string(index + 1));
    if (index != 250) spec.add_return("300", "pop", state, "300");
  }
  desirable.add_call("d", "do", "Z", "d");
  desirable.add_return("d", "pop", "Z", "d");
  const auto suite = compact_suite_of(spec, desirable, std::nullopt);
  CHECK(vconf::is_deterministic(suite));
  CHECK(vconf::check_equivalence(suite, vconf::complete_test_suite(spec, desirable)));
}
