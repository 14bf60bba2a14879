#pragma once

// A habit from another notation may be no valid line of a .vpa file at all. The error then gives the right spelling, as
// the warnings of vpa_slips.hpp do for those that are valid.

#include <algorithm>
#include <initializer_list>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// What to write in place of the habit that a refused line shows, or "".
inline std::string_view habit_in(std::string_view line) {
  line = line.substr(0, line.find_first_of("#\""));
  const auto has = [&](std::initializer_list<std::string_view> marks) {
    return std::any_of(marks.begin(), marks.end(),
                       [&](std::string_view mark) { return line.find(mark) != std::string_view::npos; });
  };
  if (has({"//", "/*"})) return "a comment starts with '#'";
  if (has({"-->"}) || (!has({"->"}) && has({"=>", "\xE2\x80\x94>", "\xE2\x80\x93>"}))) return "the arrow is '->'";
  if (has({" push(", " pop("})) return "a call is 'a push Z', and a return 'b pop Z'";
  if (has({" '", "\xE2\x80\x98", "\xE2\x80\x9C"})) return "a name with a space in it takes straight double quotes";
  return "";
}

/// Throws the error with advice if it has none, and its line shows such a habit.
inline void explain_habit(const Text& text, const ParseError& error) {
  if (error.line() == 0 || !error.cause().starts_with("expected")) return;
  const std::string_view habit = habit_in(text.line(error.line()));
  if (habit.empty() || error.cause().find("; ") != std::string::npos) return;
  throw ParseError(error.file(), error.line(), error.column(), error.cause() + "; " + std::string(habit),
                   text.line(error.line()));
}

}  // namespace vconf::detail
