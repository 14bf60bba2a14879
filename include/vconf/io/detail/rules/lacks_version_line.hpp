#pragma once

// A file without `version: 2` is version 1 for good, so one that forgets the line fails in ways that need explaining.

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// Whether a line has what only version 2 allows: a declaration, values in brackets, or a clause after a move's letter.
inline bool looks_like_version_2(std::string_view line) {
  constexpr std::size_t absent = std::string_view::npos;
  constexpr std::array<std::string_view, 3> declarations{"const ", "type ", "var "};
  constexpr std::array<std::string_view, 5> clauses{" / ", " if ", " do ", " clear", "("};
  line = line.substr(0, line.find('#'));
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
  const auto opens = [&](std::string_view word) { return line.starts_with(word) && line.find('=') != absent; };
  // The letter itself may be called `if` or `clear`.
  const std::size_t letter = line.find_first_not_of(": \t", line.find(':'));
  const auto follows = [&](std::string_view sign) { return letter != absent && line.find(sign, letter + 1) != absent; };
  return std::any_of(declarations.begin(), declarations.end(), opens) ||
         std::any_of(clauses.begin(), clauses.end(), follows);
}

/// Throws the error again, with advice if its line looks like version 2.
[[noreturn]] inline void explain_version_1_error(const Text& text, const ParseError& error) {
  if (error.line() == 0 || !looks_like_version_2(text.line(error.line()))) throw error;
  throw ParseError(error.file(), error.line(), error.column(),
                   error.cause() + "; if this is version 2, the file must start with the line 'version: 2'",
                   text.line(error.line()));
}

}  // namespace vconf::detail
