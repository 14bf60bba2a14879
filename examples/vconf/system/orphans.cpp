#include "system/orphans.hpp"

#include <signal.h>  // NOLINT(modernize-deprecated-headers): POSIX declares its functions here
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

#include "vconf/testing/detail/process/activity.hpp"

#if defined(__linux__)
#include <sys/prctl.h>
#endif

namespace program {
namespace {

void adopt_orphans([[maybe_unused]] bool adopts) {
#if defined(__linux__)
  ::prctl(PR_SET_CHILD_SUBREAPER, adopts ? 1UL : 0UL);
#endif
}

/// Each thread has its own, and one that has just been joined may not have handed them on yet.
std::vector<pid_t> own_children() {
  std::vector<pid_t> children;
  for (const std::string& thread : vconf::detail::thread_folders("self")) {
    std::ifstream list(thread + "/children");
    for (pid_t child = 0; list >> child;) children.push_back(child);
  }
  return children;
}

}  // namespace

Orphanage::Orphanage() : inherited_(own_children()) { adopt_orphans(true); }

Orphanage::~Orphanage() {
  // Each one that dies may leave orphans of its own.
  for (bool has_killed = true; has_killed;) {
    has_killed = false;
    for (const pid_t child : own_children()) {
      if (std::ranges::find(inherited_, child) != inherited_.end() || ::kill(child, SIGKILL) != 0) continue;
      ::waitpid(child, nullptr, 0);
      has_killed = true;
    }
  }
  adopt_orphans(false);
}

}  // namespace program
