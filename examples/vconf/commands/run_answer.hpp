#pragma once

// How the results of tests reach the user: hints, warnings, the file that replays the failures, JUnit and the answer.

#include <optional>
#include <string>
#include <utility>

#include "session.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/testing/child_options.hpp"
#include "vconf/testing/run_report.hpp"
#include "wiring/program_under_test.hpp"

namespace program {

/// The files that a run writes.
struct ResultFiles {
  std::optional<std::string> save;
  std::optional<std::string> junit;
};

/// --save and --junit.
void add_result_options(Command& command, ResultFiles& files);

/// Call it once the inputs are read. Throws vconf::Error if `path` is one of them, or standard output.
void check_result_file(Session& session, const std::optional<std::string>& path);

/// What was run.
struct RunSetting {
  /// As the user named it.
  std::string spec;
  ProgramOptions program;
  ResultFiles files;
  /// Where the tests came from, if from a file. It is never written.
  std::optional<std::string> suite{};
  /// Further options that a replay needs, each after a space.
  std::string replay_options{};
  /// The path and the text of a web page to write too.
  std::optional<std::pair<std::string, std::string>> page{};
};

/// Adds its hint to the reason of each failure, and warns of what was odd and failed no test.
void annotate_run(Session& session, vconf::RunReport<>& report, const vconf::Alphabet<>& letters,
                  const vconf::ChildOptions& child);

/// What the answer has to say of the files that a run wrote.
struct WrittenResults {
  /// How to replay the failures. The text starts with a line break.
  std::string text;
  Json json = Json::object();
  /// Why a file could not be written. That must not cost the user the verdict, so it waits until after the answer.
  std::optional<std::string> error;
};

/// Writes the failing tests, if there are any, and the reports that were asked for.
WrittenResults write_results(const Session& session, const vconf::RunReport<>& report, const RunSetting& setting);

/// Writes the files and answers. Gives the exit status.
Exit answer_run(Session& session, const vconf::RunReport<>& report, const RunSetting& setting);

}  // namespace program
