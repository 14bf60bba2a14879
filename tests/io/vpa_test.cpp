#include <cstdint>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reading.hpp"
#include "vconf/io/write_model.hpp"

namespace {

vconf::Model<> vpa_of(std::string_view text) { return vconf::parse_model(text, "m.vpa"); }

/// Values that differ and print alike.
struct Twin {
  int number;
  friend bool operator==(Twin, Twin) = default;
};

}  // namespace

template <>
struct std::hash<Twin> {
  std::size_t operator()(Twin twin) const { return static_cast<std::size_t>(twin.number); }
};

template <>
struct fmt::formatter<Twin> : fmt::formatter<int> {
  auto format(Twin twin, fmt::format_context& context) const {
    return fmt::formatter<int>::format(twin.number / 2, context);
  }
};

TEST_CASE("A .vpa file gives the model that it describes") {
  vconf::Iovpts<> expected({.calls = {"b"}, .returns = {"c", "t"}}, {.inputs = {"b"}, .outputs = {"c", "t"}});
  expected.add_initial("s0");
  expected.add_state("alone");
  expected.add_call("s0", "b", "Z", "s0");
  expected.add_return("s0", "c", "Z", "s1");
  expected.add_return("s1", "t", vconf::bottom, "s0");
  expected.add_silent("s1", "s0");
  CHECK(
      vpa_of("# A comment.\nversion: 1\niovpts # kind\ncalls: b\nreturns: c t\ninputs: b\noutputs: c, t\ninitial: s0\n"
             "states: alone\n\ns0 -> s0 : b push Z\ns0 -> s1 : c pop Z#\ns1 -> s0 : t pop bottom\ns1 -> s0 : tau\n") ==
      expected);
  CHECK(vpa_of("\n\n\tIOVPTS\nVersion:1\ns0->s0:b PUSH Z\ns0→s1:c Pop Z\n s1\t->\ts0 :t pop ⊥\ns1->s0:ε\nInitial :s0\n"
               "STATES:alone,\nreturns:c\nreturns:t\nCalls:b\ninputs:b\noutputs:c,t") == expected);
}

TEST_CASE("Keywords are names where no keyword can stand, and in quotes") {
  const auto model = vpa_of("vpa\ninitial -> final : push push pop\nvpa -> a-b- : \"tau\" pop \"bottom\"\n");
  CHECK(model.states() == std::vector<std::string>{"initial", "final", "vpa", "a-b-"});
  CHECK(model.alphabet().letters() == std::vector<std::string>{"push", "tau"});
  CHECK(model.stack_symbols() == std::vector<std::string>{"pop", "bottom"});
  CHECK(vpa_of(R"(vpa
"a\"\\\n" -> "#: \x41\t" : "")")
            .states() == std::vector<std::string>{"a\"\\\n", "#: A\t"});
}

