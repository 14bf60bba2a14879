#pragma once

// File descriptors that close themselves, and pipes made of them. Needs POSIX.

#include <fcntl.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstddef>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include "vconf/model/error.hpp"

namespace vconf::detail {

/// One end of a pipe or of a pseudo-terminal, closed when it goes.
class PipeEnd {
 public:
  PipeEnd() = default;
  explicit PipeEnd(int descriptor) : descriptor_(descriptor) {}
  PipeEnd(const PipeEnd&) = delete;
  PipeEnd(PipeEnd&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)) {}
  PipeEnd& operator=(const PipeEnd&) = delete;
  PipeEnd& operator=(PipeEnd&& other) noexcept {
    std::swap(descriptor_, other.descriptor_);
    return *this;
  }
  ~PipeEnd() { close(); }

  /// Negative once it is closed, which poll() skips.
  [[nodiscard]] int descriptor() const { return descriptor_; }
  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  void close() {
    if (is_open()) ::close(std::exchange(descriptor_, -1));
  }
  void never_block() const { ::fcntl(descriptor_, F_SETFL, O_NONBLOCK); }

  /// Bytes that lie in the pipe, or 0 where the system does not tell.
  [[nodiscard]] std::size_t backlog() const {
    int bytes = 0;
    return is_open() && ::ioctl(descriptor_, FIONREAD, &bytes) == 0 ? static_cast<std::size_t>(bytes) : 0;
  }

  /// Appends some of what has arrived, and closes this end if the other is closed and nothing is left.
  void read_some(std::string& to) {
    std::array<char, 65536> chunk;  // NOLINT(*-member-init): read() fills it
    const ssize_t size = ::read(descriptor_, chunk.data(), chunk.size());
    if (size > 0) to.append(chunk.data(), static_cast<std::size_t>(size));
    if (size == 0 || (size < 0 && !may_retry(errno))) close();
  }

  /// Gives how many bytes fitted. If nobody reads a pipe, this raises SIGPIPE.
  std::size_t write_some(std::string_view bytes) {
    const ssize_t size = ::write(descriptor_, bytes.data(), bytes.size());
    if (size < 0 && !may_retry(errno)) close();
    return size < 0 ? 0 : static_cast<std::size_t>(size);
  }

  /// The same, but it swallows the SIGPIPE, without touching the host program's handlers.
  std::size_t write_some_without_signal(std::string_view bytes) {
    sigset_t broken_pipe;
    sigset_t mask;
    sigset_t pending;
    sigemptyset(&broken_pipe);
    sigaddset(&broken_pipe, SIGPIPE);
    ::pthread_sigmask(SIG_BLOCK, &broken_pipe, &mask);
    const std::size_t size = write_some(bytes);
    if (!is_open() && ::sigpending(&pending) == 0 && sigismember(&pending, SIGPIPE) == 1) {
      int taken = 0;
      ::sigwait(&broken_pipe, &taken);
    }
    ::pthread_sigmask(SIG_SETMASK, &mask, nullptr);
    return size;
  }

 private:
  static bool may_retry(int error) { return error == EAGAIN || error == EINTR; }

  int descriptor_ = -1;
};

struct Pipe {
  PipeEnd read, write;
};

[[noreturn]] inline void fail_to_make(const std::string& what) {
  const int error = errno;
  throw Error("cannot make " + what + ": " + std::generic_category().message(error));
}

/// A copy that no child inherits, and that does not take the number of a standard stream that the host has closed.
inline PipeEnd private_copy(const PipeEnd& end) {
  PipeEnd copy(::fcntl(end.descriptor(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  if (!copy.is_open()) fail_to_make("a pipe");
  return copy;
}

inline Pipe make_pipe() {
  std::array<int, 2> ends{};
#if defined(__APPLE__)
  if (::pipe(ends.data()) != 0) fail_to_make("a pipe");
#else
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_make("a pipe");
#endif
  const Pipe first{PipeEnd(ends[0]), PipeEnd(ends[1])};
  return {private_copy(first.read), private_copy(first.write)};
}

}  // namespace vconf::detail
