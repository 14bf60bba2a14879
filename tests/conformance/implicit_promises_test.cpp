// What the library promises to a user's own automaton.

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/construct/contract.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/construct/difference.hpp"
#include "vconf/construct/unite.hpp"
#include "vconf/search/words.hpp"
#include "vconf/view/views.hpp"

namespace implicit_promises_test {

using Text = std::string;
using StateAndTop = std::pair<Text, std::optional<Text>>;

/// A stored model as an implicit one, which notes what it is asked.
struct Spy {
  using letter_type = Text;
  using state_type = Text;
  using stack_type = Text;

  const vconf::Model<>* model;
  std::set<StateAndTop>* asked;

  [[nodiscard]] const vconf::Alphabet<>& alphabet() const { return model->alphabet(); }
  [[nodiscard]] auto initial_states() const { return model->initial_states(); }
  [[nodiscard]] bool is_final(const Text& state) const { return model->is_final(state); }
  [[nodiscard]] auto internal_moves(const Text& state) const { return model->internal_moves(state); }
  [[nodiscard]] auto call_moves(const Text& state) const { return model->call_moves(state); }
  [[nodiscard]] auto return_moves(const Text& state, const std::optional<Text>& top) const {
    asked->insert({state, top});
    return model->return_moves(state, top);
  }
};

/// A new return is usable exactly if some run has its source and top together.
bool is_reachable(vconf::Model<> model, const StateAndTop& pair) {
  model.add_letter("probe", vconf::Direction::input);
  model.add({pair.first, vconf::MoveKind::return_, "probe", pair.second, "probed"});
  return vconf::contract(model).is_final("probed");
}

TEST_CASE("An implicit automaton is asked only about configurations that some run reaches") {
  for (const std::uint64_t seed : support::seeds(60)) {
    CAPTURE(seed);
    support::Random random(seed);
    const support::Shape shape{vconf::ModelKind::iovpts, 4, 2, seed % 2 == 0};
    const auto model = support::random_model(random, shape);
    const auto other = seed % 3 == 0 ? model : support::with_one_change(random, model);
    std::set<StateAndTop> asked;
    const Spy spy{&model, &asked};
    static_cast<void>(vconf::check_equivalence(spy, other));
    static_cast<void>(vconf::check_inclusion(vconf::product_view(other, spy), other));
    static_cast<void>(vconf::check_universal(spy));
    static_cast<void>(vconf::check_conformance(other, other, spy, spy));
    static_cast<void>(vconf::check_ioco(spy, other, vconf::Quiescence{}));
    static_cast<void>(vconf::check_ioco(other, spy, vconf::Quiescence{}));
    vconf::unite(spy, other);
    vconf::difference(other, spy);
    vconf::words(spy).take(3);
    for (const StateAndTop& pair : asked) REQUIRE(is_reachable(model, pair));
  }
}

struct Heavy {
  std::array<std::size_t, 128> values{};
  friend bool operator==(const Heavy&, const Heavy&) = default;
};

}  // namespace implicit_promises_test

template <>
struct std::hash<implicit_promises_test::Heavy> {
  std::size_t operator()(const implicit_promises_test::Heavy& heavy) const { return heavy.values[0]; }
};

namespace implicit_promises_test {

/// One endless run of silent moves. It asks for a stop at its hundredth state, and gives up far beyond that.
struct Endless {
  using letter_type = Text;
  using state_type = Heavy;
  using stack_type = Text;

  vconf::StopSource* source;
  vconf::Alphabet<> letters{{.internals = {"a"}}};

  [[nodiscard]] const vconf::Alphabet<>& alphabet() const { return letters; }
  static std::vector<Heavy> initial_states() { return {Heavy{}}; }
  static bool is_final(const Heavy& /*state*/) { return false; }
  [[nodiscard]] std::vector<vconf::InternalMove<Text, Heavy>> internal_moves(const Heavy& state) const {
    if (state.values[0] == 100) source->request_stop();
    if (state.values[0] == 1000) FAIL("the limit was ignored");
    return {{std::nullopt, Heavy{{state.values[0] + 1}}}};
  }
  static std::vector<vconf::CallMove<Text, Heavy, Text>> call_moves(const Heavy& /*state*/) { return {}; }
  static std::vector<vconf::ReturnMove<Text, Heavy>> return_moves(const Heavy& /*state*/,
                                                                  const std::optional<Text>& /*top*/) {
    return {};
  }
};

TEST_CASE("Limits hold inside an endless run of silent moves") {
  vconf::Model<> impl(vconf::ModelKind::vpts);
  impl.add_initial("s");
  vconf::StopSource source;
  const Endless endless{&source};
  const vconf::Limits limits{.stop = source.get_token()};
  SECTION("in a check") { CHECK(vconf::check_inclusion(impl, endless, {limits}).limit == vconf::Limit::stop_request); }
  SECTION("in a query") { CHECK_THROWS_AS(vconf::accepts(endless, {}, limits), vconf::LimitReached); }
  SECTION("in a construction") { CHECK_THROWS_AS(vconf::determinize(endless, limits), vconf::LimitReached); }
  SECTION("in a view's own moves") {
    CHECK_THROWS_AS(vconf::find_run(vconf::determinized_view(endless), {}, limits), vconf::LimitReached);
  }
  SECTION("and its states count as memory") {
    CHECK(vconf::check_inclusion(impl, endless, {{.max_memory = 200 * sizeof(Heavy)}}).limit == vconf::Limit::memory);
  }
}

TEST_CASE("A view refuses an implicit automaton whose letters have changed") {
  vconf::StopSource source;
  Endless endless{&source};
  const auto view = vconf::completed_view(endless);
  endless.letters.add("b", vconf::LetterKind::call);
  CHECK_THROWS_WITH(vconf::check_empty(view), support::mentions("has changed"));
}

}  // namespace implicit_promises_test
