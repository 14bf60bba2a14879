#pragma once

// Needs POSIX, so vconf.hpp leaves it out.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/search/detail/guard.hpp"
#include "vconf/search/limits.hpp"
#include "vconf/testing/child_options.hpp"
#include "vconf/testing/detail/process/conversation.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf {

/// A program as a system under test: it reads one input a line and writes one output a line, or as the options say. It
/// is started without a shell, in a process group of its own, and that whole group is killed when its turn is over.
///
/// What waits for the program throws SystemFailure if that misbehaves, and LimitReached.
class ChildSystem {
 public:
  /// The program, which is looked up in PATH, and its arguments. Nothing starts before reset(). Throws Error if the
  /// options have both `prompt` and `lines`.
  explicit ChildSystem(std::vector<std::string> command, ChildOptions options = {})
      : command_(std::move(command)), options_(std::move(options)) {
    if (options_.prompt && options_.lines > 0) throw Error("an answer cannot end both at a prompt and by its lines");
  }
  ChildSystem(const ChildSystem&) = delete;
  ChildSystem(ChildSystem&&) = delete;
  ChildSystem& operator=(const ChildSystem&) = delete;
  ChildSystem& operator=(ChildSystem&&) = delete;
  ~ChildSystem() {
    try {
      stop();
    } catch (...) {  // NOLINT(bugprone-empty-catch): the child is killed all the same
    }
  }

  /// Starts a test: runs `before`, starts the program anew or sends `restart`, and sends `setup`. Throws Error if the
  /// program cannot be started, or `before` fails.
  void reset() {
    guard_.tick(detail::work_of_a_wait);
    if (!std::exchange(is_prepared_, false)) {
      try {
        prepare();
      } catch (const SystemFailure&) {
        // What a test that was never finished has left behind is no fault of this one.
        child_.reset();
        prepare();
      }
    }
    log_.start_test();
    watching([this] {
      if (!child_) start();
      send_unheard(options_.setup);
    });
  }

  /// The line that send() would write. Throws Error if it has a line break or a control character, which could make
  /// one input act as two. A tab may go through a pipe.
  [[nodiscard]] std::string line_for(const std::string& input) const {
    return checked(options_.send ? options_.send(input) : input, input);
  }

  void send(const std::string& input) {
    const std::string line = line_for(input);
    watching([&] { child().say(line, input, options_.timeout ? options_.timeout(input) : std::nullopt); });
  }

  /// The next output: by default, the next line that is not blank, without the spaces round it. With `prompt` or
  /// `lines` it waits for the rest of an answer whatever the mode, and for nothing else.
  std::optional<std::string> receive(WaitMode wait) {
    return watching([&] { return child().receive(wait); });
  }

  /// Whether `prompt` or `lines` shows that receive() has given all that there is. It makes no system call.
  [[nodiscard]] bool is_idle() const { return child_ && child_->is_idle(); }
  /// How many of the latest inputs the program has certainly not read.
  [[nodiscard]] std::size_t unread_inputs() const { return child_ ? child_->unread_inputs() : 0; }

  /// Ends a test. The program's input ends, and how it exits is judged: a signal is a crash, and see
  /// ChildOptions::exit_status. What it writes from then on is no output. If it goes on to another test, `before` and
  /// `restart` come now instead, so that a crash after the last answer fails the test that caused it.
  TestRemarks finish(bool is_last) {
    std::string warning;
    if (child_ && !has_failed_) {
      watching([this] { child_->judge_leftovers(); });
      if (is_last || options_.restart.empty()) {
        is_prepared_ = false;
        warning = shut_down();
      } else if (!is_prepared_) {
        prepare();
        is_prepared_ = true;
      }
    }
    return {log_.remarks().error_lines, log_.remarks().first_error_line, std::move(warning)};
  }

  /// The end of what the child has written to standard error in this test.
  std::string diagnostics() {
    if (child_) child_->process().look(std::chrono::milliseconds{0});
    return log_.errors();
  }

  /// The lines of this test as they were sent and heard. A long test keeps its last few thousand.
  [[nodiscard]] std::vector<RawLine> transcript() const {
    std::vector<RawLine> lines = log_.transcript();
    if (child_ && has_failed_ && !detail::bare_line(child_->unfinished_line()).empty()) {
      lines.push_back({LineKind::heard, std::string(child_->unfinished_line().substr(0, 200))});
    }
    return lines;
  }

