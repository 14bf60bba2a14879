#pragma once

// Needs POSIX.

#include <fmt/format.h>
#include <poll.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>
#include <vector>

#include "vconf/model/error.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/limits.hpp"
#include "vconf/testing/detail/process/pipe.hpp"

#if !defined(__GLIBC__)
extern "C" char** environ;
#endif

namespace vconf::detail {

/// Enough work that a guard looks at its limits after every wait.
inline constexpr std::size_t work_of_a_wait = ~std::size_t{0};

/// A program could not be started.
class StartError : public Error {
 public:
  StartError(const std::string& program, int error)
      : Error(fmt::format("cannot start '{}': {}", program, std::generic_category().message(error))), error_(error) {}

  /// Whether there is no such program.
  [[nodiscard]] bool is_missing() const { return error_ == ENOENT; }

 private:
  int error_;
};

/// How a process ended.
struct Ending {
  bool by_signal = false;
  /// The signal, or the exit status.
  int code = 0;

  [[nodiscard]] bool is_success() const { return !by_signal && code == 0; }
  /// Goes after the program's name.
  [[nodiscard]] std::string text() const {
    if (!by_signal) return fmt::format("exited with status {}", code);
    return fmt::format("was killed by signal {} ({})", code, ::strsignal(code));
  }
};

/// A running program with a pipe on each standard stream. It is started without a shell, and leads a process group of
/// its own. The whole group is killed when this object goes.
class Process {
 public:
  /// Looks the program up in PATH. Throws StartError.
  explicit Process(std::vector<std::string> command) {
    if (command.empty()) throw StartError("", ENOENT);
    Pipe input = make_pipe();
    Pipe output = make_pipe();
    Pipe errors = make_pipe();
    const int error = spawn(command, {input.read.descriptor(), output.write.descriptor(), errors.write.descriptor()});
    if (error != 0) throw StartError(command.front(), error);
    input_ = std::move(input.write);
    output_ = std::move(output.read);
    errors_ = std::move(errors.read);
    for (const PipeEnd* end : {&input_, &output_, &errors_}) end->never_block();
  }
  Process(const Process&) = delete;
  Process(Process&&) = delete;
  Process& operator=(const Process&) = delete;
  Process& operator=(Process&&) = delete;

  ~Process() {
    // The leader is not reaped before this, so its number cannot have gone to another process.
    ::kill(-id_, SIGKILL);
    ::kill(id_, SIGKILL);
    for (const pid_t whom : {id_, -id_}) {
      while (::waitpid(whom, nullptr, 0) > 0 || errno == EINTR) {
      }
    }
  }

  /// Queues bytes for its standard input. exchange() sends them.
  void write(std::string_view bytes) {
    if (sent_ == queue_.size()) queue_.erase(0, std::exchange(sent_, 0));
    queue_ += bytes;
  }
  /// Bytes that were written and that it has not read yet.
  [[nodiscard]] std::size_t unread() const { return queue_.size() - sent_ + input_.backlog() + lost_; }
  [[nodiscard]] bool has_sent_all() const { return sent_ == queue_.size(); }
  void close_input() { input_.close(); }

  [[nodiscard]] bool input_is_open() const { return input_.is_open(); }
  [[nodiscard]] bool output_is_open() const { return output_.is_open(); }

  /// What it has written so far. The caller may take from these.
  std::string& output() { return output_text_; }
  std::string& errors() { return errors_text_; }

  /// Waits at most `wait` until a pipe is ready or a signal arrives, and then moves at most 64 KiB through each.
  /// Says whether any was ready.
  bool exchange(std::chrono::milliseconds wait, bool reads_output = true) {
    std::array<pollfd, 3> pipes{{{input_.descriptor(), has_sent_all() ? short{0} : short{POLLOUT}, 0},
                                 {reads_output ? output_.descriptor() : -1, POLLIN, 0},
                                 {errors_.descriptor(), POLLIN, 0}}};
    if (::poll(pipes.data(), pipes.size(), static_cast<int>(wait.count())) <= 0) return false;
    if ((pipes[0].revents & (POLLERR | POLLHUP)) != 0) {
      lost_ = input_.backlog();
      input_.close();
    } else if (pipes[0].revents != 0)
      sent_ += input_.write_some(std::string_view(queue_).substr(sent_));
    if (pipes[1].revents != 0) output_.read_some(output_text_);
    if (pipes[2].revents != 0) errors_.read_some(errors_text_);
    return true;
  }

  /// Nothing while it runs. It does not wait.
  [[nodiscard]] std::optional<Ending> ending() const {
    siginfo_t info{};
    if (::waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
      // A host that ignores SIGCHLD is not told how its children end.
      return errno == ECHILD ? std::optional(Ending{}) : std::nullopt;
    }
    if (info.si_pid == 0) return std::nullopt;
    return Ending{info.si_code != CLD_EXITED, info.si_status};
  }

 private:
  /// Gives 0 or an error number.
  int spawn(std::vector<std::string>& command, std::array<int, 3> streams) {
    std::vector<char*> arguments(command.size() + 1, nullptr);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawn_file_actions_t actions;
    ::posix_spawn_file_actions_init(&actions);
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
    ::posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
    const int error = ::posix_spawnp(&id_, arguments.front(), &actions, &attributes, arguments.data(), environ);
    ::posix_spawnattr_destroy(&attributes);
    ::posix_spawn_file_actions_destroy(&actions);
    return error;
  }

  pid_t id_ = 0;
  PipeEnd input_, output_, errors_;
  std::string queue_;
  std::size_t sent_ = 0;
  /// Bytes that were in the pipe when the child closed it.
  std::size_t lost_ = 0;
  std::string output_text_, errors_text_;
};

struct ProcessResult {
  Ending ending;
  std::string output, errors;
};

/// Runs a program to its end with `input` on its standard input. Throws StartError, and LimitReached after killing it.
inline ProcessResult run_process(std::vector<std::string> command, std::string_view input, const Limits& limits = {}) {
  return guarded(limits, [&](Guard& guard) {
    Process process(std::move(command));
    process.write(input);
    for (;;) {
      guard.tick(work_of_a_wait);
      if (process.has_sent_all()) process.close_input();
      // Whatever it wrote before it ended is in the pipes, even if a child of its own keeps them open.
      const std::optional<Ending> ending = process.ending();
      const std::chrono::milliseconds wait{process.output_is_open() ? 20 : 1};
      if (!process.exchange(ending ? std::chrono::milliseconds{0} : wait) && ending) {
        return ProcessResult{*ending, std::move(process.output()), std::move(process.errors())};
      }
    }
  });
}

}  // namespace vconf::detail
