#include "vconf/learn/learn.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "commands/commands.hpp"
#include "commands/learn_answer.hpp"
#include "commands/learn_cache.hpp"
#include "commands/learn_inputs.hpp"
#include "commands/vacuity.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "system/output.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/io/formatters.hpp"
#include "vconf/learn/learn_and_check.hpp"
#include "wiring/program_under_test.hpp"

namespace program {
namespace {

struct LearnArguments {
  InputOptions inputs;
  /// Its `spec` is empty if there is none.
  ProblemOptions problem;
  ProgramOptions program;
  ResultFiles files;
  std::optional<std::string> output;
  std::optional<std::string> cache;
  std::optional<std::uint64_t> seed;
  std::optional<std::uint64_t> budget;
  std::uint64_t depth = vconf::LearnOptions<>{}.depth;
  std::uint64_t patience = vconf::LearnOptions<>{}.patience;
  std::uint64_t max_states = vconf::LearnOptions<>{}.max_states;
  std::uint64_t max_shrink_runs = vconf::LearnOptions<>{}.max_shrink_runs;
  bool no_quiescence = false;

  [[nodiscard]] bool has_spec() const { return !problem.spec.empty(); }
  /// A model that nothing is checked against is the whole result, so it always goes somewhere.
  [[nodiscard]] std::optional<std::string> model_path() const { return has_spec() ? output : output.value_or("-"); }
};

void check_learn_usage(const Session& session, const LearnArguments& arguments) {
  const ProblemOptions& problem = arguments.problem;
  if (!arguments.inputs.file && !arguments.has_spec()) {
    throw vconf::Error("learn needs --inputs FILE or --spec MODEL, to know what it may send");
  }
  const bool has_language =
      problem.desirable || problem.forbidden || problem.desirable_pattern || problem.forbidden_pattern;
  if (!arguments.has_spec() && (has_language || arguments.files.save || arguments.no_quiescence)) {
    throw vconf::Error(
        "a desirable or forbidden language, --save and --no-quiescence are for a check, which needs --spec");
  }
  if (arguments.patience == 0) throw vconf::Error("--patience must be at least 1, or the model would not be tested");
  const std::vector<std::optional<std::string>> sources{arguments.inputs.file, problem.spec, problem.desirable,
                                                        problem.forbidden, arguments.program.wiring};
  if (std::ranges::count(sources, "-") > 1) throw vconf::Error("only one file can come from standard input");
  if (arguments.model_path() == "-" && session.options().json) {
    throw vconf::Error("--json and the model both want standard output; name a file with -o");
  }
  if (vconf::format_of(arguments.output.value_or("")).value_or(vconf::FileFormat::vpa) != vconf::FileFormat::vpa) {
    throw vconf::Error("a learned model is written as .vpa; 'vconf convert' and 'vconf draw' make other files of that");
  }
}

/// Learning may take hours, so all that can be known of its files is checked before it starts.
void check_learn_files(Session& session, const LearnArguments& arguments) {
  for (const auto& path : {arguments.files.save, arguments.files.junit}) check_result_file(session, path);
  if (arguments.output) session.refuse_to_overwrite_input(*arguments.output);
  for (const auto& path : {arguments.output, arguments.files.save, arguments.files.junit}) {
    if (path) require_writable(*path);
  }
}

vconf::LearnOptions<> learn_options(Session& session, const LearnArguments& arguments) {
  vconf::LearnOptions<> options{.limits = session.limits(),
                                .budget = arguments.budget,
                                .seed = arguments.seed.value_or(fresh_seed()),
                                .depth = arguments.depth,
                                .patience = arguments.patience,
                                .max_states = arguments.max_states,
                                .quiescence = !arguments.no_quiescence,
                                .max_shrink_runs = arguments.max_shrink_runs};
  options.on_progress = [&session, budget = arguments.budget](const vconf::LearnProgress& now) {
    session.show_progress(fmt::format("{}, {} survived, depth {}; spent {}{}",
                                      vconf::detail::counted(now.states, "state"),
                                      vconf::detail::counted(now.tests, "test"), now.depth, now.spent(),
                                      budget ? fmt::format(" of {}", *budget) : ""));
  };
  return options;
}

std::optional<std::string> why_learning_is_vacuous(Session& session, const LazyProblem& problem,
                                                   const vconf::Model<>& learned) {
  if (auto why = why_trivial(session, vconf::LazyModel(learned), "the learned model has")) return why;
  return why_no_fault(session, problem);
}

Exit learn_program(Session& session, const LearnArguments& arguments) {
  check_learn_usage(session, arguments);
  const LazyProblem problem = arguments.has_spec() ? load_lazy_problem(session, arguments.problem) : LazyProblem{};
  const vconf::Model<> spec = problem.spec.written_out(session.limits());
  const vconf::Alphabet<> letters = arguments.has_spec() ? spec.alphabet() : load_inputs(session, arguments.inputs);
  const Wiring wiring = load_program(session, arguments.program, inputs_of(letters));
  session.set_advice("");

  vconf::LearnOptions<> options = learn_options(session, arguments);
  std::optional<AnswerCache> cache;
  if (arguments.cache) {
    session.refuse_to_overwrite_input(*arguments.cache);
    session.start_reading({*arguments.cache});
    options.earlier = cache.emplace(session, *arguments.cache, wiring.command).take_earlier();
    options.on_exchange = [&cache](const vconf::Exchange<>& exchange) { cache->add(exchange); };
  }
  check_learn_files(session, arguments);
  const LearnSetting setting{.run = {.spec = arguments.inputs.file.value_or(arguments.problem.spec),
                                     .program = arguments.program,
                                     .files = arguments.files,
                                     .replay_options = arguments.no_quiescence ? " --no-quiescence" : ""},
                             .output = arguments.model_path(),
                             .seed = options.seed,
                             .cached = options.earlier.size(),
                             .letters = letters,
                             .child = wiring.child};
  // At once, in case the run never gets as far as its answer.
  if (!arguments.seed) session.note(fmt::format("seed {}", options.seed));
  if (!wiring.child.prompt && wiring.child.lines == 0) {
    session.note(fmt::format("each input waits {} s for silence; 'lines' or 'prompt' in a --wiring file is far quicker",
                             arguments.program.silence));
  }

  // After Ctrl-C the model must still be written, however long the program takes to end.
  const std::scoped_lock no_forced_exit(forced_exit_mutex());
  if (!arguments.has_spec()) {
    const vconf::LearnResult<> result = vconf::learn(Children(wiring).front(), letters, options);
    return answer_learning(session, result, std::nullopt, setting);
  }
  const auto result =
      vconf::learn_and_check(Children(wiring).front(), spec, problem.desirable, problem.forbidden, options);
  const auto vacuity = result && result.model ? why_learning_is_vacuous(session, problem, *result.model) : std::nullopt;
  return answer_learning(session, result, LearnCheck{result.verdict, vacuity}, setting);
}

}  // namespace

void add_learn(CommandLine& line) {
  const auto arguments = std::make_shared<LearnArguments>();
  Command command = line.add_command(
      "learn", "Learn a model of a running program, and perhaps check it against a specification",
      "vconf learn --inputs inputs.txt --call savepoint --return rollback -o learned.vpa --wiring sqlite3.toml");
  const Option spec = command
                          .option("--spec", arguments->problem.spec,
                                  "Send only the inputs that this allows, and check the program against it")
                          .value_name("MODEL");
  command.option("--inputs", arguments->inputs.file, "Or: the inputs to send, one a line, or a model that has them")
      .value_name("FILE")
      .excludes(spec);
  command.repeated("--call", arguments->inputs.calls, "Repeatable. An input that opens a level of the stack")
      .value_name("LETTER")
      .excludes(spec);
  command.repeated("--return", arguments->inputs.returns, "Repeatable. An input that closes one")
      .value_name("LETTER")
      .excludes(spec);
  add_program_options(command, arguments->program);
  command.option("-o,--output", arguments->output, "Where the model goes; with --inputs, standard output by default")
      .value_name("FILE");
  command.option("--cache", arguments->cache, "Keep every answer here, and ask nothing that it already holds")
      .value_name("FILE");
  command.option("--seed", arguments->seed, "Repeat the tests of this seed; by default, draw one and print it");
  const Option budget = command.option("--budget", arguments->budget,
                                       "Test until this much is spent, at 1 for each input and each start");
  command.option("--patience", arguments->patience, "Or: stop once a model has survived this many inputs a transition")
      .excludes(budget);
  command.option("--max-states", arguments->max_states, "With no budget, give up at this many states").excludes(budget);
  command.option("--depth", arguments->depth, "Test calls and returns inside up to this many others");
  add_language_options(command, arguments->problem);
  command.flag("--no-quiescence", arguments->no_quiescence, "Allow silence anywhere, and judge outputs alone");
  command.option("--max-shrink-runs", arguments->max_shrink_runs, "Reruns to spend on shortening a failing trace");
  add_result_options(command, arguments->files);
  command.action([arguments](Session& session) { return learn_program(session, *arguments); });
}

}  // namespace program
