#pragma once

// How much more memory Linux's control groups allow a process, which is how containers and systemd limit it.

#include <algorithm>
#include <cstdint>
#include <fstream>
#include <optional>
#include <string>
#include <string_view>

namespace program {

/// The number after the word `key` in a file, or the number that it starts with if there is no key.
inline std::optional<std::uint64_t> number_in(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; word != key && file >> word;) {
  }
  std::uint64_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

inline std::optional<std::uint64_t> least_of(std::optional<std::uint64_t> a, std::optional<std::uint64_t> b) {
  if (a && b) return std::min(*a, *b);
  return a ? a : b;
}

/// What one group's limit leaves. Cached files do not count as used, since the kernel drops them to make room. Past
/// `memory.high` a process is not killed, but it all but stops.
inline std::optional<std::uint64_t> room_in_group(const std::string& folder, bool is_version_1) {
  const auto number = [&](const char* file, std::string_view key = {}) { return number_in(folder + "/" + file, key); };
  const std::optional<std::uint64_t> limit =
      is_version_1 ? number("memory.limit_in_bytes") : least_of(number("memory.max"), number("memory.high"));
  if (!limit) return std::nullopt;
  const std::string prefix = is_version_1 ? "total_" : "";
  const std::uint64_t cached = number("memory.stat", prefix + "active_file").value_or(0) +
                               number("memory.stat", prefix + "inactive_file").value_or(0);
  const std::uint64_t held = number(is_version_1 ? "memory.usage_in_bytes" : "memory.current").value_or(0);
  return *limit - std::min(*limit, held - std::min(held, cached));
}

/// The least that a process's groups and their parents leave, if any has a limit. `membership` is the path of its
/// /proc/self/cgroup, and `root` that of /sys/fs/cgroup.
inline std::optional<std::uint64_t> room_in_control_groups(const std::string& membership, const std::string& root) {
  std::optional<std::uint64_t> least;
  std::ifstream file(membership);
  for (std::string line; std::getline(file, line);) {
    const std::size_t first = line.find(':');
    const std::size_t second = line.find(':', first + 1);
    const bool is_version_1 = line.substr(first + 1, second - first).find("memory") != std::string::npos;
    if (!is_version_1 && !line.starts_with("0::")) continue;
    // A container sees its own group at the root, whatever the line calls it, so the climb goes all the way.
    const std::string top = is_version_1 ? root + "/memory" : root;
    for (std::string group = line.substr(second + 1);; group.erase(group.rfind('/'))) {
      least = least_of(least, room_in_group(top + group, is_version_1));
      if (group.find('/') == std::string::npos) break;
    }
  }
  return least;
}

}  // namespace program
