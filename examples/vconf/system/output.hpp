#pragma once

#include <string>
#include <string_view>

namespace program {

/// Writes to standard output at once. Throws vconf::Error if the disk is full or the pipe is closed.
void print(std::string_view text);

/// Writes a line to standard error.
void print_note(std::string_view line);

/// Whether both paths exist and lead to one file.
bool is_same_file(const std::string& a, const std::string& b);

/// Replaces a file whole or not at all; `-` is standard output. Throws vconf::Error.
void write_output(const std::string& path, std::string_view text);

}  // namespace program
