#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/languages.hpp"
#include "support/random_model.hpp"
#include "support/reading.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/draw.hpp"
#include "vconf/io/write_model.hpp"

namespace {

/// A graph as AALpy and AutomataLib mark its initial state, `p`.
std::string tool_graph(const std::string& body) { return "digraph g {\n" + body + "\n__start0 -> p\n}\n"; }

/// A graph as a person marks its initial state, `p`, and its final state, `q`.
std::string textbook_graph(const std::string& body) {
  return "digraph {\n" + body + "\nstart [shape=point] start -> p q [shape=doublecircle]\n}\n";
}

vconf::Model<> dot_model(const std::string& text) { return vconf::parse_model(text, "m.dot"); }

/// The words of up to `length` letters, each with a space after every letter.
std::set<std::string> dot_words(const std::string& text, std::size_t length = 2) {
  std::set<std::string> words;
  for (const support::Word& word : support::words_of(dot_model(text), length)) {
    std::string letters;
    for (const std::string& letter : word) letters += letter + " ";
    words.insert(letters);
  }
  return words;
}

}  // namespace

TEST_CASE("Every part of DOT's grammar is read") {
  using Words = std::set<std::string>;
  const auto [body, words] = GENERATE(table<std::string, Words>({
      {"p -> r -> q [label=a]", {"a a "}},
      {"edge [label=a] p -> q; p -> q [label=b]", {"a ", "b "}},
      {"{ edge [label=a] p -> r } edge [label=b] { r -> q }", {"a b "}},
      {"r; node [shape=doublecircle] s, t; node [shape=circle] p -> r, s [label=a] r -> t [label=b]", {"a ", "a b "}},
      {"{ node [peripheries=2] r } p -> s [label=a] s -> r [label=b]", {"a b "}},
      {"p -> { r s } [label=a] subgraph x { r } subgraph x { { t } } -> q [label=b] s -> t [label=c]", {"a b "}},
      {"subgraph x { edge [label=a] } subgraph x { p -> q }", {"a "}},
      {"p -> { r -> q [label=b] } [label=a]", {"a ", "a b "}},
      {"p:out:e -> \"q\":w [color=red; label = \"a\" + \"b\"] [style=bold]", {"ab "}},
      {"p -> q [label=\"a\\\nb\"] p -> q [label=\"\\\"\\\\\"]", {"ab ", "\"\\ "}},
      {"p -> q [label=<<b>a</b>&amp;&#x41;>]", {"a&A "}},
      {"# 1 \"line\"\n/* p -> q */ rankdir=LR; graph [label=\"x\"] p -> q [label=-1.5] // more", {"-1.5 "}},
      {"NODE [shape=box] SubGraph { \"node\" } p -> \"node\" -> q [label=a]", {"a a "}},
      {"q -> p [label=a dir=back] p -> q [style=invis]", {"a "}},
      {"p -> q [label=\"\\\"];\n", {"\\ "}},
  }));
  CAPTURE(body);
  CHECK(dot_words(textbook_graph(body)) == words);
}

