#pragma once

#include <version>

#ifdef __cpp_lib_jthread
#include <stop_token>
#else
#include <atomic>
#include <memory>
#include <utility>
#endif

namespace vconf {

#ifdef __cpp_lib_jthread

/// How one thread asks the work of another to stop: give `source.get_token()` to Limits::stop, and later call
/// `source.request_stop()`. They are the standard library's types wherever it has them.
using StopToken = std::stop_token;
using StopSource = std::stop_source;

#else

/// The part of std::stop_token that Limits needs, for libraries that lack it, as libc++ does before version 20.
class StopToken {
 public:
  StopToken() = default;

  [[nodiscard]] bool stop_requested() const noexcept { return is_requested_ && *is_requested_; }

 private:
  friend class StopSource;
  explicit StopToken(std::shared_ptr<const std::atomic<bool>> is_requested) : is_requested_(std::move(is_requested)) {}

  std::shared_ptr<const std::atomic<bool>> is_requested_;
};

/// Likewise for std::stop_source. Copies share one request, and any thread may make it.
class StopSource {
 public:
  [[nodiscard]] StopToken get_token() const noexcept { return StopToken(is_requested_); }
  [[nodiscard]] bool stop_requested() const noexcept { return get_token().stop_requested(); }
  /// True for the first request.
  bool request_stop() noexcept { return is_requested_ && !is_requested_->exchange(true); }

 private:
  std::shared_ptr<std::atomic<bool>> is_requested_ = std::make_shared<std::atomic<bool>>(false);
};

#endif

}  // namespace vconf
