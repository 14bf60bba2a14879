#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "commands/commands.hpp"
#include "commands/conformance_answer.hpp"
#include "commands/vacuity.hpp"
#include "page/check_page.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "system/output.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/io/formatters.hpp"

namespace program {
namespace {

/// Why the check could not have failed, if that is so.
std::optional<std::string> vacuity_of(Session& session, const LazyProblem& problem) {
  if (auto why = why_trivial(session, problem.impl, "the implementation has")) return why;
  return why_no_fault(session, problem);
}

struct CheckArguments {
  ProblemOptions problem;
  std::optional<std::string> report;
};

Exit check(Session& session, const CheckArguments& options) {
  const LazyProblem problem = load_lazy_problem(session, options.problem);
  if (options.report) session.refuse_to_overwrite_input(*options.report);
  const ConformanceVerdict verdict = vconf::check_conformance(problem.impl, problem.spec, problem.desirable,
                                                              problem.forbidden, session.check_options());
  const auto [holds, json] = Success("conforms", verdict ? vacuity_of(session, problem) : std::nullopt);
  const auto fails = vconf::detail::violation_text(verdict.violation.value_or(vconf::Violation::desirable));
  // The answer goes first, so that it is not lost if the report cannot be written.
  const Exit status = answer_conformance(session, verdict, holds, fails, json);
  if (options.report) {
    const ProblemOptions& asked = options.problem;
    write_output(*options.report,
                 check_page(session, problem, verdict, verdict ? std::string_view(holds) : fails,
                            {{"Desirable", asked.desirable.value_or(asked.desirable_pattern.value_or("every word"))},
                             {"Forbidden", asked.forbidden.value_or(asked.forbidden_pattern.value_or("no word"))}}));
  }
  return status;
}

}  // namespace

void add_check(CommandLine& line) {
  const auto options = std::make_shared<CheckArguments>();
  Command command =
      line.add_command("check", "Prove that an implementation conforms, or give a shortest counterexample",
                       "vconf check --spec spec.vpa --impl impl.vpa --forbidden-pattern 'a+ x'");
  add_spec_option(command, options->problem);
  add_impl_option(command, options->problem);
  add_language_options(command, options->problem);
  command.report("--report", options->report, "Also write a web page that steps through the witness");
  command.action([options](Session& session) { return check(session, *options); });
}

}  // namespace program