 private:
  static constexpr detail::Seconds time_to_tidy_up{0.25};

  detail::Conversation& child() {
    if (!child_) throw Error("a child system needs a reset before it is used");
    return *child_;
  }

  /// A child that is interrupted in any way is not used again.
  template <std::invocable Work>
  auto watching(Work work) -> decltype(work()) {
    try {
      return work();
    } catch (...) {
      has_failed_ = true;
      throw;
    }
  }

  [[nodiscard]] std::string checked(std::string line, const std::string& input) const {
    if (detail::has_control_character(line, options_.terminal)) {
      throw Error(fmt::format("the input '{}' would put a line break or a control character into what is sent", input));
    }
    if (options_.terminal && line.size() > detail::longest_terminal_line) {
      throw Error(fmt::format("the input '{}...' makes a line of {} bytes, and a terminal takes {}",
                              input.substr(0, 40), line.size(), detail::longest_terminal_line));
    }
    return line;
  }

  void run_before() const {
    if (options_.before.empty()) return;
    const detail::ProcessResult result = detail::run_process(options_.before, "", options_.limits);
    if (result.ending.is_success()) return;
    detail::refuse_crlf_script_that_ended(options_.before.front(), result.ending.code);
    const std::string said(detail::bare_line(result.errors).substr(0, 500));
    throw Error(fmt::format("'{}', the command to run before each test, {}{}", options_.before.front(),
                            result.ending.text(), said.empty() ? "" : ": " + said));
  }

  void start() {
    child_ = std::make_unique<detail::Conversation>(command_, options_, guard_, log_);
    has_failed_ = false;
    if (options_.prompt) child_->drop_answer();
  }

  /// Goes from one test to the next, as far as `setup`. There is then a child only if it has been restarted.
  void prepare() {
    if (options_.restart.empty() || has_failed_) stop();
    // The last test may have been cut short in the middle of an answer.
    if (options_.prompt || options_.lines > 0) unless_it_exits([this] { child_->drop_answer(); });
    run_before();
    unless_it_exits([this] { send_unheard(options_.restart); });
  }

  /// Lets go of a child that exits in good order, as the last test may have told it to.
  template <std::invocable Work>
  void unless_it_exits(Work work) {
    try {
      if (child_) watching(work);
    } catch (const SystemFailure& failure) {
      if (failure.failure() != FailureKind::exit) throw;
      child_.reset();
    }
  }

  void send_unheard(const std::vector<std::string>& lines) {
    for (const std::string& line : lines) {
      child_->say(checked(line, line), "", std::nullopt);
      child_->drop_answer();
    }
  }

  /// A program that never exits by itself costs the long wait only once.
  [[nodiscard]] detail::Seconds time_to_end() const {
    if (options_.exit_status) return options_.response_timeout;
    return outlives_its_input_ ? time_to_tidy_up : std::min(options_.response_timeout, detail::Seconds{3});
  }

  /// Gives a warning, or "".
  std::string shut_down() {
    const std::unique_ptr<detail::Conversation> child = std::move(child_);
    const std::optional<detail::Ending> ending = child->process().await_end(time_to_end(), true, &guard_);
    if (ending) {
      constexpr std::string_view when = " when its input ended";
      child->judge_ending(*ending, when);
      return (ending->is_known && ending->code == 0) || options_.exit_status ? "" : ending->text().append(when);
    }
    child->process().judge_errors();
    if (options_.exit_status) {
      throw SystemFailure(FailureKind::hang,
                          fmt::format("did not exit within {} s of the end of its input", time_to_end().count()));
    }
    outlives_its_input_ = true;
    return "did not exit when its input ended, and was killed";
  }

  /// A healthy child sees the end of its input, and has a moment to tidy up. Nothing is judged.
  void stop() {
    const std::unique_ptr<detail::Conversation> child = std::move(child_);
    if (child && !has_failed_) child->process().await_end(time_to_tidy_up, true, nullptr);
  }

  std::vector<std::string> command_;
  ChildOptions options_;
  detail::Guard guard_{options_.limits};
  detail::ChildLog log_;
  std::unique_ptr<detail::Conversation> child_;
  bool has_failed_ = false;
  /// finish() has done the work of prepare().
  bool is_prepared_ = false;
  bool outlives_its_input_ = false;
};

}  // namespace vconf
