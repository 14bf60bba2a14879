#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/answering.hpp"
#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/io/read_lazy_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_tests.hpp"

namespace data_runs_test {

using support::Answering;
using support::mentions;
using support::steps;
using support::store;
using support::StoreBug;
using support::Word;
using vconf::TestVerdict;

/// The moves start on line 4 if the declarations take one line.
vconf::LazyModel spec_of(const std::string& text) {
  const std::string file = "version: 2\niovpts\n" + text + "\ninitial: s\n";
  return vconf::detail::lazy_model_of(vconf::detail::read_text(vconf::detail::Text(file, "spec"), {}, {}));
}

vconf::LazyModel store_spec(const std::string& top = "4000000000") {
  return spec_of("type Number = 0.." + top + R"(
    var x: Number = 0
    var y: Number = 0
    inputs: set(Number) put(Number) get look savepoint rollback release commit
    outputs: ok error is(Number)
    s -> s : set(n) / ok  do x = n
    s -> s : put(n) / ok  do y = n
    s -> s : get / is(x)
    s -> s : look / is(y)
    s -> s : savepoint push was(x, y) / ok
    s -> s : rollback pop was(a, b) / ok  do x = a, y = b
    s -> s : release pop _ / ok
    s -> s : commit clear / ok
    s -> s : else / error)");
}

Answering always(const std::string& answer) {
  return {[answer](const std::string& /*input*/) { return answer; }};
}

/// It says `no` to an input whose words are bad.
Answering refusing(std::function<bool(const Word&)> is_bad) {
  return {
      [is_bad = std::move(is_bad)](const std::string& input) { return is_bad(support::word(input)) ? "no" : "ok"; }};
}

std::set<std::string> inputs_sent(const Answering& system) {
  std::set<std::string> inputs;
  for (const Word& session : system.sessions) inputs.insert(session.begin(), session.end());
  return inputs;
}

TEST_CASE("A run on a model with data covers its written moves, however wide its types") {
  Answering system = store();
  const auto report = vconf::run_walks(system, store_spec());
  CHECK(report);
  CHECK(report.coverage.transitions == 9);
  CHECK(report.coverage.missed.empty());
  CHECK(report.coverage.depth >= 16);
  const std::set<std::string> inputs = inputs_sent(system);
  CHECK(inputs.contains("set 0"));
  CHECK(inputs.contains("set 4000000000"));
  CHECK(inputs.size() > 100);
}

TEST_CASE("With data, a wrong use of the stack is found at any depth, and shrunk to the simplest values", "[long]") {
  const auto spec = store_spec();
  for (const std::uint64_t seed : support::seeds(16)) {
    const auto bug = static_cast<StoreBug>(1 + (seed % 4));
    const std::size_t depth = 1 + (seed * 5 % 16);
    CAPTURE(seed, bug, depth);
    const auto report = vconf::run_walks(store(bug, depth), spec, {.seed = seed});
    REQUIRE(report.verdict() == TestVerdict::fail);
    const Word inputs = support::store_inputs(report.results.back().trace);
    CHECK(inputs.size() <= depth + 5);
    CHECK(std::ranges::all_of(inputs, [](const std::string& it) { return it.find_first_of("23456789") > it.size(); }));
    CHECK(vconf::run_tests(store(bug, depth), spec, report.failing_tests()).verdict() == TestVerdict::fail);
    CHECK(vconf::run_tests(store(), spec, report.failing_tests()));
  }
}

TEST_CASE("What a run on a model with data sends and accepts is what the written-out model allows") {
  const auto lazy = store_spec("2");
  const vconf::Model<> flat = lazy.written_out();
  for (const std::uint64_t seed : support::seeds(10)) {
    CAPTURE(seed);
    const Answering system = store(static_cast<StoreBug>(seed % 5), 1);
    const vconf::RunOptions options{.keep_going = true, .max_shrink_runs = 0, .keep_traces = true};
    for (const auto& result :
         vconf::run_walks(Answering(system), lazy, {.seed = seed, .count = 2, .depth = 3}, options).results) {
      const auto test = result.replay.value_or(vconf::TestCase<>{"test", result.trace});
      REQUIRE(vconf::run_tests(Answering(system), flat, {{test}}).results.at(0).failure == result.failure);
    }
  }
}

TEST_CASE("A run finds values that satisfy a guard") {
  for (const std::string guard :
       {"n == 4711", "2 * n + 1 == 9423", "5000 - n == 289", "n div 100 == 470011", "n mod 100000 == 4711",
        "n > 70000 and n mod 7 == 3 and n mod 11 == 5", "n < 99999 and n * n == 22193521", "n + m == 4711 and m > 4000",
        "m == n + 7 and n > 999999", "n * m == 391 and n < 99 and m < 999", "not (n != 4711) or m == 1000000001"}) {
    CAPTURE(guard);
    const auto spec = spec_of(
        "type N = 0..1000000000\ninputs: try(N, N)\noutputs: ok\ns -> s : else / ok\ns -> s : try(n, m) / ok if " +
        guard);
    CHECK(vconf::run_walks(always("ok"), spec, {.count = 1, .length = 4, .stretch = true}).coverage.missed.empty());
  }
}

TEST_CASE("A run sends a value that only a later guard needs") {
  for (const std::string guard : {"a == 4711", "a * 3 == 9000 + 3", "a > 5000 and a < 5002", "a == 17 and b == 4711",
                                  "a == 11 and b == 222 and c == 3333", "a == b and b > 77", "name == root"}) {
    CAPTURE(guard);
    const auto spec = spec_of(R"(type N = -1000000000..1000000000
      type Known = {nobody, root}
      var a: N = 0
      var b: N = 0
      var c: N = 0
      var name: text = nobody
      inputs: seta(N) setb(N) setc(N) login(text) save load go
      outputs: ok
      s -> s : seta(n) / ok  do a = n
      s -> s : setb(n) / ok  do b = n
      s -> s : setc(n) / ok  do c = n
      s -> s : login(n) / ok  do name = n
      s -> s : save push saved(a) / ok
      s -> s : load pop saved(n) / ok  do a = n
      s -> s : go / ok if )" + guard);
    const vconf::RunWalkOptions walks{.count = 1, .depth = 0, .length = 4, .stretch = true};
    CHECK(vconf::run_walks(always("ok"), spec, walks).coverage.missed.empty());
  }
}

TEST_CASE("A run sends values again that are in a variable or deep in the stack") {
  const auto spec = spec_of(
      "inputs: open(text) close\noutputs: ok no\n"
      "s -> s : open(name) push tag(name) / ok\ns -> s : close pop _ / ok");
  const Answering clashing{[open = Word()](const std::string& input) mutable {
    const bool clashes = input.size() > 7 && open.size() > 2 && open[open.size() - 3] == input;
    input == "close" ? open.pop_back() : open.push_back(input);
    return clashes ? "no" : "ok";
  }};
  CHECK(vconf::run_walks(Answering(clashing), spec).verdict() == TestVerdict::fail);
}

TEST_CASE("A closing tag that may name the outer tag at one depth is found") {
  const auto spec = spec_of(R"(inputs: open(text) close(text)
    outputs: ok no
    s -> s : open(name) push tag(name) / ok
    s -> s : close(name) pop tag(name) / ok
    s -> s : else / no)");
  for (const std::uint64_t seed : support::seeds(8)) {
    const Answering lax{[depth = 16 - (seed % 16), open = Word()](const std::string& input) mutable {
      const Word words = support::word(input);
      if (words[0] == "open") open.push_back(words[1]);
      if (words[0] == "open" || open.empty()) return open.empty() ? "no" : "ok";
      const bool fits = open.back() == words[1] || (open.size() == depth + 1 && open[depth - 1] == words[1]);
      open.pop_back();
      return fits ? "ok" : "no";
    }};
    CAPTURE(seed);
    CHECK(vconf::run_walks(Answering(lax), spec, {.seed = seed}, {.max_shrink_runs = 0}).verdict() ==
          TestVerdict::fail);
  }
}

TEST_CASE("Shrinking finds the simplest value that fails") {
  const auto trace_of = [](const std::string& types, const std::function<bool(const Word&)>& is_bad) {
    const auto spec = spec_of("type T = " + types + "\ninputs: x(T, T)\noutputs: ok no\ns -> s : x(_, _) / ok");
    return vconf::run_walks(refusing(is_bad), spec).results.back().trace.at(0).value_or("");
  };
  const auto first = [](const Word& words) { return std::stoll(words.at(1)); };
  const std::string all = "-9223372036854775807..9223372036854775807";
  CHECK(trace_of(all, [&](const Word& words) { return first(words) > 2147483647; }) == "x 2147483648 0");
  CHECK(trace_of(all, [&](const Word& words) { return first(words) < -300; }) == "x -301 0");
  CHECK(trace_of("10..99999", [&](const Word& words) { return first(words) > 500 && words[1] == words[2]; }) ==
        "x 501 501");
  CHECK(trace_of("text", [](const Word& words) { return words[1] != words[2]; }).size() == 5);
  CHECK(trace_of("{p, q, r, s, t}", [](const Word& words) { return words[2] >= "r"; }) == "x p r");
  CHECK(trace_of("bool", [](const Word& words) { return words[2] == "true"; }) == "x false true");
}

TEST_CASE("A dive keeps to values that leave a way deeper") {
  const auto spec = spec_of(R"(type Lock = 1..1000000
    var newest: 0..1000000 = 0
    inputs: take(Lock) give(Lock)
    outputs: ok no
    s -> s : take(lock) push held(newest) / ok  if lock > newest  do newest = lock
    s -> s : give(newest) pop held(older) / ok  do newest = older)");
  const auto report = vconf::run_walks(always("ok"), spec, {.count = 1, .depth = 40});
  CHECK(report);
  CHECK(report.coverage.depth >= 40);
}

TEST_CASE("A call that only else allows is no way deeper", "[long]") {
  const auto spec = spec_of(R"(var top: 0..999 = 0
    inputs: enter(0..999)
    outputs: ok no
    s -> s : enter(n) push level / ok  if n == top + 1  do top = n
    s -> s : else / no)");
  const Answering tiring{[top = 0](const std::string& input) mutable {
    if (input != fmt::format("enter {}", top + 1)) return "no";
    return ++top < 16 ? "ok" : "no";
  }};
  CHECK(vconf::run_walks(Answering(tiring), spec, {.count = 1}).verdict() == TestVerdict::fail);
}

TEST_CASE("The system may choose the values of its outputs, within the guard") {
  const auto spec = spec_of(R"(type Id = 0..999999
    var id: Id = 0
    inputs: open close(Id)
    outputs: opened(Id) ok
    s -> t : open
    t -> u : opened(n)  if n > 1000  do id = n
    u -> s : close(id) / ok)");
  const auto giving = [](const std::string& id) {
    return Answering{[id](const std::string& input) { return input == "open" ? id : "ok"; }};
  };
  Answering right = giving("opened 31415");
  CHECK(vconf::run_walks(right, spec).coverage.missed.empty());
  CHECK(inputs_sent(right) == std::set<std::string>{"open", "close 31415"});
  const auto text_of = [&](const std::string& id) { return fmt::format("{}", vconf::run_walks(giving(id), spec)); };
  CHECK_THAT(text_of("opened 1000"), mentions("among other values"));
  CHECK_THAT(text_of("opened 1000000"), mentions("it has 'opened(0..999999)'"));
  CHECK(vconf::run_walks(giving(""), spec).results.at(0).failure == vconf::FailureKind::missing_output);
}

TEST_CASE("A missed move is shown as it was written") {
  const auto spec = spec_of("inputs: x(0..99)\ns -> s : x(_)\ns -> t : x(n)  if n > 99");
  const auto report = vconf::run_walks(always(""), spec);
  REQUIRE(report.coverage.missed.size() == 1);
  CHECK(report.coverage.missed[0].letter == "x");
  CHECK(report.coverage.states_visited == 1);
  CHECK_THAT(fmt::format("{}", report), mentions("missed: s -> t : x(n)  if n > 99 (line 5)"));
}

TEST_CASE("A run that meets an error of the model names its line and a short way there") {
  const auto spec = spec_of("var count: 0..2 = 0\ninputs: up idle\ns -> s : idle\ns -> s : up  do count = count + 1");
  CHECK_THROWS_WITH(vconf::run_walks(always(""), spec),
                    mentions("spec:6: in the state s(count=2)") && Catch::Matchers::EndsWith("get there: up, up, up"));
  CHECK(vconf::run_tests(always(""), spec, {{{"short of it", steps("up idle up")}}}));
}

TEST_CASE("A number that shares a condition with a text is not taken for a word") {
  const auto spec = spec_of(R"(var flag: bool = true
    var count: 0..999999999 = 0
    inputs: say(text)
    outputs: is(text)
    s -> s : say(w) / is(if flag then w else w)  do count = if flag then 987654321 else 0)");
  CHECK(vconf::run_walks(Answering{[](const std::string& input) { return "is" + input.substr(3); }}, spec));
}

TEST_CASE("With data too, several systems give the report that one gives") {
  const auto text_of = [](std::size_t jobs) {
    const std::vector systems(jobs, store(StoreBug::takes_outer, 2));
    return fmt::format(
        "{}", vconf::run_walks(std::vector(systems), store_spec(), {.count = 6, .depth = 4}, {.keep_going = true}));
  };
  CHECK(text_of(3) == text_of(1));
}

}  // namespace data_runs_test
