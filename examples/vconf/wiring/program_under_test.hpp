#pragma once

// The program that `run` and `learn` talk to: the options that name it, and its processes.

#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "command_line.hpp"
#include "system/orphans.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/testing/child_system.hpp"
#include "wiring/wiring.hpp"

namespace program {

struct ProgramOptions {
  std::vector<std::string> command;
  std::optional<std::string> wiring;
  double silence = vconf::ChildOptions{}.silence.count();
  double response_timeout = vconf::ChildOptions{}.response_timeout.count();
};

/// COMMAND, --wiring, --silence and --response-timeout.
void add_program_options(Command& command, ProgramOptions& options);

/// The same options as the end of a shell command, starting with a space.
std::string program_arguments(const ProgramOptions& options);

/// A word as a shell must be given it.
std::string shell_word(std::string_view word);

/// A seed for tests that were given none. It is short, since a person may have to type it.
std::uint64_t fresh_seed();

std::vector<std::string> inputs_of(const vconf::Alphabet<>& alphabet);

/// The wiring file, if there is one, with what the command line adds. Throws vconf::Error if no program is named, or if
/// one of `inputs` cannot be sent as a line.
Wiring load_program(Session& session, const ProgramOptions& options, std::span<const std::string> inputs);

/// Copies of a program, as systems under test. When this goes, so has every process that they started.
///
/// Until then nothing may force vconf to exit, which would leave them running. So keep it only for work that obeys the
/// session's limits.
class Children {
 public:
  explicit Children(const Wiring& wiring, std::size_t copies = 1);

  vconf::ChildSystem& front() { return systems_.front(); }
  std::deque<vconf::ChildSystem>& all() { return systems_; }

 private:
  std::unique_lock<std::recursive_mutex> no_forced_exit_;
  Orphanage orphanage_;
  std::deque<vconf::ChildSystem> systems_;
};

}  // namespace program
