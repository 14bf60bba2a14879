#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/lazy_models.hpp"
#include "support/reading.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/testing/monitor.hpp"

namespace {

using support::mentions;
using support::system_with;

/// What a constant expression comes to.
std::string value_of(const std::string& expression, const std::string& type = "-1000..1000") {
  const std::string lines = "internals: go is(" + type + ")\ns -> s : go / is(" + expression + ")";
  vconf::Monitor monitor(support::lazy_model(system_with(lines)));
  return monitor.observe("go") ? monitor.allowed().at(0).substr(3) : "disabled";
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  for (; count > 0; --count) all += text;
  return all;
}

}  // namespace

TEST_CASE("Operators bind as in mathematics, and division rounds down") {
  const std::vector<std::pair<std::string, std::string>> numbers{{"1 + 2 * 3", "7"},
                                                                 {"10 - 3 - 2", "5"},
                                                                 {"2 * 7 mod 4", "2"},
                                                                 {"-7 div 2", "-4"},
                                                                 {"-7 mod 2", "1"},
                                                                 {"7 mod -2", "-1"},
                                                                 {"- (1 + 2) * 2", "-6"},
                                                                 {"3-1", "2"},
                                                                 {"if 1 < 2 then 1 else 2 + 3", "1"},
                                                                 {"1001", "disabled"},
                                                                 {"100 div 5 div 2", "10"},
                                                                 {"if true then 1 else 1 div 0", "1"}};
  for (const auto& [expression, value] : numbers) CHECK(value_of(expression) == value);
  CHECK(value_of("true or false and false", "bool") == "true");
  CHECK(value_of("not 1 == 2 and 1 + 1 >= 3", "bool") == "false");
  CHECK(value_of("1 div 0 == 1 and false", "bool") == "false");
}

TEST_CASE("Arithmetic that leaves 64 bits or divides by zero is an error with its line") {
  const std::string lines = "const most = 9223372036854775807\nvar n: -most - 1..most = most\n";
  for (const std::string calculation : {"n + 1", "n * 2", "-2 - n", "(-1 - n) div -1", "-(-1 - n)"}) {
    vconf::Monitor monitor(
        support::lazy_model(system_with(fmt::format("{}s -> s : go do n = {}", lines, calculation))));
    CHECK_THROWS_WITH(monitor.observe("go"), mentions("m.vpa:6: ") && mentions("overflows 64 bits"));
  }
  const std::string countdown =
      system_with("var n: 0..2 = 2\ns -> s : down if n > 0 do n = n - 1\ns -> s : go if 1 mod n < 9");
  CHECK_THROWS_WITH(vconf::parse_model(countdown, "m.vpa"),
                    "m.vpa:6: in the state s(n=0), this move divides by zero; a shortest word that gets there has 3 "
                    "letters: down down go");
}

TEST_CASE("A mistake in a model with data gets its place, its cause and a hint") {
  const std::string start =
      "const top = 7\ntype Colour = {red, green}\nvar value: 0..top = 0\ninternals: set(0..top) get "
      "paint(Colour)\ncalls: open\nreturns: close\n";
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"s -> s : get if valeu > 0",
       "10:17: unknown name 'valeu': it is not declared, and neither this move's letter nor its pop binds it; did you "
       "mean 'value'?"},
      {"s -> s : get do value = n", "10:25: unknown name 'n'"},
      {"s -> s : get do vlaue = 1", "10:17: unknown variable 'vlaue'; did you mean 'value'?"},
      {"s -> s : gte", "10:10: the letter 'gte' is not under calls:, returns: or internals:; did you mean 'get'?"},
      {"s -> s : set", "10:10: the letter 'set' has no values here, but is declared with 1 value, as set(0..7)"},
      {"s -> s : set(1, 2)", "10:10: the letter 'set' has 2 values here"},
      {"s -> s : \"set 3\"", "a letter's values go in brackets"},
      {"s -> s : set(red)", "10:14: expected a number here, but this is one of {red, green}"},
      {"s -> s : paint(c) if c < 2", "10:22: expected a number beside '<'"},
      {"s -> s : get if value", "10:17: expected true or false as a guard, but this is a number"},
      {"s -> s : get if value = 1", "did you mean '=='?"},
      {"s -> s : get if true && true", "did you mean 'and'?"},
      {"s -> s : get if 0 < value < 3", "comparisons do not chain"},
      {"s -> s : get do top = 1", "only a variable can be assigned, and 'top' is a constant"},
      {"s -> s : get do value = 1, value = 2", "is assigned twice"},
      {"s -> s : get if true / get", "a move's outputs come before 'if' and 'do'"},
      {"s -> s : open psuh Z", "did you mean 'push'?"},
      {"s -> s : open push was(value)\ns -> s : close pop was",
       "11:20: the stack symbol 'was' has no values here, but 1 value where line 10 pushes it"},
      {"s -> s : open push was(value)\ns -> s : close pop wsa(n)", "no move pushes 'wsa'; did you mean 'was'?"},
      {"s -> s : open push was(1)\ns -> s : open push was(red)", "expected a number as line 10 pushes"},
      {"s -> s : open push _", "'_' cannot be pushed"},
      {"s -> s : open clear", "10:10: "},
      {"s -> s : else pop _", "'else' stands for letters of every kind"},
      {"s -> s.1 : get", "10:7: in version 2 a bare name cannot hold '.'; write \"s.1\""},
      {"var other: Color = red", "10:12: unknown type 'Color'; did you mean 'Colour'?"},
      {"var other: 0..3 = 4", "4 is outside the type of 'other', 0..3"},
      {"var other = 0", "a variable is declared as 'var n: 0..7 = 0'"},
      {"var top: bool = true", "'top' is already a constant, from line 4"},
      {"type Empty = 3..2", "the range 3..2 is empty"},
      {"const half = 0.5", "a number is whole"},
      {"const huge = 9223372036854775808", "does not fit in 64 bits"},
      {"cosnt n = 1", "did you mean 'const'?"},
  };
  for (const auto& [lines, message] : mistakes) {
    CHECK_THAT(support::refusal_of(system_with(start + lines)), mentions(message));
  }
}

