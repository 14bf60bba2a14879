#include "commands/run_hints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <string_view>

#include "vconf/io/detail/text/did_you_mean.hpp"

namespace program {
namespace {

using vconf::FailureKind;
using vconf::LineKind;
using vconf::RawLine;

/// The last line that was sent, if there is one, and all that came after it.
std::span<const RawLine> last_exchange(std::span<const RawLine> lines) {
  for (std::size_t start = lines.size(); start-- > 0;) {
    if (lines[start].kind == LineKind::sent) return lines.subspan(start);
  }
  return lines;
}

/// What a failed test shows of how its program is wired. Each hint is "", or text that starts with a semicolon.
class Symptoms {
 public:
  /// Both must outlive it.
  Symptoms(const vconf::TestResult<>& result, const vconf::ChildOptions& child)
      : result_(&result), child_(&child), exchange_(last_exchange(result.transcript)) {
    if (!exchange_.empty() && exchange_.front().kind == LineKind::sent) sent_ = &exchange_.front();
  }

  [[nodiscard]] std::string of_a_strange_line(const vconf::Alphabet<>& letters) const {
    const std::string line = result_->trace.back().value_or("");
    if (line.find('\x1B') != std::string::npos) {
      return "; the line has terminal escapes, which a --wiring with 'terminal = true' or 'hear' takes out";
    }
    if (sent_ != nullptr && sent_->text == line) {
      return "; if the program echoes its input, a wiring's 'ignore' can drop that";
    }
    if (letters.contains(line)) return "";
    const auto ends_the_line = [&](const std::string& letter) { return line.ends_with(" " + letter); };
    if (!child_->prompt && std::ranges::any_of(letters.letters(), ends_the_line)) {
      return "; if the line starts with a prompt, a wiring needs that as 'prompt'; if not, 'hear' makes a letter of it";
    }
    if (std::string near = vconf::detail::did_you_mean(line, letters.letters()); !near.empty()) return near;
    if (!exchange_.empty() && exchange_.back().kind == LineKind::prompt) {
      if (exchange_.back().letter == line) return "; that is the wiring's 'no_answer'";
      return "; it stands on the line of the prompt, and if it is part of that, the wiring's 'prompt' must match it "
             "too";
    }
    if (!child_->prompt && is_first_output()) {
      return "; if it is a banner, a wiring's 'prompt' or 'ignore' drops it; if it is an answer, 'hear' makes a letter "
             "of it";
    }
    const bool is_translated = !exchange_.empty() && exchange_.back().text.find(line) == std::string::npos;
    return is_translated ? "" : "; a wiring's 'hear' makes a letter of a line, and 'ignore' drops one" + of_the_input();
  }

  [[nodiscard]] std::string of_a_wrong_output() const {
    if (has(LineKind::error)) return std::string(of_standard_error);
    const vconf::TestSteps<>& trace = result_->trace;
    const bool follows_silence = trace.size() >= 2 && !trace[trace.size() - 2];
    if (follows_silence && !child_->prompt && child_->lines == 0) {
      return "; if it is only slow, raise --silence, or give a wiring 'prompt', 'lines' or 'timeouts'";
    }
    if (child_->lines > 0 && outputs_in(exchange_) > child_->lines) return of_a_line_too_many();
    // With such state, a trace shrinks to one question.
    const bool has_shrunk_to_nothing = is_first_output() && trace.size() < result_->length;
    if (says(passes_alone) || (!result_->flaky && !has_shrunk_to_nothing)) return "";
    return "; if state is left over from an earlier test, a wiring's 'before' or 'setup' can clear it";
  }

  [[nodiscard]] std::string of_a_line_too_many() const {
    return child_->lines > 0 ? "; by the wiring's 'lines' the answer was over, and 'ignore' can drop such a line" : "";
  }

  [[nodiscard]] std::string of_an_empty_answer() const {
    if (has(LineKind::error)) return std::string(of_standard_error);
    if (child_->prompt) return "; a wiring's 'no_answer' is the letter for a prompt with no line before it";
    return child_->lines > 0 ? "; by the wiring's 'lines', the answer was over" : "";
  }

