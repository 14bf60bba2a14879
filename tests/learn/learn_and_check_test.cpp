#include "vconf/learn/learn_and_check.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/player.hpp"
#include "support/random_model.hpp"
#include "support/systems.hpp"

namespace {

/// Savepoints, of which one opened inside `bug` others is not restored.
struct ForgetfulStore {
  void reset() { *this = {bug}; }

  void send(const std::string& input) {
    said = "ok";
    if (input == "get") {
      said = "is " + value;
    } else if (input.starts_with("set")) {
      value = input.substr(4);
    } else if (input == "savepoint") {
      saved.push_back(value);
    } else if (saved.empty()) {
      said = "error";
    } else {
      if (input == "rollback" && saved.size() != bug + 1) value = saved.back();
      saved.pop_back();
    }
  }

  std::optional<std::string> receive() { return std::exchange(said, std::nullopt); }

  std::size_t bug = 0;
  std::string value = "0";
  std::vector<std::string> saved{};
  std::optional<std::string> said{};
};

}  // namespace

TEST_CASE("A bug at any one depth is found and shrunk") {
  const auto spec = support::savepoints_system(2);
  for (const std::uint64_t seed : support::seeds(51)) {
    const std::size_t bug = seed % 17;
    INFO("seed " << seed);
    const auto result = vconf::learn_and_check(ForgetfulStore{bug}, spec, {}, {}, {.seed = seed});
    REQUIRE(result.outcome == vconf::LearnOutcome::failed);
    REQUIRE(result.verdict.witness);
    CHECK(result.verdict.witness->length() <= 2 * (bug + 5));
    CHECK(result.failure->failure == vconf::FailureKind::wrong_output);
    CHECK_FALSE(result.failure->flaky);
  }
  const auto result = vconf::learn_and_check(ForgetfulStore{1000}, spec);
  CHECK(result.verdict.outcome == vconf::Outcome::holds);
  CHECK(vconf::check_equivalence(*result.model, spec));
}
