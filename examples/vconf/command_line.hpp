#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace program {

enum class Exit : std::uint8_t { holds = 0, done = 0, fails = 1, bad_input = 2, unknown = 3 };

/// The options that every command takes.
struct CommonOptions {
  bool json = false;
  bool stats = false;
  bool quiet = false;
  bool strict = false;
  bool no_shortcuts = false;
  std::optional<double> timeout;
  std::optional<std::uint64_t> max_memory;
  std::uint64_t max_witness = 10'000;
  /// The format of every model that is read, or empty.
  std::string format;
  /// Empty if none was given.
  std::vector<std::string> silent_labels;
  std::vector<std::string> definitions;
};

class CommandLine;
class Session;
using Action = std::function<Exit(Session&)>;

/// A handle on one option of a command.
class Option {
 public:
  explicit Option(CLI::Option* option) : option_(option) {}

  Option required();
  Option one_of(const std::vector<std::string>& values);
  Option excludes(Option other);
  /// What --help calls the value.
  Option value_name(const std::string& name);

 private:
  friend class Command;

  CLI::Option* option_;
};

/// One command's arguments. This keeps CLI11, which is slow to compile, in one source file.
///
/// A name is "--long", "-s,--long", or a bare word for a positional argument. Values must outlive the command line.
class Command {
 public:
  Command(CLI::App* app, CommandLine* line) : app_(app), line_(line) {}

  Option flag(const std::string& name, bool& value, const std::string& help);
  Option option(const std::string& name, std::string& value, const std::string& help);
  Option option(const std::string& name, std::optional<std::string>& value, const std::string& help);
  Option option(const std::string& name, std::vector<std::string>& values, const std::string& help);
  /// An option that takes one value each time that it is given.
  Option repeated(const std::string& name, std::vector<std::string>& values, const std::string& help);
  /// The path of a report that people or CI read as the result of this run: see CommandLine::discard_reports().
  Option report(const std::string& name, std::optional<std::string>& path, const std::string& help);
  /// Whole numbers from 0. --help shows the value that it has now as the default.
  Option option(const std::string& name, std::uint64_t& value, const std::string& help);
  Option option(const std::string& name, std::optional<std::uint64_t>& value, const std::string& help);
  /// Seconds, above 0.
  Option option(const std::string& name, double& value, const std::string& help);
  Option option(const std::string& name, std::optional<double>& value, const std::string& help);

  /// What to do once the arguments have been read.
  void action(Action action);

 private:
  CLI::App* app_;
  CommandLine* line_;
};

class CommandLine {
 public:
  CommandLine();
  CommandLine(const CommandLine&) = delete;
  CommandLine(CommandLine&&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  CommandLine& operator=(CommandLine&&) = delete;
  ~CommandLine();

  /// `example` is a whole command, which ends its --help.
  Command add_command(const std::string& name, const std::string& summary, const std::string& example);

  /// The chosen command's action. Nothing after --help or --version, which it prints. Throws vconf::Error on bad usage.
  [[nodiscard]] std::optional<Action> parse(int argc, const char* const* argv);

  [[nodiscard]] const CommonOptions& common() const { return common_; }

  /// Removes the files that the report options name, so that an earlier result is not taken for this run's. It works
  /// after bad usage too. A file that may be one of the user's inputs is removed only if it looks like a report.
  void discard_reports() const;

 private:
  friend class Command;

  void add_common_options(CLI::App& app);

  std::unique_ptr<CLI::App> app_;
  CommonOptions common_;
  Action chosen_;
  std::vector<const CLI::Option*> reports_;
  std::vector<std::string> arguments_;
  bool is_understood_ = false;
};

}  // namespace program