TEST_CASE("A bad .vpa file is refused with its place and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "m.vpa:1:1: the file is empty"},
      {"# Only this.", "1:13: expected 'vpa', 'vpts' or 'iovpts' first, found the end of the file"},
      {"vpst\n", "1:1: expected 'vpa', 'vpts' or 'iovpts' first, found 'vpst'; did you mean"},
      {"\"vpa\"\n", "1:1: expected 'vpa'"},
      {"version: 3\nnew\n", "1:10: the file has format version '3'"},
      {"vpa\nversion: x\n", "2:10: expected a version number"},
      {"vpa\nintial: p\n", "2:1: unknown keyword 'intial'; did you mean 'initial'?"},
      {"vpa\ninitial p\n", "2:9: expected ':', found 'p'"},
      {"vpa\ninitial: p -> q\n", "2:12: expected a name, found '->'"},
      {"vpts\nfinal: p\n", "2:1: only a vpa has final states"},
      {"vpts\ninputs: a\n", "2:1: only an iovpts has inputs"},
      {"vpa\né => q : a\n", "2:3: expected '->' after a state"},
      {"vpa\np -> q a\n", "2:8: expected ':' and a letter, found 'a'"},
      {"vpa\np -> q :\n", "2:9: expected a letter, found the end of the line"},
      {"vpa\np -> q : a, b\n", "a move has one letter"},
      {"vpa\np -> q : a psh X\n", "did you mean 'push'?"},
      {"vpa\np -> q : a push\n", "2:16: expected a stack symbol"},
      {"vpa\np -> q : a push X Y\n", "2:19: expected the end of the line, found 'Y'"},
      {"vpa\np -> q : a push ⊥\n", "2:17: bottom cannot be pushed"},
      {"vpa\np -> q : tau pop X\n", "2:14: a silent move cannot push or pop"},
      {"vpa\ninternals: eps\n", "2:12: 'eps' is the silent move"},
      {"vpa\np -> q : a\np -> q : a pop X\n", "3:10: the letter 'a' is a return here, but an internal on line 2"},
      {"vpa\ncalls: open\np -> q : opne push X\n",
       "3:10: the letter 'opne' is not under calls:, returns: or "
       "internals:; did you mean 'open'?"},
      {"vpa\np -> q : a\ncalls:\n", "2:10: the letter 'a' is not under calls:"},
      {"iovpts\np -> q : a\n", "2:10: the letter 'a' is not under inputs: or outputs:"},
      {"iovpts\ninputs: a\noutputs: a\n", "3:10: the letter 'a' cannot be both an input and an output"},
      {"vpa\np -> \"q : a\n", "2:6: this quote is not closed"},
      {"vpa\np -> \"\\q\" : a\n", "2:7: unknown escape"},
      {"vpa\np -> \"\\x4\" : a\n", "2:10: expected a hexadecimal digit"},
  }));
  CHECK_THAT(support::refusal_of(text), support::mentions(message));
}

TEST_CASE("Names and states past the limits are refused") {
  const std::string longest(vconf::detail::max_name_size, 'q');
  CHECK(support::refusal_of("vpa\nstates: " + longest).empty());
  CHECK_THAT(support::refusal_of("vpa\nstates: q" + longest),
             support::mentions("2:9: this is over the limit of 65536"));

  const vconf::detail::Text text("a b c", "f");
  const auto name_at = [&](std::size_t at) { return vconf::detail::Name{text.view().substr(at, 1), &text.view()[at]}; };
  vconf::detail::NameTable states(text, "states", 2);
  CHECK(states.add(name_at(0)) == 0);
  CHECK(states.add(name_at(2)) == 1);
  CHECK(states.add(name_at(0)) == 0);
  CHECK_THROWS_WITH(states.add(name_at(4)), support::mentions("f:1:5: this is over the limit of 2 states"));

  vconf::Vpa<> model;
  model.add_state(longest + "q");
  CHECK_THROWS_WITH(vconf::write_model(model), support::mentions("over the limit"));
}

TEST_CASE("Many similar names stay apart") {
  std::vector<std::string> names;
  for (int number = 0; number < 6000; ++number) {
    const std::string ending{static_cast<char>('a' + (number % 26)), static_cast<char>('a' + (number / 26 % 26))};
    names.push_back(std::string(static_cast<std::size_t>(number / 676), 'x') + ending);
    names.push_back("q" + std::to_string(number));
  }
  const std::string list = fmt::format("states: {}\n", fmt::join(names, " "));
  CHECK(vpa_of("vpa\n" + list + list).states() == names);
}

TEST_CASE("A random model reads back equal") {
  for (const auto seed : support::seeds(600)) {
    support::Random random(seed);
    const auto model = support::random_model(random, {.kind = static_cast<vconf::ModelKind>(seed % 3)});
    const std::string text = vconf::write_model(model);
    CAPTURE(text);
    REQUIRE(vpa_of(text) == model);
  }
}

TEST_CASE("Any bytes at all survive as a name, and none reaches the file as a control character") {
  const std::vector<std::string> pieces{"tau", "Eps", "τ",    "bottom",   "⊥",    "push", "initial",      "vpa",
                                        "->",  "→",   "-",    ">",        " ",    "\t",   "\n",           "\r",
                                        "\"",  "\\",  "#",    ":",        ",",    "é",    "\xEF\xBB\xBF", "\xE2",
                                        "x41", "\v",  "\x1B", "\xC2\xA0", "\xE9", "€",    {'\0'}};
  for (const auto seed : support::seeds(500)) {
    support::Random random(seed);
    const auto name = [&] {
      std::string text;
      for (std::size_t count = random.below(3); count > 0; --count) text += random.pick(pieces);
      return text;
    };
    vconf::Vpa<> model;
    model.add_initial(name());
    model.add_final(name());
    model.add_state(name());
    model.add({name(), random.one_in(2) ? vconf::MoveKind::call : vconf::MoveKind::return_, name(), name(), name()});
    const std::string text = vconf::write_model(model);
    CAPTURE(text);
    REQUIRE(vpa_of(text) == model);
    REQUIRE(vconf::detail::printable(text) == support::replaced(text, "\n", "\\n"));
  }
}

