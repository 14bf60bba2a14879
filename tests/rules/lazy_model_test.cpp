#include "vconf/rules/lazy_model.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/lazy_models.hpp"
#include "support/random_model.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/compile_pattern.hpp"
#include "vconf/io/detail/patterns/pattern_rules.hpp"
#include "vconf/io/explain.hpp"
#include "vconf/search/accepts.hpp"
#include "vconf/testing/monitor.hpp"

namespace {

vconf::LazyModel lazy_system(const std::string& lines, const vconf::Definitions& definitions = {}) {
  return support::lazy_model(support::system_with(lines), definitions);
}

constexpr const char* tag_lines =
    "type Name = text\ncalls: open(Name)\nreturns: close(Name)\ninternals: pair(Name, Name) tick\n"
    "s -> s : open(name) push tag(name)\ns -> s : close(name) pop tag(name)\ns -> s : pair(_, _)\ns -> s : tick";

}  // namespace

TEST_CASE("A check builds little of a huge model whose fault is near the start") {
  for (const std::string top : {"1000000", "1000000000000"}) {
    const std::string counter =
        "const top = 1\nvar n: 0..top = 0\ninternals: oops up\ns -> s : up if n < top do n = n + 1\n";
    const auto verdict = vconf::check_conformance(lazy_system(counter + "s -> s : oops if n == 3", {{"top", top}}),
                                                  lazy_system(counter, {{"top", top}}));
    REQUIRE(verdict.witness);
    CHECK(verdict.witness->first(9) == vconf::Word<>{"up", "up", "up", "oops"});
    CHECK(verdict.progress.items < 50'000);
  }
}

TEST_CASE("States are told apart whether or not their variables fit in one word") {
  // Between them these fill 32 bits, pass 32 with the place, and leave a variable over.
  for (const std::string wide : {"0..3", "-5..1000000000", "0..1099511627776"}) {
    const vconf::Model<> model =
        lazy_system("var a: -1..2 = -1\nvar b: " + wide + " = 0\nvar c: 0..3 = 0\n" +
                    "s -> t : a / done if a < 2 do a = a + 1\nt -> s : b if b < 3 do b = b + 1\n"
                    "s -> s : c if c < 3 do c = c + 1\nt -> t : c if c < 3 do c = c + 1")
            .written_out();
    CHECK(model.states().size() == 40);
    CHECK(std::ranges::count(model.states(), "t(a=2, b=2, c=3) / done") == 1);
  }
}

TEST_CASE("An error that only the order of the stack rules out is no error") {
  const vconf::LazyModel model = lazy_system(
      "var depth: 0..3 = 0\ns -> s : in push level if depth < 3 do depth = depth + 1\n"
      "s -> s : out pop level do depth = depth - 1");
  CHECK(vconf::check_equivalence(model, model.written_out()));
  CHECK(model.written_out().states().size() == 4);
}

TEST_CASE("Arithmetic that its guards keep in range lets a check ignore the stack") {
  const auto is_safe = [](const std::string& move) {
    return lazy_system(
               "var n: 0..9 = 0\ninternals: add(0..9)\ncalls: in\nreturns: out\n"
               "s -> s : in push Z\ns -> s : out pop Z\ns -> s : add(k) " +
               move)
        .rules()
        ->is_safe_to_explore_blindly;
  };
  for (const std::string move :
       {"if n < 9 do n = n + 1", "if n != 9 do n = n + 1", "if n + k <= 9 do n = n + k", "do n = (n * k) mod 10",
        "do n = if n == 0 then 9 else n - 1", "if k > 0 and n div k > 1"}) {
    CHECK(is_safe(move));
  }
  for (const std::string move :
       {"do n = n + 1", "if n < 9 or k > 0 do n = n + 1", "if n div k > 1", "if n != 8 do n = n + 1"}) {
    CHECK_FALSE(is_safe(move));
  }
}

TEST_CASE("A table of steps names variables and stack values, and hides what was cleared") {
  const std::string lines =
      "var x: 0..1 = 0\nvar on: bool = false\ns -> t : in push was(x, on) do x = 1\nt -> u : wipe clear\n"
      "u -> v : in push was(x, on)\n";
  const std::string text =
      vconf::explain(vconf::check_conformance(lazy_system(lines + "v -> v : oops"), lazy_system(lines)));
  CHECK_THAT(text, support::mentions(" t(x=1, on=false) [was(x=0, on=false)] "));
  CHECK_THAT(text, support::mentions(" u(x=1, on=false) [] "));
  CHECK_THAT(text, support::mentions(" v(x=1, on=false) [was(x=1, on=false)] "));
}

TEST_CASE("A monitor keeps only the words that are still held") {
  vconf::detail::RuleTracker tracker(lazy_system(tag_lines).rules());
  REQUIRE(tracker.take("open outer"));
  std::size_t taken = 0;
  for (std::size_t number = 0; number < 20'000; ++number) {
    const std::string name = std::to_string(number);
    if (tracker.take("open " + name) && !tracker.take("close outer") && tracker.take("close " + name)) ++taken;
  }
  CHECK(taken == 20'000);
  CHECK(tracker.words().size() < 3000);
  CHECK(vconf::detail::next_letters(tracker) == vconf::Word<>{"open _", "close outer", "pair _ _", "tick"});
}

TEST_CASE("A monitor takes a value only as it is spelled in the written-out model") {
  const vconf::LazyModel model = lazy_system("internals: set(-5..4000000000)\ns -> s : set(n) if n != 7");
  for (const char* const letter : {"set 0", "set -5", "set 4000000000"}) CHECK(vconf::Monitor(model).observe(letter));
  for (const char* const letter :
       {"set", "set ", "set 7", "set 03", "set -0", "set +1", "set  1", "set 1 ", "set 1 1", "set -6", "set 1e3"}) {
    vconf::Monitor monitor(model);
    CHECK_FALSE(monitor.observe(letter));
    CHECK(monitor.fault()->allowed == vconf::Word<>{"set _"});
  }
}

TEST_CASE("A monitor of many guesses about the stack stays small") {
  vconf::Monitor monitor(
      lazy_system("calls: in\nreturns: out(bool)\ns -> s : in push guess(true)\ns -> s : in push guess(false)\ns -> s "
                  ": out(b) pop guess(b)"));
  for (int step = 0; step < 400; ++step) monitor.observe(step < 200 ? "in" : "out true");
  CHECK(monitor.length() == 400);
  CHECK_FALSE(monitor.observe("out true"));
}

TEST_CASE("A pattern names letters by their values") {
  const vconf::Alphabet<> alphabet = lazy_system(tag_lines, {{"Name", "{a, b}"}}).alphabet();
  const auto same = [&](const char* pattern, const char* spelled) {
    return static_cast<bool>(
        vconf::check_equivalence(vconf::compile_pattern(pattern, alphabet), vconf::compile_pattern(spelled, alphabet)));
  };
  CHECK(same("open(a) close(_)", R"("open a" ["close a" "close b"])"));
  CHECK(same(R"(pair(_, "b")*)", R"(["pair a b" "pair b b"]*)"));
  CHECK(same("[^pair(_,_) open(_) close(b)]", R"(tick | "close a")"));
  CHECK(same("tick(tick) N(tick); N = tick", "tick tick tick tick"));
  CHECK_THROWS_WITH(vconf::compile_pattern("pair(a)", alphabet),
                    support::mentions("pair(_, _) is that letter with any values"));
}

TEST_CASE("A pattern over values that are not listed has the words that it has over listed ones") {
  const std::array<vconf::LazyModel, 1> models{lazy_system(tag_lines)};
  const vconf::Alphabet<> alphabet = lazy_system(tag_lines, {{"Name", R"({a, b, c, "_"})"}}).alphabet();
  std::size_t matches = 0;
  for (const char* const pattern :
       {".* open(a) <matched> close(_) .*", "[^open(b) pair(a, _)]* \"pair a b\" .*",
        "N .*; N = open(_) (N | tick)? [close(a) close(\"_\")]", "(. [^pair(_, c) <return>])*"}) {
    const auto listed = vconf::compile_pattern(pattern, alphabet);
    const vconf::LazyModel lazy = vconf::detail::PatternRules(pattern, "pattern").compile(models, {});
    for (const std::uint64_t seed : support::seeds(150)) {
      support::Random random(seed);
      vconf::detail::RuleTracker tracker(lazy.rules());
      vconf::Word<> word;
      bool is_read = true;
      while (is_read && word.size() < 6) {
        word.push_back(alphabet.letters()[random.below(random.one_in(2) ? 8 : alphabet.size())]);
        is_read = tracker.take(word.back());
        CAPTURE(pattern, word);
        REQUIRE((is_read && tracker.accepts()) == vconf::accepts(listed, word));
        matches += is_read && tracker.accepts() ? 1U : 0U;
      }
    }
  }
  CHECK(matches > 100);
}
