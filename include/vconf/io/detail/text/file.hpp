#pragma once

// Opens a file to read, or standard input for `-`, and reports a failure with the file's name.

#include <cerrno>
#include <cstdio>
#include <memory>
#include <string>
#include <system_error>

#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

struct CloseUnlessStandardInput {
  void operator()(std::FILE* file) const {
    if (file != stdin) static_cast<void>(std::fclose(file));
  }
};

using InputFile = std::unique_ptr<std::FILE, CloseUnlessStandardInput>;

/// What messages call the file at a path.
inline std::string input_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

/// Reports the failure that `errno` holds.
[[noreturn]] inline void fail_to_read(const std::string& name) {
  const int error = errno;
  throw ParseError(name, "cannot read the file: " + std::generic_category().message(error));
}

/// `-` is standard input. Null if the file cannot be opened.
inline InputFile try_to_open(const std::string& path) {
  return InputFile(path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
}

/// The same, but throws ParseError.
inline InputFile open_input(const std::string& path) {
  InputFile file = try_to_open(path);
  if (!file) fail_to_read(path);
  return file;
}

}  // namespace vconf::detail
