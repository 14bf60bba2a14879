#pragma once

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <new>

#include "vconf/detail/block.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/search/limits.hpp"

namespace vconf::detail {

enum class Attempt : std::uint8_t { succeeded, failed, over_budget };

/// Enforces the limits of one call. Every loop whose length is not bounded by the input's calls tick().
class Guard {
 public:
  /// The limits must outlive the guard.
  explicit Guard(const Limits& limits) : limits_(&limits) {}
  explicit Guard(Limits&&) = delete;

  /// Counts `work` small steps, and now and then looks at the limits. Throws LimitReached.
  void tick(std::size_t work = 1) {
    if (work < until_check_) {
      until_check_ -= work;
    } else {
      check(work);
    }
  }

  /// All that was counted so far, to within a few hundred.
  [[nodiscard]] std::size_t work() const { return work_; }

  /// Lets `attempt` take at most `budget` work. Attempts do not nest, and the depth that one reaches is not progress.
  [[gnu::noinline]] Attempt within(std::size_t budget, FunctionRef<bool> attempt) {
    work_allowed_ = work_ + interval_ + budget;
    Attempt result = Attempt::failed;
    try {
      if (attempt()) result = Attempt::succeeded;
    } catch (const OverBudget&) {
      result = Attempt::over_budget;
    }
    work_allowed_ = no_budget;
    return result;
  }

  /// Call this before taking `bytes` at once, so that a limit is met before the memory is. An attempt is over budget
  /// unless it can pay for them and they leave as much again under the limit for the work that it was meant to spare.
  [[gnu::noinline]] void reserve(std::size_t bytes) {
    const bool is_attempt = work_allowed_ != no_budget;
    check_limits();
    const bool fits =
        !limits_->max_memory || progress_.memory + (is_attempt ? 2 * bytes : bytes) <= *limits_->max_memory;
    if (is_attempt && (!fits || work_ + (bytes / bytes_per_tick) > work_allowed_)) throw OverBudget();
    if (!fits) throw LimitReached(Limit::memory, progress_);
    tick(bytes / bytes_per_tick);
  }

  /// Only then does a search's depth say anything to the caller.
  void seek_witness() { seeks_witness_ = true; }

  /// Notes that every word shorter than this has been ruled out.
  void note_depth(std::uint64_t depth) {
    if (seeks_witness_ && work_allowed_ == no_budget) progress_.depth = std::max(progress_.depth, depth);
  }

  /// The work keeps `items` up to date.
  Progress& progress() { return progress_; }

  /// Runs `work`, and reports an allocation that fails as the memory limit that it is. What the thread allocates
  /// between one run and the next does not count.
  template <std::invocable Work>
  auto run(Work work) {
    // What a machine polls for takes about half as long as a tick.
    const auto check = [this] { tick(PolledLimits::work_between_checks / 2); };
    const PolledLimits polled(check);
    const Running running(*this);
    try {
      tick();
      return work();
    } catch (const std::bad_alloc&) {
      throw LimitReached(Limit::memory, progress_);
    }
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr std::size_t work_between_checks = 512;
  static constexpr std::size_t bytes_per_tick = 32;
  static constexpr std::size_t no_budget = ~std::size_t{0};
  static constexpr std::chrono::milliseconds report_interval{100};

  struct OverBudget : std::exception {};

  struct Running {
    explicit Running(Guard& owner) : guard(&owner) {
      if (guard->runs_++ == 0) guard->bytes_at_start_ = block_bytes() - guard->bytes_kept_;
    }
    Running(const Running&) = delete;
    Running& operator=(const Running&) = delete;
    ~Running() {
      if (--guard->runs_ == 0) guard->bytes_kept_ = block_bytes() - guard->bytes_at_start_;
    }
    Guard* guard;
  };

  [[gnu::noinline]] void check(std::size_t work) {
    work_ += interval_ - until_check_ + work;
    // Short at first, so that even small work notices its limits.
    until_check_ = interval_ = std::min(work_, work_between_checks);
    check_limits();
    if (work_ > work_allowed_) throw OverBudget();
  }

  [[gnu::noinline]] void check_limits() {
    progress_.memory = static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, block_bytes() - bytes_at_start_));
    if (limits_->deadline || limits_->on_progress) {
      const Clock::time_point now = Clock::now();
      if (limits_->on_progress && now >= next_report_) {
        next_report_ = now + report_interval;
        limits_->on_progress(progress_);
      }
      if (limits_->deadline && now >= *limits_->deadline) throw LimitReached(Limit::time, progress_);
    }
    if (limits_->stop.stop_requested()) throw LimitReached(Limit::stop_request, progress_);
    if (limits_->max_memory && progress_.memory > *limits_->max_memory) throw LimitReached(Limit::memory, progress_);
  }

  const Limits* limits_;
  Progress progress_;
  bool seeks_witness_ = false;
  std::ptrdiff_t bytes_at_start_ = block_bytes();
  std::ptrdiff_t bytes_kept_ = 0;
  std::size_t runs_ = 0;
  std::size_t interval_ = 0;
  std::size_t until_check_ = 0;
  std::size_t work_ = 0;
  std::size_t work_allowed_ = no_budget;
  Clock::time_point next_report_ = Clock::time_point::min();
};

/// Runs `work(guard)` under the limits: how every construction starts.
template <std::invocable<Guard&> Work>
auto guarded(const Limits& limits, Work work) {
  Guard guard(limits);
  return guard.run([&] { return work(guard); });
}

}  // namespace vconf::detail
