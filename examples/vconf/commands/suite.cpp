#include <memory>
#include <string>

#include "commands/commands.hpp"
#include "commands/compact.hpp"
#include "models.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "vconf/conformance/complete_test_suite.hpp"

namespace program {

void add_suite(CommandLine& line) {
  struct Options {
    ProblemOptions problem;
    std::string output;
    bool compact = false;
  };
  const auto options = std::make_shared<Options>();
  Command command = line.add_command("suite", "Write the complete test suite as a deterministic automaton",
                                     "vconf suite --spec spec.vpa --desirable anbnx.vpa -o suite.vpa");
  add_spec_option(command, options->problem);
  add_language_options(command, options->problem);
  command.option("-o,--output", options->output, "Where to write it; - is standard output")
      .value_name("FILE")
      .required();
  command.flag("--compact", options->compact, "Write 'else' for the missing moves, in version 2 of .vpa");
  command.action([options](Session& session) {
    if (options->compact) return write_compact_suite(session, options->problem, options->output);
    const Problem problem = load_problem(session, options->problem);
    session.refuse_to_overwrite_input(options->output);
    advise_compact(session);
    return deliver_model(
        session, options->output,
        vconf::complete_test_suite(problem.spec, problem.desirable, problem.forbidden, session.limits()));
  });
}

}  // namespace program
