#include "command_line.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cctype>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <string_view>
#include <system_error>
#include <utility>

#include "system/output.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/model/error.hpp"
#include "vconf/version.hpp"

namespace program {
namespace {

constexpr char shield = '\x01';

/// The arguments as CLI11 wants them, last first. It would take one in brackets for a list, and honours `--` only
/// before a command's first letter, so what it must leave alone goes in behind a shield.
std::vector<std::string> shielded_arguments(int argc, const char* const* argv) {
  std::vector<std::string> arguments;
  bool are_options_over = false;
  for (const std::string argument : std::span(argv, static_cast<std::size_t>(argc)).subspan(argc > 0 ? 1 : 0)) {
    if (argument == "--" && !std::exchange(are_options_over, true)) continue;
    const bool is_special = argument.find_first_of(are_options_over ? "[{\x01-+" : "[{\x01") == 0;
    arguments.push_back(is_special ? shield + argument : argument);
  }
  std::ranges::reverse(arguments);
  return arguments;
}

std::string unshielded(const std::string& argument) { return argument.substr(argument.starts_with(shield) ? 1 : 0); }

std::string parse_text(const std::string& /*name*/, const std::string& text) { return text; }

// CLI11's own conversions wrap a negative count round and take 010 as octal, so numbers are read here.

std::uint64_t parse_count(const std::string& name, std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size()) return value;
  throw CLI::ValidationError(name, vconf::detail::in_quotes(text) + " is not a whole number from 0 to 2^64 - 1");
}

/// The decimal number that starts the text, or 0 if none does, and what follows it. libc++ before version 20 has no
/// std::from_chars for this, and std::strtod alone would take `inf` and hexadecimal too.
std::pair<double, std::string_view> leading_number(std::string_view text) {
  const std::string digits(text.substr(0, text.starts_with('+') ? 0 : text.find_first_not_of("0123456789.eE+-")));
  char* end = nullptr;
  const double value = std::strtod(digits.c_str(), &end);
  return {value, text.substr(static_cast<std::size_t>(end - digits.c_str()))};
}

double parse_seconds(const std::string& name, std::string_view text) {
  constexpr double longest = 1e9;
  const auto [value, rest] = leading_number(text);
  if (rest.empty() && value > 0 && value <= longest) return value;
  throw CLI::ValidationError(
      name, vconf::detail::in_quotes(text) + " is not a number of seconds above 0 and up to 1e9, such as 2.5");
}

std::uint64_t parse_size(const std::string& name, std::string_view text) {
  // Anything less is a size that has lost its unit.
  constexpr double smallest = 1 << 20;
  constexpr double largest = 1e18;
  auto [value, rest] = leading_number(text);
  std::string unit;
  for (const char c : rest) unit += static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  if (!unit.empty() && unit[0] != 'b') {
    const std::size_t power = std::string_view("kmgt").find(unit[0]);
    value = power == std::string_view::npos ? 0 : value * static_cast<double>(std::uint64_t{1024} << (10 * power));
    unit.erase(0, unit.ends_with("ib") ? 2 : 1);
  }
  if ((unit.empty() || unit == "b") && value >= smallest && value <= largest) {
    return static_cast<std::uint64_t>(value);
  }
  throw CLI::ValidationError(name,
                             vconf::detail::in_quotes(text) + " is not a size of at least 1M, such as 200M or 1.5G");
}

template <std::movable Value, std::invocable<std::string, std::string> Parse>
CLI::Option* add_parsed(CLI::App& app, const std::string& name, Value& value, const std::string& help, Parse parse) {
  return app.add_option_function<std::string>(
      name, [&value, name, parse](const std::string& text) { value = parse(name, unshielded(text)); }, help);
}

/// The help of the chosen command, if there is one. Newer CLI11 wraps a footer, which would break its example in two.
std::string help_of(CLI::App& app) {
  CLI::App& chosen = app.get_subcommands().empty() ? app : *app.get_subcommands().front();
  const std::string footer = chosen.get_footer();
  chosen.footer("");
  const std::string help = app.help();
  return fmt::format("{}\n\n{}\n", help.substr(0, help.find_last_not_of('\n') + 1), footer);
}

}  // namespace