  [[nodiscard]] std::string of_a_hang() const {
    if (says("did not exit")) return "";
    if (child_->prompt) return of_a_missing_prompt();
    const bool has_prompted_there = !result_->diagnostics.empty() && !result_->diagnostics.ends_with('\n');
    if (has(LineKind::error) || has_prompted_there) return std::string(of_standard_error);
    if (says("did not end the line")) return "; if that is its prompt, a wiring needs it as 'prompt'";
    const bool allows_silence = std::ranges::any_of(result_->allowed, [](const auto& step) { return !step; });
    if (child_->lines > 0 && sent_ != nullptr && allows_silence) {
      return fmt::format("; with 'lines', every line must be answered{}",
                         sent_->letter.empty() ? ", those of 'setup' and 'restart' too" : "");
    }
    return fmt::format(
        "; {}if it answers some inputs with nothing, {} 'prompt' and 'no_answer'; if it is only slow, {}{}",
        child_->terminal ? "" : "if it does not flush each line, a wiring needs 'terminal = true'; ",
        child_->terminal ? "the wiring needs" : "it needs", more_time, of_the_input());
  }

 private:
  static constexpr std::string_view of_standard_error =
      R"(; it wrote to standard error, which 'stderr = "read"' in a wiring makes output)";
  static constexpr std::string_view more_time = "raise --response-timeout or 'timeouts'";

  static std::size_t outputs_in(std::span<const RawLine> lines) {
    const auto is_output = [](const RawLine& line) { return line.kind != LineKind::sent && !line.letter.empty(); };
    return static_cast<std::size_t>(std::ranges::count_if(lines, is_output));
  }

  [[nodiscard]] bool has(LineKind kind) const {
    return std::ranges::find(exchange_, kind, &RawLine::kind) != exchange_.end();
  }
  [[nodiscard]] bool says(std::string_view text) const { return result_->reason.find(text) != std::string::npos; }
  [[nodiscard]] bool is_first_output() const { return outputs_in(result_->transcript) == 1; }

  /// A slip in a pattern of `send` lets the bare letter through.
  [[nodiscard]] std::string of_the_input() const {
    if (!child_->send || sent_ == nullptr || sent_->text != sent_->letter) return "";
    return fmt::format("; nothing in 'send' rewrote '{}'", sent_->letter);
  }

  [[nodiscard]] std::string of_a_missing_prompt() const {
    const bool hides_errors = child_->standard_error == vconf::StandardError::fail;
    if (!hides_errors && !result_->diagnostics.empty()) return std::string(of_standard_error);
    if (says("and no prompt") && sent_ != nullptr) {
      return "; if that asks for more input, what was sent is not whole; if it is another prompt, the wiring's "
             "'prompt' "
             "must match it too" +
             of_the_input();
    }
    if (sent_ == nullptr && has(LineKind::heard) && (child_->terminal || says("and no prompt"))) {
      return R"(; the wiring's 'prompt' must match the end of what it writes, spaces included, and is a pattern: write \$ )"
             R"(for $, and \( for ()";
    }
    if (sent_ == nullptr && !child_->terminal)
      return "; most programs prompt only with 'terminal = true' in the wiring";
    if (sent_ == nullptr && hides_errors) {
      return R"(; a shell prompts on its standard error, which 'stderr = "fail"' keeps off the terminal)";
    }
    return fmt::format("; if it is only slow, {}", more_time);
  }

  const vconf::TestResult<>* result_;
  const vconf::ChildOptions* child_;
  std::span<const RawLine> exchange_;
  /// The last line that was sent, if any.
  const RawLine* sent_ = nullptr;
};

}  // namespace

std::string hint_for(const vconf::TestResult<>& result, const vconf::Alphabet<>& letters,
                     const vconf::ChildOptions& child) {
  const Symptoms symptoms(result, child);
  if (result.failure == FailureKind::unknown_output) return symptoms.of_a_strange_line(letters);
  if (result.failure == FailureKind::wrong_output) return symptoms.of_a_wrong_output();
  if (result.failure == FailureKind::missing_output) return symptoms.of_an_empty_answer();
  if (result.failure == FailureKind::hang) return symptoms.of_a_hang();
  if (result.failure == FailureKind::error_output) return "; if that line is harmless, the wiring's 'ignore' drops it";
  const bool is_extra = result.reason.find("after the end of an answer") != std::string::npos;
  return is_extra ? symptoms.of_a_line_too_many() : "";
}

}  // namespace program
