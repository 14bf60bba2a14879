#include "system/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <system_error>

#include "system/watchdog.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/model/error.hpp"

namespace program {
namespace {

/// Each of these gives 0, or the number of the error that stopped it.
int write_and_close(int descriptor, std::string_view text) {
  if (descriptor < 0) return errno;
  const int error = write_all(descriptor, text);
  return ::close(descriptor) != 0 && error == 0 ? errno : error;
}

int replace_file(const std::string& path, const struct stat* old, std::string_view text) {
  // A forced exit would leave the temporary file behind.
  const std::scoped_lock lock(forced_exit_mutex());
  // The file that a link names is replaced, whether or not it exists yet, and the link stays.
  constexpr int most_links = 40;
  std::filesystem::path target = path;
  std::error_code not_a_link;
  for (int links = 0; std::filesystem::is_symlink(target, not_a_link); ++links) {
    if (links == most_links) return ELOOP;
    target = target.parent_path() / std::filesystem::read_symlink(target, not_a_link);
  }
  std::string temporary = (target.parent_path() / ".vconf-XXXXXX").string();
  const int descriptor = ::mkstemp(temporary.data());
  if (descriptor < 0) return errno;
  const mode_t mask = ::umask(0);
  ::umask(mask);
  static_cast<void>(::fchmod(descriptor, old != nullptr ? old->st_mode & 0777U : 0666U & ~mask));
  int error = write_and_close(descriptor, text);
  if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
  if (error != 0) ::unlink(temporary.c_str());
  return error;
}

/// STDOUT_FILENO or STDERR_FILENO if the file is what that is open on, as /dev/stdout is, and otherwise -1.
int standard_stream_on(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream = {};
    if (::fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev && stream.st_ino == file.st_ino)
      return descriptor;
  }
  return -1;
}

void require_written(int error, std::string_view name) {
  if (error == 0) return;
  throw vconf::Error(
      fmt::format("cannot write {}: {}", vconf::detail::printable(name), std::generic_category().message(error)));
}

}  // namespace

int write_all(int descriptor, std::string_view text) {
  while (!text.empty()) {
    const ssize_t written = ::write(descriptor, text.data(), text.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) text.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

void print(std::string_view text) { require_written(write_all(STDOUT_FILENO, text), "to standard output"); }

void print_note(std::string_view line) {
  // There is nowhere left to report a failure to.
  static_cast<void>(write_all(STDERR_FILENO, fmt::format("{}\n", line)));
}

bool is_same_file(const std::string& a, const std::string& b) {
  std::error_code missing;
  return a != "-" && b != "-" && std::filesystem::equivalent(a, b, missing);
}

bool is_file_of_argument(const std::string& path, const std::string& argument) {
  std::error_code missing;
  return is_same_file(path,
                      std::filesystem::exists(argument, missing) ? argument : argument.substr(0, argument.rfind(':')));
}

void discard_report(const std::string& path, bool may_be_input) {
  struct stat old = {};
  if (path == "-" || ::stat(path.c_str(), &old) != 0 || !S_ISREG(old.st_mode)) return;
  if (standard_stream_on(old) >= 0 || ::access(path.c_str(), W_OK) != 0) return;
  if ((may_be_input || is_same_file(path, "/dev/stdin")) && std::ifstream(path).peek() != '<') return;
  std::error_code error;
  const std::filesystem::path target = std::filesystem::canonical(path, error);
  // A folder that may not be changed can still hold a file that may.
  if (!std::filesystem::remove(target, error)) std::filesystem::resize_file(target, 0, error);
}

void require_writable(const std::string& path) {
  if (path.empty()) throw vconf::Error("the name of the output file is empty");
  std::error_code missing;
  if (path == "-") return;
  if (std::filesystem::is_directory(path, missing)) require_written(EISDIR, path);
  const bool exists = std::filesystem::exists(path, missing);
  const std::string place = exists ? path : (std::filesystem::path(path).parent_path() / ".").string();
  if (::access(place.c_str(), W_OK) != 0) require_written(errno, path);
}

void write_output(const std::string& path, std::string_view text) {
  if (path.empty()) throw vconf::Error("the name of the output file is empty");
  struct stat old = {};
  const bool exists = ::stat(path.c_str(), &old) == 0;
  if (path == "-") {
    print(text);
  } else if (const int stream = exists ? standard_stream_on(old) : -1; stream >= 0) {
    require_written(write_all(stream, text), path);
  } else if (exists && !S_ISREG(old.st_mode)) {
    // A device or a pipe is written to, not replaced.
    require_written(write_and_close(::open(path.c_str(), O_WRONLY | O_CLOEXEC), text), path);
  } else if (exists && ::access(path.c_str(), W_OK) != 0) {
    require_written(errno, path);
  } else {
    require_written(replace_file(path, exists ? &old : nullptr, text), path);
  }
}

}  // namespace program
