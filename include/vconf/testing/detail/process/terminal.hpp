#pragma once

// A pseudo-terminal, for programs that prompt or flush only when a person seems to be there. Needs POSIX.

#include <fcntl.h>
#include <stdlib.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <sys/ioctl.h>
#include <termios.h>

#include <array>
#include <cstddef>
#include <string>

#include "vconf/testing/detail/process/pipe.hpp"

namespace vconf::detail {

/// What a person types to end the input: Ctrl-D.
inline constexpr char end_of_input_key = '\x04';

/// A terminal drops what follows this many bytes of a line.
#if defined(__linux__)
inline constexpr std::size_t longest_terminal_line = 4095;
#else
inline constexpr std::size_t longest_terminal_line = 1023;
#endif

struct Terminal {
  /// Where the tester types and reads.
  PipeEnd ours;
  /// The program's side, and the path by which it opens that.
  PipeEnd theirs;
  std::string path;
};

/// It does not echo, and is so large that no program wraps its lines or starts a pager. Throws Error.
inline Terminal make_terminal() {
  const auto require = [](bool has_worked) {
    if (!has_worked) fail_to_make("a pseudo-terminal");
  };
  const PipeEnd ours(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
  std::array<char, 128> path{};
  require(ours.is_open() && ::grantpt(ours.descriptor()) == 0 && ::unlockpt(ours.descriptor()) == 0 &&
          ::ptsname_r(ours.descriptor(), path.data(), path.size()) == 0);
  const PipeEnd theirs(::open(path.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  termios modes{};
  require(theirs.is_open() && ::tcgetattr(theirs.descriptor(), &modes) == 0);
  modes.c_lflag &= ~static_cast<tcflag_t>(ECHO | ECHONL);
  modes.c_oflag &= ~static_cast<tcflag_t>(OPOST);
  modes.c_cc[VEOF] = end_of_input_key;
  winsize size{};
  size.ws_row = size.ws_col = longest_terminal_line;
  require(::tcsetattr(theirs.descriptor(), TCSANOW, &modes) == 0 &&
          ::ioctl(theirs.descriptor(), TIOCSWINSZ, &size) == 0);
  return {private_copy(ours), private_copy(theirs), path.data()};
}

}  // namespace vconf::detail
