// The costs that the manual gives. Memory stands in for time, since a limit on it gives the same answer on any machine.

#include <cstddef>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/construct/balanced_run_problem.hpp"
#include "vconf/construct/concat.hpp"
#include "vconf/construct/contract.hpp"
#include "vconf/construct/determinize.hpp"
#include "vconf/construct/difference.hpp"
#include "vconf/construct/materialize.hpp"
#include "vconf/construct/product.hpp"
#include "vconf/construct/reduce.hpp"
#include "vconf/construct/remove_epsilon.hpp"
#include "vconf/construct/reverse.hpp"
#include "vconf/construct/star.hpp"
#include "vconf/construct/trim.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/search/accepts.hpp"
#include "vconf/search/find_run.hpp"
#include "vconf/search/is_contracted.hpp"
#include "vconf/search/reachable_states.hpp"
#include "vconf/search/traces.hpp"

namespace costs_test {

using System = vconf::Iovpts<int, int, int>;
using Word = vconf::Word<int>;

constexpr int size = 2000;
constexpr int call = -1;
constexpr int back = -2;
constexpr int step = -3;

/// A system that is large in one way, and one of its long words.
struct Shape {
  std::string name;
  System system{{}, {.inputs = {call, step}, .outputs = {back}}};
  Word word{};
};

std::vector<Shape> large_shapes() {
  Shape chain{"a chain whose states all pop the empty stack"};
  Shape nest{"calls inside calls"};
  Shape callers{"many callers of one procedure"};
  Shape letters{"many letters"};
  for (int at = 0; at < size; ++at) {
    chain.system.add_internal(at, step, at + 1);
    chain.system.add_return(at, back, vconf::bottom, -1);
    chain.word.push_back(step);
    nest.system.add_call(at, call, at, at + 1);
    nest.system.add_return((2 * size) - at - 1, back, at, (2 * size) - at);
    nest.word.push_back(call);
    callers.system.add_call(at, call, at, -1);
    callers.system.add_return(-1, back, at, at + 1);
    callers.word.insert(callers.word.end(), {call, back});
    letters.system.add_letter(at, vconf::Direction::input);
    letters.system.add_internal(0, at, at + 1);
    letters.system.add_internal(at + 1, step, 0);
    letters.word.insert(letters.word.end(), {at, step});
  }
  nest.word.resize(2 * nest.word.size(), back);
  std::vector shapes{chain, nest, callers, letters};
  for (Shape& shape : shapes) shape.system.add_initial(0);
  return shapes;
}

TEST_CASE("What costs a search or less is linear where procedures have few entries and exits") {
  // A table with an entry of one byte for each pair of states would not fit.
  const vconf::Limits limits{.max_memory = std::size_t{1900} * size};
  for (const Shape& shape : large_shapes()) {
    CAPTURE(shape.name);
    const System& system = shape.system;
    CHECK(vconf::accepts(system, shape.word, limits));
    CHECK(vconf::find_run(system, shape.word, limits));
    CHECK(vconf::words(system, limits).take(3).size() == 3);
    CHECK(vconf::traces(system, limits).take(3).size() == 3);
    CHECK(vconf::reachable_states(system, limits).size() == system.states().size());
    CHECK(vconf::is_contracted(system, limits));
    CHECK(vconf::check_equivalence(system, system, {.limits = limits, .shortcuts = false}));
    CHECK(vconf::check_ioco(system, system, vconf::Quiescence{-9}, {.limits = limits, .shortcuts = false}));
    CHECK(vconf::check_universal(system, {.limits = limits}).witness);
    CHECK(vconf::remove_epsilon(system, limits) == system);
    CHECK(vconf::contract(system, limits) == system);
    CHECK(vconf::trim(system, limits) == system);
    CHECK(vconf::accepts(vconf::reduce(system, limits), shape.word));
    CHECK(vconf::accepts(vconf::materialize(system, limits), shape.word));
    CHECK(vconf::accepts(vconf::determinize(system, limits), shape.word));
    CHECK(vconf::accepts(vconf::product(system, system, limits), shape.word));
    CHECK(vconf::check_empty(vconf::difference(system, system, limits)));
    const std::size_t states = system.states().size();
    CHECK(vconf::concat(system, system, limits).states().size() <= (2 * states) + 1);
    CHECK(vconf::star(system, limits).states().size() <= (3 * states) + 1);
    CHECK(vconf::reverse(system, limits).states().size() <= 2 * states);
    CHECK(vconf::balanced_run_problem(system, limits).vpa.states().size() <= (2 * states) + 3);
  }
}

}  // namespace costs_test
