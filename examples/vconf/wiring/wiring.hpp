#pragma once

#include <string>
#include <vector>

#include "vconf/testing/child_options.hpp"

namespace program {

/// What a wiring file says: how letters become a program's lines, and back. docs/wiring.md has the keys.
struct Wiring {
  /// Empty if the file names no program.
  std::vector<std::string> command;
  /// Its `hear` is always set, and stands for `ignore` too.
  vconf::ChildOptions child;
};

/// Throws vconf::ParseError with the place and the cause.
Wiring read_wiring(const std::string& path);

}  // namespace program