TEST_CASE("Deep subgraphs cost no stack, and groups cannot stand for too many edges") {
  CHECK(dot_words(textbook_graph(std::string(20'000, '{') + "p -> q [label=a]" + std::string(20'000, '}'))).size() ==
        1);
  std::string group = "{";
  for (int node = 0; node < 1001; ++node) group += " n" + std::to_string(node);
  CHECK_THAT(support::refusal_of(textbook_graph(group + "} -> " + group + "}"), "m.dot"),
             support::mentions("over the limit of 1000000 edges"));
}

TEST_CASE("A strict graph merges an edge that is written again, and a file may hold several graphs") {
  CHECK(dot_words("strict " + textbook_graph("p -> q; p -> q [label=a]; p -> q [color=red]")).size() == 1);
  const std::string two = tool_graph("p -> p [label=\"a/x\"]") + textbook_graph("p -> q [label=b]");
  CHECK(support::has_word(vconf::parse_model(two, "m.dot:g"), "a x"));
  CHECK(support::has_word(vconf::parse_model(two, "m.dot:2"), "b"));
}

TEST_CASE("A finite automaton has every edge, every marked start, and silent moves") {
  CHECK(dot_words(tool_graph("q [peripheries=2] p -> p [label=a] p -> q [label=a]")) ==
        std::set<std::string>{"a ", "a a "});
  for (const std::string mark : {"m [style=invis]", "m [shape=none label=\"\"]", "m [shape=plaintext label=start]"}) {
    CHECK(dot_words(textbook_graph(mark + " m -> r r -> q [label=b] p -> q [label=a]")).size() == 2);
  }
  for (const std::string silent : {"ε", "λ", "eps", "<&epsilon;>", "\"&#949;\""}) {
    CHECK(dot_words(textbook_graph("p -> q [label=" + silent + "]")) == std::set<std::string>{""});
  }
  CHECK_THAT(support::warnings_of(textbook_graph("p -> q [label=epsilon]"), "m.dot"), support::mentions("not silent"));
}

TEST_CASE("Commas part the moves of a label that a person drew, but not those of a tool") {
  CHECK(dot_words(textbook_graph(R"dot(p -> q [label="a, f(1,2),(, )\nb"] p -> q [label=","])dot"), 1) ==
        std::set<std::string>{"a ", "f(1,2) ", "( ", ") ", "b ", ", "});
  const std::string text = tool_graph("q [shape=doublecircle] p -> q [label=\"a,b\"]");
  CHECK(dot_words(text) == std::set<std::string>{"a,b "});
  CHECK_THAT(support::warnings_of(text, "m.dot"), support::mentions("'a,b' is one move"));
}

TEST_CASE("A Mealy machine gives each input and then its output") {
  const auto expected = vconf::parse_model(
      "iovpts\ninputs: a b c\noutputs: \"x / y\" z\ninitial: p\np -> m : a\np -> m : b\nm -> q : \"x / y\"\n"
      "p -> n : a\nn -> p : z\nq -> p : c\n",
      "m.vpa");
  for (const std::string first : {R"(p -> q [label="a / x / y"] p -> q [label="b/x / y"])",
                                  "p -> q [label=<a | b<br />x / y>]", R"(p -> q [label="a/x / y\nb/x / y"])"}) {
    const auto model = dot_model(tool_graph(first + R"( p -> p [label="a/z"] q -> p [label="c / "])"));
    CHECK(model.alphabet() ==
          vconf::Alphabet<>({.internals = {"a", "b", "c", "x / y", "z"}}, {{"a", "b", "c"}, {"x / y", "z"}}));
    CHECK(vconf::check_equivalence(model, expected));
  }
  CHECK(dot_words(tool_graph("p -> p [label=\"a/(1, 2)\"] p -> p [label=\"b/pop(X)\"]")).count("a (1, 2) ") == 1);
}

TEST_CASE("A name that is an input and an output of a machine makes two letters, in every file") {
  std::vector<vconf::detail::ModelFile> files;
  for (const std::string label : {"0/0", "0/1"}) {
    files.push_back(vconf::detail::read_text({tool_graph("p -> p [label=\"" + label + "\"]"), "m.dot"}, "", {}));
  }
  const auto models = vconf::detail::joined(std::move(files), {});
  CHECK(models[0].alphabet().letters() == support::word("?0 !0"));
  CHECK(models[1].alphabet().letters() == support::word("?0 1"));
}

TEST_CASE("A Moore machine starts with an output") {
  for (const std::string form : {"N|O", "{ N | O }", "N / O"}) {
    const auto node = [&](const std::string& name, const std::string& output) {
      return name + " [shape=record label=\"" + support::replaced(support::replaced(form, "N", name), "O", output) +
             "\"] ";
    };
    CHECK(dot_words(tool_graph(node("p", "idle") + node("q", "tea") + "p -> q [label=press]"), 4) ==
          std::set<std::string>{"", "idle ", "idle press ", "idle press tea "});
  }
}

TEST_CASE("In AutomataLib's pushdown models the returns say which edges are calls") {
  const std::string text = tool_graph(R"dot(p [label="L0"] q [label="L1" shape="doublecircle"] r [label="L2"]
      p -> r [label="a"] q -> r [label="a"] r -> r [label="i"] r -> q [label="b/(L0,a)"] r -> p [label="b/(L1,a)"])dot");
  CHECK(dot_words(text, 4) == std::set<std::string>{"a b ", "a i b ", "a i i b "});
  CHECK(support::has_word(dot_model(text), "a b a b a b"));
}

TEST_CASE("A graph that fits no kind, or two, is refused with the reason") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {tool_graph("p -> q [label=a]"), "fits no kind"},
      {tool_graph("p -> q [label=\"a/x\"] q -> p [label=b]"), "2:36: this label is not 'input / output'"},
      {tool_graph("p -> q [label=\"/x\"]"), "no input before its '/'"},
      {textbook_graph("p -> q [label=\"a/x\"]"), "fits two kinds"},
      {textbook_graph("p -> q [label=\"a / x\"] p -> q [label=b]"), "fits two kinds"},
      {tool_graph("p [label=\"p / x\"] p -> p [label=\"a / y\"]"), "fits two kinds"},
      {tool_graph("p -> p [label=\"a / push(X)\"]"), "fits two kinds"},
      {textbook_graph("p -> q [label=\"a, Z -> AZ\"]"), "general pushdown automaton"},
      {tool_graph("p -> q [label=\"toss:0.5\"] p -> p [label=\"toss:5e-01\"]"), "probabilistic"},
      {tool_graph("p -> q [label=\"a/x:1.0\"]"), "probabilistic"},
      {tool_graph("p -> q [label=0.25]"), "probabilistic"},
      {tool_graph("p -> q [label=a modality=MAY]"), "modal transition system"},
      {tool_graph("p [label=\"F 0\" shape=doublecircle] p -> p [label=F style=bold]"), "systems of procedures"},
      {textbook_graph("p -> start [label=a]"), "leads to 'start'"},
      {"digraph {}", "no states"},
      {"digraph { p -- q }", "1:13: expected '->'"},
      {"digraph { p [label=\"a] }", "1:20: this quote is never closed"},
      {"digraph { p [label=<a] }", "1:20: this '<' is never closed"},
      {"digraph { { p }", "found the end of the file"},
  }));
  CHECK_THAT(support::refusal_of(text, "m.dot"), support::mentions(message));
}

