#pragma once

// fmt formatters for a monitor's fault, a test's result and a run's report. The text is safe to print on a terminal.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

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
  for (std::size_t at = hidden; at < trace.size(); ++at) text += ' ' + step_text(trace[at]);
  return text;
}

/// The last lines of a transcript beside their letters. Empty if the lines are just the letters.
inline std::string transcript_text(const std::vector<RawLine>& transcript) {
  constexpr std::size_t most_lines = 24;
  constexpr std::size_t longest = 120;
  constexpr std::size_t widest_column = 24;
  const auto is_plain = [](const RawLine& line) { return line.kind == LineKind::error || line.text == line.letter; };
  if (std::all_of(transcript.begin(), transcript.end(), is_plain)) return "";
  const std::span<const RawLine> shown = std::span(transcript).last(std::min(transcript.size(), most_lines));
  const auto cell = [](const std::string& text, std::size_t most) {
    return printable(text.size() > most ? text.substr(0, most - 3) + "..." : text);
  };
  std::size_t width = 0;
  for (const RawLine& line : shown) width = std::max(width, cell(line.letter, widest_column).size());
  std::string text = "\n  dialogue (> sent, < heard, ! standard error):";
  if (shown.size() < transcript.size()) text += "\n    ...";
  for (const RawLine& line : shown) {
    const char heard = line.kind == LineKind::error ? '!' : '<';
    text += fmt::format("\n    {:{}} {} {}", cell(line.letter, widest_column), width,
                        line.kind == LineKind::sent ? '>' : heard, cell(line.text, longest));
  }
  return text;
}

/// What the system should have done at its failure. Empty where that would explain nothing, as for a crash at its end.
template <Label Letter>
std::string allowed_text(const TestResult<Letter>& result) {
  if (!result.failure || result.failure == FailureKind::forbidden_word) return "";
  Word<Letter> outputs;
  for (const std::optional<Letter>& step : result.allowed) {
    if (step) outputs.push_back(*step);
  }
  const bool has_spoken = result.failure == FailureKind::wrong_output || result.failure == FailureKind::unknown_output;
  if (outputs.empty()) return has_spoken ? "no output" : "";
  return choices_text(outputs) + (result.may_allow_more ? ", among other values" : "") +
         (outputs.size() < result.allowed.size() ? ", or no output" : "");
}

/// The lines under a failure's reason, each after a line break. `allowed` is "" where no specification had a say.
template <Label Letter>
std::string evidence_text(const TestResult<Letter>& result, const std::string& allowed) {
  const std::string shrunk = result.trace.size() < result.length ? fmt::format(", shrunk from {}", result.length) : "";
  std::string text =
      fmt::format("\n  trace ({}{}):{}", counted(result.trace.size(), "step"), shrunk, trace_text(result.trace));
  if (!allowed.empty()) text += "\n  the specification allows: " + allowed;
  if (result.flaky) text += "\n  flaky: this trace did not always fail when it was run again";
  text += transcript_text(result.transcript);
  if (!result.diagnostics.empty()) text += "\n  standard error:" + indented_lines(result.diagnostics, "    ");
  return text;
}

template <Label Letter>
std::string result_text(const TestResult<Letter>& result) {
  std::string text = fmt::format("{}: {}", printable(result.name), verdict_name(result.verdict));
  if (result.verdict != TestVerdict::pass) text += ": " + printable(result.reason);
  return result.failure ? text + evidence_text(result, allowed_text(result)) : text;
}

template <Label Letter, Label State, Label Stack>
std::string coverage_text(const Coverage<Letter, State, Stack>& coverage) {
  return fmt::format("coverage: {} of {}, {} of {}, depth {}", coverage.transitions_taken(),
                     counted(coverage.transitions, "transition"), coverage.states_visited,
                     counted(coverage.states, "state"), coverage.depth);
}

/// One of the transitions that were missed.
template <Label Letter, Label State, Label Stack>
std::string missed_text(const Coverage<Letter, State, Stack>& coverage, std::size_t at) {
  if (coverage.missed_as_written.empty()) return transition_text(coverage.missed[at]);
  const WrittenMove& move = coverage.missed_as_written[at];
  return fmt::format("{} (line {})", printable(move.text), move.line);
}

