#pragma once

// How version 2 of the .vpa format spells the name of a place, a letter or a stack symbol.

#include <algorithm>
#include <string>
#include <string_view>

#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// A bare name holds letters, digits, `_` and whatever is not ASCII.
constexpr bool is_name_byte(char c) { return word_characters(c) || static_cast<unsigned char>(c) >= 0x80; }

/// The name as a version 2 file has it: bare if it reads back so, and otherwise quoted. Safe to print on a terminal.
inline std::string rule_name(std::string_view name) {
  std::string spelled = vpa_name(name);
  const bool is_reserved = name == "_" || is_keyword(name, "else") || is_keyword(name, "if") || is_keyword(name, "do");
  if (spelled.starts_with('"') || (!is_reserved && std::all_of(name.begin(), name.end(), is_name_byte))) return spelled;
  return quoted_vpa_name(name);
}

}  // namespace vconf::detail
