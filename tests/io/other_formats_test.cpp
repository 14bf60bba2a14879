#include <set>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "support/reading.hpp"

namespace {

std::string drawing(const std::string& edges) {
  return "digraph g {\nq0 [label=\"q0\"];\nq1 [label=\"q1\", shape=doublecircle];\n" + edges +
         "__start0 [label=\"\", shape=none];\n__start0 -> q0  [label=\"\"];\n}\n";
}

struct Sample {
  std::string extension, text;
};

std::vector<Sample> one_sample_of_each_format() {
  return {{"vpa", "# é\nvpa\ninitial: p\nfinal: q\np -> q : café push A\nq -> q : b pop A\n"},
          {"ats",
           "// é\nFiniteAutomaton m = (\nalphabet = {\"café\"},\nstates = {p q},\ninitialStates = {p},\n"
           "finalStates = {q},\ntransitions = {(p \"café\" q)}\n);\n"},
          {"nwa", "Q0: p\nQf: {q}\nDelta_c: (p, café, q)\nDelta_r: {(q, p, b, q)}\n"},
          {"dot", drawing("q0 -> q1 [label=\"café / push(A)\"];\nq1 -> q1 [label=\"b / pop(A)\"];\n")},
          {"aut", "des (0, 2, 2)\n(0, \"?café\", 1)\n(1, !b, 0)\n"},
          {"txt", "café\nb\n\nA\np, q\nq\np,café,A,q\nq,b,*,q\n#\np\n-\n"}};
}

constexpr std::string_view txt_vpa = "a\nb,x\n\nB\nn0,n1\nn1\nn0,a,B,n0\nn0,b,B,n1\nn1,x,*,n1\n#\nn0\n-\n";

}  // namespace

TEST_CASE("Every format gives the same model however it was saved, and is known by its content") {
  for (const auto& [extension, text] : one_sample_of_each_format()) {
    const auto clean = vconf::parse_model(text, "m." + extension);
    REQUIRE(clean.alphabet().contains("café"));
    std::vector<std::string> variants = support::as_saved(text);
    variants.push_back(support::replaced(text, " ", "\t"));
    variants.push_back("\n" + support::replaced(text, "\n", " \n\n"));
    for (const std::string& bytes : variants) {
      CAPTURE(vconf::detail::printable(bytes));
      CHECK(vconf::parse_model(bytes, "m." + extension) == clean);
      CHECK(vconf::parse_model(bytes, "no_extension") == clean);
      CHECK(vconf::parse_model(bytes, "saved_as.TXT") == clean);
    }
  }
}

TEST_CASE("A chosen format comes before the extension, and that before the content") {
  CHECK_THAT(support::refusal_of("Q0: p", "m.VPA"), support::mentions("expected 'vpa'"));
  CHECK(vconf::parse_model("Q0: p", "m.vpa", {.format = vconf::FileFormat::nwa}).states().size() == 1);
  CHECK_THAT(support::refusal_of("hello", "m"), support::mentions("does not look like a model"));
  CHECK_THAT(support::refusal_of(" \n", "m"), support::mentions("the file is empty"));
}

TEST_CASE("A damaged file in any format is read or refused with a ParseError") {
  std::size_t refused = 0;
  for (const auto& [extension, text] : one_sample_of_each_format()) {
    for (const auto seed : support::seeds(150)) {
      support::Random random(seed);
      std::string damaged = text;
      damaged.replace(random.below(text.size()), random.below(random.one_in(4) ? 200 : 3),
                      text.substr(random.below(text.size()), random.below(6)));
      CAPTURE(damaged);
      refused += support::refusal_of(damaged, "m." + extension).starts_with("m." + extension + ":") ? 1U : 0U;
    }
  }
  CHECK(refused > 300);
}

TEST_CASE("An AALpy model accepts only on an empty stack, and never pops bottom") {
  const auto model = vconf::parse_model(drawing("q0 -> q1 [label=\"( / push(()\"];\nq1 -> q1 [label=\"( / push(()\"];\n"
                                                "q1 -> q1 [label=\") / pop(()\"];\nq1 -> q1 [label=\"/\"];\n"),
                                        "m.dot");
  CHECK(support::words_of(model, 3) == std::set<support::Word>{{"(", ")"}, {"(", "/", ")"}, {"(", ")", "/"}});
  CHECK(support::has_word(model, "( ( ) ) ( )"));
}

TEST_CASE("Tracking the empty stack agrees with the reference on random models") {
  for (const auto seed : support::seeds(150)) {
    support::Random random(seed);
    const auto source = support::random_model(random);
    vconf::Model<> model(vconf::ModelKind::vpa, source.alphabet());
    // These names are the ones that tracking would give its copies.
    const auto renamed = [](const std::string& state) { return state == "q1" ? "q0+" : state; };
    for (const auto& state : source.initial_states()) model.add_initial(renamed(state));
    for (auto move : source.transitions()) {
      if (source.is_final(move.target)) model.add_final(renamed(move.target));
      if (move.symbol == "B") move.symbol = "A_";
      move.source = renamed(move.source);
      move.target = renamed(move.target);
      if (move.kind != vconf::MoveKind::return_ || move.symbol) model.add(move);
    }
    auto expected = support::words_of(model, 4);
    const support::Reference reference(model);
    std::erase_if(expected, [&](const support::Word& word) { return !reference.after(word).begin()->second.empty(); });
    REQUIRE(support::words_of(vconf::detail::accepting_on_empty_stack(model), 4) == expected);
  }
}

