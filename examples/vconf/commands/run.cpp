#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "commands/commands.hpp"
#include "commands/run_answer.hpp"
#include "commands/run_hints.hpp"
#include "page/run_page.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/test_suite_file.hpp"
#include "vconf/testing/run_tests.hpp"
#include "wiring/program_under_test.hpp"

namespace program {
namespace {

struct RunArguments {
  ProblemOptions problem;
  ProgramOptions program;
  ResultFiles files;
  std::optional<std::string> report;
  std::optional<std::string> suite;
  std::optional<std::uint64_t> seed;
  std::uint64_t walks = vconf::RunWalkOptions{}.count;
  std::optional<std::uint64_t> length;
  std::uint64_t depth = vconf::RunWalkOptions{}.depth;
  bool no_quiescence = false;
  bool eager = false;
  bool keep_going = false;
  std::uint64_t max_shrink_runs = vconf::RunOptions{}.max_shrink_runs;
  std::string shard = "1/1";
  std::uint64_t jobs = 1;
};

vconf::Shard parse_shard(std::string_view text) {
  const auto number = [](std::string_view digits) {
    std::size_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return error == std::errc() && end == digits.data() + digits.size() ? value : 0;
  };
  const std::size_t slash = text.find('/');
  const vconf::Shard shard{number(text.substr(0, slash)),
                           slash == std::string_view::npos ? 0 : number(text.substr(slash + 1))};
  if (shard.index >= 1 && shard.index <= shard.count) return shard;
  throw vconf::Error(fmt::format("--shard: {} is not I/N with I from 1 to N", vconf::detail::in_quotes(text)));
}

/// The letters, for hints and checks. Those with values cannot be listed, so each name stands once, with its types.
vconf::Alphabet<> letters_of(const vconf::LazyModel& spec) {
  if (spec.stored() != nullptr) return spec.alphabet();
  const vconf::detail::Rules& rules = *spec.rules();
  vconf::Alphabet<> letters;
  for (vconf::detail::Id name = 0; name < rules.letters.size(); ++name) {
    letters.add(vconf::detail::runner::signature_of(rules, name),
                rules.letters[name].role.direction.value_or(vconf::Direction::input));
  }
  return letters;
}

/// Such a run has said next to nothing about the program, although it passes.
bool saw_no_output(const vconf::RunReport<>& report, const vconf::Alphabet<>& letters) {
  const auto is_output = [&](const std::string& it) { return letters.direction_of(it) == vconf::Direction::output; };
  return !report.has_heard && std::ranges::any_of(letters.letters(), is_output);
}

vconf::TestSuite<> read_suite(const std::string& path, const vconf::LazyModel& spec) {
  return spec.stored() != nullptr ? vconf::read_test_suite(path, spec.alphabet()) : vconf::read_test_suite(path);
}

vconf::RunOptions run_options(Session& session, const RunArguments& arguments) {
  return {.limits = session.limits(),
          .quiescence = !arguments.no_quiescence,
          .keep_going = arguments.keep_going,
          .max_shrink_runs = arguments.max_shrink_runs,
          .shard = parse_shard(arguments.shard),
          .eager = arguments.eager,
          .keep_traces = arguments.report.has_value(),
          .on_progress = [&session](const vconf::RunProgress& now) {
            session.show_progress(
                fmt::format("{} of {} tests, {} failed, {} steps", now.done, now.planned, now.failed, now.steps));
          }};
}

vconf::RunReport<> run_children(Session& session, const RunArguments& arguments, const vconf::LazyModel& spec,
                                const Wiring& wiring) {
  const vconf::RunOptions options = run_options(session, arguments);
  if (arguments.suite) {
    const vconf::TestSuite<> suite = read_suite(*arguments.suite, spec);
    return vconf::run_tests(Children(wiring, arguments.jobs).all(), spec, suite, options);
  }
  const vconf::RunWalkOptions walks{.seed = arguments.seed.value_or(fresh_seed()),
                                    .count = arguments.walks,
                                    .depth = arguments.depth,
                                    .length = arguments.length.value_or(vconf::RunWalkOptions{}.length),
                                    .stretch = !arguments.length};
  // At once, in case the run never gets as far as its report.
  if (!arguments.seed && walks.count > 0) session.note(fmt::format("seed {}", walks.seed));
  return vconf::run_walks(Children(wiring, arguments.jobs).all(), spec, walks, options);
}

/// A failure may be due to what a `restart` leaves behind, or to another job. Then a new process alone does not have
/// it.
void try_faults_alone(Session& session, const RunArguments& arguments, const vconf::LazyModel& spec, Wiring wiring,
                      vconf::RunReport<>& report) {
  std::string suspects = wiring.child.restart.empty() ? "" : "the wiring's 'restart' may leave state behind";
  if (arguments.jobs > 1) suspects += (suspects.empty() ? "" : ", or ") + std::string("the --jobs may share state");
  if (suspects.empty() || report.limit) return;
  wiring.child.restart.clear();
  const vconf::RunOptions once{.limits = session.limits(),
                               .quiescence = !arguments.no_quiescence,
                               .max_shrink_runs = 0,
                               .eager = arguments.eager};
  for (const vconf::DistinctFault& fault : report.faults) {
    vconf::TestResult<>& result = report.results[fault.shortest];
    if (!result.replay || !vconf::run_tests(Children(wiring).front(), spec, {{*result.replay}}, once)) continue;
    result.reason += fmt::format("{}, so {}", passes_alone, suspects);
  }
}

RunSetting setting_of(const RunArguments& arguments) {
  RunSetting setting{arguments.problem.spec, arguments.program, arguments.files, arguments.suite};
  const vconf::Shard shard = parse_shard(arguments.shard);
  if (!setting.files.save && shard.count > 1) setting.files.save = fmt::format("vconf-failure-{}.tests", shard.index);
  if (arguments.no_quiescence) setting.replay_options += " --no-quiescence";
  if (arguments.eager) setting.replay_options += " --eager";
  if (arguments.keep_going) setting.replay_options += " --keep-going";
  return setting;
}

Exit run_program(Session& session, const RunArguments& arguments) {
  const std::vector<std::optional<std::string>> sources{arguments.problem.spec, arguments.suite,
                                                        arguments.program.wiring};
  if (std::ranges::count(sources, "-") > 1) {
    throw vconf::Error("only one of the specification, the suite and the wiring can come from standard input");
  }
  constexpr std::uint64_t most_jobs = 256;
  if (arguments.jobs < 1 || arguments.jobs > most_jobs) {
    throw vconf::Error(fmt::format("--jobs: {} is not from 1 to {}", arguments.jobs, most_jobs));
  }
  const vconf::LazyModel spec = load_lazy_problem(session, arguments.problem).spec;
  const vconf::Alphabet<> letters = letters_of(spec);
  const Wiring wiring = load_program(session, arguments.program, inputs_of(letters));
  if (arguments.suite) session.start_reading({*arguments.suite});
  for (const auto& path : {arguments.files.save, arguments.files.junit, arguments.report})
    check_result_file(session, path);
  session.set_advice("");
  if (arguments.eager && wiring.child.prompt) {
    session.warn(vconf::Warning{.file = "", .cause = "--eager interrupts nothing: each input waits for the 'prompt'"});
  }

  vconf::RunReport<> report = run_children(session, arguments, spec, wiring);
  try_faults_alone(session, arguments, spec, wiring, report);
  annotate_run(session, report, letters, wiring.child);
  if (report.planned == 0) session.warn(vconf::Warning{.file = "", .cause = "this shard has no tests"});
  if (report && report.planned > 0 && saw_no_output(report, letters)) {
    session.warn(
        vconf::Warning{.file = "", .cause = "the program gave no output in any test; if it is slow, raise --silence"});
  }
  RunSetting setting = setting_of(arguments);
  if (arguments.report) {
    std::string command;
    for (const std::string& word : wiring.command) command += (command.empty() ? "" : " ") + shell_word(word);
    setting.page = {*arguments.report, run_page(report, spec, session.options().max_witness, {{"Program", command}})};
  }
  return answer_run(session, report, setting);
}

}  // namespace

void add_run(CommandLine& line) {
  const auto arguments = std::make_shared<RunArguments>();
  Command command = line.add_command("run", "Test a running program against a specification",
                                     "vconf run --spec savepoints.vpa --wiring sqlite3.toml --junit report.xml");
  add_spec_option(command, arguments->problem);
  add_program_options(command, arguments->program);
  const Option suite =
      command.option("--suite", arguments->suite, "Run these tests; by default, walks of the model").value_name("FILE");
  command.option("--seed", arguments->seed, "Repeat the walks of this seed; by default, draw one and print it")
      .excludes(suite);
  command.option("--walks", arguments->walks, "How many walks to take").excludes(suite);
  command.option("--length", arguments->length, "Steps in a walk; by default 100, or more to reach what it is after")
      .excludes(suite);
  command.option("--depth", arguments->depth, "Test calls and returns inside up to this many others").excludes(suite);
  command.flag("--no-quiescence", arguments->no_quiescence, "Allow silence anywhere, and judge outputs alone");
  command.flag("--eager", arguments->eager, "Also send inputs while an output is due");
  command.flag("--keep-going", arguments->keep_going, "Run the remaining tests after a failure");
  command.option("--max-shrink-runs", arguments->max_shrink_runs, "Reruns to spend on shortening a failing trace");
  command.option("--shard", arguments->shard, "Run only part I of N, counting from 1").value_name("I/N");
  command.option("--jobs", arguments->jobs, "Copies of the program to test at once; they must share no state");
  add_result_options(command, arguments->files);
  command.report("--report", arguments->report, "Also write a web page with the coverage and each dialogue");
  command.action([arguments](Session& session) { return run_program(session, *arguments); });
}

}  // namespace program
