#include <cstddef>
#include <string>

#include "support/catch.hpp"
#include "support/reference.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/compile_pattern.hpp"
#include "vconf/search/accepts.hpp"
#include "vconf/view/joint_alphabet.hpp"

namespace {
namespace patterns {

const vconf::Alphabet<> letters({.calls = {"a", "c"}, .returns = {"b", "x"}, .internals = {"i"}},
                                {.inputs = {"a", "b"}, .outputs = {"x", "i"}});

bool matches(const std::string& pattern, const std::string& word, const vconf::Alphabet<>& alphabet = letters) {
  return support::Reference(vconf::compile_pattern(pattern, alphabet)).accepts(support::word(word));
}

bool same(const std::string& one, const std::string& other) {
  return static_cast<bool>(
      vconf::check_equivalence(vconf::compile_pattern(one, letters), vconf::compile_pattern(other, letters)));
}

/// "column: cause", or "accepted".
std::string refusal(const std::string& pattern, const vconf::Alphabet<>& alphabet = letters) {
  try {
    vconf::compile_pattern(pattern, alphabet);
  } catch (const vconf::ParseError& error) {
    return fmt::format("{}: {}", error.column(), error.cause());
  }
  return "accepted";
}

std::string times(std::size_t count, const std::string& text) {
  std::string result;
  while (count-- > 0) result += text;
  return result;
}

/// Rules R0 to R`count`, each of which is `before`, the next rule, and `after`, twice over.
std::string doubling(int count, const std::string& before, const std::string& after, const std::string& last) {
  std::string pattern = "R0";
  for (int rule = 0; rule < count; ++rule) {
    pattern += fmt::format("; R{} = {}", rule, times(2, fmt::format("{} R{} {} ", before, rule + 1, after)));
  }
  return pattern + fmt::format("; R{} = {}", count, last);
}

TEST_CASE("The paper's languages are one line each") {
  CHECK(matches("N x; N = a N? b", "a a b b x"));
  CHECK_FALSE(matches("N x; N = a N? b", "a a b x"));
  CHECK_FALSE(matches("N x; N = a N? b", "a b b x"));
  CHECK_FALSE(matches("N x; N = a N? b", "x"));
  CHECK(matches("a+ x", "a a a x"));
  CHECK_FALSE(matches("a+ x", "a x x"));
}

TEST_CASE("Lone calls and returns in a pattern match whatever the stack holds") {
  CHECK(matches("b a", "b a"));
  CHECK(matches("a* b*", "a b b b"));
  CHECK(matches(". . .", "x a b"));
  CHECK(matches("a . b", "a a b"));
  CHECK(matches("a . b", "a x b"));
  CHECK(matches("c <matched> .*", "c a b b b"));
}

TEST_CASE("Repetition binds tighter than sequence, and sequence than choice") {
  CHECK(same("a b* | c", "(a (b*)) | c"));
  CHECK_FALSE(same("a b*", "(a b)*"));
  CHECK(same("a+?", "a*"));
  CHECK(same("a | ()", "a?"));
}

TEST_CASE("Classes and sets stand for the letters of the alphabet") {
  CHECK(same(".", "a | b | c | x | i"));
  CHECK(same("<call> <RETURN> <internal>", "(a | c) (b | x) i"));
  CHECK(same("<input> <output>", "[a b] [x, i]"));
  CHECK(same("[^<call> x]", "b | i"));
  CHECK(same("<matched>", "W; W = (i | [a c] W [b x])*"));
}

TEST_CASE("A class with no letters matches nothing and still encloses a recursion") {
  const vconf::Alphabet<> flat({.internals = {"i"}});
  CHECK(matches("<matched>", "i i", flat));
  CHECK(matches("N; N = i | <call> N <return>", "i", flat));
  CHECK_FALSE(matches("<call>", "", flat));
  CHECK(matches(".* <matched>", "", {}));
}

TEST_CASE("A pattern may have quotes, comments, line breaks and a last semicolon") {
  const vconf::Alphabet<> odd({.internals = {"f.open", "say\"hi", "!tea", "call", "\xC3\xA9"}});
  CHECK(matches("\"f.open\" \"say\\\"hi\" # why\r\n\t!tea\xC2\xA0 call \xC3\xA9;", "f.open say\"hi !tea call \xC3\xA9",
                odd));
  CHECK_THAT(refusal("f.open", odd), support::mentions("the letter 'f.open' goes in double quotes"));
}

TEST_CASE("A rule may recur through other rules and through named calls and returns") {
  CHECK(same("A; A = a B b; B = A*", "N; N = a N* b"));
  CHECK(same("N; N = Open N? Close; Open = a | c i; Close = b", "N; N = a N? b | c i N? b"));
  CHECK(same("N; N = (a N?) b", "N; N = a N? b"));
  CHECK(matches("N; N = a a N? b b", "a a a a b b b b"));
  CHECK_FALSE(matches("N; N = a a N? b b", "a a a b b b"));
  CHECK(matches("N; N = a N? b | c N? x", "a c x b"));
  CHECK_FALSE(matches("N; N = a N? b | c N? x", "a c b x"));
}

TEST_CASE("Other recursion is refused at the rule's use") {
  const std::string outside = ": the rule 'N' recurs here, but not between a call and its matching return";
  CHECK_THAT(refusal("N; N = a N a | b"), support::mentions("10" + outside));
  CHECK_THAT(refusal("N; N = N"), support::mentions("8" + outside));
  CHECK_THAT(refusal("N; N = a N b N | ()"), support::mentions("14" + outside));
  CHECK_THAT(refusal("N; N = a . N? b"), support::mentions("12" + outside));
  CHECK_THAT(refusal("N; N = b N? a"), support::mentions("10" + outside));
  CHECK_THAT(refusal("i; N = i M; M = N?"), support::mentions("recurs here"));
  CHECK_THAT(refusal("N; N = a N b | x"), support::mentions("10: the rule 'N' recurs here, but some of its words"));
}

TEST_CASE("A bad pattern is refused with the place and the reason") {
  using support::mentions;
  CHECK_THROWS_WITH(vconf::compile_pattern("a+ y", letters),
                    "pattern:1:4: 'y' is neither a letter of the models nor a rule; the letters are 'a', 'c', 'b', "
                    "'x', 'i'\n  a+ y\n     ^");
  CHECK_THAT(refusal("Scpoe; Scope = a b"), mentions("did you mean 'Scope'?"));
  CHECK_THAT(refusal("\"N\"; N = a"), mentions("1: 'N' is neither"));
  CHECK_THAT(refusal("call"), mentions("the class is written <call>"));
  CHECK_THAT(refusal("a <retrun>"), mentions("4: unknown class 'retrun'; did you mean 'return'?"));
  CHECK_THAT(refusal("<call"), mentions("1: this '<' starts no class"));
  CHECK_THAT(refusal("<input>", vconf::Alphabet<>({.calls = {"a"}})), mentions("no model says which letters"));
  CHECK_THAT(refusal(""), mentions("found the end of the pattern"));
  CHECK_THAT(refusal("a || b"), mentions("4: expected a letter"));
  CHECK_THAT(refusal("* a"), mentions("1: expected a letter"));
  CHECK_THAT(refusal("a{2}"), mentions("2: expected a letter"));
  CHECK_THAT(refusal("a (b"), mentions("3: this parenthesis is never closed"));
  CHECK_THAT(refusal("a b)"), mentions("4: this parenthesis was never opened"));
  CHECK_THAT(refusal("[a b"), mentions("1: this '[' is never closed"));
  CHECK_THAT(refusal("[]"), mentions("2: expected a letter or a class"));
  CHECK_THAT(refusal("[N]; N = a"), mentions("2: 'N' is not a letter"));
  CHECK_THAT(refusal("[<matched>]"), mentions("a set holds single letters"));
  CHECK_THAT(refusal("N = a b"), mentions("3: a rule comes after the pattern"));
  CHECK_THAT(refusal("a; N b"), mentions("6: expected '='"));
  CHECK_THAT(refusal("a; = b"), mentions("4: expected a rule"));
  CHECK_THAT(refusal("a; a = b"), mentions("4: 'a' is a letter"));
  CHECK_THAT(refusal("N; N = a; N = b"), mentions("11: the rule 'N' is defined twice"));
}

TEST_CASE("A pattern past a stated limit is refused") {
  CHECK(matches(times(1000, "(") + "a" + times(1000, ")"), "a"));
  CHECK_THAT(refusal(times(100'000, "(")), support::mentions("1001: parentheses are nested deeper than the limit"));
  CHECK_THAT(refusal(doubling(80, "", "", "a")), support::mentions("over the limit of 4000000"));
}

TEST_CASE("A long pattern needs no deep recursion, and a scope is built once") {
  std::string chain = "R0";
  for (int rule = 0; rule < 20'000; ++rule) chain += fmt::format("; R{} = R{}?", rule, rule + 1);
  CHECK(matches(chain + "; R20000 = a" + times(20'000, "?"), "a"));
  CHECK(vconf::compile_pattern(doubling(80, "a", "b", "i"), letters).states().size() < 500);
}

TEST_CASE("Compiling a pattern honours the limits") {
  vconf::StopSource source;
  source.request_stop();
  CHECK_THROWS_AS(vconf::compile_pattern("a", letters, {.stop = source.get_token()}), vconf::LimitReached);
  CHECK_THROWS_AS(vconf::compile_pattern(doubling(18, "", "", "a"), letters, {.max_memory = 100'000}),
                  vconf::LimitReached);
}

TEST_CASE("A pattern names letters of any type by their text") {
  const vconf::Alphabet<int> numbers({.calls = {1}, .returns = {20}});
  const auto vpa = vconf::compile_pattern("N; N = 1 N? 20", numbers);
  CHECK(vconf::accepts(vpa, {1, 1, 20, 20}));
  CHECK_FALSE(vconf::accepts(vpa, {1, 1, 20}));
}

TEST_CASE("Over the joint alphabet a dot covers the letters of every model") {
  const vconf::Vpts<> one({.calls = {"a"}});
  const vconf::Vpts<> other({.internals = {"i"}});
  CHECK(matches(". .", "a i", vconf::joint_alphabet(one, other)));
  CHECK_THROWS_AS(vconf::joint_alphabet(one, vconf::Vpts<>({.internals = {"a"}})), vconf::ModelError);
}

}  // namespace patterns
}  // namespace
