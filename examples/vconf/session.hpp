#pragma once

#include <atomic>
#include <chrono>
#include <mutex>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "command_line.hpp"
#include "system/watchdog.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/search/verdict.hpp"

namespace program {

using Json = nlohmann::ordered_json;

/// What --json calls a limit.
std::string_view limit_name(vconf::Limit limit);

/// One run of one command: its limits, its warnings and its one answer.
class Session {
 public:
  explicit Session(CommonOptions options);

  [[nodiscard]] const CommonOptions& options() const { return options_; }
  /// The command's deadline, memory limit, Ctrl-C and progress line.
  [[nodiscard]] vconf::Limits limits();
  [[nodiscard]] vconf::CheckOptions check_options();

  /// Adds a warning to the JSON answer, and prints it unless --quiet. Its file may be empty. Any thread may call it.
  void warn(const vconf::Warning& warning);
  /// Writes a line that is safe to print to standard error, unless --quiet. Any thread may call it.
  void note(std::string_view line);
  void warn(std::string_view line) { note(line); }
  /// Shows how far the work has come, in place of the usual line of items. A terminal gets one line that changes, and a
  /// log gets a new one now and then. Call it about ten times a second, from any thread.
  void show_progress(std::string_view text);
  /// The same text with the time of now, for work that waits.
  void repeat_progress();
  /// Notes the files that the command reads.
  void start_reading(const std::vector<std::string>& paths) {
    inputs_.insert(inputs_.end(), paths.begin(), paths.end());
  }
  /// Ends the time that --stats counts as reading.
  void finish_reading();
  /// Throws LimitReached after Ctrl-C or past the deadline. Either may have ended a pipe's writer too, so the end of an
  /// input is trusted only after this.
  void require_whole_input();
  /// Throws vconf::Error if writing to `path` would replace a file that the command has read.
  void refuse_to_overwrite_input(const std::string& path) const;
  /// What to try after a limit, in place of the usual advice.
  void set_advice(std::string advice);

  /// Gives the answer on standard output: `json` with --json and otherwise `text`, if there is any.
  void answer(std::string_view text, Json json);
  /// Answers for a check. `json` is added to the usual fields; `text` is used unless the outcome is unknown.
  Exit answer(const vconf::Verdict<>& verdict, std::string_view text, const Json& json = Json::object());
  /// Likewise, with `holds` or `fails` as the text, and then the witness.
  Exit answer_plainly(const vconf::Verdict<>& verdict, std::string_view holds, std::string_view fails,
                      const Json& json = Json::object());
  /// The limit behind the one that a check reports, since the watchdog stops work by a request whatever the cause.
  [[nodiscard]] vconf::Limit cause_of(vconf::Limit limit) const {
    return limit == vconf::Limit::stop_request ? watchdog_.reason() : limit;
  }
  /// Answers that a limit was reached, with how far the work came and what to try.
  Exit give_up(vconf::Limit limit, const vconf::Progress& progress);

  /// Writes a command's result to a file or, for `-`, to standard output. `json` is the answer if that leaves room.
  Exit deliver(const std::string& path, std::string_view content, Json json = Json::object());

 private:
  using Clock = std::chrono::steady_clock;

  void note_progress(const vconf::Progress& progress);
  void draw_progress_line(std::string_view text);
  void clear_progress_line();
  void add_statistics(Json& json);

  CommonOptions options_;
  Clock::time_point start_ = Clock::now();
  std::atomic<Clock::time_point> reading_end_ = start_;
  std::vector<std::string> inputs_;
  /// Guards standard error, and the members from here to the watchdog.
  std::recursive_mutex mutex_;
  vconf::Progress progress_;
  bool shows_progress_line_ = false;
  /// From show_progress().
  std::string progress_text_;
  Clock::time_point last_logged_progress_ = start_;
  bool has_answered_ = false;
  std::string advice_;
  std::vector<vconf::Warning> warnings_;
  Watchdog watchdog_;
};

}  // namespace program
