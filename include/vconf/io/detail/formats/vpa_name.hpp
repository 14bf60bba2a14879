#pragma once

// How a name is spelled in .vpa files, test suites and messages, and which bare words are keywords there.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "vconf/detail/hash.hpp"
#include "vconf/io/detail/text/decode.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/detail/text/utf8.hpp"

namespace vconf::detail {

inline constexpr std::string_view unicode_arrow = "\xE2\x86\x92";

inline bool means_silent(std::string_view word) {
  if (word.size() == 3) return is_keyword(word, "tau") || is_keyword(word, "eps");
  return same_name(word, "\xCF\x84") || same_name(word, "\xCE\xB5") || same_name(word, "\xCF\xB5");
}

inline bool means_bottom(std::string_view word) { return is_keyword(word, "bottom") || word == "\xE2\x8A\xA5"; }

/// Whether a character comes back as itself from a file, and shows as itself on a terminal.
inline bool survives_as_text(CodePoint c) {
  return c.size != 0 && !is_control(c.value) && !is_odd_space(c.value) && !is_invisible(c.value);
}

inline bool survives_as_text(std::string_view name) {
  while (!name.empty()) {
    const CodePoint c = first_code_point(name);
    if (!survives_as_text(c)) return false;
    name.remove_prefix(c.size);
  }
  return true;
}

inline std::string quoted_vpa_name(std::string_view name) {
  std::string out = "\"";
  while (!name.empty()) {
    const CodePoint c = first_code_point(name);
    const std::string_view bytes = name.substr(0, std::max<std::size_t>(c.size, 1));
    if (c.value == '"' || c.value == '\\') out += '\\';
    if (survives_as_text(c)) {
      out += bytes;
    } else if (c.value == '\n') {
      out += "\\n";
    } else {
      for (const char byte : bytes) out += fmt::format("\\x{:02X}", static_cast<unsigned char>(byte));
    }
    name.remove_prefix(bytes.size());
  }
  return out + '"';
}

/// A name as a .vpa file has it: bare if it reads back so, and otherwise quoted. Safe to print on a terminal.
inline std::string vpa_name(std::string_view name) {
  constexpr std::size_t absent = std::string_view::npos;
  const bool plain =
      name.find_first_of(" \"#:,") == absent && name.find("->") == absent && name.find(unicode_arrow) == absent;
  const bool reads_back =
      plain && !name.empty() && survives_as_text(name) && !means_silent(name) && !means_bottom(name);
  return reads_back ? std::string(name) : quoted_vpa_name(name);
}

}  // namespace vconf::detail
