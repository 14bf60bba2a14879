#pragma once

// Starts a program without a shell, as the leader of a process group of its own. Needs POSIX.

#include <fcntl.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <spawn.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/testing/detail/process/start_error.hpp"

#if !defined(__GLIBC__)
extern "C" char** environ;
#endif

namespace vconf::detail {

/// The form that exec takes. It points into `words`.
inline std::vector<char*> c_strings(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1, nullptr);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

/// This process's environment, but for a terminal that can do nothing, so that a program neither edits lines nor
/// behaves differently from one user's terminal to the next.
inline std::vector<std::string> environment_for_a_terminal() {
  std::vector<std::string> variables{"TERM=dumb"};
  for (char** variable = environ; variable != nullptr && *variable != nullptr; ++variable) {
    if (!std::string_view(*variable).starts_with("TERM=")) variables.emplace_back(*variable);
  }
  return variables;
}

/// Looks the program up in PATH, and gives it `streams` as its standard input, output and error. With the path of a
/// `terminal`, it leads a session that this terminal controls. Throws StartError.
inline pid_t spawn(std::vector<std::string> command, std::array<int, 3> streams, const std::string& terminal) {
  if (command.empty()) fail_to_start("", ENOENT);
  const bool has_terminal = !terminal.empty();
  std::vector<std::string> variables = has_terminal ? environment_for_a_terminal() : std::vector<std::string>{};
  const std::vector<char*> environment = c_strings(variables);
  const std::vector<char*> arguments = c_strings(command);

  posix_spawn_file_actions_t actions;
  ::posix_spawn_file_actions_init(&actions);
  // The first terminal that a session's leader opens becomes its own.
  if (has_terminal) ::posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, terminal.c_str(), O_RDWR, 0);
  int number = 0;
  for (const int stream : streams) ::posix_spawn_file_actions_adddup2(&actions, stream, number++);

  // The child must not inherit the signals that the host blocks or ignores.
  sigset_t signals;
  posix_spawnattr_t attributes;
  ::posix_spawnattr_init(&attributes);
  sigemptyset(&signals);
  ::posix_spawnattr_setsigmask(&attributes, &signals);
  sigfillset(&signals);
  ::posix_spawnattr_setsigdefault(&attributes, &signals);
  const int leadership = has_terminal ? POSIX_SPAWN_SETSID : POSIX_SPAWN_SETPGROUP;
  ::posix_spawnattr_setflags(&attributes,
                             static_cast<short>(leadership | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF));

  pid_t id = 0;
  const int error = ::posix_spawnp(&id, arguments.front(), &actions, &attributes, arguments.data(),
                                   has_terminal ? environment.data() : environ);
  ::posix_spawnattr_destroy(&attributes);
  ::posix_spawn_file_actions_destroy(&actions);
  if (error != 0) fail_to_start(command.front(), error);
  return id;
}

}  // namespace vconf::detail
