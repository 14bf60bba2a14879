#include "page/run_page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <utility>

#include "commands/run_json.hpp"
#include "page/embedded.hpp"
#include "page/shown_spec.hpp"
#include "vconf/io/test_formatters.hpp"

namespace program {
namespace {

/// Puts the raw lines of a test beside its letters. Inputs and outputs are each in the same order in both, but where
/// they crossed in the pipes, the order between the two differs.
class LineMatcher {
 public:
  /// `result` must outlive it.
  explicit LineMatcher(const vconf::TestResult<>& result) : lines_(result.transcript) {
    const auto has_letter = [](const vconf::RawLine& line) { return !line.letter.empty(); };
    const auto is_letter = [](const std::optional<std::string>& step) { return step.has_value(); };
    lost_ = std::ranges::count_if(result.trace, is_letter) - std::ranges::count_if(lines_, has_letter);
  }

  /// Gives the row of the next letter its line, after adding a row for each line before it that is no letter.
  void add(Json row, bool is_input, Json& rows) {
    std::size_t& next = is_input ? next_sent_ : next_heard_;
    const auto fits = [&](const vconf::RawLine& line) {
      return !line.letter.empty() && (line.kind == vconf::LineKind::sent) == is_input;
    };
    if (lost_-- <= 0) {
      while (next < lines_.size() && !fits(lines_[next])) ++next;
      add_asides(next, rows);
      if (next < lines_.size()) row["line"] = line_data(lines_[next++]);
    }
    rows.push_back(std::move(row));
  }

  void add_the_rest(Json& rows) { add_asides(lines_.size(), rows); }

 private:
  static Json line_data(const vconf::RawLine& line) {
    return Json::array({line_kind_name(line.kind), vconf::detail::printable(line.text)});
  }

  void add_asides(std::size_t end, Json& rows) {
    for (; next_aside_ < end; ++next_aside_) {
      const vconf::RawLine& line = lines_[next_aside_];
      if (line.letter.empty() && line.kind != vconf::LineKind::prompt) rows.push_back({{"line", line_data(line)}});
    }
  }

