#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "vconf/search/limits.hpp"
#include "vconf/search/witness.hpp"

namespace vconf {

enum class Outcome : std::uint8_t { unknown, holds, fails };

/// The answer to a check.
template <Label Letter = std::string>
struct Verdict {
  Outcome outcome = Outcome::unknown;
  /// Present exactly when the check fails.
  std::optional<Witness<Letter>> witness{};
  /// Present exactly when the outcome is unknown.
  std::optional<Limit> limit{};
  /// What the search took, or how far it came.
  Progress progress{};

  /// True only if the check holds: an unknown outcome is false.
  explicit operator bool() const { return outcome == Outcome::holds; }
};

/// For every check.
struct CheckOptions {
  Limits limits{};
  /// Whether quick proofs and simulations take turns with the exact search. The outcome and the length of the witness
  /// are the same either way.
  bool shortcuts = true;
  /// A conformance check replays its witness to give the models' runs only if it has at most this many letters.
  std::size_t max_replay_length = 100'000;
};

}  // namespace vconf
