#include "commands/run_hints.hpp"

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
  std::size_t start = lines.size();
  while (start > 0 && lines[--start].kind != LineKind::sent) {
  }
  return lines.subspan(start);
}

bool has_kind(std::span<const RawLine> lines, LineKind kind) {
  return std::ranges::find(lines, kind, &RawLine::kind) != lines.end();
}

/// Whether the trace ends with the program's first output.
bool is_first_output(const vconf::TestResult<>& result) {
  const auto is_output = [](const RawLine& line) { return line.kind != LineKind::sent && !line.letter.empty(); };
  return std::ranges::count_if(result.transcript, is_output) == 1;
}

std::string hint_for_strange_line(const vconf::TestResult<>& result, const vconf::Alphabet<>& letters,
                                  const vconf::ChildOptions& child) {
  const std::string line = result.trace.back().value_or("");
  const std::span<const RawLine> exchange = last_exchange(result.transcript);
  if (line.find('\x1B') != std::string::npos) {
    return "; the line has terminal escapes, which a --wiring with 'terminal = true' or 'hear' takes out";
  }
  if (!exchange.empty() && exchange.front().kind == LineKind::sent && exchange.front().text == line) {
    return "; if the program echoes its input, a wiring's 'ignore' can drop that";
  }
  if (letters.contains(line)) return "";
  if (std::string near = vconf::detail::did_you_mean(line, letters.letters()); !near.empty()) return near;
  if (!exchange.empty() && exchange.back().kind == LineKind::prompt) {
    return "; it stands on the line of the prompt, and if it is part of that, the wiring's 'prompt' must match it too";
  }
  const auto ends_the_line = [&](const std::string& letter) { return line.ends_with(" " + letter); };
  if (!child.prompt && std::ranges::any_of(letters.letters(), ends_the_line)) {
    return "; if the line starts with a prompt, a wiring needs that as 'prompt'; if not, 'hear' makes a letter of it";
  }
  if (!child.prompt && is_first_output(result)) {
    return "; if it is a banner, a wiring's 'prompt' or 'ignore' drops it; if it is an answer, 'hear' makes a letter "
           "of it";
  }
  const bool is_translated = !exchange.empty() && exchange.back().text.find(line) == std::string::npos;
  return is_translated ? "" : "; a wiring's 'hear' makes a letter of a line, and 'ignore' drops one";
}

std::string hint_for_no_answer(const vconf::TestResult<>& result, const vconf::ChildOptions& child) {
  const std::span<const RawLine> exchange = last_exchange(result.transcript);
  const bool is_hang = result.failure == FailureKind::hang;
  if (has_kind(exchange, LineKind::error)) {
    return R"(; it wrote to standard error, which 'stderr = "read"' in a wiring makes output)";
  }
  if (!is_hang && child.prompt) return "; a wiring's 'no_answer' is the letter for a prompt with no line before it";
  if (!is_hang) return child.lines > 0 ? "; by the wiring's 'lines', the answer was over" : "";
  if (child.prompt && has_kind(exchange, LineKind::heard)) {
    return "; the wiring's 'prompt' must match the end of what it writes, spaces included";
  }
  if (result.reason.find("did not end the line") != std::string::npos) {
    return "; if that is its prompt, a wiring needs it as 'prompt'";
  }
  if (child.terminal) return "; if it is only slow, raise --response-timeout, or 'timeouts' in the wiring";
  if (child.prompt) return "; most programs prompt only with 'terminal = true' in the wiring";
  return "; does it flush each line? Most programs do with 'terminal = true' in a wiring, and 'timeouts' is for slow "
         "answers";
}

std::string hint_for_wrong_output(const vconf::TestResult<>& result, const vconf::ChildOptions& child) {
  const vconf::TestSteps<>& trace = result.trace;
  const bool follows_silence = trace.size() >= 2 && !trace[trace.size() - 2];
  if (follows_silence && !child.prompt && child.lines == 0) {
    return "; if it is only slow, raise --silence, or give a wiring 'prompt', 'lines' or 'timeouts'";
  }
  // With such state, a trace shrinks to one question.
  const bool has_shrunk_to_nothing = is_first_output(result) && trace.size() < result.length;
  const bool is_explained = result.reason.find("'restart'") != std::string::npos;
  if (is_explained || (!result.flaky && !has_shrunk_to_nothing)) return "";
  return "; if state is left over from an earlier test, a wiring's 'before' or 'setup' can clear it";
}

}  // namespace

std::string hint_for(const vconf::TestResult<>& result, const vconf::Alphabet<>& letters,
                     const vconf::ChildOptions& child) {
  if (result.failure == FailureKind::unknown_output) return hint_for_strange_line(result, letters, child);
  if (result.failure == FailureKind::wrong_output) return hint_for_wrong_output(result, child);
  const bool lacks_answer = result.failure == FailureKind::hang || result.failure == FailureKind::missing_output;
  const bool outlived_input = result.reason.find("did not exit") != std::string::npos;
  return lacks_answer && !outlived_input ? hint_for_no_answer(result, child) : "";
}

}  // namespace program