  std::span<const vconf::RawLine> lines_;
  /// Letters at the start of a long test whose lines were not kept.
  std::ptrdiff_t lost_ = 0;
  std::size_t next_sent_ = 0;
  std::size_t next_heard_ = 0;
  std::size_t next_aside_ = 0;
};

std::string explanation_of(const vconf::TestResult<>& result, std::size_t steps_shown) {
  std::string text = result.reason.empty() ? "" : fmt::format("In {}, {}", result.name, result.reason);
  if (!text.empty() && !text.ends_with('?')) text += '.';
  if (const std::string allowed = vconf::detail::allowed_text(result); !allowed.empty()) {
    text += fmt::format(" The specification allows {}.", allowed);
  }
  if (result.flaky) text += " It did not always fail when it was run again.";
  if (steps_shown < result.trace.size()) {
    text += fmt::format(" This page has its first {}; --max-witness sets how many.",
                        vconf::detail::counted(steps_shown, "step"));
  }
  return vconf::detail::printable(text);
}

/// A test's rows, and the specification's run on them.
Json test_data(ShownSpec& spec, const vconf::TestResult<>& result, std::size_t most_steps) {
  const std::size_t length = std::min(result.trace.size(), most_steps);
  LineMatcher lines(result);
  Json rows = Json::array();
  std::size_t shared = 0;
  spec.start_run();
  for (std::size_t at = 0; at < length; ++at) {
    const std::optional<std::string>& step = result.trace[at];
    const bool moves = shared == at && spec.take(step);
    // A run need not judge silence.
    const bool is_let_pass = !step && (result.failure != vconf::FailureKind::missing_output || at + 1 != length);
    if (moves || (shared == at && is_let_pass)) ++shared;
    const Json letter = spec.step_data(step);
    Json row = {{"letter", letter}, {"moves", moves}};
    step ? lines.add(std::move(row), letter.back() == "input", rows) : rows.push_back(std::move(row));
  }
  const bool is_whole = length == result.trace.size();
  if (is_whole) lines.add_the_rest(rows);
  Json data = {{"name", vconf::detail::printable(result.name)},
               {"verdict", vconf::detail::verdict_name(result.verdict)},
               {"explanation", explanation_of(result, length)},
               {"rows", std::move(rows)},
               {"shared", shared},
               {"hasFault", result.failure && is_whole}};
  if (const std::optional<std::size_t> run = spec.end_run()) data["run"] = *run;
  return data;
}

/// Failures first, and no more than a page can hold.
std::vector<const vconf::TestResult<>*> tests_to_show(const vconf::RunReport<>& report, std::size_t most_steps) {
  constexpr std::size_t most_tests = 200;
  constexpr std::size_t enough_steps = 50'000;
  std::vector<const vconf::TestResult<>*> tests;
  std::size_t steps = 0;
  for (const auto verdict : {vconf::TestVerdict::fail, vconf::TestVerdict::inconclusive, vconf::TestVerdict::pass}) {
    for (const vconf::TestResult<>& result : report.results) {
      if (result.verdict != verdict || tests.size() == most_tests || steps >= enough_steps) continue;
      tests.push_back(&result);
      steps += std::min(result.trace.size(), most_steps);
    }
  }
  return tests;
}

std::string summary_of(const vconf::RunReport<>& report) {
  using vconf::TestVerdict;
  std::string text = fmt::format("{}: {} passed, {} failed, {} inconclusive",
                                 vconf::detail::verdict_name(report.verdict()), report.count(TestVerdict::pass),
                                 report.count(TestVerdict::fail), report.count(TestVerdict::inconclusive));
  if (report.results.size() < report.planned) {
    text += fmt::format(", {} not run", report.planned - report.results.size());
  }
  if (!report.doubt.empty()) text += "; " + report.doubt;
  return report.limit ? fmt::format("{}; {}", text, vconf::detail::limit_text(*report.limit)) : text;
}

/// What was odd, but failed no test.
void add_remarks(const vconf::RunReport<>& report, std::vector<Fact>& facts) {
  const vconf::TestRemarks all = vconf::detail::all_remarks(report.results);
  if (!all.warning.empty()) facts.push_back({"Warning", "the program " + all.warning});
  if (all.error_lines == 0) return;
  facts.push_back({"Standard error", fmt::format("{}, the first: {}", vconf::detail::counted(all.error_lines, "line"),
                                                 vconf::detail::printable(all.first_error_line))});
}

}  // namespace

std::string run_page(const vconf::RunReport<>& report, const vconf::LazyModel& spec, std::size_t most_steps,
                     std::vector<Fact> facts) {
  constexpr std::size_t most_missed = 1000;
  const vconf::Coverage<>& coverage = report.coverage;
  const std::unique_ptr<ShownSpec> shown = show_spec(spec);
  Json tests = Json::array();
  for (const vconf::TestResult<>* result : tests_to_show(report, most_steps)) {
    tests.push_back(test_data(*shown, *result, most_steps));
  }
  Json missed = Json::array();
  for (std::size_t at = 0; at < std::min(coverage.missed.size(), most_missed); ++at) {
    missed.push_back(vconf::detail::missed_text(coverage, at));
  }
  if (report.seed) facts.push_back({"Seed", fmt::to_string(*report.seed)});
  facts.push_back(
      {"Coverage", fmt::format("{} of {} moves, {} of {} states, depth {}", coverage.transitions_taken(),
                               coverage.transitions, coverage.states_visited, coverage.states, coverage.depth)});
  if (!coverage.why_no_deeper.empty()) facts.push_back({"No deeper", coverage.why_no_deeper});
  add_remarks(report, facts);
  if (tests.size() < report.results.size()) {
    facts.push_back({"Tests on this page", fmt::format("{} of {}", tests.size(), report.results.size())});
  }
  const char* const tone = report.verdict() == vconf::TestVerdict::fail ? "fails" : "unknown";
  return page_html({.classes = fmt::format("{} run{}", report ? "holds" : tone, tests.empty() ? "" : " steps"),
                    .summary = summary_of(report),
                    .explanation = "",
                    .facts = std::move(facts),
                    .list_title = "Dialogue",
                    .sections = model_section("spec", "Specification", spec.name()).append(embedded::coverage_html),
                    .script = embedded::run_js,
                    .data = {{"spec", shown->model_data(coverage)},
                             {"tests", tests},
                             {"byDepth", coverage.by_depth},
                             {"missed", missed},
                             {"missedCount", coverage.missed.size()}}});
}

}  // namespace program
