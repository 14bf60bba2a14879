#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "vconf/io/read_lazy_model.hpp"
#include "vconf/search/accepts.hpp"
#include "vconf/testing/monitor.hpp"

TEST_CASE("A stored version 2 model opens and keeps its meaning") {
  const std::string path = support::source_path("tests/data/models/version2.vpa");
  // Each input, with the only outputs that may follow it.
  const std::vector<std::pair<std::string, vconf::Word<>>> dialogue{
      {"drop", {"is -1"}},
      {"ask me", {"by a.guest red"}},
      {"add 2", {"number -3", "number -4", "ok"}},
      {"paint dark-blue true", {"error"}},
      {"set 1", {"ok"}},
      {"add 0", {"number 0", "number 9", "ok"}},
      {"add 2", {"number -3", "number -9", "ok"}},
      {"paint dark-blue true", {"ok"}},
      {"paint dark-blue true", {"ok"}},
      {"set 2", {"error"}},
      {"sleep", {"woke"}},
      {"set -1", {"ok"}},
      {"open ann 2", {"ok"}},
      {"ask me", {"by ann dark-blue"}},
      {"open ann 2", {"ok"}},
      {"close any", {"ok"}},
      {"open ann 1", {"error"}},
      {"close ann", {"error"}},
      {"add 1", {"is 3"}},
      {"add 1", {"error"}},
      {"close ann", {"ok"}},
      {"ask me", {"by a.guest dark-blue"}},
      {"open any 0", {"ok"}},
      {"drop", {"ok"}},
      {"open ann 1", {"ok"}},
      {"wipe", {"ok"}},
      {"drop", {"is -1"}},
  };
  const vconf::ReadOptions few_names{.definitions = {{"Name", R"({"a.guest", ann, any})"}}};
  vconf::Monitor lazy(vconf::read_lazy_model(path));
  const vconf::LazyModel finite = vconf::read_lazy_model(path, few_names);
  vconf::Word<> word;
  for (const auto& [input, outputs] : dialogue) {
    CAPTURE(word, input);
    REQUIRE(lazy.observe(input));
    word.push_back(input);
    for (const std::string& output : outputs) {
      REQUIRE(lazy.allowed() == vconf::Word<>{output});
      REQUIRE(lazy.observe(output));
      word.push_back(output);
    }
  }
  CHECK(finite.kind() == vconf::ModelKind::iovpts);
  CHECK(finite.alphabet().size() == 252);
  CHECK(vconf::accepts(finite, word));
  word.back() = "ok";
  CHECK_FALSE(vconf::accepts(finite, word));
}
