#include "wiring/program_under_test.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>

#include "session.hpp"
#include "system/watchdog.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/io/detail/text/escape.hpp"

namespace program {

void add_program_options(Command& command, ProgramOptions& options) {
  command.option("COMMAND", options.command, "The program and its arguments, after --, unless the wiring names them");
  command.option("--wiring", options.wiring, "A TOML file that says how letters become the program's lines and back")
      .value_name("FILE");
  command.option("--silence", options.silence, "No output for this long is quiescence, unless the wiring knows better");
  command.option("--response-timeout", options.response_timeout, "Waiting this long for a required output is a hang");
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

std::string program_arguments(const ProgramOptions& options) {
  const ProgramOptions usual;
  std::string text;
  if (options.wiring) text += " --wiring " + shell_word(*options.wiring);
  if (options.silence != usual.silence) text += fmt::format(" --silence {}", options.silence);
  if (options.response_timeout != usual.response_timeout) {
    text += fmt::format(" --response-timeout {}", options.response_timeout);
  }
  if (!options.command.empty()) text += " --";
  for (const std::string& word : options.command) text += ' ' + shell_word(word);
  return text;
}

std::uint64_t fresh_seed() {
  const auto now = static_cast<std::uint64_t>(std::chrono::system_clock::now().time_since_epoch().count());
  return vconf::detail::mix(now + static_cast<std::uint64_t>(::getpid())) % 1'000'000'000;
}

std::vector<std::string> inputs_of(const vconf::Alphabet<>& alphabet) {
  std::vector<std::string> inputs = alphabet.letters();
  std::erase_if(inputs, [&](const std::string& it) { return alphabet.direction_of(it) != vconf::Direction::input; });
  return inputs;
}

Wiring load_program(Session& session, const ProgramOptions& options, std::span<const std::string> inputs) {
  Wiring wiring;
  if (options.wiring) {
    session.start_reading({*options.wiring});
    wiring = read_wiring(*options.wiring);
  }
  if (!options.command.empty()) wiring.command = options.command;
  if (wiring.command.empty()) {
    throw vconf::Error("there is no COMMAND to test; put the program after --, or as 'command' in a --wiring file");
  }
  // The interpreter's complaint then looks like any other line of the program's, so it cannot be caught later.
  const bool hides_complaint = wiring.child.terminal || wiring.child.standard_error != vconf::StandardError::kept;
  if (hides_complaint && vconf::detail::is_crlf_script(wiring.command.front())) {
    session.warn(vconf::Warning{.file = wiring.command.front(), .cause = std::string(vconf::detail::crlf_advice)});
  }
  wiring.child.silence = std::chrono::duration<double>(options.silence);
  wiring.child.response_timeout = std::chrono::duration<double>(options.response_timeout);
  wiring.child.limits = session.limits();
  // The work that drives the child says how far it has come, but cannot while the child keeps it waiting.
  wiring.child.limits.on_progress = [&session](const vconf::Progress&) { session.repeat_progress(); };
  const vconf::ChildSystem unstarted(wiring.command, wiring.child);
  for (const std::string& input : inputs) static_cast<void>(unstarted.line_for(input));
  return wiring;
}

Children::Children(const Wiring& wiring, std::size_t copies) : no_forced_exit_(forced_exit_mutex()) {
  while (systems_.size() < copies) systems_.emplace_back(wiring.command, wiring.child);
}

}  // namespace program
