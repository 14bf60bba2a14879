#pragma once

// The text of the lines that go to a program and come from it: what must be kept out of the first, and what is taken
// out of the second.

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace vconf::detail {

/// Whether a line holds what a program or its terminal might take for a line break or a command. A tab is a command
/// only on a terminal, where it completes a word.
inline bool has_control_character(std::string_view line, bool is_for_a_terminal) {
  unsigned char previous = 0;
  for (const char c : line) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_c1 = previous == 0xC2 && byte < 0xA0;
    if ((byte < ' ' && (c != '\t' || is_for_a_terminal)) || byte == 0x7F || is_c1) return true;
    previous = byte;
  }
  // Unicode's line and paragraph separators.
  return line.find("\xE2\x80\xA8") != std::string_view::npos || line.find("\xE2\x80\xA9") != std::string_view::npos;
}

/// The size of the terminal escape (ECMA-48) at the start of `text`, or npos if its end has not come.
inline std::size_t escape_size(std::string_view text) {
  constexpr std::size_t npos = std::string_view::npos;
  if (text.size() < 2) return npos;
  if (std::string_view("]PX^_").find(text[1]) != npos) {
    // A string, such as a window's title, ends at a bell or at ESC and a backslash.
    const std::size_t end = text.find_first_of("\a\x1B", 2);
    if (end == npos || (text[end] != '\a' && end + 1 == text.size())) return npos;
    return end + (text[end] == '\a' ? 1 : 2);
  }
  const bool has_parameters = text[1] == '[';
  std::size_t end = has_parameters ? 2 : 1;
  while (end < text.size() && text[end] >= ' ' && text[end] <= (has_parameters ? '?' : '/')) ++end;
  return end < text.size() ? end + 1 : npos;
}

/// The text without terminal escapes and bells. An escape that has no end stays, so that it hides nothing.
inline std::string without_escapes(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const std::string_view run = text.substr(0, text.find_first_of("\a\x1B"));
    plain += run;
    text.remove_prefix(run.size());
    if (text.empty()) break;
    const std::size_t size = text.front() == '\a' ? 1 : escape_size(text);
    if (size == std::string_view::npos) return plain.append(text);
    text.remove_prefix(size);
  }
  return plain;
}

/// A line without a byte order mark, and without the white space round it.
inline std::string_view bare_line(std::string_view line) {
  constexpr std::string_view space = " \t\r\n";
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (line.starts_with(byte_order_mark)) line.remove_prefix(byte_order_mark.size());
  line.remove_prefix(std::min(line.size(), line.find_first_not_of(space)));
  return line.substr(0, line.find_last_not_of(space) + 1);
}

}  // namespace vconf::detail
