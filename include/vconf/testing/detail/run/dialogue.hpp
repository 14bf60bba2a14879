#pragma once

// The moves that a tester can make against a system, each judged by the specification.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <exception>
#include <span>
#include <string>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/run/crossings.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/detail/run/trial.hpp"
#include "vconf/testing/run_options.hpp"

namespace vconf::detail::runner {

/// What the dialogues of one test share.
struct Setting {
  Specification* spec;
  Port* port;
  const RunOptions* options;
  Guard* guard;
  /// Whether it is the last test of the run.
  bool is_last;

  /// Whether the tester may send an input without first waiting for an output that is due.
  [[nodiscard]] bool may_interrupt() const { return options->eager || !options->listen_first; }
};

/// One trial, from a reset. A move that finds a fault throws SystemFailure, which ends it.
class Dialogue {
 public:
  static constexpr std::size_t most_outputs_in_a_row = 1000;

  /// Resets the system and lets `script` make its moves.
  static Trial hold(const Setting& setting, FunctionRef<void, Dialogue&> script) {
    Dialogue dialogue(setting);
    try {
      dialogue.check_for_error();
      setting.port->reset();
      script(dialogue);
    } catch (const SystemFailure& failure) {
      dialogue.note(failure);
    } catch (const BeyondJudging&) {
      dialogue.note_open_input();
    }
    if (!dialogue.trial_.failure && setting.options->keep_traces) {
      dialogue.trial_.transcript = setting.port->transcript();
    }
    dialogue.trial_.word = dialogue.crossings_.word();
    return std::move(dialogue.trial_);
  }

  [[nodiscard]] const RunOptions& options() const { return *setting_.options; }
  [[nodiscard]] Specification& spec() const { return *setting_.spec; }
  Positions& positions() { return positions_; }
  [[nodiscard]] Id position() const { return crossings_.position(); }
  [[nodiscard]] std::size_t depth() const { return positions_.depth(position()); }
  [[nodiscard]] std::span<const Id> trace() const { return trial_.trace; }
  [[nodiscard]] std::size_t length() const { return trial_.trace.size(); }

  [[nodiscard]] bool is_input(Id step) const { return spec().is_input(step); }

  /// What a message calls a step.
  [[nodiscard]] std::string text_of(Id step) const {
    constexpr std::size_t longest = 200;
    if (step == quiet_step) return "silence";
    const std::string text = spec().text_of(step);
    return '\'' + (text.size() > longest ? text.substr(0, longest) + "..." : text) + "'";
  }

  [[nodiscard]] bool has_left_spec() const { return has_left_spec_; }
  /// Whether the system may have seen the steps in another order than the trace has.
  [[nodiscard]] bool is_order_in_doubt() const { return crossings_.has_crossed() || has_ignored_silence_; }
  [[nodiscard]] bool may_interrupt() const { return setting_.may_interrupt(); }

  [[nodiscard]] bool allows_output() const { return !has_left_spec_ && crossings_.may_speak(); }
  [[nodiscard]] bool owes_output() const { return !has_left_spec_ && crossings_.must_speak(); }

  bool allows(Id step) {
    if (has_left_spec_) return false;
    return is_input(step) ? crossings_.allows_input(step) : positions_.after(position(), step) != none;
  }

  /// Inputs that are allowed now, whatever the order so far was. It lasts until the next call.
  std::span<const Id> inputs() {
    // Orders that never meet again double with each crossing, so at some point the tester stops adding to them.
    constexpr std::size_t most_orders = 32;
    if (has_left_spec_ || crossings_.current_count() > most_orders) return {};
    positions_.list_choices(position(), choices_);
    Array<Id>& all = choices_.inputs;
    if (crossings_.current_count() == 1) return all;
    return {all.begin(), std::remove_if(all.begin(), all.end(), [this](Id input) { return !allows(input); })};
  }

  /// For the rest of this trial, an output that leaves the specification is no fault by itself.
  void tolerate_outputs() { tolerates_outputs_ = true; }
  /// This trial has no particular end, so it passes if it has to stop where all is well.
  void allow_early_end() { may_end_early_ = true; }

  void give_up(std::string reason) {
    trial_.verdict = TestVerdict::inconclusive;
    trial_.reason = std::move(reason);
  }

  void send(Id input) {
    const bool is_drained = setting_.port->has_delays() ? setting_.port->is_idle() : is_drained_;
    has_left_spec_ = has_left_spec_ || !crossings_.send(input, options().listen_first && !is_drained);
    record(input);
    trial_.has_sent = true;
    last_input_ = input;
    is_drained_ = false;
    try {
      setting_.port->send(input);
    } catch (const SystemFailure&) {
      // An output that was on its way may show that the input came where it is left open.
      for (std::size_t heard = 0; crossings_.has_lagging() && heard < most_outputs_in_a_row; ++heard) {
        if (judge(receive(WaitMode::not_at_all)) == none) break;
      }
      throw;
    }
  }

