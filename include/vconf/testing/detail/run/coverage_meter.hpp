#pragma once

// Gathers the written moves that some words went through, and from which depths.

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "vconf/detail/pair_table.hpp"
#include "vconf/testing/detail/run/run_forest.hpp"

namespace vconf::detail::runner {

class CoverageMeter {
 public:
  /// Needs a word that the specification can read.
  void add(Specification& spec, std::span<const Id> word, Guard& guard) {
    RunForest forest(spec, guard);
    for (const Id letter : word) forest.read(letter);
    forest.for_each_move([this](Id number, Id before, Id after) {
      depth_ = std::max<std::size_t>(depth_, after);
      if (number != none) taken_.intern(before, number);
    });
  }

  void add(const CoverageMeter& other) {
    depth_ = std::max(depth_, other.depth_);
    for (Id at = 0; at < other.taken_.size(); ++at) taken_.intern(other.taken_[at].first, other.taken_[at].second);
  }

  [[nodiscard]] std::size_t depth() const { return depth_; }

  /// By the number of the move.
  [[nodiscard]] std::vector<bool> taken(Id move_count) const {
    std::vector<bool> is_taken(move_count);
    for (Id at = 0; at < taken_.size(); ++at) is_taken[taken_[at].second] = true;
    return is_taken;
  }

  /// How many moves were taken from each depth.
  [[nodiscard]] std::vector<std::size_t> by_depth() const {
    std::vector<std::size_t> counts(depth_ + 1);
    for (Id at = 0; at < taken_.size(); ++at) ++counts[std::min<std::size_t>(taken_[at].first, depth_)];
    return counts;
  }

 private:
  /// Pairs of a depth and a move.
  PairTable taken_;
  std::size_t depth_ = 0;
};

}  // namespace vconf::detail::runner
