#pragma once

// Hash functions for ids and names.

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace vconf::detail {

/// Spreads every bit of `value` over the low half of the result.
constexpr std::uint64_t mix(std::uint64_t value) {
  value *= 0x9E3779B97F4A7C15ULL;
  value ^= value >> 32U;
  value *= 0xD6E8FEB86659FD93ULL;
  return value ^ (value >> 32U);
}

template <std::unsigned_integral Word>
std::uint64_t load(const char* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Up to eight bytes in one word, without a loop. Among texts of one size, it is different for each.
inline std::uint64_t packed(const char* bytes, std::size_t size) {
  if (size >= 4) return load<std::uint32_t>(bytes) | (load<std::uint32_t>(bytes + size - 4) << 32U);
  if (size == 0) return 0;
  return load<std::uint8_t>(bytes) | (load<std::uint8_t>(bytes + (size / 2)) << 8U) |
         (load<std::uint8_t>(bytes + size - 1) << 16U);
}

[[gnu::always_inline]] inline std::uint64_t hash_bytes(const void* data, std::size_t size) {
  const auto* bytes = static_cast<const char*>(data);
  std::uint64_t hash = size * 0x9E3779B97F4A7C15ULL;
  for (; size > sizeof hash; size -= sizeof hash, bytes += sizeof hash) hash = mix(hash ^ load<std::uint64_t>(bytes));
  return mix(hash ^ packed(bytes, size));
}

/// Names are mostly numbered and used in order, so those that differ only in their last two digits get neighbouring
/// hashes. A table then finds a hundred of them in a few cache lines.
inline std::uint32_t hash_name(std::string_view name) {
  const std::size_t size = name.size();
  if (size < 2) return static_cast<std::uint32_t>(hash_bytes(name.data(), size));
  const std::uint64_t ending = (10 * load<std::uint8_t>(&name[size - 2])) + load<std::uint8_t>(&name[size - 1]);
  return static_cast<std::uint32_t>(hash_bytes(name.data(), size - 2) + ending);
}

/// `a == b`, without a call for short names.
[[gnu::always_inline]] inline bool same_name(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  return a.size() <= sizeof(std::uint64_t) ? packed(a.data(), a.size()) == packed(b.data(), a.size()) : a == b;
}

}  // namespace vconf::detail
