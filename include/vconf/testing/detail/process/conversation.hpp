#pragma once

// The exchange of lines with one child process, from its start to its end: how long to wait for each thing, and what it
// means if the thing does not come. Needs POSIX.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/child_options.hpp"
#include "vconf/testing/detail/process/answer_reader.hpp"
#include "vconf/testing/detail/process/child_log.hpp"
#include "vconf/testing/detail/process/watched_process.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail {

/// All that waits throws SystemFailure and LimitReached.
class Conversation {
 public:
  /// Starts the program. The references must outlive the conversation. Throws StartError.
  Conversation(const std::vector<std::string>& command, const ChildOptions& options, Guard& guard, ChildLog& log)
      : process_(command, options, log),
        reader_(process_.output(), options, log),
        program_(command.front()),
        options_(&options),
        guard_(&guard),
        log_(&log) {}

  WatchedProcess& process() { return process_; }
  /// What it has written of a line that has no end yet.
  [[nodiscard]] std::string_view unfinished_line() const {
    const std::string_view text = reader_.unfinished();
    return text.substr(0, text.find('\n'));
  }

  /// Sends the line for an input, whose answer may have a `timeout` of its own.
  void say(const std::string& line, std::string_view input, std::optional<Seconds> timeout) {
    // A program that prompts reads nothing before it has, and prompts that were typed ahead of could not be told apart.
    while (options_->prompt && reader_.owed() > 0) {
      if (std::optional<std::string> letter = await_framed(false)) early_.push_back(std::move(*letter));
      if (early_.size() > most_early_outputs) throw SystemFailure(FailureKind::flood, "wrote on and on with no prompt");
    }
    process_.write(line + "\n");
    log_->note(LineKind::sent, line, input);
    if (latest_sizes_.size() == most_sizes_kept) latest_sizes_.pop_back();
    latest_sizes_.push_front(line.size() + 1);
    reader_.expect_answer();
    timeout_ = is_answered_ ? timeout : std::max(timeout_, timeout);
    is_answered_ = false;
  }

  /// The next output, or nothing for silence.
  std::optional<std::string> receive(WaitMode wait) {
    std::optional<std::string> letter;
    if (!early_.empty()) {
      letter = std::move(early_.front());
      early_.pop_front();
    } else if (reader_.is_framed()) {
      letter = await_framed(wait == WaitMode::for_output && may_greet());
    } else {
      letter = await_unframed(wait);
    }
    is_answered_ = is_answered_ || letter || wait != WaitMode::not_at_all;
    return letter;
  }

  /// Whether the last answer is known to be whole, and all of it has been received.
  [[nodiscard]] bool is_idle() const {
    return reader_.is_framed() && reader_.owed() == 0 && early_.empty() && reader_.unfinished().empty() && !may_greet();
  }

  [[nodiscard]] std::size_t unread_inputs() const {
    std::size_t bytes = process_.unread();
    std::size_t inputs = 0;
    while (inputs < latest_sizes_.size() && latest_sizes_[inputs] <= bytes) bytes -= latest_sizes_[inputs++];
    return inputs;
  }

  /// Throws if something has come that nobody will listen for: a line too many, or a forbidden one on standard error.
  void judge_leftovers() {
    const bool was_idle = is_idle();
    look(Milliseconds{0});
    if (const std::optional<std::string> extra = was_idle ? reader_.next() : std::nullopt) {
      throw SystemFailure(FailureKind::flood,
                          fmt::format("gave '{}' after the end of an answer", extra->substr(0, 200)));
    }
  }

  /// Waits for the end of the answer at hand, and drops it.
  void drop_answer() {
    early_.clear();
    reader_.set_dropping(true);
    receive(WaitMode::for_silence);
    reader_.set_dropping(false);
  }

  /// Throws unless the child ended as the options demand, or without a signal if they demand nothing.
  void judge_ending(Ending ending, std::string_view when) const {
    if (ending.by_signal) throw SystemFailure(FailureKind::crash, fmt::format("{}{}", ending.text(), when));
    if (!process_.has_written()) refuse_crlf_script_that_ended(program_, ending.code);
    process_.judge_errors();
    if (options_->exit_status && !ending.is_known)
      throw Error("no exit status can be checked while SIGCHLD is ignored");
    if (options_->exit_status.value_or(ending.code) == ending.code) return;
    throw SystemFailure(FailureKind::exit_status, fmt::format("{}{}, and should have status {}", ending.text(), when,
                                                              options_->exit_status.value_or(0)));
  }

 private:
  using Clock = WatchedProcess::Clock;
  using Milliseconds = std::chrono::milliseconds;
  static constexpr std::size_t most_sizes_kept = 64;
  static constexpr std::size_t most_early_outputs = 100'000;

  /// What one look at the child found.
  struct Look {
    /// From before the look, so that a pause of this process hides no answer.
    Clock::time_point time;
    /// The child has ended or closed its output, and all that it wrote has been read.
    bool is_over = false;
  };