TEST_CASE("In a single-entry model a call pushes its state and letter, and goes to the initial state") {
  const auto model = vconf::parse_model(
      drawing("q0 -> q1 [label=\"r / ('q0', 'a')\"];\nq0 -> q0 [label=\"r / ('q1', ',')\"];\n"), "m.dot");
  CHECK(support::has_word(model, "a r"));
  CHECK(support::has_word(model, "a r , r a r"));
  CHECK_FALSE(support::has_word(model, ", r"));
  CHECK_FALSE(support::has_word(model, "a r a r"));
}

TEST_CASE("Of several edges that fit in a pushdown model, the first is taken, with a warning") {
  const std::string text =
      drawing("q0 -> q0 [label=a];\nq0 -> q1 [label=a];\nq0 -> q1 [label=b];\nq1 -> q1 [label=\"c / push(X)\"];\n");
  CHECK(support::words_of(vconf::parse_model(text, "m.dot"), 2) == std::set<support::Word>{{"b"}, {"a", "b"}});
  CHECK_THAT(support::warnings_of(text, "m.dot"), support::mentions("m.dot:5:17: warning: AALpy takes the first"));
}

TEST_CASE("A bad .dot file is refused with its place and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"graph {}", "1:1: expected 'digraph'"},
      {"digraph { a -> b [label=x] }", "no edge from __start0"},
      {drawing("q0 -> q1;\n"), "4:1: this edge has no label"},
      {drawing("q0 -> q1 [label=a]\nq1 -> q1 [label=\"a / push(X)\"]\n"), "5:17: the letter 'a' is a call here"},
      {drawing("q0 -> q1 [label=\"r / ('q9', 'a')\"]\n"), "4:17: expected ('state', 'call')"},
      {drawing("q0 -> q1 [label=\"r / ('q0', 'a')\"]\nq0 -> q1 [label=\"s / pop(X)\"]\n"), "not both"},
  }));
  CHECK_THAT(support::refusal_of(text, "m.dot"), support::mentions(message));
}

TEST_CASE("An Aldebaran file with ? and ! is an IOVPTS") {
  vconf::Iovpts<> expected({.internals = {"coin", "say(\"a, b\")"}},
                           {.inputs = {"coin"}, .outputs = {"say(\"a, b\")"}});
  expected.add_initial("1");
  expected.add_internal("1", "coin", "busy");
  expected.add_internal("busy", "say(\"a, b\")", "1");
  expected.add_silent("busy", "1");
  expected.add_silent("1", "1");
  const std::string text =
      "DES(01,4,2)\n(1,coin?,busy)\n( busy , \"!say(\"a, b\")\" , 1 )\n(busy,i,1)\n(1,\"tau\",001)";
  CHECK(vconf::parse_model(text, "m.aut") == expected);
  CHECK_THAT(support::warnings_of(text, "m.aut"), support::mentions("--silent-labels") && !support::mentions("header"));
}

TEST_CASE("Wrong counts and unmarked labels in an Aldebaran file draw warnings") {
  const std::string text = "des (0, 7, 99999999999999999999)\n(0, ?a, 0)\n(0, b, 0)\n";
  const auto model = vconf::parse_model(text, "m.aut");
  CHECK(model.kind() == vconf::ModelKind::vpts);
  CHECK(support::has_word(model, "?a b"));
  CHECK_THAT(support::warnings_of(text, "m.aut"),
             support::mentions("1:9: warning: the header counts 7 transitions, but the file has 2") &&
                 support::mentions("states, but the file has 1") &&
                 support::mentions("3:5: warning: 'b' has no ? or !"));
}

TEST_CASE("A bad .aut file is refused with its place and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"(0, a, 1)", "1:1: expected 'des"},
      {"des (0, x, 1)", "1:9: expected a count, found 'x'"},
      {"des (0, 1, 1)\n(0, a, 0", "2:9: expected ')'"},
      {"des (0, 1, 1)\n(0, a)", "2:2: expected three parts"},
      {"des (0, 1, 1)\n(0, , 0)", "this part is empty"},
      {"des (0, 1, 1)\n(0, \"a, 0)", "2:5: this quote is not closed"},
      {"des (0, 1, 2)\n(0, a, 0 1/2 1)", "distributions are not read"},
      {"des (0, 2, 2)\n(0, a, 1) (1, b, 0)", "2:5: this looks like two moves"},
      {"des (0, 3, 1)\n(0, ?a, 0)\n(0, !a, 0)\n(0, !?a, 0)", "4:5: two different labels would both be the letter '?a'"},
  }));
  CHECK_THAT(support::refusal_of(text, "m.aut"), support::mentions(message));
}

