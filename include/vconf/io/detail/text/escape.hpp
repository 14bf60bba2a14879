#pragma once

// Makes text from a file or a program safe to print, so that it cannot send commands to a terminal.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/utf8.hpp"

namespace vconf::detail {

/// Whether a terminal would act on this character rather than show it: C0, C1, line separators and direction marks.
constexpr bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7F && c <= 0x9F) || c == 0x61C || c == 0x200E || c == 0x200F ||
         (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

/// The text made safe for a terminal: control characters and bytes that are not UTF-8 become escapes such as `\n`,
/// `\x1B` and `\u202E`. Applying it twice changes nothing more.
inline std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const auto [value, size] = first_code_point(text);
    if (size != 0 && !is_control(value)) {
      out += text.substr(0, size);
    } else if (value == '\n' || value == '\t') {
      out += value == '\n' ? "\\n" : "\\t";
    } else {
      out += size > 1 ? fmt::format("\\u{:04X}", std::uint32_t{value}) : fmt::format("\\x{:02X}", std::uint32_t{value});
    }
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return out;
}

/// A name for a message: printable, in single quotes, and cut short if it is long.
inline std::string in_quotes(std::string_view name) {
  std::size_t size = 60;
  if (name.size() <= size) return fmt::format("'{}'", printable(name));
  while (size > 0 && is_continuation(name[size])) --size;
  return fmt::format("'{}...'", printable(name.substr(0, size)));
}

}  // namespace vconf::detail