Option Option::required() { return Option(option_->required()); }
Option Option::one_of(const std::vector<std::string>& values) {
  const std::string list = fmt::format("{}", fmt::join(values, ", "));
  const auto refusal = [values, list](const std::string& text) {
    if (std::ranges::count(values, text) > 0) return std::string();
    return vconf::detail::in_quotes(text) + " is not one of " + list + vconf::detail::did_you_mean(text, values);
  };
  return Option(option_->check(refusal, fmt::format("{{{}}}", fmt::join(values, ","))));
}
Option Option::excludes(Option other) { return Option(option_->excludes(other.option_)); }
Option Option::value_name(const std::string& name) { return Option(option_->type_name(name)); }

Option Command::flag(const std::string& name, bool& value, const std::string& help) {
  return Option(app_->add_flag(name, value, help));
}

Option Command::option(const std::string& name, std::string& value, const std::string& help) {
  return Option(add_parsed(*app_, name, value, help, parse_text));
}

Option Command::option(const std::string& name, std::optional<std::string>& value, const std::string& help) {
  return Option(add_parsed(*app_, name, value, help, parse_text));
}

Option Command::option(const std::string& name, std::vector<std::string>& values, const std::string& help) {
  const auto take = [&values](const std::vector<std::string>& texts) {
    for (const std::string& text : texts) values.push_back(unshielded(text));
  };
  return Option(app_->add_option_function<std::vector<std::string>>(name, take, help));
}

Option Command::repeated(const std::string& name, std::vector<std::string>& values, const std::string& help) {
  const Option added = option(name, values, help);
  added.option_->allow_extra_args(false);
  return added;
}

Option Command::report(const std::string& name, std::optional<std::string>& path, const std::string& help) {
  const auto parse_path = [](const std::string& option, const std::string& text) {
    if (text == "-") throw CLI::ValidationError(option, "it needs a file, since the answer goes to standard output");
    return text;
  };
  CLI::Option* option = add_parsed(*app_, name, path, help, parse_path)->type_name("FILE");
  line_->reports_.push_back(option);
  return Option(option);
}

Option Command::option(const std::string& name, std::uint64_t& value, const std::string& help) {
  return Option(add_parsed(*app_, name, value, help, parse_count)->type_name("N")->default_str(fmt::to_string(value)));
}

Option Command::option(const std::string& name, std::optional<std::uint64_t>& value, const std::string& help) {
  return Option(add_parsed(*app_, name, value, help, parse_count)->type_name("N"));
}

Option Command::option(const std::string& name, double& value, const std::string& help) {
  CLI::Option* option = add_parsed(*app_, name, value, help, parse_seconds);
  return Option(option->type_name("SECONDS")->default_str(fmt::to_string(value)));
}

Option Command::option(const std::string& name, std::optional<double>& value, const std::string& help) {
  return Option(add_parsed(*app_, name, value, help, parse_seconds)->type_name("SECONDS"));
}

void Command::action(Action action) {
  app_->callback([line = line_, action = std::move(action)] { line->chosen_ = action; });
}

CommandLine::CommandLine()
    : app_(std::make_unique<CLI::App>("Visibly pushdown automata, and conformance testing of systems with a stack.",
                                      "vconf")) {
  app_->set_version_flag("--version",
                         fmt::format("vconf {}.{}.{}", VCONF_VERSION_MAJOR, VCONF_VERSION_MINOR, VCONF_VERSION_PATCH));
  app_->require_subcommand(1);
  app_->footer(
      "Exit status: 0 holds or done, 1 does not hold, 2 bad input or usage, 3 a limit was reached.\n"
      "Example:\n  vconf check --spec spec.vpa --impl impl.vpa");
}