TEST_CASE("A picture reads back as the model that was drawn") {
  const std::vector<std::string> pieces{
      "a",  "/",   ", ",     "+", "\u2212", "\"",   "\\",       "n",      "&amp;", " ",
      "\n", "tau", "\u22A5", "<", "];",     "\xFF", "\xC2\xA0", "\uFFFF", "",      std::string(2100, 'x')};
  for (const auto seed : support::seeds(150)) {
    support::Random random(seed);
    auto model = support::any_model(random);
    const auto name = [&] { return random.pick(pieces) + (random.one_in(2) ? random.pick(pieces) : ""); };
    const std::string letter = name();
    if (!model.alphabet().contains(letter)) {
      if (model.kind() == vconf::ModelKind::iovpts) model.add_letter(letter, vconf::Direction::output);
      random.one_in(2) ? model.add_call(name(), letter, name(), name()) : model.add_internal(name(), letter, "q0");
    }
    const std::string picture = vconf::draw_dot(model);
    CAPTURE(picture);
    REQUIRE(dot_model(picture) == vconf::parse_model(vconf::write_model(model), "m.vpa"));
  }
}

TEST_CASE("A picture from the first release is read by what it shows") {
  const std::string text = R"(digraph model { 0 [label="p"]; start0 [shape=point, style=invis, width=0]; start0 -> 0;
      0 -> 0 [label=<<font color="#1560bd">a/Z+</font><br/><font color="#b45309">b/Z−, b/⊥−</font>>]; })";
  CHECK(dot_model(text) ==
        vconf::parse_model("vpts\ninitial: p\np -> p : a push Z\np -> p : b pop Z\np -> p : b pop bottom", "m.vpa"));
  CHECK_THAT(support::warnings_of(text, "m.dot"), support::mentions("read as a system"));
}

TEST_CASE("A Mealy machine is written as AALpy writes it, and reads back") {
  const std::string text =
      "digraph mealy {\ns0 [label=\"shut\"];\ns1 [label=\"ajar\"];\ns0 -> s1 [label=\"0/creak / click\"];\n"
      "s0 -> s0 [label=\"0/0\"];\ns1 -> s0 [label=\"pull/\"];\n__start0 [label=\"\", shape=none];\n"
      "__start0 -> s0 [label=\"\"];\n}\n";
  CHECK(vconf::write_model(dot_model(text), vconf::FileFormat::dot) == text);
}

TEST_CASE("What is not a Mealy machine is not written as one") {
  const auto [moves, reason] = GENERATE(table<std::string, std::string>({
      {"p -> p : a push Z", "'p' uses the stack"},
      {"p -> q : a\nq -> p : tau", "'q' has a silent move"},
      {"p -> p : x", "the output 'x' of 'p' does not come straight after an input"},
      {"p -> q : a\nq -> r : x\nr -> p : x", "the output 'x' of 'r'"},
      {"p -> q : a\nq -> p : x\nq -> q : a", "'q' has both inputs and outputs"},
      {"p -> p : b/c", "AALpy could not read the letter 'b/c'"},
      {"p -> q : a\nq -> p : \"x:0.5\"", "another kind of model"},
      {"initial: q", "exactly one initial state"},
      {"", "takes no input"},
  }));
  const auto model = vconf::parse_model("iovpts\ninputs: a b/c\noutputs: x \"x:0.5\"\ninitial: p\n" + moves, "m.vpa");
  CHECK_THROWS_WITH(vconf::write_model(model, vconf::FileFormat::dot), support::mentions(reason));
}
