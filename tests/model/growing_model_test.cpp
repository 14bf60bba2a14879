#include <cstddef>
#include <cstdint>
#include <set>
#include <string>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/vpa.hpp"

namespace growing_model_test {

TEST_CASE("Adding and counting by turns seldom sorts the whole model") {
  vconf::Vpts<char, int, int> model;
  // A sort of the whole table copies every row, the first included.
  const vconf::detail::Edge* first_row = nullptr;
  std::size_t rows_sorted = 0;
  for (int state = 0; model.transition_count() < 20'000; ++state) {
    const vconf::detail::Edge* const row = vconf::detail::Access::graph(model).steps(0).data();
    if (row != first_row) rows_sorted += model.states().size();
    first_row = row;
    model.add_internal(state, 'a', state + 1);
  }
  CHECK(rows_sorted < 50 * model.transition_count());
}

TEST_CASE("A model that is read while it grows is the one that is read at the end") {
  for (const std::uint64_t seed : support::seeds(10)) {
    CAPTURE(seed);
    support::Random random(seed);
    vconf::Model<> read(vconf::ModelKind::vpa, support::random_alphabet(random, false));
    for (std::size_t state = 0; state < 3 + (2 * seed % 20); ++state) read.add_state(std::to_string(state));
    auto unread = read;
    std::set<std::string> distinct;
    for (int count = 0; count < 1500; ++count) {
      const auto move = support::random_move(random, read, true);
      distinct.insert(fmt::format("{}", move));
      read.add(move);
      unread.add(move);
      if (random.one_in(4)) REQUIRE(read.transition_count() == distinct.size());
      if (random.one_in(100)) REQUIRE(read.transitions() == vconf::Model<>(unread).transitions());
    }
  }
}

}  // namespace growing_model_test
