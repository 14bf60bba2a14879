#pragma once

// A lazy automaton is made before any call on it, so it knows no limits. Yet one of its moves can take for ever, as
// when it follows an endless run of silent moves. Such loops poll the limits of whichever call is running on their
// thread.

#include <cstddef>
#include <utility>

#include "vconf/detail/function_ref.hpp"

namespace vconf::detail {

/// While it lasts, poll_limits() on this thread calls `check`, which may throw. With no `check` it does nothing.
class PolledLimits {
 public:
  static constexpr std::size_t work_between_checks = 4096;

  explicit PolledLimits(FunctionRef<void> check = {}) : outer_(std::exchange(thread(), {check, 0})) {}
  PolledLimits(const PolledLimits&) = delete;
  PolledLimits& operator=(const PolledLimits&) = delete;
  ~PolledLimits() { thread() = outer_; }

  /// Counts `work` small steps, and now and then looks at the limits.
  friend void poll_limits(std::size_t work);

 private:
  struct Thread {
    FunctionRef<void> check;
    std::size_t work = 0;
  };

  static Thread& thread() {
    thread_local Thread state;
    return state;
  }

  Thread outer_;
};

[[gnu::noinline]] inline void poll_limits(std::size_t work) {
  PolledLimits::Thread& thread = PolledLimits::thread();
  thread.work += work;
  if (thread.work < PolledLimits::work_between_checks) return;
  thread.work = 0;
  if (thread.check) thread.check();
}

}  // namespace vconf::detail
