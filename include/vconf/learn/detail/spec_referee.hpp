#pragma once

#include <fmt/format.h>

#include <functional>
#include <optional>
#include <string>
#include <utility>

#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/learn/detail/referee.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/testing/detail/run/specification.hpp"
#include "vconf/testing/system_under_test.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace vconf::detail::learner {

/// Judges each prefix of a trace as check_conformance() does a word. It allows the inputs that the specification does.
/// Once an output has left the specification, only a desirable word can be a fault, so it allows those that go on one.
class SpecReferee final : public Referee {
 public:
  struct Letters {
    /// The inputs come first.
    Id inputs;
    /// The specification shows silence as the letter after these.
    Kinds kinds;
    Outputs outputs;
    std::function<std::string(Id)> text_of;
  };

  /// The specification of `faults` must be one with quiescence.
  SpecReferee(const FaultModel& faults, Letters letters, bool judges_silence)
      : letters_(std::move(letters)),
        delta_(static_cast<Id>(letters_.kinds.size())),
        judges_silence_(judges_silence && !faults.desirable),
        spec_(tracker_of(faults.spec)) {
    if (faults.desirable) desirable_.emplace(tracker_of(*faults.desirable));
    if (faults.forbidden) forbidden_.emplace(tracker_of(*faults.forbidden));
  }

  void reset() override {
    spec_.reset();
    if (desirable_) desirable_->reset();
    if (forbidden_) forbidden_->reset();
    judge_forbidden();
  }

  void take_input(Id input) override { take(input); }

  void take_output(Id output) override {
    const bool is_input = output < letters_.inputs;
    const Id letter = is_input || output >= delta_ ? none : output;
    if (is_input || (!desirable_ && !spec_.can_take(letter))) {
      const std::string gave = fmt::format("gave '{}'", letters_.text_of(output));
      if (letter != none && letters_.outputs[letter]) throw SystemFailure(FailureKind::wrong_output, gave);
      throw SystemFailure(FailureKind::unknown_output,
                          fmt::format("{}, which is {} of the specification", gave,
                                      is_input ? "an input, not an output," : "no output"));
    }
    take(letter);
  }

  void take_silence() override {
    if (judges_silence_ && requires_output()) throw SystemFailure(FailureKind::missing_output, "gave no output");
  }

  bool allows(Id input) override {
    return spec_.is_lost() ? desirable_ && desirable_->can_take(input) : spec_.can_take(input);
  }

  bool requires_output() override { return !spec_.is_lost() && !spec_.can_take(delta_) && may_speak(); }

  bool is_over() override {
    for (Id input = 0; input < letters_.inputs; ++input) {
      if (allows(input)) return false;
    }
    return !requires_output();
  }

  Ids allowed_answers() override {
    Ids answers;
    for (const Id letter : spec_.allowed()) {
      if (letter >= letters_.inputs) answers.push_back(letter == delta_ ? runner::quiet_step : letter);
    }
    return answers;
  }

 private:
  [[nodiscard]] Tracker tracker_of(const Operand& operand) const {
    Kinds kinds = letters_.kinds;
    kinds.push_back(LetterKind::internal);
    return {operand.open(), std::move(kinds), Tracker::stream_budget};
  }

  bool may_speak() { return !allowed_answers().empty(); }

  void take(Id letter) {
    if (desirable_) desirable_->take_or_get_lost(letter);
    if (desirable_ && desirable_->accepts() && !spec_.can_take(letter)) {
      throw FaultyWord(FailureKind::wrong_output, "went through a desirable word that the specification lacks");
    }
    spec_.take_or_get_lost(letter);
    if (forbidden_) forbidden_->take_or_get_lost(letter);
    judge_forbidden();
  }

  void judge_forbidden() const {
    if (!forbidden_ || !forbidden_->accepts() || spec_.is_lost()) return;
    throw FaultyWord(FailureKind::forbidden_word, "went through all of a word that must never happen");
  }

  Letters letters_;
  Id delta_;
  bool judges_silence_;
  Tracker spec_;
  std::optional<Tracker> desirable_, forbidden_;
};

}  // namespace vconf::detail::learner
