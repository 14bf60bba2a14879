#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/reading.hpp"

namespace {

/// An automaton with one state that loops on the given letters.
std::string looping_ats(const std::string& calls, const std::string& internals, const std::string& name = "m") {
  const auto loop = [](const std::string& letter) { return letter.empty() ? "" : "(p " + letter + " p)"; };
  return fmt::format(
      "NestedWordAutomaton {} = (callAlphabet = {{{}}}, internalAlphabet = {{{}}}, returnAlphabet = {{}}, "
      "states = {{p}}, initialStates = {{p}}, finalStates = {{p}}, callTransitions = {{{}}}, "
      "internalTransitions = {{{}}}, returnTransitions = {{}});\n",
      name, calls, internals, loop(calls), loop(internals));
}

using Letters = std::vector<std::string>;

/// Each file's letters once they have been aligned.
std::vector<Letters> aligned(const std::vector<std::string>& texts) {
  std::vector<vconf::detail::ModelFile> files;
  files.reserve(texts.size());
  for (const std::string& text : texts) files.push_back(vconf::detail::read_text({text, "file"}, "", {}));
  std::vector<Letters> letters;
  for (const auto& model : vconf::detail::joined(std::move(files), {})) letters.push_back(model.alphabet().letters());
  return letters;
}

constexpr std::string_view ats_script = R"ats(// NestedWordAutomaton commented = (callAlphabet = {
print("NestedWordAutomaton quoted = (states = {\" /*");
NestedWordAutomaton computed = complement(m); NestedWordAutomaton same = (m);
assert(accepts(m, [a< a >a]));
NestedWordAutomaton m = (
  callAlphabet = {a "a"}, internalAlphabet = {a /* none more */}, returnAlphabet = {a},
  states = {p "q" r "\u0073\t\101"}, initialStates = {"p"}, finalStates = {r},
  callTransitions = {(p a q) (p a q) (q a q)},
  internalTransitions = {(q a r)},
  returnTransitions = {(r p a p) (p p a r)}
);
)ats";

}  // namespace

TEST_CASE("In a .ats file a call pushes its source, and no return fires on the empty stack") {
  const auto model = vconf::parse_model(ats_script, "s.ats");
  CHECK(model.states() == Letters{"p", "q", "r", "s\tA"});
  CHECK(model.alphabet().letters() == Letters{"a<", "a", ">a"});
  CHECK(model.transition_count() == 5);
  CHECK(support::has_word(model, "a< a"));
  CHECK(support::has_word(model, "a< a >a a< a"));
  CHECK_FALSE(support::has_word(model, "a< a< a >a a< a"));
  CHECK_FALSE(support::has_word(model, ">a"));
}

TEST_CASE("A .ats move with the wrong number of parts is left out, with a warning") {
  const std::string text = support::replaced(std::string(ats_script), "(r p a p)", "(r a p)");
  CHECK(vconf::parse_model(text, "s.ats").transition_count() == 4);
  CHECK_THAT(support::warnings_of(text, "s.ats"),
             support::mentions("10:25: warning: this move has 3 parts and needs 4"));
}

TEST_CASE("Finite automata and silent moves are read from a .ats file") {
  const auto finite = vconf::parse_model(
      "FiniteAutomaton f = (alphabet = {a}, states = {p q}, initialStates = {p}, finalStates = {q}, "
      "transitions = {(p a q)});",
      "f.ats");
  CHECK(support::words_of(finite, 3) == std::set<support::Word>{{"a"}});
  const std::string text = support::replaced("Epsilon" + looping_ats("", ""), ");", ", epsilonTransitions = {(p p)});");
  CHECK(vconf::parse_model(text, "e.ats").transitions().at(0).kind == vconf::MoveKind::silent);
}

TEST_CASE("FILE:NAME picks one automaton, and a bare FILE with several lists them") {
  const std::string script = looping_ats("a", "", "first") + looping_ats("b", "", "second") +
                             looping_ats("c", "", "first") + "PetriNet net = (alphabet = {a}, places = {});";
  CHECK(support::has_word(vconf::parse_model(script, "s.ats:second"), "b"));
  CHECK(support::has_word(vconf::parse_model(script, "s.ats:first"), "c"));
  CHECK(vconf::parse_model(script, "s.ats:first").name() == "s.ats:first");
  CHECK_THAT(support::refusal_of(script, "s.ats"), support::mentions("pick one of: 1 (first) second 3 (first) net"));
  CHECK_THAT(support::refusal_of(script, "s.ats:secnd"), support::mentions("did you mean 'second'?"));
  CHECK_THAT(support::refusal_of(script, "s.ats:net"), support::mentions("a PetriNet is not a visibly pushdown"));

  const std::string set = "nwa one: { Q0: p Qf: p }\nnwa two { Q0: q }\n";
  CHECK(vconf::parse_model(set, "s.nwa:two").states() == Letters{"q"});
  CHECK_THAT(support::refusal_of(set, "s.nwa"), support::mentions("pick one of: one two"));
}

TEST_CASE("A bad .ats file is refused with its place and cause") {
  const auto [old, with, message] = GENERATE(table<std::string, std::string, std::string>({
      {"(q a r)", "(q a rr)", "9:31: 'rr' is not among the states"},
      {"(q a r)", "(q b r)", "9:29: 'b' is not declared as an internal letter"},
      {"(q a r)", "(q, a, r)", "9:28: expected a name or ')', found ','"},
      {"finalStates", "finals", "expected the field 'finalStates', found 'finals'"},
      {"more */", "", "6:49: this comment is never closed"},
      {"\\101", "\\q", "unknown escape"},
      {"\\u0073", "\\uD800", "half of a surrogate pair"},
      {"Automaton m", "Automat m", "the script defines no NestedWordAutomaton"},
      {"{a /*", "{a \"a<\" /*", "'a<' is both a letter's own name and"},
  }));
  CHECK_THAT(support::refusal_of(support::replaced(std::string(ats_script), old, with), "s.ats"),
             support::mentions(message));
}

