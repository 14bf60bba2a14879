#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/markup.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/testing/run_report.hpp"

namespace vconf {
namespace detail {

/// xml_text, with the line breaks kept.
inline std::string xml_lines(std::string_view text) {
  std::string out;
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
    out += xml_text(text.substr(0, end)) + '\n';
    text.remove_prefix(end + 1);
  }
  return out + xml_text(text);
}

inline std::string junit_case(std::string_view suite, std::string_view name, double seconds, std::string_view content) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", xml_text(suite), xml_text(name), seconds);
  return content.empty() ? start + "/>\n" : fmt::format("{}>\n      {}\n    </testcase>\n", start, content);
}

template <Label Letter>
std::string junit_outcome(const TestResult<Letter>& result) {
  if (result.verdict == TestVerdict::pass) return "";
  if (!result.failure) return fmt::format(R"(<skipped message="inconclusive: {}"/>)", xml_text(result.reason));
  std::string out = fmt::format(R"(<failure type="{}" message="{}">{}</failure>)", failure_name(*result.failure),
                                xml_text(result.reason), xml_lines(result_text(result)));
  if (!result.diagnostics.empty())
    out += fmt::format("\n      <system-err>{}</system-err>", xml_lines(result.diagnostics));
  return out;
}

}  // namespace detail

/// A report as JUnit XML, in a test suite called `name`. An inconclusive test shows as skipped. A limit or a doubt
/// adds a case with an error, so that such a run does not look like a pass. The suite's time is the sum of its tests'.
/// Linear.
template <Label Letter, Label State, Label Stack>
std::string write_junit(const RunReport<Letter, State, Stack>& report, std::string_view name) {
  const std::string error = report.limit ? std::string(detail::limit_text(*report.limit)) : report.doubt;
  const std::size_t errors = error.empty() ? 0 : 1;
  double seconds = 0;
  for (const TestResult<Letter>& result : report.results) seconds += result.time.count();
  std::string out = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
      "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\" time=\"{:.3f}\">\n    "
      "<properties>\n",
      detail::xml_text(name), report.results.size() + errors, report.count(TestVerdict::fail), errors,
      report.count(TestVerdict::inconclusive), seconds);
  const auto add_property = [&out](std::string_view key, std::uint64_t value) {
    out += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", key, value);
  };
  if (report.seed) add_property("seed", *report.seed);
  add_property("not_run", report.planned - report.results.size());
  add_property("transitions", report.coverage.transitions);
  add_property("transitions_taken", report.coverage.transitions_taken());
  add_property("depth", report.coverage.depth);
  add_property("faults", report.faults.size());
  out += "    </properties>\n";
  for (const TestResult<Letter>& result : report.results)
    out += detail::junit_case(name, result.name, result.time.count(), detail::junit_outcome(result));
  if (errors > 0) {
    out += detail::junit_case(name, "(the whole run)", 0,
                              fmt::format(R"(<error message="{}"/>)", detail::xml_text(error)));
  }
  return out + "  </testsuite>\n</testsuites>\n";
}

}  // namespace vconf
