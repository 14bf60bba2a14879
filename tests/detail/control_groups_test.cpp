#include "../../examples/vconf/system/control_groups.hpp"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>

#include "support/catch.hpp"

namespace {

/// The room that a process has if these files, by path, are its /proc/self/cgroup (`self`) and its /sys/fs/cgroup.
std::optional<std::uint64_t> room_given(const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / ("vconf-groups-" + std::to_string(::getpid()));
  for (const auto& [path, content] : files) {
    std::filesystem::create_directories((root / path).parent_path());
    std::ofstream(root / path) << content << '\n';
  }
  const auto room = program::room_in_control_groups((root / "self").string(), root.string());
  std::filesystem::remove_all(root);
  return room;
}

}  // namespace

TEST_CASE("The program's memory limit is what the tightest control group has left") {
  std::map<std::string, std::string> files{{"self", "0::/jobs/one"},
                                           {"jobs/one/memory.max", "max"},
                                           {"jobs/one/memory.high", "max"},
                                           {"jobs/one/memory.current", "300"}};
  CHECK(!room_given(files));
  files["jobs/one/memory.max"] = "1000";
  CHECK(room_given(files) == 700U);
  files["jobs/one/memory.stat"] = "anon 100\nfile 200\ninactive_file 150\nactive_file 50";
  CHECK(room_given(files) == 900U);
  files["jobs/one/memory.high"] = "600";
  CHECK(room_given(files) == 500U);
  files["jobs/memory.max"] = "5000";
  files["jobs/memory.current"] = "4800";
  CHECK(room_given(files) == 200U);
  files["memory.high"] = "4000";
  files["memory.current"] = "4800";
  CHECK(room_given(files) == 0U);
}

TEST_CASE("Control groups of version 1 limit the program too, also as a container sees them") {
  std::map<std::string, std::string> files{{"self", "5:cpu,cpuacct:/other\n4:memory:/docker/one\n0::/"},
                                           {"memory/other/memory.limit_in_bytes", "1"},
                                           {"memory/memory.limit_in_bytes", "1000"},
                                           {"memory/memory.usage_in_bytes", "400"},
                                           {"memory/memory.stat", "inactive_file 1\ntotal_inactive_file 100"}};
  CHECK(room_given(files) == 700U);
  files["memory/docker/one/memory.limit_in_bytes"] = "500";
  CHECK(room_given(files) == 500U);
}
