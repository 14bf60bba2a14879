#pragma once

// Turns a file's bytes into plain UTF-8, whichever editor saved it: UTF-16, Latin-1, byte order marks and odd spaces.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/utf8.hpp"

namespace vconf::detail {

/// How bytes make code units. Units of one byte are UTF-8 or, on a line where they are not, Latin-1.
struct Encoding {
  std::size_t width = 1;
  bool big_endian = false;

  [[nodiscard]] char32_t unit_at(const char* bytes) const {
    char32_t unit = 0;
    for (std::size_t index = 0; index < width; ++index) {
      unit = (unit << 8U) | static_cast<unsigned char>(bytes[big_endian ? index : width - 1 - index]);
    }
    return unit;
  }
};

inline constexpr std::size_t max_head_size = 64;
inline constexpr std::string_view not_text = "this is not a text file: it holds a zero byte";

/// Whether these first bytes are enough for encoding_of. One line is, so that a pipe is never waited on for more.
inline bool tells_encoding(std::string_view head) {
  return head.size() >= max_head_size || (head.size() >= 2 && head.find_first_of("\r\n") != std::string_view::npos);
}

/// From the byte-order mark, or else from where the zero bytes fall.
inline Encoding encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (bytes.starts_with("\xFF\xFE")) return {2, false};
  if (bytes.starts_with("\xFE\xFF")) return {2, true};
  std::array<std::size_t, 2> zeros{};
  std::size_t size = 0;
  for (; size < bytes.size() && !tells_encoding(bytes.substr(0, size)); ++size) {
    if (bytes[size] == '\0') ++zeros.at(size % 2);
  }
  if (8 * std::max(zeros[0], zeros[1]) < size || zeros[0] == zeros[1]) return {};
  return {2, zeros[0] > zeros[1]};
}

/// The characters that look like a space.
constexpr bool is_odd_space(char32_t c) {
  return c == 0xA0 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F || c == 0x3000;
}

/// A byte-order mark, wherever joining files has left it, and the spaces of no width.
constexpr bool is_invisible(char32_t c) { return c == 0xFEFF || c == 0x200B || c == 0x2060; }

inline void append_clean(char32_t c, std::string& out) {
  if (!is_invisible(c)) append_utf8(is_odd_space(c) ? U' ' : c, out);
}

/// Latin-1 as Windows writes it, with punctuation in place of the C1 controls.
inline char32_t from_latin1(unsigned char byte) {
  constexpr std::u16string_view punctuation =
      u"\u20AC\x81\u201A\u0192\u201E\u2026\u2020\u2021\u02C6\u2030\u0160\u2039\u0152\x8D\u017D\x8F"
      u"\x90\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u02DC\u2122\u0161\u203A\u0153\x9D\u017E\u0178";
  return byte >= 0x80 && byte < 0xA0 ? char32_t{punctuation[byte - 0x80U]} : char32_t{byte};
}

inline void decode_wide(std::string_view bytes, Encoding encoding, std::string& out) {
  constexpr char32_t replacement = 0xFFFD;
  const std::size_t width = encoding.width;
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    char32_t c = encoding.unit_at(bytes.data());
    if (c >= 0xD800 && c < 0xDC00 && bytes.size() >= 2 * width) {
      const char32_t low = encoding.unit_at(&bytes[width]);
      if (low >= 0xDC00 && low <= 0xDFFF) {
        c = 0x10000 + ((c - 0xD800) << 10U) + (low - 0xDC00);
        bytes.remove_prefix(width);
      }
    }
    append_clean(is_surrogate(c) || c > 0x10FFFF ? replacement : c, out);
  }
  if (!bytes.empty()) append_utf8(replacement, out);
}

/// Appends one line, given without its ending, as UTF-8 with plain spaces.
inline void decode_line(std::string_view bytes, Encoding encoding, std::string& out) {
  if (encoding.width > 1) return decode_wide(bytes, encoding, out);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (!is_utf8(bytes)) {
    for (const char byte : bytes) append_clean(from_latin1(static_cast<unsigned char>(byte)), out);
    return;
  }
  while (!bytes.empty()) {
    const CodePoint point = first_code_point(bytes);
    append_clean(point.value, out);
    bytes.remove_prefix(point.size);
  }
}

/// How many leading bytes are ASCII other than CR and zero, and so need no decoding.
inline std::size_t plain_prefix(std::string_view bytes) {
  const auto is_special = [](char byte) {
    return static_cast<std::uint8_t>(static_cast<int>(static_cast<signed char>(byte) <= 0) |
                                     static_cast<int>(byte == '\r'));
  };
  // A loop of fixed length with no branch becomes vector instructions.
  constexpr std::size_t block = 64;
  std::size_t size = 0;
  for (; size + block <= bytes.size(); size += block) {
    const char* const first = bytes.data() + size;
    std::uint8_t special = 0;
    for (std::size_t index = 0; index < block; ++index) special |= is_special(first[index]);
    if (special != 0) break;
  }
  while (size < bytes.size() && is_special(bytes[size]) == 0) ++size;
  return size;
}

}  // namespace vconf::detail
