#pragma once

// Makes a failure as small as it can be while it stays the same fault, and finds out whether it always repeats.

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/rules/evaluation_error.hpp"
#include "vconf/testing/detail/run/cutter.hpp"
#include "vconf/testing/detail/run/dialogue.hpp"
#include "vconf/testing/detail/run/scripts.hpp"

namespace vconf::detail::runner {

class Shrinker {
 public:
  /// `best` is improved in place, so it is a real failure even if a limit interrupts.
  Shrinker(const Setting& setting, Trial& best) : setting_(&setting), best_(&best), steps_(steps_of(best)) {}

  /// Whether the fault shows when the best trace so far is run again.
  bool repeats() { return is_same_fault(spec(), *best_, rerun(steps_.ids)); }

  void shrink() {
    const auto improves = [this](const Array<Id>& steps) { return try_steps(steps); };
    Cutter cutter(steps_, improves, setting_->options->max_shrink_runs);
    const auto try_word = [&](const Array<Id>& steps) { return cutter.try_word(steps); };
    // Each silence costs a wait in every rerun.
    cutter.try_without([this](std::size_t at) { return steps_.ids[at] == quiet_step; });
    cutter.cut_coarsely();
    do {
      cutter.cut_finely();
    } while (spec().simplify_values(steps_.ids, try_word));
  }

 private:
  [[nodiscard]] Specification& spec() const { return *setting_->spec; }

  bool try_steps(const Array<Id>& steps) {
    const auto may_be_cause = [this](Id step) {
      return step != quiet_step && spec().family_of(step) == spec().family_of(best_->cause);
    };
    const bool needs_cause = best_->cause != none && !best_->may_be_banner;
    if (needs_cause && std::none_of(steps.begin(), steps.end(), may_be_cause)) return false;
    Trial trial = rerun(steps);
    if (!is_same_fault(spec(), *best_, trial)) return false;
    NestedSteps taken = steps_of(trial);
    if (taken.size() > steps.size()) return false;
    *best_ = std::move(trial);
    steps_ = std::move(taken);
    return true;
  }

  /// It waits out a silence, and ends the system's input, only if the fault may need that.
  [[nodiscard]] Trial rerun(const Array<Id>& steps) const {
    const auto script = [&](Dialogue& dialogue) {
      for (const Id step : steps) imitate(dialogue, step);
      for (std::size_t heard = 0; heard < Dialogue::most_outputs_in_a_row; ++heard) {
        if ((best_->was_due && !dialogue.allows_output()) || dialogue.listen() == quiet_step) break;
      }
      if (best_->is_at_end) dialogue.finish();
    };
    try {
      return Dialogue::hold(*setting_, script);
    } catch (const EvaluationError&) {
      // The failure at hand is not to be lost to an error of the model that only a changed trace meets.
      return {};
    }
  }

  /// The steps at which the tester chose what to do. One that listens before every input does the same whichever
  /// outputs a trace lists, and every rerun listens at its end.
  [[nodiscard]] NestedSteps steps_of(const Trial& trial) const {
    std::span<const Id> trace = trial.legal_part();
    const auto is_implied = [&](Id step) { return !spec().is_input(step) && (step != quiet_step || trial.is_at_end); };
    while (!trace.empty() && is_implied(trace.back())) trace = trace.first(trace.size() - 1);
    return {trace, [this](Id step) { return step == quiet_step ? LetterKind::internal : spec().kind_of(step); },
            [&](Id step) { return setting_->may_interrupt() || step == quiet_step || spec().is_input(step); }};
  }

  const Setting* setting_;
  Trial* best_;
  NestedSteps steps_;
};

}  // namespace vconf::detail::runner
