#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <chrono>
#include <concepts>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "commands/commands.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "system/orphans.hpp"
#include "system/output.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/junit.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/io/test_suite_file.hpp"
#include "vconf/testing/child_system.hpp"
#include "vconf/testing/run_tests.hpp"

namespace program {
namespace {

struct RunArguments {
  ProblemOptions problem;
  std::vector<std::string> command;
  std::optional<std::string> suite;
  std::optional<std::uint64_t> seed;
  std::uint64_t walks = vconf::RunWalkOptions{}.count;
  std::uint64_t length = vconf::RunWalkOptions{}.length;
  std::uint64_t depth = vconf::RunWalkOptions{}.depth;
  double silence = vconf::ChildOptions{}.silence.count();
  double response_timeout = vconf::ChildOptions{}.response_timeout.count();
  bool no_quiescence = false;
  bool keep_going = false;
  std::uint64_t max_shrink_runs = vconf::RunOptions{}.max_shrink_runs;
  std::string shard = "1/1";
  std::optional<std::string> save;
  std::optional<std::string> junit;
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

/// Short, since a person may have to type it.
std::uint64_t fresh_seed() {
  const auto now = static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch().count());
  return vconf::detail::mix(now + static_cast<std::uint64_t>(::getpid())) % 1'000'000'000;
}

void check_destinations(Session& session, const RunArguments& arguments) {
  if (arguments.suite) session.start_reading({*arguments.suite});
  for (const std::optional<std::string>& path : {arguments.save, arguments.junit}) {
    if (path == "-")
      throw vconf::Error("standard output is for the answer; give --save and --junit the name of a file");
    if (path) session.refuse_to_overwrite_input(*path);
  }
}

/// Such a run has said next to nothing about the program, although it passes.
bool saw_no_output(const vconf::RunReport<>& report, const vconf::Model<>& spec) {
  const auto is_output = [&](const vconf::Transition<>& move) {
    return move.letter && spec.alphabet().direction_of(*move.letter) == vconf::Direction::output;
  };
  const auto missed = std::ranges::count_if(report.coverage.missed, is_output);
  return missed > 0 && missed == std::ranges::count_if(spec.transitions(), is_output);
}

vconf::RunReport<> run_child(Session& session, const RunArguments& arguments, const vconf::Model<>& spec) {
  using Seconds = std::chrono::duration<double>;
  const vconf::RunOptions options{.limits = session.limits(),
                                  .quiescence = !arguments.no_quiescence,
                                  .keep_going = arguments.keep_going,
                                  .max_shrink_runs = arguments.max_shrink_runs,
                                  .shard = parse_shard(arguments.shard)};
  const vconf::RunWalkOptions walks{.seed = arguments.seed.value_or(fresh_seed()),
                                    .count = arguments.walks,
                                    .depth = arguments.depth,
                                    .length = arguments.length};
  std::optional<vconf::TestSuite<>> suite;
  if (arguments.suite) suite = vconf::read_test_suite(*arguments.suite, spec.alphabet());
  if (suite ? suite->tests.empty() : walks.count == 0) throw vconf::Error("there are no tests to run");
  // At once, in case the run never gets as far as its report.
  if (!suite && !arguments.seed) session.warn(fmt::format("seed {}", walks.seed));

  // A forced exit would leave the child running.
  const std::scoped_lock no_forced_exit(forced_exit_mutex());
  const Orphanage orphanage;
  vconf::ChildSystem child(arguments.command,
                           {session.limits(), Seconds(arguments.silence), Seconds(arguments.response_timeout)});
  return suite ? vconf::run_tests(child, spec, *suite, options) : vconf::run_walks(child, spec, walks, options);
}

/// What is worth saying of a child process in particular.
std::string hint_for(const vconf::TestResult<>& result, const vconf::Alphabet<>& alphabet) {
  const vconf::TestSteps<>& trace = result.trace;
  if (result.failure == vconf::FailureKind::unknown_output) {
    const std::string line = trace.back().value_or("");
    return alphabet.contains(line) ? "" : vconf::detail::did_you_mean(line, alphabet.letters());
  }
  const bool follows_silence = trace.size() >= 2 && !trace[trace.size() - 2];
  return result.failure == vconf::FailureKind::wrong_output && follows_silence ? "; if it is only slow, raise --silence"
                                                                               : "";
}

std::string shell_word(std::string_view word) {
  constexpr std::string_view plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:@%";
  if (!word.empty() && word.find_first_not_of(plain) == std::string_view::npos) return std::string(word);
  // Control characters must not reach a terminal, so a word that has any is spelled with escapes.
  const bool needs_escapes = vconf::detail::printable(word) != word;
  std::string text = needs_escapes ? "$'" : "'";
  for (const char c : word) {
    const auto byte = static_cast<unsigned char>(c);
    if (needs_escapes && (byte < ' ' || byte > '~' || c == '\\' || c == '\'')) {
      text += fmt::format("\\x{:02x}", byte);
    } else {
      text += c == '\'' ? R"('\'')" : std::string(1, c);
    }
  }
  return text + "'";
}

std::string replay_command(const Session& session, const RunArguments& arguments, const std::string& saved) {
  const RunArguments usual;
  std::string text =
      fmt::format("vconf run --spec {} --suite {}", shell_word(arguments.problem.spec), shell_word(saved));
  if (!session.options().format.empty()) text += " --format " + session.options().format;
  if (arguments.silence != usual.silence) text += fmt::format(" --silence {}", arguments.silence);
  if (arguments.response_timeout != usual.response_timeout)
    text += fmt::format(" --response-timeout {}", arguments.response_timeout);
  if (arguments.no_quiescence) text += " --no-quiescence";
  if (arguments.keep_going) text += " --keep-going";
  text += " --";
  for (const std::string& word : arguments.command) text += " " + shell_word(word);
  return text;
}

/// Gives the file that now holds the failing tests.
std::string save_failures(const RunArguments& arguments, const vconf::RunReport<>& report) {
  const vconf::Shard shard = parse_shard(arguments.shard);
  const std::string path = arguments.save.value_or(
      shard.count == 1 ? "vconf-failure.tests" : fmt::format("vconf-failure-{}.tests", shard.index));
  // A replay leaves the file that it came from as it is.
  if (!is_same_file(path, arguments.suite.value_or("")))
    write_output(path, vconf::write_test_suite(report.failing_tests()));
  return path;
}

Json json_of(const vconf::TestSteps<>& steps) {
  Json json = Json::array();
  for (const std::optional<std::string>& step : steps) json.push_back(step ? Json(*step) : Json());
  return json;
}

Json json_of(const vconf::TestResult<>& result) {
  Json json = {
      {"name", result.name}, {"verdict", vconf::detail::verdict_name(result.verdict)}, {"length", result.length}};
  if (result.verdict != vconf::TestVerdict::pass)
    json.update({{"reason", result.reason}, {"trace", json_of(result.trace)}});
  if (result.failure) {
    json.update({{"failure", vconf::detail::failure_name(*result.failure)},
                 {"allowed", json_of(result.allowed)},
                 {"stderr", result.diagnostics}});
  }
  return json;
}

/// The fields that every failed check has, for the first failure.
Json witness_json(const vconf::RunReport<>& report, std::size_t max_witness) {
  const auto failed = std::ranges::find(report.results, vconf::TestVerdict::fail, &vconf::TestResult<>::verdict);
  if (failed == report.results.end()) return Json::object();
  vconf::Word<> witness;
  for (const auto& step : failed->trace) {
    if (witness.size() < max_witness) witness.push_back(step.value_or("delta"));
  }
  return {{"witness", witness}, {"witness_length", failed->trace.size()}};
}

Json json_of(const vconf::RunReport<>& report, std::size_t max_witness) {
  using vconf::TestVerdict;
  const TestVerdict verdict = report.verdict();
  Json json = {{"holds", verdict == TestVerdict::inconclusive ? Json() : Json(verdict == TestVerdict::pass)}};
  json.update(witness_json(report, max_witness));
  json.update({{"verdict", vconf::detail::verdict_name(verdict)},
               {"passed", report.count(TestVerdict::pass)},
               {"failed", report.count(TestVerdict::fail)},
               {"inconclusive", report.count(TestVerdict::inconclusive)},
               {"not_run", report.planned - report.results.size()}});
  if (report.seed) json["seed"] = *report.seed;
  const vconf::Coverage<>& coverage = report.coverage;
  json["coverage"] = {{"transitions", coverage.transitions},
                      {"transitions_taken", coverage.transitions_taken()},
                      {"states", coverage.states},
                      {"states_visited", coverage.states_visited},
                      {"depth", coverage.depth},
                      {"missed", Json::array()}};
  for (const auto& move : coverage.missed) json["coverage"]["missed"].push_back(fmt::format("{}", move));
  json["tests"] = Json::array();
  for (const vconf::TestResult<>& result : report.results) json["tests"].push_back(json_of(result));
  return json;
}

/// A file that cannot be written must not cost the user the verdict, so the error waits until after the answer.
template <std::invocable Write>
void try_to(Write write, std::optional<std::string>& error) {
  try {
    write();
  } catch (const vconf::Error& failure) {
    error = failure.what();
  }
}

Exit run_program(Session& session, const RunArguments& arguments) {
  if (arguments.problem.spec == "-" && arguments.suite == "-") {
    throw vconf::Error("the specification and the suite cannot both come from standard input");
  }
  const Problem problem = load_problem(session, arguments.problem);
  check_destinations(session, arguments);
  session.set_advice("");
  vconf::RunReport<> report = run_child(session, arguments, problem.spec);
  for (vconf::TestResult<>& result : report.results) result.reason += hint_for(result, problem.spec.alphabet());
  if (report.planned == 0) session.warn("vconf: warning: this shard has no tests");
  if (report && report.planned > 0 && saw_no_output(report, problem.spec)) {
    session.warn("vconf: warning: the program gave no output in any test; if it is slow, raise --silence");
  }
  if (report.limit) report.limit = session.cause_of(*report.limit);
  std::string text = fmt::format("{}", report);
  Json json = session.options().json ? json_of(report, session.options().max_witness) : Json::object();
  if (report.limit) json["limit"] = limit_name(*report.limit);
  std::optional<std::string> error;
  const auto save = [&] {
    const std::string path = save_failures(arguments, report);
    const std::string replay = replay_command(session, arguments, path);
    text += "\nreplay: " + replay;
    json.update({{"saved", path}, {"replay", replay}});
  };
  if (report.verdict() == vconf::TestVerdict::fail) try_to(save, error);
  if (arguments.junit)
    try_to([&] { write_output(*arguments.junit, vconf::write_junit(report, problem.spec.name())); }, error);
  session.answer(text, json);
  if (error) print_note("vconf: " + *error);
  if (report.verdict() == vconf::TestVerdict::fail) return Exit::fails;
  if (error) return Exit::bad_input;
  return report ? Exit::holds : Exit::unknown;
}

}  // namespace

void add_run(CommandLine& line) {
  const auto arguments = std::make_shared<RunArguments>();
  Command command = line.add_command("run", "Test a program that reads one input a line and writes one output a line",
                                     "vconf run --spec spec.vpa --junit report.xml -- ./server --stdio");
  add_spec_option(command, arguments->problem);
  command.option("COMMAND", arguments->command, "The program and its arguments, after --").required();
  const Option suite =
      command.option("--suite", arguments->suite, "Run these tests; by default, random walks of the model")
          .value_name("FILE");
  command.option("--seed", arguments->seed, "Repeat the walks of this seed; by default, draw one and print it")
      .excludes(suite);
  command.option("--walks", arguments->walks, "How many walks to take").excludes(suite);
  command.option("--length", arguments->length, "Steps in a walk").excludes(suite);
  command.option("--depth", arguments->depth, "Walks head for stack depths up to this").excludes(suite);
  command.option("--silence", arguments->silence, "No output for this long is quiescence");
  command.option("--response-timeout", arguments->response_timeout,
                 "Waiting this long for a required output is a hang");
  command.flag("--no-quiescence", arguments->no_quiescence, "Allow silence anywhere, and judge outputs alone");
  command.flag("--keep-going", arguments->keep_going, "Run the remaining tests after a failure");
  command.option("--max-shrink-runs", arguments->max_shrink_runs, "Reruns to spend on shortening a failing trace");
  command.option("--shard", arguments->shard, "Run only part I of N, counting from 1").value_name("I/N");
  command.option("--save", arguments->save, "Where failing tests go; by default, vconf-failure.tests")
      .value_name("FILE");
  command.option("--junit", arguments->junit, "Also write the results as JUnit XML").value_name("FILE");
  command.action([arguments](Session& session) { return run_program(session, *arguments); });
}

}  // namespace program
