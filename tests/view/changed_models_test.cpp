#include <cstdint>
#include <utility>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/search/find_run.hpp"
#include "vconf/view/views.hpp"

namespace changed_models_test {

vconf::Model<> loop_on(const char* letter) {
  vconf::Model<> model(vconf::ModelKind::vpts);
  model.add_initial("s");
  model.add_internal("s", letter, "s");
  return model;
}

TEST_CASE("A view sees a letter that its model gains later") {
  auto impl = loop_on("a");
  const auto spec = impl;
  const auto view = vconf::product_view(impl, impl);
  REQUIRE(vconf::check_inclusion(view, spec));
  impl.add_internal("s", "oops", "t");
  const auto verdict = vconf::check_inclusion(view, spec);
  REQUIRE(verdict.witness);
  CHECK(verdict.witness->first(9) == support::word("oops"));
}

TEST_CASE("A view sees its model assigned to, copied over or swapped") {
  auto model = loop_on("a");
  auto other = loop_on("c");
  const auto view = vconf::determinized_view(vconf::completed_view(model));
  CHECK(vconf::find_run(view, support::word("a")));
  model = loop_on("b");
  CHECK(vconf::find_run(view, support::word("b")));
  CHECK_FALSE(vconf::find_run(view, support::word("a")));
  model = other;
  CHECK(vconf::find_run(view, support::word("c")));
  other = loop_on("d");
  std::swap(model, other);
  CHECK(vconf::find_run(view, support::word("d")));
}

TEST_CASE("A view's own moves follow every edit of a random model") {
  for (const std::uint64_t seed : support::seeds(40)) {
    CAPTURE(seed);
    support::Random random(seed);
    auto model = support::random_model(random, {.moves_per_state = 1});
    const auto view = vconf::determinized_view(vconf::product_view(model, model));
    for (int edit = 0; edit < 8 && !model.states().empty(); ++edit) {
      if (edit % 4 == 1) model.add_final(random.pick(model.states()));
      if (edit % 4 == 2) model.add_initial(random.pick(model.states()));
      if (edit % 4 % 3 == 0) model.add(support::random_move(random, model, true));
      for (const auto& word : support::words_of(model, 2)) REQUIRE(vconf::find_run(view, word));
    }
  }
}

}  // namespace changed_models_test
