#include "vconf/conformance/ioco.hpp"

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

namespace program {
namespace {

struct IocoOptions {
  ProblemOptions problem;
  bool quiescence = false;
  std::optional<std::string> delta;
  std::optional<std::string> report;
};

Exit ioco(Session& session, const IocoOptions& options) {
  const LazyProblem problem = load_lazy_problem(session, options.problem);
  if (options.report) session.refuse_to_overwrite_input(*options.report);
  const bool sees_silence = options.quiescence || options.delta;
  const vconf::Quiescence<> quiescence = options.delta ? vconf::Quiescence<>{*options.delta} : vconf::Quiescence<>{};
  const ConformanceVerdict verdict =
      sees_silence ? vconf::check_ioco(problem.impl, problem.spec, quiescence, session.check_options())
                   : vconf::check_ioco(problem.impl, problem.spec, session.check_options());
  std::optional<std::string> vacuity;
  if (verdict && problem.spec.initial_states().empty()) vacuity = "the specification has no initial state";
  if (verdict && problem.impl.initial_states().empty()) vacuity = "the implementation has no initial state";
  if (verdict && !vacuity) vacuity = why_trivial(session, problem.impl, "the implementation has");
  const auto [holds, json] = Success("conforms", vacuity);
  const bool falls_silent =
      sees_silence && verdict.replay && verdict.replay->impl_run.moves.back().letter == quiescence.letter;
  const std::string_view fails =
      falls_silent ? "does not conform: the implementation falls silent where the specification does not"
                   : "does not conform: the implementation gives an output that the specification does not allow";
  const Exit status = answer_conformance(session, verdict, holds, fails, json);
  if (options.report) {
    const std::string silence = sees_silence ? "observed as " + quiescence.letter : "not observed";
    write_output(*options.report, check_page(session, problem, verdict, verdict ? std::string_view(holds) : fails,
                                             {{"Relation", "ioco"}, {"Silence", silence}}));
  }
  return status;
}

}  // namespace

void add_ioco(CommandLine& line) {
  const auto options = std::make_shared<IocoOptions>();
  Command command = line.add_command("ioco", "Prove that an implementation gives only the specification's outputs",
                                     "vconf ioco --spec drinks.vpa --impl machine.vpa --quiescence");
  add_spec_option(command, options->problem);
  add_impl_option(command, options->problem);
  command.flag("--quiescence", options->quiescence, "Also observe silence, as the output 'delta'");
  command.option("--delta", options->delta, "Like --quiescence, with another name for silence").value_name("LETTER");
  command.report("--report", options->report, "Also write a web page that steps through the witness");
  command.action([options](Session& session) { return ioco(session, *options); });
}

}  // namespace program