CommandLine::~CommandLine() = default;

Command CommandLine::add_command(const std::string& name, const std::string& summary, const std::string& example) {
  CLI::App* app = app_->add_subcommand(name, summary);
  app->footer("Example:\n  " + example);
  return {app, this};
}

void CommandLine::add_common_options(CLI::App& app) {
  app.option_defaults()->group("Common options");
  app.set_help_flag("-h,--help", "Print this help");
  Command command(&app, this);
  command.flag("--json", common_.json, "Answer with one JSON object");
  command.flag("--stats", common_.stats, "Add reading time, search time and items visited");
  command.flag("-q,--quiet", common_.quiet, "Print no warnings and show no progress");
  command.flag("--strict", common_.strict, "End with exit status 2 if there is a warning about a model file");
  command.option("--timeout", common_.timeout, "Give up after this long, with exit status 3");
  add_parsed(app, "--max-memory", common_.max_memory, "Give up at this size, such as 200M; by default, before swapping",
             parse_size)
      ->type_name("SIZE");
  command.option("--max-witness", common_.max_witness, "List at most this many letters of a witness");
  command.flag("--no-shortcuts", common_.no_shortcuts, "Use the exact search alone, without a quick proof first");
  const auto& formats = vconf::detail::format_names;
  command.option("--format", common_.format, "Read every model as this format, whatever its name")
      .one_of({formats.begin(), formats.end()});
  command.repeated("--silent-labels", common_.silent_labels, "A label of .aut files that is silent; may be repeated")
      .value_name("LABEL");
  command
      .repeated("--define", common_.definitions, "Replace a constant or a type of a model with data; may be repeated")
      .value_name("NAME=VALUE");
}

void CommandLine::discard_reports() const {
  for (const CLI::Option* option : reports_) {
    for (const std::string& given : option->results()) {
      const std::string path = unshielded(given);
      const auto names_it = [&](const std::string& argument) {
        return is_file_of_argument(path, argument.substr(argument.starts_with("--") ? argument.find('=') + 1 : 0));
      };
      const bool may_be_input = !is_understood_ || std::ranges::count_if(arguments_, names_it) > 1;
      discard_report(path, may_be_input);
    }
  }
}

std::optional<Action> CommandLine::parse(int argc, const char* const* argv) {
  // They are added last, so that --help lists a command's own options first.
  for (CLI::App* command : app_->get_subcommands({})) add_common_options(*command);
  arguments_.assign(argv, argv + argc);
  try {
    app_->parse(shielded_arguments(argc, argv));
    is_understood_ = true;
    return chosen_;
  } catch (const CLI::CallForVersion& version) {
    print(fmt::format("{}\n", version.what()));
  } catch (const CLI::Success&) {
    print(help_of(*app_));
  } catch (const CLI::ParseError& error) {
    const std::vector<CLI::App*> chosen = app_->get_subcommands();
    if (!chosen.empty()) {
      std::string cause = error.what();
      std::erase(cause, shield);
      if (cause.ends_with('?')) throw vconf::Error(cause);
      if (dynamic_cast<const CLI::ExtrasError*>(&error) != nullptr && chosen.front()->get_name() == "run") {
        cause += "; put -- before the program";
      }
      throw vconf::Error(
          fmt::format("{}; see 'vconf {} --help'", vconf::detail::printable(cause), chosen.front()->get_name()));
    }
    if (argc < 2) throw vconf::Error("no command given; see 'vconf --help'");
    std::vector<std::string> names;
    for (const CLI::App* command : app_->get_subcommands({})) names.push_back(command->get_name());
    const std::string hint = vconf::detail::did_you_mean(argv[1], names);
    throw vconf::Error(vconf::detail::in_quotes(argv[1]) + " is not a command" +
                       (hint.empty() ? "; see 'vconf --help'" : hint));
  }
  return std::nullopt;
}

}  // namespace program
