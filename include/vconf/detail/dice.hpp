#pragma once

#include <cstddef>
#include <cstdint>

#include "vconf/detail/hash.hpp"

namespace vconf::detail {

/// Seeded random numbers that are the same on every platform, which those of <random> are not.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(mix(seed + 1)) {}

  /// Needs a bound above 0.
  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(mix(++state_) % bound); }

 private:
  std::uint64_t state_;
};

}  // namespace vconf::detail
