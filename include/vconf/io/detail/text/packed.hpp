#pragma once

// Knows a compressed file or an archive by its first bytes, so that it is refused as what it is.

#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// Throws ParseError if `head`, the start of the file `name`, is that of such a file.
inline void refuse_if_packed(std::string_view head, const std::string& name) {
  using namespace std::string_view_literals;
  struct Packing {
    std::size_t offset;
    std::string_view mark, what, command;
  };
  static constexpr std::array<Packing, 10> packings{{
      {0, "\x1F\x8B", "compressed with gzip", "gzip -dc"},
      {0, "\x1F\x9D", "compressed with compress", "gzip -dc"},
      {4, "1AY&SY", "compressed with bzip2", "bzip2 -dc"},
      {0, "\xFD\x37zXZ\0"sv, "compressed with xz", "xz -dc"},
      {0, "\x28\xB5\x2F\xFD", "compressed with zstd", "zstd -dc"},
      {0, "\x04\x22\x4D\x18", "compressed with lz4", "lz4 -dc"},
      {0, "PK\x03\x04", "a compressed zip archive", "unzip"},
      {0, "7z\xBC\xAF\x27\x1C", "a compressed 7z archive", "7z x"},
      {0, "Rar!\x1A\x07", "a compressed rar archive", "unrar x"},
      {256, "\0ustar"sv, "a tar archive", "tar -xf"},
  }};
  for (const auto& [offset, mark, what, command] : packings) {
    if (head.size() < offset || !head.substr(offset).starts_with(mark)) continue;
    throw ParseError(name, fmt::format("the file is {}; unpack it first, as with '{}'", what, command));
  }
}

}  // namespace vconf::detail
