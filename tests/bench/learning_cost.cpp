// What it costs to learn each of some models exactly: inputs sent plus starts, tests included, on several seeds.
//
//   vconf_learning_cost SEEDS MODEL...

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <exception>
#include <filesystem>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "support/player.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/io/read_model.hpp"
#include "vconf/learn/learn.hpp"

namespace {

constexpr std::uint64_t budget = 10'000'000;

/// What had been spent when a hypothesis first equalled the system, or all of the budget if none did.
std::uint64_t cost_until_exact(const vconf::Model<>& system, std::uint64_t seed) {
  vconf::StopSource source;
  std::optional<std::uint64_t> cost;
  const auto stop_if_exact = [&](const vconf::Iovpts<>& model, const vconf::LearnProgress& progress) {
    if (cost || !vconf::check_equivalence(model, system)) return;
    cost = progress.spent();
    source.request_stop();
  };
  vconf::learn(support::Player(system), system.alphabet(),
               {.limits = {.stop = source.get_token()}, .budget = budget, .seed = seed, .on_model = stop_if_exact});
  return cost.value_or(budget);
}

/// Processor time for each input of a run with the default options. The player's own share is counted too.
double microseconds_per_input(const vconf::Model<>& system) {
  support::Player player(system);
  const std::clock_t start = std::clock();
  const auto result = vconf::learn(player, system.alphabet());
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  return 1e6 * seconds / static_cast<double>(result.progress.inputs_sent);
}

void measure(const std::filesystem::path& file, std::uint64_t seeds) {
  const auto system = vconf::read_model(file);
  std::vector<std::uint64_t> costs;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) costs.push_back(cost_until_exact(system, seed));
  std::ranges::sort(costs);
  fmt::print("{} | median {} | from {} to {} | {:.1f} µs an input\n", file.stem().string(), costs[costs.size() / 2],
             costs.front(), costs.back(), microseconds_per_input(system));
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> arguments(argv + 1, argv + argc);
  const std::uint64_t seeds = arguments.size() < 2 ? 0 : std::stoull(arguments[0]);
  if (seeds == 0) throw std::invalid_argument("usage: vconf_learning_cost SEEDS MODEL...");
  for (const std::string& file : std::span(arguments).subspan(1)) measure(file, seeds);
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 2;
}
