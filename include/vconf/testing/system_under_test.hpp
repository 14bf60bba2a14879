#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <ranges>
#include <string>

#include "vconf/model/error.hpp"
#include "vconf/model/label.hpp"

namespace vconf {

/// How long a system whose outputs take time should wait for one.
enum class WaitMode : std::uint8_t {
  /// No output is allowed, and an input comes next: give only what has already arrived.
  not_at_all,
  /// Silence is allowed: wait until it can be called quiescence.
  for_silence,
  /// An output is required, so giving up fails the test: be generous.
  for_output,
};

/// Why a test failed.
enum class FailureKind : std::uint8_t {
  /// An output that the specification does not allow at that point.
  wrong_output,
  /// Something that is no output of the specification at all.
  unknown_output,
  /// Silence where the specification requires an output.
  missing_output,
  /// All of a `never` test's word happened.
  forbidden_word,
  /// An exception, a signal, or an exit status other than 0.
  crash,
  /// An orderly exit while the specification had more to do.
  exit,
  hang,
  flood,
  closed_pipe,
  /// Not the status that it must have once its input ends.
  exit_status,
  /// A line on standard error, where that counts as a failure.
  error_output,
};

/// A system may throw this to fail the test at hand. `what` continues "the system ...". Any other vconf::Error ends the
/// whole run, and any other std::exception counts as a crash.
class SystemFailure : public Error {
 public:
  SystemFailure(FailureKind failure, const std::string& what) : Error(what), failure_(failure) {}

  [[nodiscard]] FailureKind failure() const { return failure_; }

 private:
  FailureKind failure_;
};

/// Which way a line of a transcript went.
enum class LineKind : std::uint8_t { sent, heard, error, prompt };

/// A line as it passed between the tester and a system, before it was read as a letter.
struct RawLine {
  LineKind kind = LineKind::sent;
  std::string text{};
  /// The letter that it stands for. Empty for a line that is none, such as a banner.
  std::string letter{};

  friend bool operator==(const RawLine&, const RawLine&) = default;
};

/// What a system has to say of a test that it got through.
struct TestRemarks {
  /// Lines that went to standard error, and the first of them.
  std::size_t error_lines = 0;
  std::string first_error_line{};
  /// Something odd that is no failure. It continues "the system ...".
  std::string warning{};
};

namespace detail {

template <class S, class Letter>
concept ReceivesAtOnce = requires(S& system) {
  { system.receive() } -> std::convertible_to<std::optional<Letter>>;
};

template <class S, class Letter>
concept ReceivesWithWait = requires(S& system, WaitMode wait) {
  { system.receive(wait) } -> std::convertible_to<std::optional<Letter>>;
};

}  // namespace detail

/// What the runner tests. `reset()` puts it in its initial state, `send(input)` gives it an input, and `receive()` or
/// `receive(WaitMode)` gives its next output, or `silence`. With `receive(WaitMode)` an output may be on its way while
/// an input is sent, so the runner accepts either order of the two. A system may also have any of these:
///
/// - `std::string diagnostics()` and `std::vector<RawLine> transcript()`, which go with each failure.
/// - `TestRemarks finish(bool is_last)`, which ends a test that has not failed, and may still fail it. `is_last` is for
///   a system that outlives its tests: now it should end as well. A reset may still follow.
/// - `bool is_idle()`, beside `receive(WaitMode)`: true only if that has given all that the system will say before its
///   next input. The runner then neither waits nor reorders.
/// - `std::size_t unread_inputs()`: how many of the latest inputs it has certainly not yet read. The outputs so far
///   came before those.
template <class S, class Letter>
concept SystemUnderTest = Label<Letter> && requires(S& system, const Letter& input) {
  system.reset();
  system.send(input);
} && (detail::ReceivesAtOnce<S, Letter> || detail::ReceivesWithWait<S, Letter>);

/// Several copies of a system, such as a `std::deque` of them. Each is driven by a thread of its own.
template <class R, class Letter>
concept SystemsUnderTest = !SystemUnderTest<R, Letter> && std::ranges::forward_range<R> &&
                           SystemUnderTest<std::ranges::range_reference_t<R>, Letter>;

}  // namespace vconf
