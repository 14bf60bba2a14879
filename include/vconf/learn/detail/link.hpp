#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <optional>
#include <utility>

#include "vconf/learn/detail/referee.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/run/port.hpp"
#include "vconf/testing/detail/run/specification.hpp"

namespace vconf::detail::learner {

struct OutOfBudget : std::exception {};

/// The only way to the running system. It counts what is spent, and has the referee judge every letter.
class Link {
 public:
  /// The references must outlive it.
  Link(runner::Port& port, Referee& referee, Guard& guard, std::optional<std::uint64_t> budget)
      : port_(&port), referee_(&referee), guard_(&guard), budget_(budget) {}

  /// Told of each input, or `none` for a start, with its outputs.
  std::function<void(Id, IdSpan)> on_exchange;

  [[nodiscard]] runner::Port& port() const { return *port_; }
  [[nodiscard]] Referee& referee() const { return *referee_; }
  [[nodiscard]] std::uint64_t inputs_sent() const { return inputs_sent_; }
  [[nodiscard]] std::uint64_t starts() const { return starts_; }
  /// The inputs and outputs since the start, and the inputs alone.
  [[nodiscard]] const Ids& trace() const { return trace_; }
  [[nodiscard]] const Ids& inputs() const { return inputs_; }
  /// Whether finish() has ended the system for good.
  [[nodiscard]] bool has_shut_down() const { return has_shut_down_; }

  /// Throws OutOfBudget unless there is room for that many starts and inputs.
  void require_budget(std::size_t steps) const {
    if (budget_ && inputs_sent_ + starts_ + steps > *budget_) throw OutOfBudget();
  }

  /// Sends an input, or starts the system afresh for `none`, and gives the outputs until it falls silent. As many as
  /// are `expected` get a generous wait, so that a slow answer is not taken for a different one. Throws SystemFailure,
  /// OutOfBudget or LimitReached.
  IdSpan exchange(Id input, std::size_t expected = 0) {
    require_budget(1);
    guard_->tick(work_of_a_step);
    if (input == none) finish(false);
    is_running_ = false;
    input == none ? start() : send(input);
    heard_.clear();
    for (Id output = receive(expected); output != none; output = receive(expected)) hear(output);
    if (on_exchange) on_exchange(input, heard_);
    trace_.push_back(runner::quiet_step);
    referee_->take_silence();
    trace_.pop_back();
    is_running_ = true;
    return heard_;
  }

  /// Ends the run at hand, unless that has failed. The system may still fail it.
  void finish(bool is_last) {
    if (!std::exchange(is_running_, false)) return;
    has_shut_down_ = is_last;
    port_->finish(is_last);
  }

 private:
  static constexpr std::size_t most_outputs_in_a_row = 10'000;
  /// A real system may take long over each step, so every step looks at the limits.
  static constexpr std::size_t work_of_a_step = 512;

  void start() {
    ++starts_;
    trace_.clear();
    inputs_.clear();
    has_shut_down_ = false;
    port_->reset();
    referee_->reset();
  }

  void send(Id input) {
    ++inputs_sent_;
    trace_.push_back(input);
    inputs_.push_back(input);
    port_->send(input);
    referee_->take_input(input);
  }

  Id receive(std::size_t expected) {
    const bool is_due = heard_.size() < expected || referee_->requires_output();
    try {
      return port_->receive(is_due ? WaitMode::for_output : WaitMode::for_silence);
    } catch (const SystemFailure& failure) {
      if (failure.failure() == FailureKind::exit && referee_->is_over()) return none;
      throw;
    }
  }

  void hear(Id output) {
    if (heard_.size() == most_outputs_in_a_row) {
      trace_.truncate(trace_.size() - heard_.size());
      throw SystemFailure(FailureKind::flood, fmt::format("gave more than {} outputs in a row", heard_.size()));
    }
    guard_->tick();
    heard_.push_back(output);
    trace_.push_back(output);
    referee_->take_output(output);
  }

  runner::Port* port_;
  Referee* referee_;
  Guard* guard_;
  std::optional<std::uint64_t> budget_;
  Ids trace_, inputs_, heard_;
  bool is_running_ = false;
  bool has_shut_down_ = false;
  std::uint64_t inputs_sent_ = 0;
  std::uint64_t starts_ = 0;
};

}  // namespace vconf::detail::learner
