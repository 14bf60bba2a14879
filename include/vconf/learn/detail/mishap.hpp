#pragma once

// What is found out about a system that has failed, or has contradicted itself, before that is reported.

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vconf/learn/detail/link.hpp"
#include "vconf/learn/detail/subject.hpp"
#include "vconf/testing/detail/run/cutter.hpp"

namespace vconf::detail::learner {

/// A run that failed.
struct Mishap {
  Mishap(Link& link, const SystemFailure& failure)
      : kind(failure.failure()),
        reason(std::string("the system ") + failure.what()),
        trace(link.trace()),
        inputs(link.inputs()),
        allowed(link.referee().allowed_answers()),
        is_word(dynamic_cast<const FaultyWord*>(&failure) != nullptr),
        is_at_shutdown(link.has_shut_down()),
        diagnostics(link.port().diagnostics()),
        transcript(link.port().transcript()) {}

  FailureKind kind;
  std::string reason;
  Ids trace, inputs, allowed;
  bool is_word, is_at_shutdown;
  std::string diagnostics;
  std::vector<RawLine> transcript;
};

/// Shortens a failing run while it fails in the same way, and finds out whether it always does.
class MishapShrinker {
 public:
  /// The link must outlive it.
  MishapShrinker(Link& link, Mishap first) : link_(&link), best_(std::move(first)) {}

  /// A real failure, even if shrink() was interrupted.
  [[nodiscard]] const Mishap& best() const { return best_; }
  [[nodiscard]] bool is_flaky() const { return is_flaky_; }

  /// Throws OutOfBudget or LimitReached.
  void shrink(const Kinds& kinds, std::size_t max_runs) {
    constexpr std::size_t reruns = 3;
    if (max_runs == 0) return;
    Ids word = best_.inputs;
    for (std::size_t misses = 0; !still_fails(word);) {
      is_flaky_ = true;
      if (++misses == reruns) return;
    }
    runner::cut_word(
        word, [&](Id input) { return kinds[input]; }, [this](Ids& shorter) { return still_fails(shorter); }, max_runs);
    if (!is_flaky_ && best_.kind != FailureKind::hang) is_flaky_ = !still_fails(word);
  }

 private:
  /// It leaves out the inputs that are not allowed, and cuts the word down to those that it sent.
  bool still_fails(Ids& word) {
    try {
      link_->exchange(none);
      for (const Id input : word) {
        if (link_->referee().allows(input)) link_->exchange(input);
      }
      link_->finish(best_.is_at_shutdown);
    } catch (const SystemFailure& failure) {
      if (failure.failure() != best_.kind) return false;
      best_ = Mishap(*link_, failure);
      word = best_.inputs;
      return true;
    }
    return false;
  }

  Link* link_;
  Mishap best_;
  bool is_flaky_ = false;
};

/// How often a word with two answers was asked again, and how often each came.
struct Tally {
  std::size_t asked = 0;
  std::size_t first = 0;
  std::size_t second = 0;
};

/// It stops early if the budget is spent, a limit is reached or the system fails.
inline Tally ask_again(Subject& subject, const Contradiction& contradiction) {
  constexpr std::size_t times = 5;
  Tally tally;
  for (; tally.asked < times; ++tally.asked) {
    try {
      subject.replay(contradiction.node);
      ++tally.first;
    } catch (const Contradiction& again) {
      if (again.node == contradiction.node && again.answer == contradiction.answer) ++tally.second;
    } catch (const OutOfBudget&) {
      break;
    } catch (const Error&) {
      break;
    }
  }
  return tally;
}

}  // namespace vconf::detail::learner
