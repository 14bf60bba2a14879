#include "vconf/io/formatters.hpp"

#include <optional>
#include <string>

#include "support/catch.hpp"
#include "support/reference.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_tests.hpp"

namespace formatters_test {

struct AlwaysMilk {
  static void reset() {}
  static void send(const std::string& /*input*/) {}
  static std::optional<std::string> receive() { return "milk"; }
};

TEST_CASE("A report and a transition print alike through fmt::to_string and fmt::format") {
  const auto drinks = vconf::read_model(support::source_path("examples/models/drinks.vpa"));
  const auto report = vconf::run_walks(AlwaysMilk(), drinks);
  CHECK(fmt::to_string(report) == fmt::format("{}", report));
  CHECK(fmt::to_string(drinks.transitions().front()) == "s0 -> s0 : b push Z");
}

}  // namespace formatters_test
