#pragma once

// A running program, and the bytes that go to it and come from it. Needs POSIX.

#include <fmt/format.h>
#include <poll.h>
#include <signal.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <sys/wait.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/syscall.h>
#endif

#include <array>
#include <cerrno>
#include <chrono>
#include <cstddef>
#include <cstring>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/search/detail/guard.hpp"
#include "vconf/search/limits.hpp"
#include "vconf/testing/detail/process/pipe.hpp"
#include "vconf/testing/detail/process/spawn.hpp"
#include "vconf/testing/detail/process/terminal.hpp"

namespace vconf::detail {

/// Enough work that a guard looks at its limits after every wait.
inline constexpr std::size_t work_of_a_wait = ~std::size_t{0};

/// How a process ended.
struct Ending {
  bool by_signal = false;
  /// The signal, or the exit status.
  int code = 0;
  /// A host that ignores SIGCHLD is not told how its children end. They then count as having succeeded.
  bool is_known = true;

  [[nodiscard]] bool is_success() const { return !by_signal && code == 0; }
  /// Goes after the program's name.
  [[nodiscard]] std::string text() const {
    if (!is_known) return "ended in an unknown way (the tester ignores SIGCHLD)";
    if (by_signal) return fmt::format("was killed by signal {} ({})", code, ::strsignal(code));
    // A script hides the crash of its command in this way.
    const int signal = code - 128;
    const bool is_crash =
        signal == SIGSEGV || signal == SIGABRT || signal == SIGBUS || signal == SIGILL || signal == SIGFPE;
    return fmt::format("exited with status {}{}", code,
                       is_crash ? fmt::format(" (a shell's word for: {})", ::strsignal(signal)) : "");
  }
};

/// What a program's standard streams are. By default, a pipe each.
struct Streams {
  /// Standard input and output are a pseudo-terminal.
  bool terminal = false;
  /// Standard error goes where standard output does, so the two keep their order.
  bool joins_errors = false;
};

/// A running program. It is started without a shell, and leads a process group of its own. The whole group is killed
/// when this object goes.
class Process {
 public:
  /// Looks the program up in PATH. Throws StartError.
  explicit Process(std::vector<std::string> command, Streams streams = {}) {
    Terminal terminal = streams.terminal ? make_terminal() : Terminal{};
    Pipe input = streams.terminal ? Pipe{private_copy(terminal.theirs), private_copy(terminal.ours)} : make_pipe();
    Pipe output = streams.terminal ? Pipe{std::move(terminal.ours), private_copy(terminal.theirs)} : make_pipe();
    Pipe errors = streams.joins_errors ? Pipe{PipeEnd(), private_copy(output.write)} : make_pipe();
    id_ = spawn(std::move(command), {input.read.descriptor(), output.write.descriptor(), errors.write.descriptor()},
                terminal.path);
    input_ = std::move(input.write);
    output_ = std::move(output.read);
    errors_ = std::move(errors.read);
    terminal_ = std::move(terminal.theirs);
    spare_reader_ = std::move(input.read);
    for (const PipeEnd* end : {&input_, &output_, &errors_}) end->never_block();
#if defined(SYS_pidfd_open)
    end_signal_ = PipeEnd(static_cast<int>(::syscall(SYS_pidfd_open, id_, 0)));
#endif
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

  [[nodiscard]] pid_t id() const { return id_; }

  /// Sends as much to its standard input as fits now. exchange() sends the rest.
  void write(std::string_view bytes) {
    if (has_sent_all()) queue_.erase(0, std::exchange(sent_, 0));
    queue_ += bytes;
    if (input_.is_open()) send_some();
  }
  [[nodiscard]] bool has_sent_all() const { return sent_ == queue_.size(); }

  /// Bytes that were written and that it has not read yet. Of those in a terminal, only one is counted.
  [[nodiscard]] std::size_t unread() const {
    const std::size_t unsent = queue_.size() - sent_;
    if (!terminal_.is_open()) return unsent + input_.backlog() + lost_;
    pollfd typed{terminal_.descriptor(), POLLIN, 0};
    return unsent + (::poll(&typed, 1, 0) > 0 && typed.revents == POLLIN ? 1 : 0);
  }

  /// On a terminal this types Ctrl-D, which a program may need more than once.
  void end_input() { terminal_.is_open() ? write({&end_of_input_key, 1}) : input_.close(); }

  [[nodiscard]] bool input_is_open() const { return input_.is_open(); }
  [[nodiscard]] bool output_is_open() const { return output_.is_open(); }

  /// What it has written so far. The caller may take from these.
  std::string& output() { return output_text_; }
  std::string& errors() { return errors_text_; }

  /// Waits at most `wait` until a stream is ready, the program ends or a signal arrives, and then moves at most 64 KiB
  /// through each stream. Says whether anything was ready.
  bool exchange(std::chrono::milliseconds wait) {
    const int input = has_sent_all() && spare_reader_.is_open() ? -1 : input_.descriptor();
    std::array<pollfd, 4> events{{{input, has_sent_all() ? short{0} : short{POLLOUT}, 0},
                                  {output_.descriptor(), POLLIN, 0},
                                  {errors_.descriptor(), POLLIN, 0},
                                  {end_signal_.descriptor(), POLLIN, 0}}};
    if (::poll(events.data(), events.size(), static_cast<int>(wait.count())) <= 0) {
      if (wait.count() > 0) spare_reader_.close();
      return false;
    }
    if ((events[0].revents & (POLLERR | POLLHUP)) != 0) {
      lost_ = input_.backlog();
      input_.close();
    } else if (events[0].revents != 0) {
      send_some();
    }
    if (events[1].revents != 0) output_.read_some(output_text_);
    if (events[2].revents != 0) errors_.read_some(errors_text_);
    if (events[3].revents != 0) end_signal_.close();
    return true;
  }

  /// Nothing if it still ran at the last exchange(). It does not wait.
  [[nodiscard]] std::optional<Ending> ending() const {
    if (end_signal_.is_open()) return std::nullopt;
    siginfo_t info{};
    if (::waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0) {
      return errno == ECHILD ? std::optional(Ending{.is_known = false}) : std::nullopt;
    }
    if (info.si_pid == 0) return std::nullopt;
    return Ending{info.si_code != CLD_EXITED, info.si_status};
  }

 private:
  void send_some() {
    const std::string_view rest = std::string_view(queue_).substr(sent_);
    sent_ += spare_reader_.is_open() ? input_.write_some(rest) : input_.write_some_without_signal(rest);
  }

  pid_t id_ = 0;
  PipeEnd input_, output_, errors_;
  /// The program's side of its terminal, where what it has not read can be seen.
  PipeEnd terminal_;
  /// A copy of the program's end of its input. While it is open no write can raise SIGPIPE, which saves two system
  /// calls a line. It also hides that the program has closed its input, so it goes when a wait first comes to nothing.
  PipeEnd spare_reader_;
  /// On Linux this becomes ready when the program ends, so that no wait outlasts it. It is closed then.
  PipeEnd end_signal_;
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
      if (process.has_sent_all()) process.end_input();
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
