#include "commands/run_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include "vconf/io/test_formatters.hpp"

namespace program {
namespace {

Json steps_json(const vconf::TestSteps<>& steps) {
  Json json = Json::array();
  for (const std::optional<std::string>& step : steps) json.push_back(step ? Json(*step) : Json());
  return json;
}

Json dialogue_json(const vconf::TestResult<>& result) {
  Json json = Json::array();
  for (const vconf::RawLine& line : result.transcript) {
    json.push_back({{"kind", line_kind_name(line.kind)},
                    {"text", line.text},
                    {"letter", line.letter.empty() ? Json() : Json(line.letter)}});
  }
  return json;
}

Json test_json(const vconf::TestResult<>& result, bool has_time) {
  Json json = {
      {"name", result.name}, {"verdict", vconf::detail::verdict_name(result.verdict)}, {"length", result.length}};
  if (has_time) json["seconds"] = result.time.count();
  if (result.verdict != vconf::TestVerdict::pass) {
    json.update({{"reason", result.reason}, {"trace", steps_json(result.trace)}});
  }
  if (result.failure) {
    json.update({{"failure", vconf::detail::failure_name(*result.failure)},
                 {"flaky", result.flaky},
                 {"allowed", steps_json(result.allowed)},
                 {"stderr", result.diagnostics},
                 {"dialogue", dialogue_json(result)}});
  }
  return json;
}

Json faults_json(const vconf::RunReport<>& report) {
  Json json = Json::array();
  for (const vconf::DistinctFault& fault : report.faults) {
    const vconf::TestResult<>& result = report.results[fault.shortest];
    json.push_back({{"failure", vconf::detail::failure_name(result.failure.value_or(vconf::FailureKind::crash))},
                    {"reason", result.reason},
                    {"trace", steps_json(result.trace)},
                    {"test", result.name},
                    {"tests", fault.tests}});
  }
  return json;
}

Json witness_json(const vconf::RunReport<>& report, std::size_t max_witness) {
  const auto failed = std::ranges::find(report.results, vconf::TestVerdict::fail, &vconf::TestResult<>::verdict);
  if (failed == report.results.end()) return Json::object();
  vconf::Word<> witness;
  for (const auto& step : failed->trace) {
    if (witness.size() < max_witness) witness.push_back(step.value_or("delta"));
  }
  return {{"witness", witness}, {"witness_length", failed->trace.size()}};
}

Json coverage_json(const vconf::Coverage<>& coverage) {
  Json json = {{"transitions", coverage.transitions},
               {"transitions_taken", coverage.transitions_taken()},
               {"states", coverage.states},
               {"states_visited", coverage.states_visited},
               {"depth", coverage.depth},
               {"by_depth", coverage.by_depth},
               {"missed", Json::array()}};
  for (std::size_t at = 0; at < coverage.missed.size(); ++at) {
    json["missed"].push_back(vconf::detail::missed_text(coverage, at));
  }
  if (!coverage.why_no_deeper.empty()) json["why_no_deeper"] = coverage.why_no_deeper;
  return json;
}

Json standard_error_json(const vconf::RunReport<>& report) {
  const vconf::TestRemarks all = vconf::detail::all_remarks(report.results);
  return {{"lines", all.error_lines}, {"first", all.error_lines > 0 ? Json(all.first_error_line) : Json()}};
}

}  // namespace

std::string_view line_kind_name(vconf::LineKind kind) {
  constexpr std::array<std::string_view, 4> names{"sent", "heard", "error", "prompt"};
  return names.at(static_cast<std::size_t>(kind));
}

Json run_json(const vconf::RunReport<>& report, const CommonOptions& options) {
  using vconf::TestVerdict;
  const TestVerdict verdict = report.verdict();
  Json json = {{"holds", verdict == TestVerdict::inconclusive ? Json() : Json(verdict == TestVerdict::pass)}};
  json.update(witness_json(report, options.max_witness));
  json.update({{"verdict", vconf::detail::verdict_name(verdict)},
               {"passed", report.count(TestVerdict::pass)},
               {"failed", report.count(TestVerdict::fail)},
               {"inconclusive", report.count(TestVerdict::inconclusive)},
               {"not_run", report.planned - report.results.size()}});
  if (report.seed) json["seed"] = *report.seed;
  if (report.limit) json["limit"] = limit_name(*report.limit);
  if (!report.doubt.empty()) json["doubt"] = report.doubt;
  json["coverage"] = coverage_json(report.coverage);
  json["stderr"] = standard_error_json(report);
  json["faults"] = faults_json(report);
  json["tests"] = Json::array();
  for (const vconf::TestResult<>& result : report.results) json["tests"].push_back(test_json(result, options.stats));
  return json;
}

}  // namespace program
