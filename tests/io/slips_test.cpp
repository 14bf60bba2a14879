#include <string>

#include "support/catch.hpp"
#include "support/reading.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/io/write_model.hpp"

TEST_CASE("A habit from another notation stays a name, and draws a warning with its place and the right spelling") {
  const auto [line, name, warning] = GENERATE(table<std::string, std::string, std::string>({
      {"p -> p : a push Z;", "Z;", "3:17: warning: the stack symbol 'Z;' has the ';' in its name; write 'Z'"},
      {"p -> p : a;", "a;", "3:10: warning: the letter 'a;' has the ';'"},
      {"final: p ;", ";", "3:10: warning: the state ';' is a name"},
      {"p-->p : a", "p-", "3:1: warning: the state 'p-' has a piece of the arrow in its name; write '->'"},
      {"p -> p : a/Z+", "a/Z+", "3:10: warning: the letter 'a/Z+' leaves the stack alone; write 'a push Z'"},
      {"p -> p : b/Z\xE2\x88\x92", "b/Z\xE2\x88\x92", "write 'b pop Z'"},
      {"p -> p : b/Z-", "b/Z-", "write 'b pop Z'"},
      {"p -> p : a/Push(Z)", "a/Push(Z)", "write 'a push Z'"},
      {"p -> p : b/pop(Z)", "b/pop(Z)", "write 'b pop Z'"},
      {"final: {p, q}", "{p", "3:8: warning: the state '{p' is in no move, and a list takes no brackets"},
      {"final: [p]", "[p]", "a list takes no brackets"},
      {"internals: {}", "{}", "a list takes no brackets"},
      {"final: p // idle", "//", "3:10: warning: the state '//' is not a comment; a comment starts with '#'"},
      {"p -> p : a//why", "a//why", "is not a comment"},
      {"p -> p : \xE2\x80\x9Cgo\xE2\x80\x9D", "\xE2\x80\x9Cgo\xE2\x80\x9D",
       "write \"go\", with straight double quotes"},
      {"p -> 'q' : a", "'q'", "3:6: warning: the state ''q'' has the quotes in its name; write \"q\""},
      {"p -> p : Epsilon", "Epsilon", "is not silent; write 'eps' or 'tau'"},
      {"p -> p : b pop _|_", "_|_", "is not the empty stack; write 'bottom'"},
  }));
  CAPTURE(line);
  const std::string text = "vpa\ninitial: p\n" + line + "\n";
  CHECK_THAT(support::warnings_of(text), support::mentions(warning));
  const auto model = vconf::parse_model(text, "m.vpa");
  const std::string written = vconf::write_model(model);
  CHECK_THAT(written, support::mentions('"' + name + '"'));
  CHECK(vconf::parse_model(written, "m.vpa") == model);
  CHECK_THAT(support::warnings_of(written), !support::mentions("double quotes"));
}

TEST_CASE("Names that only resemble a slip draw no warning") {
  CHECK(support::warnings_of("vpts\ncalls: { [ <a\nreturns: } ]\ninternals: ; ' / a/b GET/x f(x) -\n"
                             "initial: {p}\n{p} -> q' : ;\nq' -> q- : '\nq- -> (r) : { push (\n(r)->{p} : a/b\n")
            .empty());
}

TEST_CASE("A file full of slips draws a few warnings and a count") {
  std::string text = "vpts\ninitial: p\n";
  for (int letter = 0; letter < 50; ++letter) text += "p -> p : a" + std::to_string(letter) + ";\n";
  const std::string warnings = support::warnings_of(text);
  CHECK_THAT(warnings,
             support::mentions("'a9;'") && !support::mentions("'a10;'") && support::mentions("40 more names"));
}

TEST_CASE(
    "A label of a .aut file that only some tools take as silent draws a warning, unless the silent ones are named") {
  const std::string label = GENERATE("i", "Tau", "TAU");
  const std::string text = "des (0, 2, 3)\n(0, tau, 1)\n(1, \"" + label + "\", 2)\n";
  CHECK_THAT(support::warnings_of(text, "m.aut"),
             support::mentions("m.aut:3:5: warning: the label '" + label + "' is taken as silent"));
  CHECK(vconf::parse_model(text, "m.aut").alphabet().size() == 0);
  const auto read_with = [&](const std::string& silent) {
    return vconf::parse_model(
        text, "m.aut",
        {.on_warning = [](const vconf::Warning& warning) { FAIL(warning.text()); }, .silent_labels = {{silent}}});
  };
  CHECK(support::has_word(read_with("tau"), label));
  CHECK(support::has_word(read_with(label), "tau"));
}

