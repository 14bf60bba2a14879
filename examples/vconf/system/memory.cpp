#include "system/memory.hpp"

#include <algorithm>
#include <fstream>
#include <string>
#include <string_view>

namespace program {
namespace {

/// The number after the word `key` in a file, or the number that it starts with if there is no key.
std::optional<std::uint64_t> number_in(const std::string& path, std::string_view key = {}) {
  std::ifstream file(path);
  for (std::string word; word != key && file >> word;) {
  }
  std::uint64_t number = 0;
  return file >> number ? std::optional(number) : std::nullopt;
}

/// This process's control group, or "" for the root, which is how a container sees its own.
std::string control_group() {
  std::ifstream file("/proc/self/cgroup");
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("0::")) return line.substr(3);
  }
  return "";
}

constexpr std::uint64_t kibibyte = 1024;

}  // namespace

std::uint64_t resident_bytes() { return number_in("/proc/self/status", "VmRSS:").value_or(0) * kibibyte; }

std::optional<std::uint64_t> available_bytes() {
  std::optional<std::uint64_t> least;
  const auto consider = [&](std::optional<std::uint64_t> bytes, std::uint64_t unit) {
    if (bytes) least = std::min(*bytes * unit, least.value_or(*bytes * unit));
  };
  consider(number_in("/proc/meminfo", "MemAvailable:"), kibibyte);
  consider(number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes"), 1);
  for (std::string group = control_group();; group.erase(group.rfind('/'))) {
    consider(number_in("/sys/fs/cgroup" + group + "/memory.max"), 1);
    if (group.find('/') == std::string::npos) return least;
  }
}

}  // namespace program
