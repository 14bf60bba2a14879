#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "vconf/search/limits.hpp"

namespace program {

/// While this is held, the watchdog does not end the process. Hold it only for work that is sure to finish.
std::recursive_mutex& forced_exit_mutex();

/// Watches the whole process for its deadline, its memory, Ctrl-C and SIGTERM. It asks the work to stop; work that does
/// not listen, such as waiting for input, gets a moment's grace and then `give_up` is called, which must not return.
class Watchdog {
 public:
  using Clock = std::chrono::steady_clock;

  Watchdog(std::optional<Clock::time_point> deadline, std::optional<std::uint64_t> max_memory,
           std::function<void(vconf::Limit)> give_up);
  ~Watchdog();

  [[nodiscard]] vconf::StopToken stop_token() {
    is_heard_ = true;
    return stop_work_.get_token();
  }
  /// Ctrl-C or the deadline, as of now and not of its last look.
  [[nodiscard]] std::optional<vconf::Limit> interruption() const;
  /// Why it asked for a stop.
  [[nodiscard]] vconf::Limit reason() const { return reason_; }

 private:
  void watch();
  /// Waits that long, unless the watchdog is destroyed first.
  bool finishes_within(std::chrono::milliseconds time);
  std::optional<vconf::Limit> limit_reached();

  std::optional<Clock::time_point> deadline_;
  std::optional<std::uint64_t> max_memory_;
  std::function<void(vconf::Limit)> give_up_;
  vconf::StopSource stop_work_;
  std::atomic<vconf::Limit> reason_ = vconf::Limit::stop_request;
  /// Until some work has the token, as while models are read, there is nothing to wait for.
  std::atomic<bool> is_heard_ = false;
  std::mutex finish_mutex_;
  std::condition_variable on_finish_;
  bool is_finished_ = false;
  std::thread thread_;
};

}  // namespace program
