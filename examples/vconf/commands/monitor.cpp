#include "vconf/testing/monitor.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "commands/commands.hpp"
#include "commands/conformance_answer.hpp"
#include "commands/vacuity.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "vconf/io/detail/formats/log_reader.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/search/detail/guard.hpp"

namespace program {
namespace {

struct MonitorOptions {
  ProblemOptions problem;
  std::string log = "-";
};

/// Empty for a letter that some model has.
std::string unknown_letter_note(std::string_view letter, const vconf::Alphabet<>& alphabet) {
  if (alphabet.contains(letter)) return "";
  std::string hint = vconf::detail::did_you_mean(letter, alphabet.letters());
  if (alphabet.contains(letter.substr(0, letter.find_first_of(" \t,")))) hint = "; a log has one letter a line";
  return "no model has the letter " + vconf::detail::in_quotes(letter) + hint;
}

Exit answer_fault(Session& session, const vconf::MonitorFault<>& fault, const vconf::Word<>& witness,
                  const vconf::Warning& place) {
  std::string text = vconf::detail::located(place.file, place.line, place.column, vconf::detail::fault_cause(fault),
                                            place.source_line);
  if (!place.cause.empty()) text += "\n" + place.cause;
  text += fmt::format("\nwitness, {}:", vconf::detail::counted(fault.length, "letter"));
  if (!witness.empty()) text += " " + vconf::word_text(witness);
  if (witness.size() < fault.length) text += " ...";
  session.answer(text, {{"holds", false},
                        {"witness", witness},
                        {"witness_length", fault.length},
                        {"violation", violation_name(fault.violation)},
                        {"line", place.line},
                        {"letter", fault.event ? Json(*fault.event) : Json()},
                        {"shared_length", fault.shared_length},
                        {"allowed", fault.allowed}});
  return Exit::fails;
}

Exit monitor_log(Session& session, const MonitorOptions& options) {
  const ProblemOptions& paths = options.problem;
  if (options.log == "-" && (paths.spec == "-" || paths.desirable == "-" || paths.forbidden == "-")) {
    throw vconf::Error("a model and the log cannot both come from standard input; name a file for one of them");
  }
  const Problem problem = load_problem(session, paths);
  if (problem.spec.kind() == vconf::ModelKind::vpa && !problem.desirable) {
    const std::string cause =
        "every prefix of the log must be a word of this VPA; a vpts, or a --desirable with only the finished words, "
        "may be what you want";
    session.warn(vconf::Warning{.file = problem.spec.name(), .cause = cause});
  }
  session.set_advice("");
  vconf::Monitor<> monitor(problem.spec, problem.desirable, problem.forbidden);
  const vconf::detail::InputFile file = vconf::detail::open_input(options.log);
  const std::string name = vconf::detail::input_name(options.log);
  if (const auto& fault = monitor.fault()) return answer_fault(session, *fault, {}, {.file = name, .cause = ""});

  vconf::detail::LogReader log(file.get(), name, monitor.alphabet());
  const vconf::Limits limits = session.limits();
  vconf::detail::Guard guard(limits);
  vconf::Word<> witness;
  // With the default D, such a letter is itself the fault.
  bool warns_of_unknown = problem.desirable.has_value();
  while (const std::optional<std::string_view> letter = log.next()) {
    ++guard.progress().items;
    guard.tick();
    if (witness.size() < session.options().max_witness) witness.emplace_back(*letter);
    monitor.observe(*letter);
    if (const auto& fault = monitor.fault()) {
      return answer_fault(session, *fault, witness, log.remark(unknown_letter_note(*letter, monitor.alphabet())));
    }
    if (warns_of_unknown && !monitor.alphabet().contains(*letter)) {
      warns_of_unknown = false;
      session.warn(log.remark("nothing from here on can be a fault, because " +
                              unknown_letter_note(*letter, monitor.alphabet())));
    }
  }
  session.require_whole_input();
  if (monitor.length() == 0) session.warn(vconf::Warning{.file = name, .cause = "the log has no letters"});
  const Success success("no fault in " + vconf::detail::counted(monitor.length(), "letter"),
                        why_no_fault(session, problem));
  Json json = {{"holds", true}, {"length", monitor.length()}};
  json.update(success.json);
  session.answer(success.text, json);
  return Exit::holds;
}

}  // namespace

void add_monitor(CommandLine& line) {
  const auto options = std::make_shared<MonitorOptions>();
  Command command = line.add_command("monitor", "Follow a log, one letter a line, and report its first fault",
                                     "tail -n +1 -f events.log | vconf monitor --spec spec.vpa");
  add_spec_option(command, options->problem);
  add_language_options(command, options->problem);
  command.option("LOG", options->log, "The log; by default, standard input").value_name("FILE");
  command.action([options](Session& session) { return monitor_log(session, *options); });
}

}  // namespace program
