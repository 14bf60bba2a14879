#pragma once

// Needs POSIX, so vconf.hpp leaves it out.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/search/detail/guard.hpp"
#include "vconf/search/limits.hpp"
#include "vconf/testing/detail/process/process.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf {

struct ChildOptions {
  /// Looked at while waiting for the child.
  Limits limits{};
  /// No output for this long, from when the child has read all its input, is quiescence.
  std::chrono::duration<double> silence{0.05};
  /// A child hangs if it takes longer than this to read an input, or to give an output that is required.
  std::chrono::duration<double> response_timeout{5};
};

/// A program as a system under test: it reads one input a line and writes one output a line. Each reset starts it anew,
/// without a shell, in a process group of its own, and that whole group is killed when its turn is over.
class ChildSystem {
 public:
  /// The program, which is looked up in PATH, and its arguments. Nothing starts before reset().
  explicit ChildSystem(std::vector<std::string> command, ChildOptions options = {})
      : command_(std::move(command)), options_(std::move(options)) {}
  ChildSystem(const ChildSystem&) = delete;
  ChildSystem(ChildSystem&&) = delete;
  ChildSystem& operator=(const ChildSystem&) = delete;
  ChildSystem& operator=(ChildSystem&&) = delete;
  ~ChildSystem() { stop(); }

  /// Throws Error if the program cannot be started.
  void reset() {
    stop();
    guard_.tick(detail::work_of_a_wait);
    process_ = std::make_unique<detail::Process>(command_);
    has_failed_ = false;
    idle_bytes_ = 0;
  }

  /// Throws Error if the input does not fit on a line.
  void send(const std::string& input) {
    if (input.find_first_of("\r\n") != std::string::npos) {
      throw Error(fmt::format("the input '{}' holds a line break, so it cannot be sent as a line", input));
    }
    process().write(input + "\n");
    exchange(Milliseconds{0});
  }

  /// The next line that is not blank, without the spaces round it. Throws SystemFailure and LimitReached.
  std::optional<std::string> receive(WaitMode wait) {
    const Clock::time_point start = Clock::now();
    Clock::time_point quiet_since = start;
    for (Milliseconds pause{0};; pause = Milliseconds{2}) {
      if (std::optional<std::string> line = take_line()) return line;
      guard_.tick(detail::work_of_a_wait);
      // The clock and the pipe's backlog are read before the output is, so a pause of this process hides no answer.
      const Clock::time_point now = Clock::now();
      const bool is_busy = process().unread() > 0 || !process().output().empty();
      const bool is_over = process().ending() || !process().output_is_open();
      const bool has_written = exchange(is_over ? Milliseconds{0} : pause);
      if (std::optional<std::string> line = take_line()) return line;
      if (is_over && !has_written) return after_the_end();
      if (wait == WaitMode::not_at_all) return std::nullopt;
      const bool must_go_on = is_busy || wait == WaitMode::for_output;
      if (must_go_on && now - start >= std::max(options_.response_timeout, options_.silence))
        fail_for_lack_of_response();
      if (is_busy && !process().input_is_open() && now - start >= patience()) fail_for_lack_of_response();
      if (must_go_on) quiet_since = Clock::now();
      if (now - quiet_since >= options_.silence) return std::nullopt;
    }
  }

  /// The end of what the child has written to standard error since it started.
  std::string diagnostics() {
    if (!process_) return "";
    exchange(Milliseconds{0});
    return process_->errors();
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Milliseconds = std::chrono::milliseconds;
  static constexpr std::size_t most_idle_bytes = std::size_t{1} << 20U;
  static constexpr std::size_t error_bytes_kept = 4096;
  static constexpr Milliseconds time_to_leave{250};

  detail::Process& process() {
    if (!process_) throw Error("a child system needs a reset before it is used");
    return *process_;
  }

  /// A process closes its pipes a moment before it can be seen to have ended.
  [[nodiscard]] std::chrono::duration<double> patience() const {
    return std::min<std::chrono::duration<double>>(options_.response_timeout, std::chrono::seconds{1});
  }

  /// Says whether output came. Only so much is read ahead, so a child that writes without end cannot fill the memory.
  bool exchange(Milliseconds wait) {
    const std::size_t before = process_->output().size();
    process_->exchange(wait, before < most_idle_bytes);
    idle_bytes_ += process_->output().size() - before;
    std::string& errors = process_->errors();
    if (errors.size() > error_bytes_kept) errors.replace(0, errors.size() - error_bytes_kept + 3, "...");
    return process_->output().size() > before;
  }

  std::optional<std::string> take_line() {
    constexpr std::string_view space = " \t\r\n";
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    std::string& text = process().output();
    if (text.starts_with(byte_order_mark)) text.erase(0, byte_order_mark.size());
    text.erase(0, text.find_first_not_of(space));
    const std::size_t end = text.find('\n');
    if (end == std::string::npos) {
      if (idle_bytes_ < most_idle_bytes) return std::nullopt;
      fail(FailureKind::flood,
           fmt::format("wrote over 1 MiB of {}", text.empty() ? "blank lines" : "output without ending a line"));
    }
    std::string line = text.substr(0, text.find_last_not_of(space, end) + 1);
    text.erase(0, end + 1);
    idle_bytes_ = text.size();
    return line;
  }

  /// The child has ended or closed its output, and all that it wrote has been read.
  std::optional<std::string> after_the_end() {
    if (!process_->output().empty()) {
      process_->output() += '\n';
      return take_line();
    }
    const Clock::time_point start = Clock::now();
    for (bool is_late = false; !process_->ending() && !is_late;) {
      guard_.tick(detail::work_of_a_wait);
      is_late = Clock::now() - start >= patience();
      exchange(Milliseconds{1});
    }
    const std::optional<detail::Ending> ending = process_->ending();
    if (!ending) fail(FailureKind::closed_pipe, "closed its standard output");
    fail(ending->is_success() ? FailureKind::exit : FailureKind::crash, ending->text());
  }

  [[noreturn]] void fail_for_lack_of_response() {
    const double seconds = std::max(options_.response_timeout, options_.silence).count();
    if (!process_->input_is_open()) fail(FailureKind::closed_pipe, "closed its standard input");
    if (!process_->output().empty()) {
      fail(FailureKind::hang,
           fmt::format("wrote '{}' and did not end the line within {} s", process_->output().substr(0, 60), seconds));
    }
    if (process_->unread() > 0) fail(FailureKind::hang, fmt::format("did not read its input within {} s", seconds));
    fail(FailureKind::hang, fmt::format("gave no output within {} s; does it flush each line?", seconds));
  }

  [[noreturn]] void fail(FailureKind failure, const std::string& what) {
    has_failed_ = true;
    throw SystemFailure(failure, what);
  }

  /// A healthy child sees the end of its input, and has a moment to tidy up.
  void stop() {
    if (!process_) return;
    process_->close_input();
    const Clock::time_point start = Clock::now();
    while (!has_failed_ && !process_->ending() && Clock::now() - start < time_to_leave) {
      process_->output().clear();
      exchange(Milliseconds{1});
    }
    process_.reset();
  }

  std::vector<std::string> command_;
  ChildOptions options_;
  detail::Guard guard_{options_.limits};
  std::unique_ptr<detail::Process> process_;
  bool has_failed_ = false;
  /// Bytes of output since the last line that was taken.
  std::size_t idle_bytes_ = 0;
};

}  // namespace vconf
