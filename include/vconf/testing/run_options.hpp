#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "vconf/search/limits.hpp"

namespace vconf {

/// Part `index` of `count`, from 1. Tests are dealt out in turn, so the parts together run each test once.
struct Shard {
  std::size_t index = 1;
  std::size_t count = 1;
};

/// How far a run has come.
struct RunProgress {
  std::size_t planned = 0;
  std::size_t done = 0;
  std::size_t failed = 0;
  /// Letters sent and heard, those of shrinking among them.
  std::uint64_t steps = 0;
};

/// For run_tests() and run_walks().
struct RunOptions {
  Limits limits{};
  /// Whether silence is judged: it fails a test where the specification requires an output.
  bool quiescence = true;
  /// Whether to take the system's outputs before each input. Turn it off for a system that acts only inside receive(),
  /// so that a test can send an input where an output is allowed too.
  bool listen_first = true;
  /// Whether to go on after a test fails.
  bool keep_going = false;
  /// The most reruns to spend on shortening one failing trace.
  std::size_t max_shrink_runs = 1000;
  Shard shard{};
  /// Whether to send inputs while an output is due, where the specification allows them.
  bool eager = false;
  /// Whether a test that passes keeps its trace and transcript too.
  bool keep_traces = false;
  /// Called after each test and about ten times a second, by one thread at a time.
  std::function<void(const RunProgress&)> on_progress{};
};

/// For run_walks(), which draws each step from what the specification allows after the system's answers.
struct RunWalkOptions {
  /// With a deterministic system, the same seed gives the same walks.
  std::uint64_t seed = 1;
  std::size_t count = 20;
  /// Calls and their returns are tested inside up to this many others.
  std::size_t depth = 16;
  /// Steps in each walk, before its last outputs are collected.
  std::size_t length = 100;
  /// Whether a walk may go beyond `length`, and restart the system, to reach its transitions and its depth. Unless this
  /// is set, it may if `length` is left as it is.
  std::optional<bool> stretch{};
};

}  // namespace vconf
