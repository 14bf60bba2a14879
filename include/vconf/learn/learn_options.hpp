#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "vconf/model/alphabet.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/search/limits.hpp"

namespace vconf {

/// An input and the outputs that it drew. Without an input it is a start of the system, and what that said unasked.
template <Label Letter = std::string>
struct Exchange {
  std::optional<Letter> input{};
  Word<Letter> outputs{};

  friend bool operator==(const Exchange&, const Exchange&) = default;
};

/// How far learning has come.
struct LearnProgress {
  /// The learner's own states. The model is reduced, and has states in which an output is due, so its count differs.
  std::size_t states = 0;
  /// The tests that the latest whole model has survived, their inputs, and the most calls pending in one of them.
  std::uint64_t tests = 0;
  std::uint64_t test_inputs = 0;
  std::size_t depth = 0;
  /// What really went to the system in this call. A restart counts as a start.
  std::uint64_t inputs_sent = 0;
  std::uint64_t starts = 0;

  [[nodiscard]] std::uint64_t spent() const { return inputs_sent + starts; }
};

/// For learn() and learn_and_check().
template <Label Letter = std::string>
struct LearnOptions {
  Limits limits{};
  /// The most to spend, at 1 for each input and each start. Tests go on until it is spent.
  std::optional<std::uint64_t> budget{};
  /// With a deterministic system, the same seed asks the same words.
  std::uint64_t seed = 1;
  /// Calls and their returns are tested inside up to this many others.
  std::size_t depth = 16;
  /// Without a budget, the run ends when a model has survived this many test inputs for each of the learner's
  /// transitions, and in any case as many as a hundred transitions would get.
  std::size_t patience = 100;
  /// Without a budget, the learner gives up when it has more states than this.
  std::size_t max_states = 1000;
  /// For learn_and_check() with every word desirable: whether silence is a fault where an output is required.
  bool quiescence = true;
  /// The most reruns to spend on shortening a failing trace.
  std::size_t max_shrink_runs = 1000;
  /// What `on_exchange` was told in earlier runs, in order. None of it is asked again.
  std::vector<Exchange<Letter>> earlier{};
  /// Called after each start and each input that really goes to the system.
  std::function<void(const Exchange<Letter>&)> on_exchange{};
  /// Called with each whole model, before it is tested. Setting it costs a reduction for each.
  std::function<void(const Iovpts<Letter>&, const LearnProgress&)> on_model{};
  /// Called when work starts, and about ten times a second from then on.
  std::function<void(const LearnProgress&)> on_progress{};
};

}  // namespace vconf
