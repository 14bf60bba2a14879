#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/testing/detail/run/dialogue.hpp"
#include "vconf/testing/detail/run/scripts.hpp"

namespace vconf::detail {

/// Shortens a failing trial by delta debugging: it reruns the trace with a stretch cut out, long stretches first, and
/// keeps a shorter trace that fails in the same way. A call and its matching return are always cut together.
class Shrinker {
 public:
  /// `best` is improved in place, so it is a real failure even if a limit interrupts.
  Shrinker(Dialogue& dialogue, Trial& best) : dialogue_(&dialogue), best_(&best) { match_calls(); }

  void shrink() {
    for (std::size_t before = 0; before != best_->trace.size();) {
      before = best_->trace.size();
      for (std::size_t size = best_->legal_length; size > 0;) {
        cut_stretches_of(size);
        size = size > short_stretch ? std::max(size / 2, short_stretch) : size - 1;
      }
    }
  }

 private:
  /// Stretches up to this long are tried at every offset.
  static constexpr std::size_t short_stretch = 4;

  void cut_stretches_of(std::size_t size) {
    for (std::size_t start = 0; start < best_->legal_length && tried_.size() < dialogue_->options().max_shrink_runs;) {
      if (!improves(without(start, start + size))) start += size > short_stretch ? size : 1;
    }
  }

  [[nodiscard]] Array<Id> without(std::size_t first, std::size_t last) const {
    const auto is_cut = [&](std::size_t at) { return at >= first && at < last; };
    Array<Id> steps;
    for (std::size_t at = 0; at < best_->legal_length; ++at) {
      if (!is_cut(at) && !is_cut(partners_[at])) steps.push_back(best_->trace[at]);
    }
    return steps;
  }

  bool improves(const Array<Id>& steps) {
    if (!is_new(steps)) return false;
    Trial trial = dialogue_->hold([&] { imitate(*dialogue_, steps); });
    if (trial.failure != best_->failure || trial.trace.size() >= best_->trace.size()) return false;
    *best_ = std::move(trial);
    match_calls();
    return true;
  }

  /// A tester that listens before every input does the same whichever outputs a trace lists.
  bool is_new(const Array<Id>& steps) {
    Array<Id> moves;
    for (const Id step : steps) {
      if (dialogue_->is_input(step) || step == dialogue_->delta() || !dialogue_->options().listen_first)
        moves.push_back(step);
    }
    const Id known = tried_.size();
    return tried_.intern(moves) == known;
  }

  void match_calls() {
    partners_.clear();
    Array<std::size_t> pending;
    for (std::size_t at = 0; at < best_->legal_length; ++at) {
      partners_.push_back(at);
      const LetterKind kind = dialogue_->kind_of(best_->trace[at]);
      if (kind == LetterKind::call) pending.push_back(at);
      if (kind != LetterKind::return_ || pending.empty()) continue;
      std::swap(partners_[at], partners_[pending.back()]);
      pending.pop_back();
    }
  }

  Dialogue* dialogue_;
  Trial* best_;
  /// The place of each step's matching call or return, or else its own.
  Array<std::size_t> partners_;
  SequenceTable<Id> tried_;
};

}  // namespace vconf::detail
