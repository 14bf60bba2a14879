#pragma once

// Says why a program cannot be started, where the system's own message would mislead. Needs POSIX.

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include "vconf/model/error.hpp"
#include "vconf/testing/detail/process/pipe.hpp"

namespace vconf::detail {

/// A program could not be started.
class StartError : public Error {
 public:
  StartError(const std::string& program, const std::string& cause, bool is_missing = false)
      : Error(fmt::format("cannot start '{}': {}", program, cause)), is_missing_(is_missing) {}

  /// Whether there is no such program.
  [[nodiscard]] bool is_missing() const { return is_missing_; }

 private:
  bool is_missing_;
};

/// The file that a program's name stands for: the name itself, unless it is found in PATH.
inline std::string path_of_program(const std::string& program) {
  const char* const variable = std::getenv("PATH");
  std::string_view folders = variable != nullptr && program.find('/') == std::string::npos ? variable : "";
  while (!folders.empty()) {
    const std::string_view folder = folders.substr(0, folders.find(':'));
    std::string path = fmt::format("{}/{}", folder.empty() ? "." : folder, program);
    if (::access(path.c_str(), X_OK) == 0) return path;
    folders.remove_prefix(std::min(folders.size(), folder.size() + 1));
  }
  return program;
}

/// What follows `#!` on a script's first line. Nothing for any other file.
inline std::optional<std::string> interpreter_line(const std::string& program) {
  const std::string path = path_of_program(program);
  if (path.find('/') == std::string::npos) return std::nullopt;
  PipeEnd file(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  std::string head;
  if (file.is_open()) file.read_some(head);
  if (!head.starts_with("#!")) return std::nullopt;
  return head.substr(2, head.find('\n') - 2);
}

inline bool is_crlf_script(const std::string& program) {
  return interpreter_line(program).value_or("").ends_with('\r');
}

inline constexpr std::string_view crlf_advice =
    "its first line ends in CRLF, and the carriage return is taken as part of the interpreter's command; save the "
    "script "
    "with LF line endings";

/// Throws StartError if the program is a script that was saved with Windows line endings.
inline void refuse_crlf_script(const std::string& program) {
  if (is_crlf_script(program)) throw StartError(program, std::string(crlf_advice));
}

/// The same, if it ended as env and shells do for a command that they cannot make out. Perl takes such a script.
inline void refuse_crlf_script_that_ended(const std::string& program, int status) {
  if (status == 2 || (status >= 125 && status <= 127)) refuse_crlf_script(program);
}

/// Throws the StartError for an error number of posix_spawn().
[[noreturn]] inline void fail_to_start(const std::string& program, int error) {
  const std::string cause = std::generic_category().message(error);
  if (error == ENOEXEC) throw StartError(program, cause + "; a script must start with #! and its interpreter");
  if (error != ENOENT) throw StartError(program, cause);
  refuse_crlf_script(program);
  const std::optional<std::string> line = interpreter_line(program);
  if (line) throw StartError(program, fmt::format("the interpreter on its first line, '#!{}', is missing", *line));
  throw StartError(program, cause, true);
}

}  // namespace vconf::detail