/// How many transitions were taken from each depth, as in `0: 12, 1-16: 20`. Of many ranges it keeps the outer ones.
inline std::string depths_text(const std::vector<std::size_t>& by_depth) {
  constexpr std::size_t kept_at_each_end = 10;
  std::vector<std::string> ranges;
  for (std::size_t first = 0, last = 0; first < by_depth.size(); first = ++last) {
    while (last + 1 < by_depth.size() && by_depth[last + 1] == by_depth[first]) ++last;
    ranges.push_back(fmt::format("{}{}: {}", first, last > first ? fmt::format("-{}", last) : "", by_depth[first]));
  }
  if (ranges.size() > (2 * kept_at_each_end) + 1) {
    ranges.erase(ranges.begin() + kept_at_each_end + 1, ranges.end() - kept_at_each_end);
    ranges[kept_at_each_end] = "...";
  }
  std::string text;
  for (const std::string& range : ranges) text += (text.empty() ? "" : ", ") + range;
  return text;
}

/// The shortest test of each fault and the names of the others, or every failure if they have not been grouped.
template <Label Letter>
std::string failures_text(const std::vector<TestResult<Letter>>& results, const std::vector<DistinctFault>& faults) {
  constexpr std::size_t most_names = 20;
  std::string text;
  std::vector<bool> is_shown(results.size());
  for (const DistinctFault& fault : faults) {
    is_shown.at(fault.shortest) = true;
    text += result_text(results[fault.shortest]) + "\n";
    if (fault.tests > 1) text += fmt::format("  {} tests met this fault\n", fault.tests);
  }
  std::string names;
  std::size_t others = 0;
  for (std::size_t at = 0; at < results.size(); ++at) {
    if (!results[at].failure || is_shown[at]) continue;
    if (faults.empty()) {
      text += result_text(results[at]) + "\n";
    } else if (++others <= most_names) {
      names += ' ' + printable(results[at].name);
    }
  }
  if (others == 0) return text;
  return fmt::format("{}{}; also failed:{}{}\n", text, counted(faults.size(), "distinct fault"), names,
                     others > most_names ? fmt::format(" and {} more", others - most_names) : "");
}

/// The lines that went to standard error in all, the first of them, and the first warning.
template <Label Letter>
TestRemarks all_remarks(const std::vector<TestResult<Letter>>& results) {
  TestRemarks all;
  for (const TestResult<Letter>& result : results) {
    if (all.error_lines == 0) all.first_error_line = result.remarks.first_error_line;
    if (all.warning.empty()) all.warning = result.remarks.warning;
    all.error_lines += result.remarks.error_lines;
  }
  return all;
}

/// What the tests that did not fail wrote to standard error.
template <Label Letter>
std::string error_lines_text(const std::vector<TestResult<Letter>>& results) {
  const TestRemarks all = all_remarks(results);
  if (all.error_lines == 0) return "";
  return fmt::format("standard error: {}, the first: {}\n", counted(all.error_lines, "line"),
                     printable(all.first_error_line));
}

/// Each fault, a few of the inconclusive tests and missed transitions, and the totals.
template <Label Letter, Label State, Label Stack>
std::string report_text(const RunReport<Letter, State, Stack>& report) {
  constexpr std::size_t few = 5;
  std::string text;
  std::size_t undecided = 0;
  for (const TestResult<Letter>& result : report.results) {
    if (result.verdict == TestVerdict::inconclusive && undecided++ < few) text += result_text(result) + "\n";
  }
  text += failures_text(report.results, report.faults);
  if (report.verdict() != TestVerdict::fail) text += error_lines_text(report.results);
  text += coverage_text(report.coverage) + "\n";
  if (!report.coverage.why_no_deeper.empty()) text += "  no deeper, since " + report.coverage.why_no_deeper + "\n";
  if (report.verdict() != TestVerdict::fail && report.coverage.by_depth.size() > 1) {
    text += "  transitions by depth: " + depths_text(report.coverage.by_depth) + "\n";
  }
  const auto& missed = report.coverage.missed;
  if (report.verdict() != TestVerdict::fail) {
    for (std::size_t at = 0; at < std::min(missed.size(), few); ++at)
      text += "  missed: " + missed_text(report.coverage, at) + "\n";
    if (missed.size() > few) text += fmt::format("  and {} more\n", missed.size() - few);
  }
  text += fmt::format("{}: {} passed, {} failed, {} inconclusive", verdict_name(report.verdict()),
                      report.count(TestVerdict::pass), report.count(TestVerdict::fail), undecided);
  if (report.results.size() < report.planned)
    text += fmt::format(", {} not run", report.planned - report.results.size());
  if (report.seed) text += fmt::format(" (seed {})", *report.seed);
  if (!report.doubt.empty()) text += "; " + report.doubt;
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
