#include "vconf/testing/monitor.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "commands/commands.hpp"
#include "commands/conformance_answer.hpp"
#include "commands/log_end.hpp"
#include "commands/vacuity.hpp"
#include "problem.hpp"
#include "session.hpp"
#include "vconf/io/detail/formats/log_reader.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/test_formatters.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/process/answer_reader.hpp"
#include "wiring/wiring.hpp"

namespace program {
namespace {

struct MonitorOptions {
  ProblemOptions problem;
  std::string log = "-";
  std::optional<std::string> wiring;
  bool finished = false;
};

/// If the letter starts like one of the model's that has values, says what those must be.
std::string hint_of_values(std::string_view letter, const vconf::detail::Rules& rules) {
  const std::string_view word = letter.substr(0, letter.find_first_of(" \t("));
  const vconf::detail::Id name = rules.letter_names.find(word);
  if (name == vconf::detail::none) return vconf::detail::did_you_mean(word, rules.letter_names.labels());
  if (rules.letters[name].types.empty()) return "";
  std::string hint = "; the form is '" + vconf::detail::printable(word);
  for (const vconf::detail::Id type : rules.letters[name].types) {
    hint += " <" + vconf::detail::printable(vconf::detail::type_text(rules.types[type], rules.words)) + ">";
  }
  return hint + "', with single spaces";
}

/// Empty for a letter that some model has.
std::string unknown_letter_note(std::string_view letter, const vconf::Monitor<>& monitor,
                                const vconf::LazyModel& spec) {
  if (monitor.knows(letter)) return "";
  const vconf::Alphabet<>& alphabet = monitor.alphabet();
  std::string hint = spec.rules() ? hint_of_values(letter, *spec.rules()) : "";
  if (hint.empty()) hint = vconf::detail::did_you_mean(letter, alphabet.letters());
  const std::size_t gap = letter.find_first_of(" \t,");
  if (alphabet.contains(letter.substr(0, gap))) hint = "; a log has one letter a line";
  if (hint.empty() && gap != std::string_view::npos) hint = "; 'hear' and 'ignore' in a --wiring read raw lines";
  return "no model has the letter " + vconf::detail::in_quotes(letter) + hint;
}

std::string witness_line(const vconf::Word<>& witness, std::uint64_t length) {
  return fmt::format("\nwitness, {}:{}{}{}", vconf::detail::counted(length, "letter"), witness.empty() ? "" : " ",
                     witness.empty() ? "" : vconf::word_text(witness), witness.size() < length ? " ..." : "");
}

Exit answer_fault(Session& session, const vconf::MonitorFault<>& fault, const vconf::Word<>& witness,
                  const vconf::Warning& place) {
  std::string text = vconf::detail::located(place.file, place.line, place.column, vconf::detail::fault_cause(fault),
                                            place.source_line);
  if (!place.cause.empty()) text += "\n" + place.cause;
  text += witness_line(witness, fault.length);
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

Exit answer_unfinished(Session& session, const Unfinished& rest, const vconf::Word<>& witness, std::uint64_t length,
                       const std::string& file, std::size_t line) {
  session.answer(vconf::detail::located(file, line, 0, rest.cause, "") + witness_line(witness, length),
                 {{"holds", false},
                  {"witness", witness},
                  {"witness_length", length},
                  {"violation", "unfinished"},
                  {"unfinished", rest.kind},
                  {"line", line},
                  {"allowed", rest.allowed}});
  return Exit::fails;
}

/// How the wiring reads a raw line, if there is one.
vconf::detail::LogReader::Hear hearing_of(Session& session, const std::optional<std::string>& wiring) {
  if (!wiring) return {};
  session.start_reading({*wiring});
  return [child = read_wiring(*wiring).child](std::string_view line) {
    return vconf::detail::letter_of_line(line, child);
  };
}

/// A VPA's final states say where a finished log may end. Without --finished they must hold after every letter.
vconf::Monitor<> monitor_for(Session& session, const LazyProblem& problem, bool is_finished) {
  if (problem.spec.kind() == vconf::ModelKind::vpa && !problem.desirable) {
    if (is_finished)
      return vconf::Monitor<>(with_every_state_final(problem.spec), problem.desirable, problem.forbidden);
    const std::string cause =
        "every prefix of the log must be a word of this VPA; --finished, a vpts, or a --desirable with only the "
        "finished words, may be what you want";
    session.warn(vconf::Warning{.file = problem.spec.name(), .cause = cause});
  }
  return vconf::Monitor<>(problem.spec, problem.desirable, problem.forbidden);
}

Exit monitor_log(Session& session, const MonitorOptions& options) {
  const ProblemOptions& paths = options.problem;
  if (options.log == "-" && (paths.spec == "-" || paths.desirable == "-" || paths.forbidden == "-")) {
    throw vconf::Error("a model and the log cannot both come from standard input; name a file for one of them");
  }
  if (options.wiring == "-") throw vconf::Error("--wiring needs the name of a file");
  const LazyProblem problem = load_lazy_problem(session, paths, Values::never_listed);
  vconf::detail::LogReader::Hear hear = hearing_of(session, options.wiring);
  session.set_advice("");
  vconf::Monitor<> monitor = monitor_for(session, problem, options.finished);
  std::optional<LogEnd> end;
  if (options.finished) end.emplace(problem.spec);
  const vconf::detail::InputFile file = vconf::detail::open_input(options.log);
  const std::string name = vconf::detail::input_name(options.log);
  if (const auto& fault = monitor.fault()) return answer_fault(session, *fault, {}, {.file = name, .cause = ""});

  const auto is_letter = [&monitor](std::string_view text) { return monitor.knows(text); };
  vconf::detail::LogReader log(file.get(), name, is_letter, std::move(hear));
  const vconf::Limits limits = session.limits();
  vconf::detail::Guard guard(limits);
  vconf::Word<> witness;
  // With the default D, such a letter is itself the fault.
  bool warns_of_unknown = problem.desirable.has_value();
  while (const std::optional<std::string_view> letter = log.next()) {
    ++guard.progress().items;
    guard.tick();
    if (witness.size() < session.options().max_witness) witness.emplace_back(*letter);
    try {
      monitor.observe(*letter);
      if (end) end->observe(*letter, log.line_number());
    } catch (const vconf::EvaluationError& error) {
      throw vconf::Error(fmt::format("{}; {} gets there on line {}", error.what(), name, log.line_number()));
    }
    if (const auto& fault = monitor.fault()) {
      return answer_fault(session, *fault, witness, log.remark(unknown_letter_note(*letter, monitor, problem.spec)));
    }
    if (warns_of_unknown && !monitor.knows(*letter)) {
      warns_of_unknown = false;
      session.warn(log.remark("nothing from here on can be a fault, because " +
                              unknown_letter_note(*letter, monitor, problem.spec)));
    }
  }
  session.require_whole_input();
  if (monitor.length() == 0) session.warn(vconf::Warning{.file = name, .cause = "the log has no letters"});
  if (const std::optional<Unfinished> rest = end ? end->unfinished() : std::nullopt) {
    return answer_unfinished(session, *rest, witness, monitor.length(), name, log.line_number());
  }
  const Success success("no fault in " + vconf::detail::counted(monitor.length(), "letter"),
                        end ? std::nullopt : why_no_fault(session, problem));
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
  command.option("--wiring", options->wiring, "Read a raw log, by the 'ignore' and 'hear' of this TOML file")
      .value_name("FILE");
  command.flag("--finished", options->finished,
               "The log must end with no call pending and no output owed; for a vpa, in a final state");
  command.action([options](Session& session) { return monitor_log(session, *options); });
}

}  // namespace program
