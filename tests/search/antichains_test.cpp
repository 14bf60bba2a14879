// A wrong pruning seldom changes the first witness, since a small model has many. So both searches run to their ends
// here, and the pruned one must cover all that the plain one reaches.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/determinized.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/stored.hpp"

namespace {

namespace ids = vconf::detail;

/// Letters 0 and 1 are calls, 2 and 3 are returns, and 4 is internal.
ids::Kinds five_kinds() {
  using enum vconf::LetterKind;
  return ids::Kinds(std::vector{call, call, return_, return_, internal});
}

struct GraphShape {
  std::size_t states, symbols, moves;
};

/// No return reads the empty stack, so that the root's items all come through summaries or internals.
ids::Graph random_graph(support::Random& random, GraphShape shape) {
  const auto below = [&](std::size_t bound) { return static_cast<ids::Id>(random.below(bound)); };
  ids::Graph graph;
  graph.add_initial(0);
  for (std::size_t count = 0; count < shape.moves; ++count) {
    const ids::Id source = below(shape.states);
    const ids::Id letter = below(5);
    const ids::Edge edge{letter, letter == 4 ? ids::none : below(shape.symbols), below(shape.states)};
    graph.add_edge(source, edge, letter == 2 || letter == 3);
  }
  return graph;
}

/// The items on the empty stack. Nothing if the search is too large for a test.
std::optional<std::vector<ids::Item>> root_items(ids::Machine& machine, ids::Visit visit) {
  const vconf::Limits limits;
  ids::Guard guard(limits);
  ids::SummarySearch search(machine, machine.initial(), visit, guard);
  std::vector<ids::Item> items;
  for (ids::Id id = search.next(); id != ids::none; id = search.next()) {
    if (guard.work() > 8000) return std::nullopt;
    if (search.item(id).context == ids::root_context) items.push_back(search.item(id));
  }
  return items;
}

/// Whether the pruned search reaches, no later, a state as good as each of the plain search's. In a complement the sink
/// is better than any other state.
std::optional<bool> pruning_loses_nothing(const ids::Graph& left, const ids::Graph& right, bool complemented) {
  ids::MachinePtr sets = std::make_unique<ids::Determinized>(std::make_unique<ids::Stored>(right));
  if (complemented) sets = ids::complement_of(std::move(sets), five_kinds());
  ids::Product product(std::make_unique<ids::Stored>(left), std::move(sets));
  const auto plain = root_items(product, ids::Visit::every_state);
  const auto pruned = plain ? root_items(product, ids::Visit::best_states) : std::nullopt;
  if (!plain || !pruned) return std::nullopt;
  const auto is_sink = [&](const ids::Item& item) {
    return complemented && product.state_parts(item.state).second == 0;
  };
  return std::ranges::all_of(*plain, [&](const ids::Item& wanted) {
    return std::ranges::any_of(*pruned, [&](const ids::Item& found) {
      return found.length <= wanted.length &&
             product.state_parts(found.state).first == product.state_parts(wanted.state).first &&
             (is_sink(found) ||
              (!is_sink(wanted) && product.order().is_within(ids::Sort::state, wanted.state, found.state)));
    });
  });
}

}  // namespace

TEST_CASE("Antichains on items, calls and returns lose no state and lengthen no word") {
  std::size_t compared = 0;
  const auto seeds = support::seeds(1000);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const std::size_t left_states = 1 + random.below(5);
    const std::size_t right_states = 2 + random.below(5);
    const auto left = random_graph(random, {left_states, 1 + random.below(2), 6 + (3 * left_states)});
    const auto right = random_graph(random, {right_states, 1 + random.below(3), right_states * (4 + random.below(4))});
    const std::optional<bool> is_whole = pruning_loses_nothing(left, right, random.one_in(2));
    if (!is_whole) continue;
    REQUIRE(*is_whole);
    ++compared;
  }
  CHECK(compared > seeds.size() / 2);
}

TEST_CASE("Of two sets with one signature, neither covers nor evicts the other") {
  vconf::Vpts<char, int, int> impl;
  impl.add_initial(0);
  for (const char letter : {'a', 'b'}) impl.add_internal(0, letter, 1);
  impl.add_internal(1, 'c', 2);
  for (const char faulty : {'a', 'b'}) {
    // States 1 and 65 share a bit. The second initial state makes the search determinize.
    vconf::Vpts<char, int, int> spec;
    for (int state = 0; state <= 65; ++state) spec.add_state(state);
    for (const int state : {0, 2}) spec.add_initial(state);
    for (const char letter : {'a', 'b'}) spec.add_internal(0, letter, letter == faulty ? 1 : 65);
    spec.add_internal(65, 'c', 2);
    const auto verdict = vconf::check_inclusion(impl, spec);
    REQUIRE(verdict.witness);
    CHECK(verdict.witness->first(3) == std::vector{faulty, 'c'});
  }
}