  /// Waits for an output, and gives it or `quiet_step`.
  Id listen() {
    const bool is_required = requires_output();
    const Id output = judge(receive(is_required ? WaitMode::for_output : WaitMode::for_silence));
    if (output != none) return output;
    if (trial_.trace.empty() || trial_.trace.back() != quiet_step) trial_.trace.push_back(quiet_step);
    if (is_required) throw SystemFailure(FailureKind::missing_output, "gave no output");
    if (has_left_spec_) return quiet_step;
    trial_.legal_length = length();
    if (may_be_starting()) {
      has_ignored_silence_ = has_ignored_silence_ || allows_output();
    } else if (options().quiescence) {
      crossings_.hear_silence();
    }
    return quiet_step;
  }

  /// Takes an output that comes before the next input, or gives `none`.
  Id listen_before_input() {
    const bool may_come = allows_output() || has_left_spec_;
    if (may_come && may_interrupt()) return none;
    if (requires_output()) return listen();
    if (setting_.port->is_idle()) return none;
    return judge(receive(may_come ? WaitMode::for_silence : WaitMode::not_at_all));
  }

  /// Judges what the system says until it is silent. A specification may let it talk for ever, hence the bound.
  void hear_out() {
    for (std::size_t heard = 0; heard < most_outputs_in_a_row && listen() != quiet_step;) ++heard;
  }

  /// Ends the system's input.
  void finish() {
    trial_.is_at_end = true;
    trial_.remarks = setting_.port->finish(setting_.is_last);
  }

 private:
  struct BeyondJudging : std::exception {};

  explicit Dialogue(const Setting& setting)
      : setting_(setting), positions_(*setting.spec, *setting.guard), crossings_(positions_) {}

  [[nodiscard]] bool requires_output() const { return options().quiescence && owes_output(); }

  /// Until a system has shown a sign of life, its silence says nothing.
  [[nodiscard]] bool may_be_starting() const {
    return !trial_.has_sent && !trial_.has_heard && setting_.port->has_delays() && !setting_.port->is_idle();
  }

  Id receive(WaitMode wait) {
    // A real system takes far longer over a step than a search does.
    constexpr std::size_t work_of_a_step = 64;
    setting_.guard->tick(work_of_a_step);
    try {
      const Id output = setting_.port->receive(wait);
      is_drained_ = output == none;
      return output;
    } catch (const SystemFailure& failure) {
      if (failure.failure() == FailureKind::exit && !requires_output() && inputs().empty()) return none;
      throw;
    }
  }

  /// Gives back its argument, which may be `none`.
  Id judge(Id output) {
    if (output == none) return none;
    const bool is_first = !std::exchange(trial_.has_heard, true);
    const Role role = spec().role_of(output);
    if (role == Role::output) {
      const bool fits = !has_left_spec_ && crossings_.hear(output, unread_inputs());
      if (fits || tolerates_outputs_) {
        has_left_spec_ = !fits;
        record(output);
        if (crossings_.is_open()) throw BeyondJudging();
        return output;
      }
    }
    trial_.trace.push_back(trial_.output = output);
    if (role == Role::output) throw SystemFailure(FailureKind::wrong_output, "gave " + text_of(output));
    trial_.may_be_banner = is_first && setting_.port->has_delays();
    throw SystemFailure(FailureKind::unknown_output,
                        fmt::format("gave {}, which is {} of the specification{}", text_of(output),
                                    role == Role::input ? "an input, not an output," : "no output",
                                    role == Role::stranger ? spec().remark_on(output) : ""));
  }

  /// Asking may cost a system call, so it waits until there is a choice of orders.
  std::size_t unread_inputs() { return crossings_.has_lagging() ? setting_.port->unread_inputs() : 0; }

  /// Throws if the steps so far have taken a move that is an error of the model.
  void check_for_error() {
    positions_.for_each(position(), [this](Id state, Id /*stack*/) {
      if (spec().is_error(state)) spec().throw_error(state, crossings_.word(), *setting_.guard);
    });
  }

  void record(Id letter) {
    setting_.guard->tick();
    ++setting_.guard->progress().items;
    trial_.trace.push_back(letter);
    if (!has_left_spec_) trial_.legal_length = length();
    check_for_error();
  }

  void note(const SystemFailure& failure) {
    trial_.fail(failure, *setting_.port);
    trial_.was_due = !trial_.is_at_end && allows_output();
    // What comes unasked from a system with delays may be due to any earlier input.
    if (trial_.was_due || (!trial_.is_at_end && !setting_.port->has_delays())) trial_.cause = last_input_;
    if (has_left_spec_) return;
    crossings_.for_each([this](Id position) {
      positions_.list_choices(position, choices_);
      trial_.allowed.append(choices_.outputs);
    });
    trial_.allowed.sort_and_deduplicate();
    trial_.may_allow_more = spec().may_stand_for_more(trial_.allowed);
    if (crossings_.may_rest()) trial_.allowed.push_back(quiet_step);
  }

  void note_open_input() {
    if (may_end_early_ && crossings_.has_fitted()) return;
    give_up(fmt::format("{} may have left the system before it read an input, which the specification then leaves open",
                        text_of(trial_.trace.back())));
  }

  Setting setting_;
  Positions positions_;
  Crossings crossings_;
  Choices choices_;
  Trial trial_;
  Id last_input_ = none;
  /// Whether the system has been silent since its last input.
  bool is_drained_ = false;
  bool has_left_spec_ = false;
  bool has_ignored_silence_ = false;
  bool tolerates_outputs_ = false;
  bool may_end_early_ = false;
};

}  // namespace vconf::detail::runner
