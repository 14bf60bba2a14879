#pragma once

// Cuts what a program writes into output letters, and knows where an answer ends: at a prompt, or after a number of
// lines. It touches no process.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/testing/child_options.hpp"
#include "vconf/testing/detail/process/child_log.hpp"
#include "vconf/testing/detail/process/line_text.hpp"
#include "vconf/testing/system_under_test.hpp"

namespace vconf::detail {

/// The output that a line stands for, or "".
inline std::string letter_of_line(std::string_view line, const ChildOptions& options) {
  const bool drops_escapes = options.terminal || options.prompt || options.hear;
  if (!drops_escapes) return std::string(bare_line(line));
  const std::string plain = without_escapes(line);
  return options.hear ? options.hear(bare_line(plain)) : std::string(bare_line(plain));
}

class AnswerReader {
 public:
  /// It takes from the front of `output`, to which the caller appends. All three must outlive it.
  AnswerReader(std::string& output, const ChildOptions& options, ChildLog& log)
      : output_(&output), options_(&options), log_(&log), owed_(options.prompt ? 1 : 0) {}

  /// Whether answers have an end that can be seen.
  [[nodiscard]] bool is_framed() const { return options_->prompt || options_->lines > 0; }
  /// The prompts or lines that are still to come before every answer is whole.
  [[nodiscard]] std::size_t owed() const { return owed_; }
  /// Text that is no whole line yet, once next() has given nothing.
  [[nodiscard]] std::string_view unfinished() const { return std::string_view(*output_).substr(taken_); }

  /// A line was sent.
  void expect_answer() {
    owed_ += options_->prompt ? 1 : options_->lines;
    has_answered_ = false;
  }

  /// Whether lines are dropped, as those of a banner or of the setup are.
  void set_dropping(bool drops) { drops_ = drops; }

  /// The next output in what has arrived. Throws SystemFailure for a flood that holds none.
  std::optional<std::string> next() {
    while (!unfinished().empty()) {
      const std::string_view text = unfinished();
      const std::size_t end = text.find('\n');
      const bool is_last = end == std::string_view::npos || end + 1 == text.size();
      std::optional<std::string> letter;
      if (is_last && take_prompt(text, letter)) return letter;
      if (end == std::string_view::npos) break;
      taken_ += end + 1;
      letter = hear(text.substr(0, end));
      if (letter) return letter;
    }
    output_->erase(0, std::exchange(taken_, 0));
    if (blank_bytes_ + output_->size() < most_idle_bytes) return std::nullopt;
    throw SystemFailure(FailureKind::flood, bare_line(*output_).empty()
                                                ? "wrote over 1 MiB of blank lines"
                                                : "wrote over 1 MiB of output without ending a line");
  }

 private:
  static constexpr std::size_t most_idle_bytes = std::size_t{1} << 20U;

  std::optional<std::string> hear(std::string_view line) {
    std::string letter = letter_of_line(line, *options_);
    if (letter.empty() && bare_line(line).empty()) {
      blank_bytes_ += line.size() + 1;
      return std::nullopt;
    }
    blank_bytes_ = 0;
    if (!letter.empty() && !options_->prompt && owed_ > 0) --owed_;
    if (drops_) letter.clear();
    log_->note(LineKind::heard, line, letter);
    if (letter.empty()) return std::nullopt;
    has_answered_ = true;
    return letter;
  }

  /// Takes all of `text` if it ends in a prompt. `letter` is then for what stands before the prompt, or for no answer.
  bool take_prompt(std::string_view text, std::optional<std::string>& letter) {
    if (!options_->prompt) return false;
    std::string plain = without_escapes(text);
    std::erase(plain, '\r');
    const std::optional<std::size_t> start = options_->prompt(plain);
    if (!start) return false;
    // A pattern such as "> " is only the end of a prompt. The first prompt shows the rest.
    std::string_view before = std::string_view(plain).substr(0, *start);
    if (!prompt_head_) prompt_head_ = before;
    if (before.ends_with(*prompt_head_)) before.remove_suffix(prompt_head_->size());
    if (!before.empty()) letter = hear(before);
    const bool is_bare = owed_ > 0 && !has_answered_ && !drops_;
    if (is_bare) letter = options_->no_answer;
    // A prompt that only ends an answer would add nothing to the transcript but length.
    if (is_bare || !before.empty()) {
      log_->note(LineKind::prompt, std::string_view(plain).substr(before.size()), is_bare ? letter.value_or("") : "");
    }
    taken_ += text.size();
    owed_ = blank_bytes_ = 0;
    return true;
  }

  std::string* output_;
  const ChildOptions* options_;
  ChildLog* log_;
  /// Bytes at the front of the output that have been read.
  std::size_t taken_ = 0;
  std::size_t owed_;
  std::size_t blank_bytes_ = 0;
  bool has_answered_ = false;
  bool drops_ = false;
  std::optional<std::string> prompt_head_;
};

}  // namespace vconf::detail
