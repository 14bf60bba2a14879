#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "vconf/model/error.hpp"
#include "vconf/search/stop_token.hpp"

namespace vconf {

/// How far a search or construction has come.
struct Progress {
  /// Entries in its tables: for a search, pairs of a procedure entry and a state.
  std::uint64_t items = 0;
  /// A search for a witness has ruled out every word shorter than this.
  std::uint64_t depth = 0;
  /// Bytes that its tables take.
  std::size_t memory = 0;
};

/// When to give up. A check then answers Outcome::unknown, and a construction throws LimitReached. A function
/// with nothing else to set takes these last; any other takes a struct of options whose first member is `limits`.
struct Limits {
  std::optional<std::chrono::steady_clock::time_point> deadline{};
  /// Bytes for the call's own tables and result; the models that it was given do not count.
  std::optional<std::size_t> max_memory{};
  StopToken stop{};
  /// Called on the working thread when work starts, and about ten times a second from then on.
  std::function<void(const Progress&)> on_progress{};
};

/// The one of the Limits that ended a call.
enum class Limit : std::uint8_t { time, memory, stop_request };

namespace detail {

inline std::string_view limit_text(Limit limit) {
  if (limit == Limit::stop_request) return "stopped on request";
  return limit == Limit::time ? "the time limit was reached" : "the memory limit was reached";
}

}  // namespace detail

/// A construction gave up. Its operands are unchanged.
class LimitReached : public Error {
 public:
  LimitReached(Limit limit, Progress progress)
      : Error(std::string(detail::limit_text(limit))), limit_(limit), progress_(progress) {}

  [[nodiscard]] Limit limit() const { return limit_; }
  [[nodiscard]] Progress progress() const { return progress_; }

 private:
  Limit limit_;
  Progress progress_;
};

}  // namespace vconf
