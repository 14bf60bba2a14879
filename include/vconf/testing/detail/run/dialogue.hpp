#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/run_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace vconf::detail {

/// One execution of one test, over a port's ids.
struct Trial {
  TestVerdict verdict = TestVerdict::pass;
  std::optional<FailureKind> failure;
  std::string reason;
  Array<Id> trace;
  /// How much of the trace the specification follows.
  std::size_t legal_length = 0;
  Array<Id> allowed;
  std::string diagnostics;

  [[nodiscard]] std::span<const Id> legal_part() const { return {trace.data(), legal_length}; }
};

/// The moves that a tester can make against a system, each judged by the specification. A move that finds a fault
/// throws SystemFailure, which ends the trial.
class Dialogue {
 public:
  /// `spec` shows quiescence as the last of `kinds`, which `outputs` lacks. The references must outlive the dialogue.
  Dialogue(MachinePtr spec, const Kinds& kinds, Outputs outputs, Port& port, const RunOptions& options, Guard& guard)
      : spec_(std::move(spec), kinds, Tracker::stream_budget),
        kinds_(kinds),
        is_output_(std::move(outputs)),
        port_(&port),
        options_(&options),
        guard_(&guard) {}

  /// Resets the system and lets `script` make its moves.
  template <std::invocable Script>
  Trial hold(Script script) {
    trial_ = {};
    has_left_spec_ = false;
    tolerates_outputs_ = false;
    spec_.reset();
    list_choices();
    try {
      port_->reset();
      script();
    } catch (const SystemFailure& failure) {
      trial_.verdict = TestVerdict::fail;
      trial_.failure = failure.failure();
      trial_.reason = std::string("the system ") + failure.what();
      trial_.allowed = outputs_;
      if (allows(delta())) trial_.allowed.push_back(delta());
      trial_.diagnostics = port_->diagnostics();
    }
    return std::move(trial_);
  }

  [[nodiscard]] const RunOptions& options() const { return *options_; }
  [[nodiscard]] Id delta() const { return static_cast<Id>(is_output_.size()); }
  [[nodiscard]] bool is_input(Id step) const { return step < delta() && !is_output_[step]; }
  [[nodiscard]] LetterKind kind_of(Id step) const { return kinds_[step]; }
  [[nodiscard]] std::string text_of(Id step) const { return port_->text_of(step); }

  [[nodiscard]] std::size_t length() const { return trial_.trace.size(); }
  [[nodiscard]] std::size_t depth() const { return spec_.depth(); }
  [[nodiscard]] bool has_left_spec() const { return has_left_spec_; }
  /// What the specification allows now.
  [[nodiscard]] bool allows(Id step) const { return std::ranges::binary_search(allowed_, step); }
  [[nodiscard]] std::span<const Id> inputs() const { return inputs_; }
  [[nodiscard]] bool allows_output() const { return !outputs_.empty(); }

  /// For the rest of this trial, an output that leaves the specification is no fault by itself.
  void tolerate_outputs() { tolerates_outputs_ = true; }

  void give_up(std::string reason) {
    trial_.verdict = TestVerdict::inconclusive;
    trial_.reason = std::move(reason);
  }

  void send(Id input) {
    follow(input);
    port_->send(input);
  }

  /// Waits for an output, and gives it or delta().
  Id listen() {
    const bool is_required = requires_output();
    const Id output = receive(is_required ? WaitMode::for_output : WaitMode::for_silence);
    if (output != none) return judge(output);
    if (trial_.trace.empty() || trial_.trace.back() != delta()) trial_.trace.push_back(delta());
    if (is_required) throw SystemFailure(FailureKind::missing_output, "gave no output");
    if (options_->quiescence && allows(delta())) {
      spec_.take(delta());
      list_choices();
    }
    if (!has_left_spec_) trial_.legal_length = length();
    return delta();
  }

  /// Takes an output that comes before the next input, or gives `none`. Sending while an output is on its way would
  /// record the two in the wrong order, and could blame the system for it.
  Id listen_before_input() {
    const bool may_come = allows_output() || has_left_spec_;
    if (may_come && !options_->listen_first) return none;
    if (requires_output()) return listen();
    const Id output = receive(may_come ? WaitMode::for_silence : WaitMode::not_at_all);
    return output == none ? none : judge(output);
  }

  /// Judges what the system says until it is silent. A specification may let it talk for ever, hence the bound.
  void hear_out() {
    for (std::size_t heard = 0; heard < most_outputs_in_a_row && listen() != delta();) ++heard;
  }

  static constexpr std::size_t most_outputs_in_a_row = 1000;

 private:
  /// A specification that can only move silently for ever allows neither, and looks like silence from outside.
  [[nodiscard]] bool requires_output() const { return options_->quiescence && allows_output() && !allows(delta()); }

  Id receive(WaitMode wait) {
    // A real system takes far longer over a step than a search does.
    constexpr std::size_t work_of_a_step = 64;
    guard_->tick(work_of_a_step);
    try {
      return port_->receive(wait);
    } catch (const SystemFailure& failure) {
      const bool may_end = inputs_.empty() && !requires_output();
      if (failure.failure() == FailureKind::exit && may_end) return none;
      throw;
    }
  }

  Id judge(Id output) {
    const bool is_known = output < delta() && is_output_[output];
    if (is_known && (allows(output) || tolerates_outputs_)) {
      follow(output);
      return output;
    }
    trial_.trace.push_back(output);
    if (is_known) throw SystemFailure(FailureKind::wrong_output, "gave " + text_of(output));
    throw SystemFailure(FailureKind::unknown_output,
                        fmt::format("gave {}, which is {} of the specification", text_of(output),
                                    is_input(output) ? "an input, not an output," : "no output"));
  }

  void follow(Id letter) {
    guard_->tick();
    ++guard_->progress().items;
    trial_.trace.push_back(letter);
    has_left_spec_ = has_left_spec_ || !spec_.take(letter);
    if (!has_left_spec_) trial_.legal_length = length();
    list_choices();
  }

  void list_choices() {
    allowed_.clear();
    if (!has_left_spec_) allowed_.append(spec_.allowed());
    inputs_.clear();
    outputs_.clear();
    for (const Id step : allowed_) {
      if (step != delta()) (is_output_[step] ? outputs_ : inputs_).push_back(step);
    }
  }

  Tracker spec_;
  Kinds kinds_;
  Outputs is_output_;
  Port* port_;
  const RunOptions* options_;
  Guard* guard_;
  Trial trial_;
  bool has_left_spec_ = false;
  bool tolerates_outputs_ = false;
  Array<Id> allowed_, inputs_, outputs_;
};

}  // namespace vconf::detail
