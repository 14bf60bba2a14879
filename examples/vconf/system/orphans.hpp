#pragma once

#include <sys/types.h>

#include <vector>

namespace program {

/// Catches the descendants that leave their process group, as a daemon does. While it lives this process adopts every
/// orphan below it, and when it goes it kills them. That needs Linux; elsewhere it does nothing.
class Orphanage {
 public:
  Orphanage();
  Orphanage(const Orphanage&) = delete;
  Orphanage(Orphanage&&) = delete;
  Orphanage& operator=(const Orphanage&) = delete;
  Orphanage& operator=(Orphanage&&) = delete;
  ~Orphanage();

 private:
  /// Children that a shell left to this process by exec, which are not its to end.
  std::vector<pid_t> inherited_;
};

}  // namespace program
