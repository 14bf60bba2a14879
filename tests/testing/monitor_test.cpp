#include "vconf/testing/monitor.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/view/views.hpp"

namespace monitor_test {

using support::Reference;
using support::word;
using vconf::Violation;

vconf::Model<> example(const std::string& name) {
  return vconf::read_model(support::source_path("examples/models/" + name + ".vpa"));
}

vconf::MonitorFault<> fault_after(vconf::Monitor<>& monitor, const std::string& events) {
  for (const auto& event : word(events)) monitor.observe(event);
  REQUIRE(monitor.fault());
  return monitor.fault().value_or(vconf::MonitorFault<>{});
}

TEST_CASE("A monitor gives the first fault and what was allowed instead, until it is reset") {
  vconf::Monitor monitor(example("drinks"));
  const auto fault = fault_after(monitor, "b b c t c b");
  CHECK(fault.length == 5);
  CHECK(fault.shared_length == 4);
  CHECK(fault.event == "c");
  CHECK(fault.allowed == word("b"));
  CHECK_FALSE(monitor.observe("b"));
  CHECK(monitor.length() == 5);
  monitor.reset();
  CHECK(monitor.observe("b"));
  CHECK(monitor.allowed() == word("b c t"));
}

TEST_CASE("A letter that no model has is a fault of a monitor that was moved") {
  vconf::Monitor first(example("spec"));
  first.observe("a");
  vconf::Monitor monitor = std::move(first);
  CHECK(monitor.observe("b"));
  CHECK(fault_after(monitor, "what").event == "what");
}

TEST_CASE("A monitor follows a lazy view") {
  const auto spec = example("drinks");
  const auto view = vconf::determinized_view(spec);
  vconf::Monitor monitor(view);
  CHECK(fault_after(monitor, "b c t").length == 3);
}

TEST_CASE("A monitor takes small, large and negative integers as letters") {
  vconf::Vpts<int, int, int> spec;
  spec.add_initial(0);
  spec.add_call(0, 7, 0, 0);
  spec.add_return(0, 1'000'000, 0, 0);
  spec.add_internal(0, -1, 0);
  for (const int wrong : {3, 8, -2, 1'000'000}) {
    vconf::Monitor monitor(spec);
    for (const int event : {7, -1, 1'000'000}) CHECK(monitor.observe(event));
    CHECK_FALSE(monitor.observe(wrong));
  }
}

struct Definition {
  Reference spec;
  std::optional<Reference> desirable, forbidden;

  [[nodiscard]] std::optional<Violation> violation(const support::Word& events) const {
    if (spec.accepts(events))
      return forbidden && forbidden->accepts(events) ? std::optional(Violation::forbidden) : std::nullopt;
    return !desirable || desirable->accepts(events) ? std::optional(Violation::desirable) : std::nullopt;
  }