  Look look(Milliseconds wait) {
    guard_->tick(work_of_a_wait);
    const Clock::time_point now = Clock::now();
    const bool was_over = process_.ending() || !process_.output_is_open();
    const bool has_written = process_.look(was_over ? Milliseconds{0} : wait);
    process_.judge_errors();
    return {now, was_over && !has_written};
  }

  /// Lines that come before any input belong to no answer, so `lines` does not say how many there are.
  [[nodiscard]] bool may_greet() const { return !options_->prompt && latest_sizes_.empty(); }

  [[nodiscard]] Seconds time_allowed() const {
    return timeout_.value_or(reader_.is_framed() ? options_->response_timeout
                                                 : std::max(options_->response_timeout, options_->silence));
  }

  /// A process closes its pipes a moment before it can be seen to have ended.
  [[nodiscard]] Seconds patience() const { return std::min(options_->response_timeout, Seconds{1}); }

  /// Blocks until the child writes, and no longer.
  std::optional<std::string> await_framed(bool needs_greeting) {
    const Clock::time_point start = Clock::now();
    for (std::optional<Look> last;;) {
      if (std::optional<std::string> letter = reader_.next()) return letter;
      const bool is_due = reader_.owed() > 0 || needs_greeting;
      if (last && last->is_over) return after_the_end();
      if (last && !is_due) return std::nullopt;
      if (last && last->time - start >= time_allowed()) fail_for_lack_of_response();
      last = look(Milliseconds{is_due ? 20 : 0});
    }
  }

  /// Only time tells that an answer is over.
  std::optional<std::string> await_unframed(WaitMode wait) {
    if (std::optional<std::string> letter = reader_.next()) return letter;
    const Seconds silence = is_answered_ ? options_->silence : timeout_.value_or(options_->silence);
    const Clock::time_point start = Clock::now();
    Clock::time_point quiet_since = start;
    for (Milliseconds pause{0};; pause = Milliseconds{2}) {
      const bool is_busy = process_.unread() > 0 || !bare_line(reader_.unfinished()).empty();
      const Look last = look(pause);
      if (std::optional<std::string> letter = reader_.next()) return letter;
      if (last.is_over) return after_the_end();
      if (wait == WaitMode::not_at_all) return std::nullopt;
      const Seconds waited = last.time - start;
      if (is_busy || wait == WaitMode::for_output) {
        const bool cannot_go_on = is_busy && !process_.input_is_open() && waited >= patience();
        if (cannot_go_on || waited >= time_allowed()) fail_for_lack_of_response();
        quiet_since = Clock::now();
      } else if (last.time - quiet_since >= silence) {
        if (!process_.is_still_working(waited - silence, log_->spins_while_waiting)) return last_word();
        quiet_since = Clock::now();
      }
    }
  }

  /// What the child wrote just before it came to rest.
  std::optional<std::string> last_word() {
    look(Milliseconds{0});
    return reader_.next();
  }

  std::optional<std::string> after_the_end() {
    if (!reader_.unfinished().empty()) {
      process_.output() += '\n';
      if (std::optional<std::string> letter = reader_.next()) return letter;
    }
    const std::optional<Ending> ending = process_.await_end(patience(), false, guard_);
    if (!ending) throw SystemFailure(FailureKind::closed_pipe, "closed its standard output");
    judge_ending(*ending, "");
    const bool is_orderly = ending->code == options_->exit_status.value_or(0);
    throw SystemFailure(is_orderly ? FailureKind::exit : FailureKind::crash, ending->text());
  }

  [[noreturn]] void fail_for_lack_of_response() const {
    if (!process_.input_is_open()) throw SystemFailure(FailureKind::closed_pipe, "closed its standard input");
    throw SystemFailure(FailureKind::hang, fmt::format("{} within {} s", what_is_missing(), time_allowed().count()));
  }

  [[nodiscard]] std::string what_is_missing() const {
    const std::string_view line = reader_.unfinished().substr(0, 60);
    if (options_->prompt) return line.empty() ? "showed no prompt" : fmt::format("wrote '{}' and no prompt", line);
    if (!bare_line(line).empty()) return fmt::format("wrote '{}' and did not end the line", line);
    if (process_.unread() > 0) return "did not read its input";
    if (reader_.owed() == 0 || reader_.owed() == options_->lines) return "gave no output";
    return fmt::format("did not give all the {} lines of an answer", options_->lines);
  }

  WatchedProcess process_;
  AnswerReader reader_;
  std::string program_;
  const ChildOptions* options_;
  Guard* guard_;
  ChildLog* log_;
  /// Outputs that were read while an input waited for its prompt.
  std::deque<std::string> early_;
  /// Of the inputs at hand, if they have their own.
  std::optional<Seconds> timeout_;
  /// An output or a silence has followed the last input.
  bool is_answered_ = true;
  /// The bytes in each of the last lines that were sent, latest first.
  std::deque<std::size_t> latest_sizes_;
};

}  // namespace vconf::detail
