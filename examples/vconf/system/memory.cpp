#include "system/memory.hpp"

#include "system/control_groups.hpp"

namespace program {
namespace {

constexpr std::uint64_t kibibyte = 1024;

}  // namespace

std::uint64_t resident_bytes() { return number_in("/proc/self/status", "VmRSS:").value_or(0) * kibibyte; }

std::optional<std::uint64_t> available_bytes() {
  std::optional<std::uint64_t> room = number_in("/proc/meminfo", "MemAvailable:");
  if (room) *room *= kibibyte;
  room = least_of(room, room_in_control_groups("/proc/self/cgroup", "/sys/fs/cgroup"));
  // Both count what this process already has as used.
  if (room) *room += resident_bytes();
  return room;
}

}  // namespace program
