#include "vconf/search/words.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reference.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/view/views.hpp"

static_assert(std::input_iterator<vconf::Words<>::iterator>);

TEST_CASE("The words of a random model are the reference's, by length and then in the order of the alphabet") {
  for (const auto seed : support::seeds(300)) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto model = support::random_model(random, {.max_states = 5, .moves_per_state = 3});
    const auto known = support::words_of(model, 4);
    std::vector<support::Word> expected(known.begin(), known.end());
    const auto index = [&](const std::string& letter) { return model.alphabet().index_of(letter); };
    std::ranges::sort(expected, [&](const auto& a, const auto& b) {
      return a.size() != b.size() ? a.size() < b.size() : std::ranges::lexicographical_compare(a, b, {}, index, index);
    });
    auto words = vconf::words(model);
    REQUIRE(words.take(expected.size()) == expected);
    for (const auto& word : words.take(5)) {
      REQUIRE(word.size() > 4);
      REQUIRE(support::Reference(model).accepts(word));
    }
    // A few of the larger models take minutes to determinize in full.
    if (model.states().size() > 3) continue;
    REQUIRE(vconf::words(vconf::determinized_view(model)).take(expected.size() + 20) ==
            vconf::words(model).take(expected.size() + 20));
  }
}

TEST_CASE("The range of words ends when only the stack makes the language finite") {
  vconf::Vpa<> vpa;
  vpa.add_initial("p");
  vpa.add_final("f");
  vpa.add_call("p", "a", "A", "q");
  vpa.add_call("q", "a", "B", "q");
  vpa.add_return("q", "r", "A", "f");
  std::vector<support::Word> all;
  for (const auto& word : vconf::words(vpa)) all.push_back(word);
  REQUIRE(all == std::vector<support::Word>{support::word("a r")});
}

TEST_CASE("Long words come without a walk through the prefixes that the stack dooms") {
  constexpr int depth = 300;
  vconf::Vpa<char, int, char> vpa;
  vpa.add_initial(0);
  vpa.add_final(2 * depth);
  for (int level = 0; level < depth; ++level) {
    for (const char call : {'a', 'b', 'c'}) vpa.add_call(level, call, call == 'a' ? 'X' : 'Y', level + 1);
    vpa.add_return(depth + level, 'r', 'Y', depth + level + 1);
  }
  const auto words = vconf::words(vpa).take(3);
  REQUIRE(words.size() == 3);
  const std::string third = std::string(depth - 2, 'b') + "cb" + std::string(depth, 'r');
  REQUIRE(words[2] == std::vector(third.begin(), third.end()));
}

TEST_CASE("A range of words that reached a limit stays stopped") {
  vconf::Vpts<> system;
  system.add_initial("p");
  system.add_internal("p", "i", "p");
  system.add_call("p", "a", "A", "p");
  auto greedy = vconf::words(system, {.max_memory = 100'000});
  REQUIRE_THROWS_AS(greedy.take(1'000'000), vconf::LimitReached);
  REQUIRE_THROWS_AS(greedy.take(1), vconf::LimitReached);

  vconf::StopSource source;
  auto stopped = vconf::words(system, {.stop = source.get_token()});
  REQUIRE(stopped.take(10).size() == 10);
  source.request_stop();
  REQUIRE_THROWS_AS(stopped.take(10'000), vconf::LimitReached);
}

TEST_CASE("A range of words that any other exception has interrupted stays stopped too") {
  vconf::Vpts<> system;
  system.add_initial("p");
  system.add_internal("p", "i", "p");
  bool is_armed = false;
  const auto give_up_once = [&](const vconf::Progress& /*progress*/) {
    if (std::exchange(is_armed, false)) throw std::logic_error("enough");
  };
  auto words = vconf::words(system, {.on_progress = give_up_once});
  is_armed = true;
  const auto read_all = [&] {
    for ([[maybe_unused]] const auto& word : words) {
    }
  };
  REQUIRE_THROWS_WITH(read_all(), "enough");
  REQUIRE_THROWS_WITH(words.take(1), "enough");
}

TEST_CASE("Listing words takes linear memory when every state pops the empty stack") {
  constexpr int length = 2000;
  vconf::Vpa<char, int, int> vpa;
  vpa.add_initial(0);
  vpa.add_final(-1);
  for (int state = 0; state < length; ++state) {
    vpa.add_internal(state, 'i', state + 1);
    vpa.add_return(state, 'r', vconf::bottom, -1);
  }
  const auto words = vconf::words(vpa, {.max_memory = 2000 * std::size_t{length}}).take(2);
  CHECK(words == std::vector<vconf::Word<char>>{{'r'}, {'i', 'r'}});
}