TEST_CASE("The paper's models are the same in their author's format") {
  const auto read = [](const std::string& path) { return vconf::read_model(support::source_path(path)); };
  CHECK(read("tests/data/formats/drinks.txt") == read("examples/models/drinks.vpa"));
  CHECK(support::words_of(read("tests/data/formats/anbnx.txt"), 7) ==
        support::words_of(read("examples/models/anbnx.vpa"), 7));
}

TEST_CASE("A .txt system with four states is not taken for a VPA") {
  const auto model = vconf::parse_model("\n\na,@\na\n\n@,*\np,q,r,s\np,a,@,q\n#\np\n", "m.txt");
  CHECK(model.kind() == vconf::ModelKind::iovpts);
  CHECK(model.alphabet().size() == 1);
  CHECK(model.stack_symbols().empty());
}

TEST_CASE("Spare blank lines in a .txt header are skipped only if that leaves one reading") {
  const std::string spaced = "\n" + std::string(txt_vpa);
  CHECK(vconf::parse_model(spaced, "m.txt") == vconf::parse_model(txt_vpa, "m.txt"));
  CHECK_THAT(support::warnings_of(spaced, "m.txt"), support::mentions("a blank line in the header is an empty list"));
  // The letter may be a call or a return.
  CHECK_THAT(support::refusal_of("\n\na\n\n\nZ\np\np\np,a,Z,p\n#\np\n", "m.txt"),
             support::mentions("a blank line is an empty list"));
}

TEST_CASE("A title above a .txt header is skipped with a warning, and never becomes a letter") {
  const std::string title = GENERATE("My model\n", "Title\n\n", "\nModel, version 2\nby me\n\n");
  const std::string body =
      GENERATE(std::string(txt_vpa), "\n\na\n\np\np\np,a,@,p\n#\np\n", "\n\na\na\n\n\np\np,a,@,p\n#\np\n");
  CAPTURE(title, body);
  CHECK(vconf::parse_model(title + body, "m.txt") == vconf::parse_model(body, "m.txt"));
  CHECK_THAT(support::warnings_of(title + body, "m.txt"), support::mentions("taken as a title"));
  CHECK_THAT(support::warnings_of("My model\n\na\n\np\np\np,a,@,p\n#\np\n", "m.txt"),
             support::mentions("if it is a title"));
}

TEST_CASE("A compressed file is refused as what it is, whatever its name") {
  using namespace std::string_literals;
  const auto [head, what] = GENERATE(table<std::string, std::string>({
      {"\x1F\x8B\x08\0\0\0\0\0"s, "compressed with gzip"},
      {"BZh91AY&SY", "compressed with bzip2"},
      {"\xFD\x37zXZ\0\0"s, "compressed with xz"},
      {"\x28\xB5\x2F\xFD", "compressed with zstd"},
      {"PK\x03\x04", "zip archive"},
      {"m.vpa" + std::string(252, '\0') + "ustar", "tar archive"},
  }));
  for (const std::string name : {"m.aut", "m.aut.gz", "m"})
    CHECK_THAT(support::refusal_of(head, name), support::mentions(what));
  const auto file = support::file_holding(head + std::string(100'000, '\0'));
  CHECK_THROWS_WITH(vconf::detail::Text(file.get(), "m.vpa"), support::mentions(what));
}

TEST_CASE("A bad .txt file is refused with its place and cause") {
  const auto [old, with, message] = GENERATE(table<std::string, std::string, std::string>({
      {"n0,b,B,n1", "n0,b,B", "8:1: expected source,letter,symbol,target"},
      {"n0,b,B,n1", "n0,c,B,n1", "8:4: 'c' is not among the header's calls, returns and internals"},
      {"n0,b,B,n1", "n0,b,B,N1", "8:8: 'N1' is not among the header's states; did you mean 'n1'?"},
      {"n0,b,B,n1", "n0,a,*,n1", "8:6: '*' is not among the header's stack symbols"},
      {"n0,b,B,n1", "n0,@,B,n1", "8:6: expected '@'"},
      {"#\nn0\n-\n", "", "expected a move or '#', found the end of the file"},
      {"-\n", "-\nmore\n", "13:1: expected the end of the file"},
  }));
  CHECK_THAT(support::refusal_of(support::replaced(std::string(txt_vpa), old, with), "m.txt"),
             support::mentions(message));
}

TEST_CASE("read_models warns of the letters that only one model has") {
  std::vector<std::string> causes;
  const auto models =
      vconf::read_models({support::source_path("tests/data/corners/decides.vpa"),
                          support::source_path("tests/data/corners/new_letter.vpa")},
                         {.on_warning = [&](const vconf::Warning& warning) { causes.push_back(warning.text()); }});
  CHECK(models.size() == 2);
  REQUIRE_FALSE(causes.empty());
  CHECK_THAT(causes.back(), support::mentions("new_letter.vpa: warning: 1 letter is in no other model"));
}
