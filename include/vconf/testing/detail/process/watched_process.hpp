#pragma once

// A process under test: its standard error is read as it comes, and its end can be waited for. Needs POSIX.

#include <fmt/format.h>

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/child_options.hpp"
#include "vconf/testing/detail/process/activity.hpp"
#include "vconf/testing/detail/process/answer_reader.hpp"
#include "vconf/testing/detail/process/child_log.hpp"
#include "vconf/testing/detail/process/process.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail {

using Seconds = std::chrono::duration<double>;

class WatchedProcess : public Process {
 public:
  using Clock = std::chrono::steady_clock;

  /// The options and the log must outlive it. Throws StartError.
  WatchedProcess(std::vector<std::string> command, const ChildOptions& options, ChildLog& log)
      : Process(std::move(command), streams_for(options)), options_(&options), log_(&log) {}

  /// Like exchange(), and reads standard error. Says whether output came.
  bool look(std::chrono::milliseconds wait) {
    const std::size_t before = output().size();
    const std::size_t errors_before = errors().size();
    exchange(wait);
    if (errors().size() > errors_before) {
      log_->note_errors(std::string_view(errors()).substr(errors_before));
      read_error_lines();
    }
    has_written_ = has_written_ || output().size() > before;
    return output().size() > before;
  }

  /// Whether it has ever written to its standard output.
  [[nodiscard]] bool has_written() const { return has_written_; }

  /// Throws SystemFailure if it has written to standard error, and the options forbid that.
  void judge_errors() const {
    if (!forbidden_line_) return;
    throw SystemFailure(FailureKind::error_output, fmt::format("wrote '{}' to standard error", *forbidden_line_));
  }

  /// On a busy machine a program may need longer than a short wait only to get its turn. `never_rests` is set once it
  /// has worked for the whole response timeout, and then it is not waited for again.
  bool is_still_working(Seconds overtime, bool& never_rests) const {
    if (never_rests || !is_at_work(id())) return false;
    never_rests = overtime >= options_->response_timeout;
    return !never_rests;
  }

  /// Waits for it to end, and drops its output meanwhile. With `ends_input`, it is told that its input is over. Gives
  /// nothing if it outlasts `patience`. With a guard it throws LimitReached, and waits on while the program works.
  std::optional<Ending> await_end(Seconds patience, bool ends_input, Guard* guard) {
    using std::chrono::milliseconds;
    const Clock::time_point start = Clock::now();
    Clock::time_point next_reminder = start;
    for (bool is_late = false; !is_late && !ending();) {
      if (guard != nullptr) guard->tick(work_of_a_wait);
      const Clock::time_point now = Clock::now();
      is_late = now - start >= patience && (guard == nullptr || !is_still_working(now - start, log_->spins_at_its_end));
      if (ends_input && now >= next_reminder) {
        end_input();
        next_reminder = now + milliseconds{50};
      }
      look(milliseconds{1});
      output().clear();
    }
    // Its last words may have come with its end, and may lack their line break.
    look(milliseconds{0});
    output().clear();
    errors() += '\n';
    read_error_lines();
    return ending();
  }

 private:
  static Streams streams_for(const ChildOptions& options) {
    const StandardError errors = options.standard_error;
    return {options.terminal, errors == StandardError::read || (options.terminal && errors != StandardError::fail)};
  }

  void read_error_lines() {
    if (errors().size() - (errors().rfind('\n') + 1) > ChildLog::error_bytes_kept) errors() += '\n';
    std::string_view text = errors();
    for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
      const std::string_view line = bare_line(text.substr(0, end));
      text.remove_prefix(end + 1);
      if (line.empty() || letter_of_line(line, *options_).empty()) continue;
      log_->note(LineKind::error, line);
      if (options_->standard_error == StandardError::fail && !forbidden_line_) forbidden_line_ = line.substr(0, 200);
    }
    errors().erase(0, errors().size() - text.size());
  }

  const ChildOptions* options_;
  ChildLog* log_;
  bool has_written_ = false;
  std::optional<std::string> forbidden_line_;
};

}  // namespace vconf::detail