TEST_CASE("A new name that is nearly a declared one draws a warning") {
  const std::string lines = "var value: 0..1 = 0\ninternals: is(0..1)\ns -> s : is(valeu)";
  CHECK_THAT(support::warnings_of(system_with(lines)), mentions("m.vpa:6:13: ") && mentions("did you mean 'value'?"));
}

TEST_CASE("A version 1 file that looks like version 2 is told about the version line") {
  for (const std::string line : {"const top = 7", "var n: 0..7 = 0", "type T = {a, b}", "s -> s : get / ok",
                                 "s -> s : a if n > 1", "s -> s : wipe clear", "s -> s : put(a, b)"}) {
    CHECK_THAT(support::refusal_of("vpts\ninitial: s\n" + line + "\n"), mentions("'version: 2'"));
  }
  // These are valid in version 1, and keep their meaning there.
  for (const std::string line : {"s -> s : else", "s -> s : a push Z\ns -> s : b pop _"}) {
    CHECK_THAT(support::warnings_of("vpts\ninitial: s\n" + line + "\n"), mentions("'version: 2'"));
  }
  CHECK(support::has_word(vconf::parse_model("vpts\ninitial: s\ns -> s : set(n)\n", "m.vpa"), "set(n)"));
}

TEST_CASE("Nesting and lists are refused just past their limits") {
  const auto guarded = [](const std::string& guard) {
    return support::refusal_of(system_with("var b: bool = true\ns -> s : go if " + guard));
  };
  CHECK(guarded(repeated("(", 199) + "b" + repeated(")", 199)).empty());
  for (const std::size_t depth : {200U, 100'000U}) {
    CHECK_THAT(guarded(repeated("(", depth) + "b" + repeated(")", depth)), mentions("limit of 200 levels"));
    CHECK_THAT(guarded(repeated("not ", depth) + "b"), mentions("limit of 200 levels"));
    CHECK_THAT(guarded(repeated("b and ", depth) + "b"), mentions("limit of 200 levels"));
    CHECK_THAT(guarded(repeated("if b then b else ", depth) + "b"), mentions("limit of 200 levels"));
  }
  CHECK(support::refusal_of(system_with("internals: a(" + repeated("0..0, ", 15) + "bool)")).empty());
  CHECK_THAT(support::refusal_of(system_with("internals: a(" + repeated("0..0, ", 16) + "bool)")),
             mentions("limit of 16"));
  CHECK_THAT(support::refusal_of(system_with("s -> s : a /" + repeated(" b", 1001))),
             mentions("limit of 1000 outputs"));
}

TEST_CASE("A definition replaces a constant or a type, and all that follows from it") {
  const std::string text =
      system_with("const top = 1\nconst next = top + 1\ntype Name = text\ninternals: a(0..next) b(Name)");
  const auto letters = [&](const vconf::Definitions& definitions) {
    return support::lazy_model(text, definitions).alphabet().letters();
  };
  CHECK(letters({{"top", "0"}, {"Name", "{x, \"y.z\"}"}}) == vconf::Word<>{"a 0", "a 1", "b x", "b y.z"});
  CHECK_THROWS_WITH(letters({}), mentions("try --define 'Name={a, b}'"));
  CHECK_THROWS_WITH(letters({{"top", "4000000000"}, {"Name", "bool"}}), mentions("the limit is 2000000 letters"));
  CHECK_THROWS_WITH(letters({{"tpo", "1"}}), mentions("did you mean 'top'?"));
  CHECK_THROWS_WITH(letters({{"top", "true"}}), mentions("--define top:1:1: expected a number"));
  CHECK_THROWS_WITH(letters({{"top", "1\ns -> s : a(0)"}}), mentions("the end of the definition"));
}

TEST_CASE("A version 2 file means the same however it was saved") {
  const std::string text = system_with(
      "type Drink = {café, tea} # a comment\ncalls: order(Drink)\nreturns: serve(Drink)\n"
      "s -> s : order(d) push owed(d) / thanks if d != tea or true\ninternals: thanks\ns -> s : serve(d) pop owed(d)");
  const vconf::Model<> expected = vconf::parse_model(text, "m.vpa");
  REQUIRE(expected.alphabet().contains("order café"));
  for (const std::string& saved : support::as_saved(text)) CHECK(vconf::parse_model(saved, "m.vpa") == expected);
}