TEST_CASE("A delta loop in a .aut file is quiescence, and leaves the model its inputs and outputs") {
  const auto tea = [](const std::string& more) {
    return vconf::parse_model("des (0, 2, 2)\n(0, ?coin, 1)\n(1, !tea, 0)\n" + more, "m.aut");
  };
  CHECK(tea("(0, delta, 0)") == tea(""));
  const auto stuck = vconf::parse_model("des (0, 1, 2)\n(0, ?coin, 1)\n", "m.aut");
  CHECK(vconf::check_ioco(stuck, tea("(1, delta, 1)"), vconf::Quiescence<>{}));
  CHECK(vconf::check_ioco(tea(""), tea("(1, delta, 1)"), vconf::Quiescence<>{}));
  CHECK(!vconf::check_ioco(stuck, tea("(0, delta, 0)"), vconf::Quiescence<>{}));
  CHECK(tea("(1, delta, 0)").kind() == vconf::ModelKind::vpts);
  CHECK(support::has_word(vconf::parse_model("des (0, 1, 1)\n(0, delta, 0)", "m.aut"), "delta"));
}

TEST_CASE("Multi-actions compare as multisets") {
  const auto letter = [](const std::string& label) {
    return vconf::parse_model("des (0, 1, 1)\n(0, \"" + label + "\", 0)", "m.aut").alphabet().letters().at(0);
  };
  CHECK(letter("b|a|b") == "a|b|b");
  CHECK(letter("send(y|x, 1) | get") == "get|send(y|x, 1)");
  CHECK(letter("!b|a") == "a|b");
  CHECK(letter("b||a") == "b||a");
  std::vector<vconf::detail::ModelFile> files;
  files.push_back({vconf::parse_model("vpts\ninitial: 0\n0 -> 0 : b|a", "m.vpa")});
  files.push_back({vconf::parse_model("des (0, 1, 1)\n(0, b|a, 0)", "m.aut"), vconf::FileFormat::aut});
  const auto models = vconf::detail::joined(std::move(files), {});
  CHECK(models[0] == models[1]);
}

TEST_CASE("A .aut file is written only with labels that mCRL2 loads") {
  const auto written = [](const std::string& letter) {
    vconf::Model<> model(vconf::ModelKind::vpts);
    model.add_initial("0");
    model.add_internal("0", letter, "0");
    const std::string text = vconf::write_model(model, vconf::FileFormat::aut);
    CHECK(vconf::parse_model(text, "m.aut") == model);
    return text.substr(text.find('\n') + 1);
  };
  CHECK(written("café(1, 2)") == "(0, \"café(1, 2)\", 0)\n");
  CHECK(written("say(\"hi\")") == "(0, say(\"hi\"), 0)\n");
  CHECK_THROWS_WITH(written("say \"hi\""), support::mentions("mCRL2 cannot read"));
  CHECK_THROWS_WITH(written("\"hi\""), support::mentions("mCRL2 cannot read"));
  CHECK_THROWS_WITH(written(")"), support::mentions("has not opened"));
  for (const std::string name : {"a|", "|a", "a||b"}) CHECK_THROWS_WITH(written(name), support::mentions("no action"));
  CHECK_THROWS_WITH(written("b|a"), support::mentions("the multi-action 'a|b'"));
}

TEST_CASE("A habit that makes no valid line is refused with the right spelling") {
  const auto [line, advice] = GENERATE(table<std::string, std::string>({
      {"// a comment", "a comment starts with '#'"},
      {"p -> p : a // why", "a comment starts with '#'"},
      {"p --> p : a", "the arrow is '->'"},
      {"p => p : a", "the arrow is '->'"},
      {"p -> p : a / push(Z)", "a call is 'a push Z'"},
      {"p -> p : a pop(Z)", "a return 'b pop Z'"},
      {"p -> p : 'a b'", "straight double quotes"},
  }));
  CHECK_THAT(support::refusal_of("vpts\ninitial: p\n" + line, "m.vpa"), support::mentions(advice));
}