TEST_CASE("A .nwa file may have its blocks in any order, with brackets in names and remarks after them") {
  const auto model = vconf::parse_model(
      "nwa name : {\nDelta_i: ((k#1, 2) (=7), f(x, y) (c), <a;b>), (<a;b>, *, r)\nQ0:\nQf: {r,}\nq0 : (k#1, 2) (=7)\n"
      "Sigma: {unused, *}\nDelta_c: {}\n}",
      "m.nwa");
  CHECK(model.states() == Letters{"(k#1, 2)", "<a;b>", "r"});
  CHECK(model.alphabet().letters() == Letters{"f(x, y)", "unused"});
  CHECK(support::words_of(model, 2) == std::set<support::Word>{{"f(x, y)"}});
}

TEST_CASE("In a .nwa file a return that pops an initial state also fires on the empty stack") {
  const auto model =
      vconf::parse_model("Delta_r: (p, p, r, f), (p, q, s, f)\nDelta_c: (p, c, p), (q, c, p)\nQf: f\nQ0: p\n", "m.nwa");
  CHECK(support::words_of(model, 2) == std::set<support::Word>{{"r"}, {"c", "r"}});
}

TEST_CASE("In a .nwa file @ is every letter of the file, in the role of its block") {
  const auto model = vconf::parse_model("Q0: p\nQf: q\nDelta_c: (p, @, q)\nDelta_i: (q, a, q)\nSigma: b", "m.nwa");
  CHECK(support::words_of(model, 2) == std::set<support::Word>{{"a<"}, {"b"}, {"a<", "a"}, {"b", "a"}});
}

TEST_CASE("A bad .nwa file is refused with its place and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"", "1:1: the file is empty"},
      {"Q0: p\nDelta_j: (p, a, p)",
       "2:1: expected Q:, Q0:, Qf:, Sigma:, Delta_i:, Delta_c: or Delta_r:, found "
       "'Delta_j'; did you mean"},
      {"Q: {p q}", "1:7: expected ',' or '}'"},
      {"Q: {p, q", "expected ',' or '}', found the end of the file"},
      {"Q: a<, b\nQf: b>", "1:4: a bracket in this name is not closed"},
      {"Delta_r: (p, a, q)", "1:18: expected ','"},
      {"Delta_c: (p, *, q)", "1:14: only an internal move can be silent"},
      {"Q: p }\nQf: p", "2:1: expected 'nwa' or the end of the file"},
  }));
  CHECK_THAT(support::refusal_of(text, "m.nwa"), support::mentions(message));
}

TEST_CASE("Letters of several files match by name and role") {
  const std::string both = looping_ats("a", "a");
  const std::string call = looping_ats("a", "");
  const std::string internal = looping_ats("", "a");
  const std::string plain_call = "vpa\ncalls: a b";
  CHECK(aligned({both, call, internal}) == std::vector<Letters>{{"a<", "a"}, {"a<"}, {"a"}});
  CHECK(aligned({call, internal}) == std::vector<Letters>{{"a<"}, {"a"}});
  CHECK(aligned({plain_call, both}) == std::vector<Letters>{{"a<", "b"}, {"a<", "a"}});
  CHECK(aligned({call, plain_call}) == std::vector<Letters>{{"a"}, {"a", "b"}});
  CHECK(aligned({"vpa\ncalls: a<\ninternals: a", call}) == std::vector<Letters>{{"a<", "a"}, {"a<"}});
}

TEST_CASE("Aligning hides no clash of kinds, and joins no letters by accident") {
  CHECK(aligned({"vpa\ncalls: a", "vpa\ninternals: a"}) == std::vector<Letters>{{"a"}, {"a"}});
  CHECK(aligned({looping_ats("a", ""), "vpa\ninternals: a"}) == std::vector<Letters>{{"a"}, {"a"}});
  CHECK(aligned({"vpa\ncalls: a", "vpa\nreturns: a", looping_ats("a", "a")}).at(1) == Letters{"a"});
  CHECK(aligned({looping_ats("\"a<\"", ""), looping_ats("a", "")}) == std::vector<Letters>{{"a<"}, {"a"}});
  CHECK_THROWS_WITH(aligned({looping_ats("a", "a"), "vpa\ncalls: a a<"}), support::mentions("both be called 'a<'"));
}

TEST_CASE("A letter that a .nwa file only lists takes its kind from the other files") {
  std::vector<vconf::detail::ModelFile> files{{vconf::parse_model("Sigma: a", "m.nwa"), vconf::FileFormat::nwa},
                                              {vconf::parse_model("vpa\ncalls: a", "m.vpa")}};
  vconf::detail::align_letters(files);
  CHECK(files[0].model.alphabet() == files[1].model.alphabet());
}

TEST_CASE("A name that is an input and an output in one .aut file keeps its marks in all") {
  CHECK(aligned({"des (0,2,1)\n(0,?a,0)\n(0,!a,0)", "des (0,2,1)\n(0,!a,0)\n(0,?b,0)"}) ==
        std::vector<Letters>{{"?a", "!a"}, {"!a", "b"}});
}
