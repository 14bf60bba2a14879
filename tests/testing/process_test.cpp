#include "vconf/testing/detail/process/process.hpp"

#include <chrono>
#include <csignal>
#include <string>

#include "support/catch.hpp"

using vconf::detail::run_process;

TEST_CASE("A process gets more input than a pipe holds while its output is drained") {
  const std::string text(1'000'000, 'x');
  const auto result = run_process({"cat"}, text);
  CHECK(result.ending.is_success());
  CHECK((result.output == text));
}

TEST_CASE("The arguments of a process meet no shell") {
  CHECK(run_process({"printf", "%s", "$HOME; *"}, "").output == "$HOME; *");
}

TEST_CASE("A process that reads nothing raises no SIGPIPE, and its status and standard error are kept") {
  const auto result = run_process({"sh", "-c", "exec 0<&-; echo why >&2; exit 4"}, std::string(1'000'000, 'x'));
  CHECK(result.ending.text() == "exited with status 4");
  CHECK(result.errors == "why\n");
}

TEST_CASE("A signal that ends a process is told from an exit status") {
  const auto result = run_process({"sh", "-c", "kill -TERM $$"}, "");
  CHECK(result.ending.by_signal);
  CHECK(result.ending.code == SIGTERM);
}

TEST_CASE("A missing program is an error that names it") {
  CHECK_THROWS_WITH(run_process({"./no-such-program"}, ""), support::mentions("cannot start './no-such-program'"));
  CHECK_THROWS_AS(run_process({}, ""), vconf::detail::StartError);
}

TEST_CASE("A deadline ends a process that would run on") {
  const vconf::Limits limits{.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(30)};
  CHECK_THROWS_AS(run_process({"sleep", "1000"}, "", limits), vconf::LimitReached);
}
