#include "commands/run_answer.hpp"

#include <fmt/format.h>

#include <concepts>
#include <set>

#include "commands/run_hints.hpp"
#include "commands/run_json.hpp"
#include "system/output.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/junit.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/io/test_suite_file.hpp"

namespace program {
namespace {

std::string replay_command(const Session& session, const RunSetting& setting, const std::string& saved) {
  std::string text = fmt::format("vconf run --spec {} --suite {}", shell_word(setting.spec), shell_word(saved));
  if (!session.options().format.empty()) text += " --format " + session.options().format;
  for (const std::string& label : session.options().silent_labels) text += " --silent-labels " + shell_word(label);
  for (const std::string& definition : session.options().definitions) text += " --define " + shell_word(definition);
  return text + setting.replay_options + program_arguments(setting.program);
}

/// Gives the file that now holds the failing tests.
std::string save_failures(const vconf::RunReport<>& report, const RunSetting& setting) {
  const std::string path = setting.files.save.value_or("vconf-failure.tests");
  // A replay leaves the file that it came from as it is.
  if (!is_same_file(path, setting.suite.value_or(""))) {
    write_output(path, vconf::write_test_suite(report.failing_tests()));
  }
  return path;
}

template <std::invocable Write>
void try_to(Write write, std::optional<std::string>& error) {
  try {
    write();
  } catch (const vconf::Error& failure) {
    error = failure.what();
  }
}

}  // namespace

void add_result_options(Command& command, ResultFiles& files) {
  command.option("--save", files.save, "Where failing tests go; by default, vconf-failure.tests").value_name("FILE");
  command.report("--junit", files.junit, "Also write the results as JUnit XML");
}

void check_result_file(Session& session, const std::optional<std::string>& path) {
  if (path == "-") throw vconf::Error("standard output is for the answer; give --save the name of a file");
  if (path) session.refuse_to_overwrite_input(*path);
}

void annotate_run(Session& session, vconf::RunReport<>& report, const vconf::Alphabet<>& letters,
                  const vconf::ChildOptions& child) {
  if (report.limit) report.limit = session.cause_of(*report.limit);
  std::set<std::string> oddities;
  for (vconf::TestResult<>& result : report.results) {
    result.reason += hint_for(result, letters, child);
    const std::string& warning = result.remarks.warning;
    if (warning.empty() || !oddities.insert(warning).second) continue;
    session.warn(
        vconf::Warning{.file = "",
                       .cause = fmt::format("in {} the program {}; 'exit_status = 0' in a wiring makes that a failure",
                                            result.name, warning)});
  }
}

WrittenResults write_results(const Session& session, const vconf::RunReport<>& report, const RunSetting& setting) {
  WrittenResults written;
  const auto save = [&] {
    const std::string path = save_failures(report, setting);
    const std::string replay = replay_command(session, setting, path);
    written.text = "\nreplay: " + replay;
    written.json = {{"saved", path}, {"replay", replay}};
  };
  if (!report.failing_tests().tests.empty()) try_to(save, written.error);
  if (const std::optional<std::string>& path = setting.files.junit) {
    try_to([&] { write_output(*path, vconf::write_junit(report, vconf::detail::input_name(setting.spec))); },
           written.error);
  }
  if (const auto& page = setting.page) try_to([&] { write_output(page->first, page->second); }, written.error);
  return written;
}

Exit answer_run(Session& session, const vconf::RunReport<>& report, const RunSetting& setting) {
  const WrittenResults written = write_results(session, report, setting);
  Json json = session.options().json ? run_json(report, session.options()) : Json::object();
  json.update(written.json);
  session.answer(fmt::format("{}{}", report, written.text), json);
  if (written.error) print_note("vconf: " + *written.error);
  if (report.verdict() == vconf::TestVerdict::fail) return Exit::fails;
  if (written.error) return Exit::bad_input;
  return report ? Exit::holds : Exit::unknown;
}

}  // namespace program