TEST_CASE("Unused letters, and letters with a direction but no kind, read back") {
  vconf::Iovpts<> model({.calls = {"unused"}}, {.inputs = {"unused", "open"}});
  CHECK(vconf::write_model(model) == "iovpts\ncalls: unused\ninputs: unused open\noutputs:\ninitial:\n");
  CHECK(vpa_of(vconf::write_model(model)) == model);
}

TEST_CASE("Labels of other types are written as their text, unless two print alike") {
  enum class Key : std::uint8_t { up, down };
  vconf::Vpa<Key, int, char> model;
  model.add_initial(-1);
  model.add_final(2);
  model.add_call(-1, Key::down, 'x', 2);
  CHECK(vconf::write_model(model) == "vpa\ncalls: 1\ninitial: -1\nfinal: 2\n\n-1 -> 2 : 1 push x\n");

  vconf::Vpa<std::string, Twin> twins;
  twins.add_internal({2}, "a", {3});
  CHECK_THROWS_WITH(vconf::write_model(twins), support::mentions("two states print as '1'"));
}

TEST_CASE("read_model names the model after its path, and says why a file cannot be read") {
  const std::string path = support::source_path("examples/models/drinks.vpa");
  CHECK(vconf::read_model(path).name() == path);
  CHECK_THROWS_WITH(vconf::read_model(path + "x"),
                    support::mentions("drinks.vpax: cannot read the file: No such file"));
  CHECK_THROWS_WITH(vconf::read_model(path + ":a"), support::mentions("a .vpa file holds one model"));
  CHECK_THROWS_WITH(vconf::read_model(support::source_path("examples")), support::mentions("Is a directory"));
}

TEST_CASE("Likely slips draw one warning of each sort") {
  CHECK(support::warnings_of("vpa\nstates: x\ninitial: p\nfinal: y\np -> x : a push A\nx -> y : b pop A\n").empty());
  CHECK(support::warnings_of("vpa\np -> q : a\n") ==
        "m.vpa: warning: there is no initial state, so the language is empty\n");
  CHECK(support::warnings_of("vpa\ninitial: p\nfinal: p\nstates: a b c d e\n") ==
        "m.vpa: warning: 5 states are unreachable: 'a', 'b', 'c' and 2 more\n");
  CHECK_THAT(support::warnings_of("vpa\ninitial: p\np -> p : a push A\np -> p : b pop B\nlost -> p : a push B\n"),
             support::mentions("1 pop can never fire") && support::mentions("'p -> p : b pop B'"));
}

TEST_CASE("In a small model, pops that the order of the stack rules out are found too") {
  const std::string text =
      "vpts\ninitial: p\np -> q : a push A\nq -> r : a push B\nr -> x : b pop A\nr -> r : b pop bottom\n";
  CHECK_THAT(support::warnings_of(text),
             support::mentions("1 state is unreachable: 'x'") && support::mentions("2 pops can never fire"));
}

TEST_CASE("In a large model, unreachable states and pops of symbols that are never pushed are found") {
  // The path runs against the order in which the states are first named.
  std::string text = "vpts\nlost -> q0 : a push B\nq0 -> q0 : b pop B\nq0 -> q0 : b pop A\n";
  for (int state = 0; state < 1000; ++state) text += fmt::format("q{} -> q{} : a push A\n", state + 1, state);
  CHECK(support::warnings_of(text + "initial: q1000") ==
        "m.vpa: warning: 1 state is unreachable: 'lost'\nm.vpa: warning: 1 pop can never fire: 'q0 -> q0 : b pop B'\n");
}
