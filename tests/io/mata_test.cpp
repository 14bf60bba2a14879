#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reading.hpp"

namespace {

vconf::Model<> mata_model(const std::string& text) { return vconf::parse_model(text, "m.mata"); }

std::string mata_bits(const std::string& moves) { return "@NFA-bits\n%Initial q0\n%Final q1\n" + moves; }

std::vector<vconf::Model<>> mata_pair(const std::string& first, const std::string& second) {
  std::vector<vconf::detail::ModelFile> files;
  files.push_back(vconf::detail::read_text(vconf::detail::Text(first, "first.mata"), "", {}));
  files.push_back(vconf::detail::read_text(vconf::detail::Text(second, "second.mata"), "", {}));
  return vconf::detail::joined(std::move(files), {});
}

}  // namespace

TEST_CASE("An explicit .mata file is a finite automaton, however its lines are laid out") {
  const auto expected = vconf::parse_model(
      "vpa\ninitial: q0 q3\nfinal: q1 \"q 2\"\ninternals: 7 b \"x\\\"y\" unused\n"
      "q0 -> q1 : 7\nq0 -> q0 : 7\nq3 -> q1 : 7\nq1 -> \"q 2\" : b\nq1 -> q1 : \"x\\\"y\"\nq3 -> q3 : b\n",
      "m.vpa");
  const std::string text =
      "# é\n@NFA-explicit # kind\n%Alphabet-enum unused\n%Name any\n%Initial q0 | q3\n%Final q1 \\\n \"q 2\"\n"
      "q0 7 q1\nq0 7 q0 # 7 q1\n\n  q3 7 q1 \nq1 b \"q 2\"\nq1 \"x\\\"y\" q1\nq3 b\\\nq3\n";
  CHECK(mata_model(text) == expected);
  CHECK(vconf::parse_model(text, "no extension") == expected);
  for (const std::string& saved : support::as_saved(text)) CHECK(mata_model(saved) == expected);
}

TEST_CASE("The final states of a .mata file may be given by those that are not") {
  const auto finals = [](const std::string& formula) {
    const auto model = mata_model("@NFA-explicit\n%Initial q0\n%Final " + formula + "\nq0 a q1\nq1 a q2\n");
    std::string all;
    for (const std::string state : {"q0", "q1", "q2"}) all += model.is_final(state) ? state : "";
    return all;
  };
  CHECK(finals("!q0 & !q2") == "q1");
  CHECK(finals("!q1") == "q0q2");
  CHECK(finals("\\true") == "q0q1q2");
  CHECK(finals("\\false").empty());
  CHECK(finals("").empty());
  CHECK(finals("(q0 | q2)") == "q0q2");
  CHECK(finals("q0\n%Final q1") == "q0q1");
  CHECK_THROWS_WITH(finals("q0 & !q1"), support::mentions("m.mata:3:8: this formula over states is not read"));
  CHECK_THROWS_WITH(finals("q0\n%Final !q1"), support::mentions("must be the only one"));
}

TEST_CASE("A formula that gives every bit a value is one letter, in whatever order it names them") {
  support::Random random(1);
  const std::vector<std::string> bits{"a1", "a2", "a10"};
  std::string moves;
  vconf::Model<> expected;
  expected.add_initial("q0");
  expected.add_final("q1");
  for (int count = 0; count < 300; ++count) {
    std::vector<std::string> literals(bits.begin(), bits.end());
    for (std::string& literal : literals) literal.insert(0, random.one_in(2) ? 1 : 0, '!');
    const std::string source = "q" + std::to_string(random.below(9));
    const std::string target = "q" + std::to_string(random.below(9));
    expected.add_internal(source, literals[0] + "&" + literals[1] + "&" + literals[2], target);
    std::swap(literals[random.below(3)], literals[2]);
    const std::vector<std::string> layouts{"S (X & Y & Z) T\n", "S X&Y&Z T\n", "S ((X & Y) & Z & X) & T\n",
                                           "S(X&Y&Z)T\n"};
    std::string line = random.pick(layouts);
    line = support::replaced(support::replaced(line, "S", source), "T", target);
    moves += support::replaced(support::replaced(support::replaced(line, "X", literals[0]), "Y", literals[1]), "Z",
                               literals[2]);
  }
  CHECK(mata_model(mata_bits(moves)) == expected);
}

