#pragma once

// Reads, counts and trims the characters of UTF-8 text.

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace vconf::detail {

struct CodePoint {
  char32_t value;
  /// In bytes; 0 where the text is not UTF-8.
  std::size_t size;
};

constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }
constexpr bool is_surrogate(char32_t value) { return value >= 0xD800 && value <= 0xDFFF; }

/// Needs text that is not empty. Overlong forms and surrogates are not UTF-8.
inline CodePoint first_code_point(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t size = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || text.size() < size) return {lead, 0};
  char32_t value = lead & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if (!is_continuation(byte)) return {lead, 0};
    value = (value << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  const bool overlong = (size == 3 && value < 0x800) || (size == 4 && value < 0x10000);
  if (overlong || is_surrogate(value) || value > 0x10FFFF) return {lead, 0};
  return {value, size};
}

inline bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const std::size_t size = first_code_point(text).size;
    if (size == 0) return false;
    text.remove_prefix(size);
  }
  return true;
}

inline std::size_t count_code_points(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_continuation));
}

inline void append_utf8(char32_t value, std::string& out) {
  if (value < 0x80) return out.push_back(static_cast<char>(value));
  unsigned more = 1U + (value >= 0x800 ? 1U : 0U) + (value >= 0x10000 ? 1U : 0U);
  out.push_back(static_cast<char>((0xFF80U >> more) | (value >> (6 * more))));
  while (more-- > 0) out.push_back(static_cast<char>(0x80U | ((value >> (6 * more)) & 0x3FU)));
}

constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Whether `word` is `keyword`, whatever the case of their ASCII letters.
constexpr bool is_keyword(std::string_view word, std::string_view keyword) {
  return word.size() == keyword.size() && std::equal(word.begin(), word.end(), keyword.begin(),
                                                     [](char a, char b) { return to_lower(a) == to_lower(b); });
}

/// Without spaces and tabs at either end.
constexpr std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

}  // namespace vconf::detail
