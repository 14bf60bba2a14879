#pragma once

// fmt formatters for a monitor's fault, a test's result and a run's report. The text is safe to print on a terminal.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/explain.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/testing/monitor.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf::detail {

inline std::string_view verdict_name(TestVerdict verdict) {
  if (verdict == TestVerdict::inconclusive) return "inconclusive";
  return verdict == TestVerdict::pass ? "pass" : "fail";
}

inline std::string_view failure_name(FailureKind failure) {
  constexpr std::array<std::string_view, 11> names{"wrong_output", "unknown_output", "missing_output", "forbidden_word",
                                                   "crash",        "exit",           "hang",           "flood",
                                                   "closed_pipe",  "exit_status",    "error_output"};
  return names.at(static_cast<std::size_t>(failure));
}

/// What is wrong, without saying where.
template <Label Letter>
std::string fault_cause(const MonitorFault<Letter>& fault) {
  const bool is_forbidden = fault.violation == Violation::forbidden;
  if (!fault.event) return is_forbidden ? "the empty word is forbidden" : "the specification lacks even the empty word";
  const std::string event = in_quotes(label_text(*fault.event));
  const std::string instead = "; allowed instead: " + choices_text(fault.allowed);
  if (is_forbidden) return event + " completes a forbidden word" + instead;
  if (fault.shared_length + 1 == fault.length) return "the specification does not allow " + event + instead;
  if (fault.shared_length == fault.length) return "the specification is in no final state after " + event + instead;
  return fmt::format("{} completes a desirable word that left the specification at event {}", event,
                     fault.shared_length + 1);
}

template <Label Letter>
std::string fault_text(const MonitorFault<Letter>& fault) {
  return (fault.event ? fmt::format("event {}: ", fault.length) : "") + fault_cause(fault);
}

/// Each line of some text, made printable, after a line break and `indent`.
inline std::string indented_lines(std::string_view text, std::string_view indent) {
  std::string out;
  while (!text.empty()) {
    const std::string_view line = text.substr(0, text.find('\n'));
    out += fmt::format("\n{}{}", indent, printable(line));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return out;
}

template <Label Letter>
std::string step_text(const std::optional<Letter>& step) {
  constexpr std::size_t longest = 200;
  if (!step) return "(silence)";
  const std::string name = name_of_label(*step);
  return name.size() > longest ? printable(name.substr(0, longest)) + "..." : name;
}

/// The trace on one line. A long one keeps its end.
template <Label Letter>
std::string trace_text(const TestSteps<Letter>& trace) {
  const std::size_t hidden = trace.size() - std::min(trace.size(), letters_shown);
  std::string text = hidden > 0 ? " ..." : "";
  for (std::size_t at = hidden; at < trace.size(); ++at) text += " " + step_text(trace[at]);
  return text;
}

template <Label Letter>
std::string result_text(const TestResult<Letter>& result) {
  std::string text = fmt::format("{}: {}", printable(result.name), verdict_name(result.verdict));
  if (result.verdict == TestVerdict::pass) return text;
  text += ": " + printable(result.reason);
  if (!result.failure) return text;
  const std::string shrunk = result.trace.size() < result.length ? fmt::format(", shrunk from {}", result.length) : "";
  text += fmt::format("\n  trace ({}{}):{}", counted(result.trace.size(), "step"), shrunk, trace_text(result.trace));
  if (result.failure != FailureKind::forbidden_word) {
    Word<Letter> outputs;
    for (const std::optional<Letter>& step : result.allowed) {
      if (step) outputs.push_back(*step);
    }
    const bool allows_silence = outputs.size() < result.allowed.size();
    text += "\n  the specification allows: ";
    text += outputs.empty() ? "no output" : choices_text(outputs) + (allows_silence ? ", or no output" : "");
  }
  if (!result.diagnostics.empty()) text += "\n  standard error:" + indented_lines(result.diagnostics, "    ");
  return text;
}

template <Label Letter, Label State, Label Stack>
std::string coverage_text(const Coverage<Letter, State, Stack>& coverage) {
  return fmt::format("coverage: {} of {}, {} of {}, depth {}", coverage.transitions_taken(),
                     counted(coverage.transitions, "transition"), coverage.states_visited,
                     counted(coverage.states, "state"), coverage.depth);
}

/// Every failure, a few of the inconclusive tests and missed transitions, and the totals.
template <Label Letter, Label State, Label Stack>
std::string report_text(const RunReport<Letter, State, Stack>& report) {
  constexpr std::size_t few = 5;
  std::string text;
  std::size_t undecided = 0;
  for (const TestResult<Letter>& result : report.results) {
    const bool is_shown = result.verdict == TestVerdict::inconclusive && undecided++ < few;
    if (is_shown || result.failure) text += result_text(result) + "\n";
  }
  text += coverage_text(report.coverage) + "\n";
  const auto& missed = report.coverage.missed;
  if (report.verdict() != TestVerdict::fail) {
    for (std::size_t at = 0; at < std::min(missed.size(), few); ++at)
      text += "  missed: " + transition_text(missed[at]) + "\n";
    if (missed.size() > few) text += fmt::format("  and {} more\n", missed.size() - few);
  }
  text += fmt::format("{}: {} passed, {} failed, {} inconclusive", verdict_name(report.verdict()),
                      report.count(TestVerdict::pass), report.count(TestVerdict::fail), undecided);
  if (report.results.size() < report.planned)
    text += fmt::format(", {} not run", report.planned - report.results.size());
  if (report.seed) text += fmt::format(" (seed {})", *report.seed);
  return report.limit ? fmt::format("{}; {}", text, limit_text(*report.limit)) : text;
}

}  // namespace vconf::detail

template <vconf::Label Letter>
struct fmt::formatter<vconf::MonitorFault<Letter>>
    : vconf::detail::TextFormatter<vconf::MonitorFault<Letter>, vconf::detail::fault_text> {};

template <vconf::Label Letter>
struct fmt::formatter<vconf::TestResult<Letter>>
    : vconf::detail::TextFormatter<vconf::TestResult<Letter>, vconf::detail::result_text> {};

template <vconf::Label Letter, vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::RunReport<Letter, State, Stack>>
    : vconf::detail::TextFormatter<vconf::RunReport<Letter, State, Stack>, vconf::detail::report_text> {};
