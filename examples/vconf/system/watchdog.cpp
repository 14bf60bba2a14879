#include "system/watchdog.hpp"

#include <csignal>
#include <initializer_list>
#include <new>
#include <system_error>
#include <utility>

#include "system/memory.hpp"

namespace program {
namespace {

std::atomic<bool> interrupted = false;

extern "C" void note_signal(int number) {
  if (number != SIGPIPE && number != SIGXFSZ) interrupted = true;
}

void catch_signals() {
  struct sigaction action = {};
  action.sa_handler = note_signal;
  action.sa_flags = SA_RESTART;
  // The last two become errors of the write. They are caught, since a child would inherit ignoring them.
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGXFSZ}) {
    struct sigaction inherited = {};
    ::sigaction(number, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) ::sigaction(number, &action, nullptr);
  }
  // If the parent left this ignored, a child that crashes could not be told from one that succeeds.
  action.sa_handler = SIG_DFL;
  ::sigaction(SIGCHLD, &action, nullptr);
}

}  // namespace

std::recursive_mutex& forced_exit_mutex() {
  static std::recursive_mutex mutex;
  return mutex;
}

Watchdog::Watchdog(std::optional<Clock::time_point> deadline, std::optional<std::uint64_t> max_memory,
                   std::function<void(vconf::Limit)> give_up)
    : deadline_(deadline), max_memory_(max_memory), give_up_(std::move(give_up)) {
  try {
    thread_ = std::thread([this] { watch(); });
  } catch (const std::system_error&) {
    // A thread fails to start when there is no room for its stack.
    throw std::bad_alloc();
  }
  catch_signals();
}

Watchdog::~Watchdog() {
  {
    const std::scoped_lock lock(finish_mutex_);
    is_finished_ = true;
  }
  on_finish_.notify_one();
  thread_.join();
}

std::optional<vconf::Limit> Watchdog::interruption() const {
  if (interrupted) return vconf::Limit::stop_request;
  if (deadline_ && Clock::now() >= *deadline_) return vconf::Limit::time;
  return std::nullopt;
}

std::optional<vconf::Limit> Watchdog::limit_reached() {
  if (const std::optional<vconf::Limit> limit = interruption()) return limit;
  try {
    // The default leaves room for what is allocated between two looks, and for other programs.
    if (!max_memory_) max_memory_ = (available_bytes().value_or(UINT64_MAX) / 10) * 8;
    if (resident_bytes() <= *max_memory_) return std::nullopt;
  } catch (const std::bad_alloc&) {
    return vconf::Limit::memory;
  }
  return vconf::Limit::memory;
}

bool Watchdog::finishes_within(std::chrono::milliseconds time) {
  std::unique_lock lock(finish_mutex_);
  return on_finish_.wait_for(lock, time, [this] { return is_finished_; });
}

void Watchdog::watch() {
  using std::chrono::milliseconds;
  while (!finishes_within(milliseconds(20))) {
    const std::optional<vconf::Limit> limit = limit_reached();
    if (!limit) continue;
    reason_ = *limit;
    stop_work_.request_stop();
    if (is_heard_ && finishes_within(milliseconds(*limit == vconf::Limit::memory ? 100 : 700))) return;
    const std::scoped_lock no_file_half_written(forced_exit_mutex());
    give_up_(*limit);
  }
}

}  // namespace program