TEST_CASE("Two .mata files share letters only if they have the same bits") {
  const auto models = mata_pair(mata_bits("q0 (a1 & !a2) q1\n"), mata_bits("q0 !a2 & a1 q1\n"));
  CHECK(models[0] == models[1]);
  CHECK_NOTHROW(mata_pair(mata_bits(""), mata_bits("q0 a1 q1\n")));
  CHECK_THROWS_WITH(mata_pair(mata_bits("q0 a1 q1\n"), mata_bits("q0 a1 & a2 q1\n")),
                    support::mentions("second.mata: its formulas name the bits 'a1 a2', and those of first.mata"));
}

TEST_CASE("Other formulas and kinds of .mata file are refused by name") {
  const auto refusal = [](const std::string& text) { return support::refusal_of(text, "m.mata"); };
  CHECK_THAT(refusal(mata_bits("q0 a1 | a2 q1\n")), support::mentions("m.mata:4:7: this formula has '|'"));
  CHECK_THAT(refusal(mata_bits("q0 \\true q1\n")), support::mentions("this formula has '\\true'"));
  CHECK_THAT(refusal(mata_bits("q0 !(a1 & a2) q1\n")), support::mentions("not a conjunction of bits"));
  CHECK_THAT(refusal(mata_bits("q0 (a1 & a2 q1\n")), support::mentions("not a conjunction of bits"));
  CHECK_THAT(refusal(mata_bits("q0 a1 & !a1 q1\n")), support::mentions("gives 'a1' both values"));
  CHECK_THAT(refusal(mata_bits("q0 a1 & a2 q1\nq1 a1 q1\n")),
             support::mentions("5:4: this formula names the bits 'a1'"));
  CHECK_THAT(refusal(mata_bits("q0 a1 & q0 q1\n")), support::mentions("'q0' is both a bit and a state"));
  CHECK_THAT(refusal(mata_bits("q0 q1\n")), support::mentions("expected a move"));
  CHECK_THAT(refusal(mata_bits("q0 (a1 & a2)\n")), support::mentions("expected a state, found ')'"));
  CHECK_THAT(refusal(mata_bits("%Epsilon a1\n")), support::mentions("'%Epsilon' is not read"));
  CHECK_THAT(refusal("@AFA-bits\n"), support::mentions("the kind '@AFA-bits' is not read"));
  CHECK_THAT(refusal("@NFA-intervals\n"), support::mentions("the kind '@NFA-intervals' is not read"));
  CHECK_THAT(refusal("@NFA-explicit\nq0 a | b q1\n"), support::mentions("formulas are not read"));
  CHECK_THAT(refusal("%Initial q0\n"), support::mentions("expected '@NFA-explicit' or '@NFA-bits' first"));
  CHECK_THAT(support::warnings_of(mata_bits("%Inital q1\n"), "m.mata"), support::mentions("did you mean '%Initial'?"));
}

TEST_CASE("FILE:N picks a file's Nth automaton, even if a later one has its name") {
  const auto definition = [](const std::string& name, const std::string& letter) {
    return "FiniteAutomaton " + name + " = (alphabet = {" + letter +
           "}, states = {p q}, initialStates = {p}, finalStates = {q}, transitions = {(p " + letter + " q)});\n";
  };
  const auto section = [](const std::string& letter) {
    return "@NFA-explicit\n%Initial p\n%Final q\np " + letter + " q\n";
  };
  const std::string script = definition("m", "a") + definition("m", "b") + definition("n", "c");
  const std::string blocks = "nwa m: {Q0: p Qf: q Delta_i: (p, a, q)}\nnwa m: {Q0: p Qf: q Delta_i: (p, b, q)}\n";
  for (const auto& [name, text] : {std::pair<std::string, std::string>{"f.ats", script},
                                   {"f.nwa", blocks},
                                   {"f.mata", section("a") + section("b")}}) {
    CHECK(support::has_word(vconf::parse_model(text, name + ":1"), "a"));
    CHECK(support::has_word(vconf::parse_model(text, name + ":2"), "b"));
    CHECK_THAT(support::refusal_of(text, name + ":4"), support::mentions("no automaton is named or numbered '4'"));
  }
  CHECK(support::has_word(vconf::parse_model(script, "f.ats:m"), "b"));
  CHECK_THAT(support::refusal_of(script, "f.ats"), support::mentions("pick one of: 1 (m) 2 (m) n"));
}
