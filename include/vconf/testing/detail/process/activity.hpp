#pragma once

// Tells a program that is silent because it waits from one that has not had its turn on a busy machine. Needs POSIX.

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/testing/detail/process/pipe.hpp"

namespace vconf::detail {

/// Empty if there is no such file.
inline std::string read_proc_file(const std::string& path) {
  PipeEnd file(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
  std::string text;
  if (file.is_open()) file.read_some(text);
  return text;
}

/// The folders in /proc of a process's threads.
inline std::vector<std::string> thread_folders(std::string_view process) {
  const std::string path = fmt::format("/proc/{}/task/", process);
  const auto close = [](DIR* folder) { ::closedir(folder); };
  const std::unique_ptr<DIR, decltype(close)> folder(::opendir(path.c_str()), close);
  std::vector<std::string> threads;
  while (const dirent* entry = folder ? ::readdir(folder.get()) : nullptr) {
    if (entry->d_name[0] != '.') threads.push_back(path + entry->d_name);
  }
  return threads;
}

/// Whether a thread of this process or of a descendant is running, or waits for a processor or a disk. That needs
/// Linux; elsewhere it is false.
inline bool is_at_work(pid_t root) {
  std::vector<std::string> processes{std::to_string(root)};
  for (std::size_t next = 0; next < processes.size(); ++next) {
    for (const std::string& thread : thread_folders(processes[next])) {
      // The state follows the program's name, which is in parentheses.
      const std::string status = read_proc_file(thread + "/stat");
      const std::string_view state = std::string_view(status).substr(status.rfind(')') + 1, 2);
      if (state == " R" || state == " D") return true;
      const std::string children = read_proc_file(thread + "/children");
      for (std::size_t at = 0; at < children.size(); at += processes.back().size() + 1) {
        processes.push_back(children.substr(at, children.find(' ', at) - at));
      }
    }
  }
  return false;
}

}  // namespace vconf::detail