  [[nodiscard]] std::set<std::string> allowed(support::Word events) const {
    std::set<std::string> letters;
    events.emplace_back();
    for (const auto& letter : support::all_letters()) {
      events.back() = letter;
      if (!spec.after(events).empty() && !violation(events)) letters.insert(letter);
    }
    return letters;
  }
};

void compare_on_random_events(vconf::Monitor<>& monitor, const Definition& definition, support::Random& random) {
  monitor.reset();
  support::Word events;
  while (!monitor.fault() && events.size() < 8) {
    REQUIRE_FALSE(definition.violation(events));
    const auto allowed = monitor.allowed();
    REQUIRE(std::set(allowed.begin(), allowed.end()) == definition.allowed(events));
    events.push_back(random.pick(allowed.empty() || random.one_in(6) ? support::all_letters() : allowed));
    REQUIRE(monitor.observe(events.back()) == !definition.violation(events));
    if (const auto& fault = monitor.fault()) REQUIRE(fault->allowed == allowed);
  }
  if (const auto& fault = monitor.fault()) {
    REQUIRE(fault->violation == definition.violation(events));
    REQUIRE(fault->length == events.size());
    while (!events.empty() && definition.spec.after(events).empty()) events.pop_back();
    REQUIRE(fault->shared_length == events.size());
  }
}

TEST_CASE("A monitor agrees with the definition of a fault on random models") {
  for (const std::uint64_t seed : support::seeds(500)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = [&](vconf::ModelKind kind) {
      return support::random_model(random, {.kind = kind, .deterministic = random.one_in(2)});
    };
    const auto language = [&] { return random.one_in(3) ? std::optional(model(vconf::ModelKind::vpa)) : std::nullopt; };
    const auto reference = [](const auto& maybe) { return maybe ? std::optional(Reference(*maybe)) : std::nullopt; };
    const auto spec = model(random.one_in(5) ? vconf::ModelKind::vpa : vconf::ModelKind::vpts);
    const auto desirable = language();
    const auto forbidden = language();
    vconf::Monitor monitor(spec, desirable, forbidden);
    const Definition definition{Reference(spec), reference(desirable), reference(forbidden)};
    for (int round = 0; round < 2; ++round) compare_on_random_events(monitor, definition, random);
  }
}

TEST_CASE("The table of a monitor stays linear in a model with many states, symbols and letters") {
  constexpr int size = 3000;
  vconf::Vpts<int, int, int> spec;
  spec.add_initial(0);
  for (int state = 0; state < size; ++state) {
    spec.add_call(state, 2 * state, state, state + 1);
    spec.add_return(state + 1, (2 * state) + 1, state, state);
  }
  spec.add_return(0, 1, vconf::bottom, 0);
  const std::ptrdiff_t before = vconf::detail::block_bytes();
  vconf::Monitor monitor(spec);
  CHECK(vconf::detail::block_bytes() - before < std::ptrdiff_t{400} * size);
  for (int state = 0; state < size; ++state) monitor.observe(2 * state);
  for (int state = size - 1; state >= 0; --state) monitor.observe((2 * state) + 1);
  CHECK(monitor.observe(1));
  CHECK_FALSE(monitor.observe(3));
}

vconf::detail::Tracker tracker_with_budget(const vconf::Model<>& model, std::size_t budget) {
  return {vconf::detail::operand_of(model).open(), vconf::detail::kinds_of(model.alphabet()), budget};
}

TEST_CASE("A tracker that keeps dropping its caches follows random models as one that never does") {
  for (const std::uint64_t seed : support::seeds(150)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::random_model(random, {.max_states = 8, .moves_per_state = 6});
    auto forgetful = tracker_with_budget(model, 0);
    auto plain = tracker_with_budget(model, vconf::detail::Tracker::no_budget);
    for (int step = 0; step < 150 && model.alphabet().size() > 0; ++step) {
      if (random.one_in(40)) {
        plain.reset();
        forgetful.reset();
      }
      const auto letter = static_cast<std::uint32_t>(random.below(model.alphabet().size()));
      REQUIRE(forgetful.take(letter) == plain.take(letter));
      REQUIRE(forgetful.accepts() == plain.accepts());
    }
  }
}

TEST_CASE("Memory stays bounded on a stream that never meets the same set of states twice") {
  // The states in play spell out the last 40 letters.
  vconf::Vpts<> model;
  model.add_initial("0");
  model.add_internal("0", "a", "0");
  model.add_internal("0", "b", "0");
  model.add_internal("0", "a", "1");
  for (int state = 1; state < 40; ++state) {
    for (const char* letter : {"a", "b"}) model.add_internal(std::to_string(state), letter, std::to_string(state + 1));
  }
  const auto peak_with = [&](std::size_t budget) {
    auto tracker = tracker_with_budget(model, budget);
    support::Random random(1);
    const std::ptrdiff_t before = vconf::detail::block_bytes();
    std::ptrdiff_t peak = 0;
    for (int step = 0; step < 20'000 && tracker.take(random.one_in(2) ? 0 : 1); ++step) {
      peak = std::max(peak, vconf::detail::block_bytes() - before);
    }
    return peak;
  };
  CHECK(peak_with(100'000) < 300'000);
  CHECK(peak_with(100'000'000) > 2'000'000);
}

/// A stored model as an implicit automaton that makes its alphabet anew at each call.
struct FreshAlphabet : private vconf::Model<> {
  explicit FreshAlphabet(Model model) : Model(std::move(model)) {}
  using Model::call_moves, Model::initial_states, Model::internal_moves, Model::is_final, Model::return_moves;
  using Model::letter_type, Model::stack_type, Model::state_type;
  [[nodiscard]] vconf::Alphabet<> alphabet() const { return Model::alphabet(); }
};

TEST_CASE("A monitor follows an implicit automaton that gives its alphabet by value") {
  const FreshAlphabet spec(example("drinks"));
  vconf::Monitor monitor(spec);
  CHECK_FALSE(monitor.observe("c"));
  monitor.reset();
  CHECK(monitor.observe("b"));
  CHECK(monitor.observe("c"));
}

}  // namespace monitor_test
