#pragma once

#include <string>
#include <string_view>

namespace program {

/// Gives 0, or the number of the error that stopped it.
int write_all(int descriptor, std::string_view text);

/// Writes to standard output at once. Throws vconf::Error if the disk is full or the pipe is closed.
void print(std::string_view text);

/// Writes a line to standard error.
void print_note(std::string_view line);

/// Whether both paths exist and lead to one file.
bool is_same_file(const std::string& a, const std::string& b);

/// The same for a command's argument, which may be `FILE:NAME`.
bool is_file_of_argument(const std::string& path, const std::string& argument);

/// For long work: throws vconf::Error now if write_output() is sure to fail later.
void require_writable(const std::string& path);

/// Replaces a file whole or not at all; `-` is standard output. Throws vconf::Error.
void write_output(const std::string& path, std::string_view text);

/// Removes a regular file, or the one that a link names, where that is allowed. If it `may_be_input`, or is standard
/// input, it must also start as the reports do, with `<`; no model, suite or wiring does.
void discard_report(const std::string& path, bool may_be_input);

}  // namespace program
