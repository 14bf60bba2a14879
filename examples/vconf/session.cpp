#include "session.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <utility>

#include "system/output.hpp"
#include "vconf/io/formatters.hpp"

namespace program {
namespace {

using Seconds = std::chrono::duration<double>;

std::optional<Watchdog::Clock::time_point> deadline_of(const CommonOptions& options,
                                                       Watchdog::Clock::time_point start) {
  if (!options.timeout) return std::nullopt;
  return start + std::chrono::duration_cast<Watchdog::Clock::duration>(Seconds(*options.timeout));
}

std::string advice_for(vconf::Limit limit, const std::string& advice) {
  if (limit == vconf::Limit::stop_request) return "";
  return fmt::format("\nTry a larger {}.{}{}",
                     limit == vconf::Limit::time ? "--timeout" : "--max-memory if the machine has room",
                     advice.empty() ? "" : " ", advice);
}

}  // namespace

std::string_view limit_name(vconf::Limit limit) {
  if (limit == vconf::Limit::stop_request) return "interrupt";
  return limit == vconf::Limit::time ? "time" : "memory";
}

Session::Session(CommonOptions options)
    : options_(std::move(options)),
      watchdog_(deadline_of(options_, start_), options_.max_memory, [this](vconf::Limit limit) {
        // The lock is never given back, so the work cannot give a second answer.
        mutex_.lock();
        try {
          if (!has_answered_) give_up(limit, progress_);
        } catch (const std::exception& error) {
          print_note(error.what());
        }
        std::_Exit(static_cast<int>(Exit::unknown));
      }) {}

void Session::finish_reading() {
  reading_end_ = Clock::now();
  require_whole_input();
  const std::scoped_lock lock(mutex_);
  if (!advice_.empty()) return;
  set_advice(
      "Or try smaller models ('vconf build reduce'): work can grow exponentially in one that is nondeterministic and "
      "has to be determinized, such as a specification.");
}

void Session::require_whole_input() {
  const std::scoped_lock lock(mutex_);
  if (const std::optional<vconf::Limit> limit = watchdog_.interruption()) throw vconf::LimitReached(*limit, progress_);
}

void Session::refuse_to_overwrite_input(const std::string& path) const {
  for (const std::string& input : inputs_) {
    if (is_file_of_argument(path, input))
      throw vconf::Error(path + " is read by this command, so it cannot also be written");
  }
}

void Session::set_advice(std::string advice) {
  const std::scoped_lock lock(mutex_);
  advice_ = std::move(advice);
}

vconf::Limits Session::limits() {
  return {deadline_of(options_, start_), options_.max_memory, watchdog_.stop_token(),
          [this](const vconf::Progress& progress) { note_progress(progress); }};
}

vconf::CheckOptions Session::check_options() {
  vconf::CheckOptions options{limits(), !options_.no_shortcuts};
  options.max_replay_length = std::max<std::size_t>(options.max_replay_length, options_.max_witness);
  return options;
}

void Session::warn(const vconf::Warning& warning) {
  const std::scoped_lock lock(mutex_);
  warnings_.push_back(warning);
  note(warning.file.empty() ? "vconf: " + warning.text() : warning.text());
}

void Session::note(std::string_view line) {
  if (options_.quiet) return;
  const std::scoped_lock lock(mutex_);
  clear_progress_line();
  print_note(line);
}

void Session::note_progress(const vconf::Progress& progress) {
  const std::scoped_lock lock(mutex_);
  if (progress.items > 0) progress_ = progress;
  if (!progress_text_.empty()) return;
  const std::string depth = progress.depth > 0 ? fmt::format(", words of {} letters", progress.depth) : "";
  draw_progress_line(fmt::format("{} items, {} MB{}", progress.items, progress.memory >> 20U, depth));
}

void Session::show_progress(std::string_view text) {
  const std::scoped_lock lock(mutex_);
  progress_text_ = text;
  repeat_progress();
}

void Session::repeat_progress() {
  constexpr std::chrono::seconds log_interval{10};
  const std::scoped_lock lock(mutex_);
  if (progress_text_.empty()) return;
  draw_progress_line(progress_text_);
  const Clock::time_point now = Clock::now();
  if (shows_progress_line_ || now < last_logged_progress_ + log_interval) return;
  last_logged_progress_ = now;
  note(fmt::format("{:.0f} s: {}", Seconds(now - start_).count(), progress_text_));
}

void Session::draw_progress_line(std::string_view text) {
  const double elapsed = Seconds(Clock::now() - start_).count();
  if (elapsed < 1 || options_.quiet || ::isatty(STDERR_FILENO) == 0) return;
  fmt::print(stderr, "\r\x1b[K{:.0f} s: {}", elapsed, text);
  shows_progress_line_ = true;
}

void Session::clear_progress_line() {
  if (std::exchange(shows_progress_line_, false)) fmt::print(stderr, "\r\x1b[K");
}

void Session::add_statistics(Json& json) {
  const double reading = Seconds(reading_end_.load() - start_).count();
  const double search = Seconds(Clock::now() - reading_end_.load()).count();
  json["stats"] = {{"read_seconds", reading}, {"search_seconds", search}, {"items", progress_.items}};
  if (options_.json) return;
  print_note(fmt::format("reading {:.3f} s, search {:.3f} s, {} items visited", reading, search, progress_.items));
}

void Session::answer(std::string_view text, Json json) {
  {
    const std::scoped_lock lock(mutex_);
    has_answered_ = true;
    clear_progress_line();
    if (options_.stats) add_statistics(json);
    json["warnings"] = Json::array();
    for (const vconf::Warning& each : warnings_) {
      json["warnings"].push_back(
          {{"file", each.file}, {"line", each.line}, {"column", each.column}, {"cause", each.cause}});
    }
  }
  if (options_.json) {
    // As ASCII, so that no control character in a name reaches a terminal.
    print(json.dump(-1, ' ', true, Json::error_handler_t::replace) + "\n");
  } else if (!text.empty()) {
    print(fmt::format("{}\n", text));
  }
}

Exit Session::answer(const vconf::Verdict<>& verdict, std::string_view text, const Json& json) {
  if (verdict.limit) return give_up(*verdict.limit, verdict.progress);
  Json whole = {{"holds", static_cast<bool>(verdict)}};
  if (verdict.witness && options_.json) {
    whole["witness"] = verdict.witness->first(options_.max_witness);
    whole["witness_length"] = verdict.witness->length();
    if (verdict.witness->length() == vconf::detail::max_length) whole["witness_length_saturated"] = true;
  }
  whole.update(json);
  {
    const std::scoped_lock lock(mutex_);
    progress_ = verdict.progress;
  }
  answer(text, std::move(whole));
  return verdict ? Exit::holds : Exit::fails;
}

Exit Session::answer_plainly(const vconf::Verdict<>& verdict, std::string_view holds, std::string_view fails,
                             const Json& json) {
  return answer(verdict, options_.json ? "" : vconf::detail::outcome_text(verdict, holds, fails, options_.max_witness),
                json);
}

Exit Session::give_up(vconf::Limit limit, const vconf::Progress& progress) {
  const std::scoped_lock lock(mutex_);
  limit = cause_of(limit);
  if (progress.items > 0) progress_ = progress;
  clear_progress_line();
  print_note("vconf: " + vconf::detail::limit_report(limit, progress_) + advice_for(limit, advice_));
  answer("",
         {{"holds", nullptr}, {"limit", limit_name(limit)}, {"items", progress_.items}, {"depth", progress_.depth}});
  return Exit::unknown;
}

Exit Session::deliver(const std::string& path, std::string_view content, Json json) {
  if (path == "-" && options_.json) throw vconf::Error("--json and '-o -' both want standard output; name a file");
  write_output(path, content);
  json["output"] = path;
  answer("", std::move(json));
  return Exit::done;
}

}  // namespace program
