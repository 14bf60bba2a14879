#include "vconf/testing/child_system.hpp"

#include <chrono>
#include <csignal>
#include <string>
#include <string_view>
#include <vector>

#include "support/catch.hpp"

namespace {

/// One answer a line, and time enough for any machine.
vconf::ChildOptions patient_lines() { return {.response_timeout = std::chrono::minutes(1), .lines = 1}; }

class IgnoredChildren {
 public:
  IgnoredChildren() = default;
  IgnoredChildren(const IgnoredChildren&) = delete;
  IgnoredChildren(IgnoredChildren&&) = delete;
  IgnoredChildren& operator=(const IgnoredChildren&) = delete;
  IgnoredChildren& operator=(IgnoredChildren&&) = delete;
  ~IgnoredChildren() { static_cast<void>(std::signal(SIGCHLD, before_)); }

 private:
  void (*before_)(int) = std::signal(SIGCHLD, SIG_IGN);
};

}  // namespace

TEST_CASE("A child's lines go through send and hear, and its transcript has both forms") {
  vconf::ChildOptions options = patient_lines();
  options.send = [](const std::string& input) { return "<" + input + ">"; };
  options.hear = [](std::string_view line) { return std::string(line.substr(1)); };
  vconf::ChildSystem cat({"cat"}, options);
  cat.reset();
  cat.send("a");
  CHECK_FALSE(cat.is_idle());
  CHECK(cat.receive(vconf::WaitMode::not_at_all) == "a>");
  CHECK(cat.is_idle());
  const std::vector<vconf::RawLine> expected{{vconf::LineKind::sent, "<a>", "a"},
                                             {vconf::LineKind::heard, "<a>", "a>"}};
  CHECK((cat.transcript() == expected));
  CHECK_THROWS_WITH(cat.send("a\nb"), support::mentions("line break"));
}

TEST_CASE("A child is restarted once between tests, whether the last was finished or cut short") {
  vconf::ChildOptions options = patient_lines();
  options.restart = {"again"};
  vconf::ChildSystem counter({"sh", "-c", "n=0; while read -r x; do n=$((n + 1)); echo $n; done"}, options);
  const auto ask = [&] {
    counter.send("next");
    return counter.receive(vconf::WaitMode::for_output).value_or("");
  };
  counter.reset();
  CHECK(ask() == "1");
  counter.finish(false);
  counter.reset();
  CHECK(ask() == "3");
  counter.send("unheard");
  counter.reset();
  CHECK(ask() == "6");
  counter.finish(false);
  counter.finish(true);
  counter.reset();
  CHECK(ask() == "1");
}

TEST_CASE("A host that ignores SIGCHLD is told that a child's ending was not judged") {
  const IgnoredChildren ignored;
  vconf::ChildOptions options = patient_lines();
  vconf::ChildSystem unjudged({"true"}, options);
  unjudged.reset();
  CHECK_THAT(unjudged.finish(true).warning, support::mentions("SIGCHLD"));

  options.exit_status = 0;
  vconf::ChildSystem judged({"false"}, options);
  judged.reset();
  CHECK_THROWS_WITH(judged.finish(true), support::mentions("SIGCHLD"));
}
