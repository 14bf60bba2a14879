#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// A relation between two ranges of ids, with one bit for each pair. Whole rows are combined by vector instructions
/// where the compiler has them.
class BitMatrix {
 public:
  static constexpr Id word_bits = 64;

  BitMatrix() = default;
  BitMatrix(Id rows, Id columns) : width_(width_for(columns)), words_(rows * width_, 0) {}

  [[nodiscard]] BitMatrix with_no_rows() const {
    BitMatrix result;
    result.width_ = width_;
    return result;
  }

  static std::size_t bytes_for(Id rows, Id columns) { return rows * width_for(columns) * sizeof(std::uint64_t); }

  [[nodiscard]] std::size_t bytes() const { return words_.size() * sizeof(std::uint64_t); }
  /// The words in a row.
  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::uint64_t* row(Id id) { return words_.data() + (id * width_); }
  [[nodiscard]] const std::uint64_t* row(Id id) const { return words_.data() + (id * width_); }

  [[nodiscard]] bool has(Id id, Id column) const {
    return ((row(id)[column / word_bits] >> (column % word_bits)) & 1U) != 0;
  }
  void add(Id id, Id column) { row(id)[column / word_bits] |= std::uint64_t{1} << (column % word_bits); }
  void clear(Id id) { std::memset(row(id), 0, width_ * sizeof(std::uint64_t)); }
  void assign(Id id, const std::uint64_t* words) { std::memcpy(row(id), words, width_ * sizeof(std::uint64_t)); }
  /// Adds empty rows at the end, or drops rows there.
  void resize(Id rows) { words_.resize(rows * width_, 0); }

  /// Replaces the contents of `columns`.
  [[gnu::noinline]] void list(Id id, Array<Id>& columns) const {
    columns.clear();
    for (std::size_t at = 0; at < width_; ++at) {
      for (std::uint64_t bits = row(id)[at]; bits != 0; bits &= bits - 1) {
        columns.push_back(static_cast<Id>(at * word_bits) + static_cast<Id>(std::countr_zero(bits)));
      }
    }
  }

  void unite(Id id, const std::uint64_t* words) {
    std::uint64_t* const own = row(id);
    for (std::size_t at = 0, end = width_; at < end; at += lane_words)
      store(own + at, load(own + at) | load(words + at));
  }

  /// True if the row has lost a bit.
  bool intersect(Id id, const std::uint64_t* words) {
    std::uint64_t* const own = row(id);
    Lanes lost{};
    for (std::size_t at = 0, end = width_; at < end; at += lane_words) {
      lost |= load(own + at) & ~load(words + at);
      store(own + at, load(own + at) & load(words + at));
    }
    std::uint64_t any = 0;
    for (const std::uint64_t word : std::bit_cast<std::array<std::uint64_t, lane_words>>(lost)) any |= word;
    return any != 0;
  }

 private:
#if defined(__GNUC__)
  using Lanes [[gnu::vector_size(16)]] = std::uint64_t;
#else
  using Lanes = std::uint64_t;
#endif
  static constexpr std::size_t lane_words = sizeof(Lanes) / sizeof(std::uint64_t);

  static std::size_t width_for(Id columns) { return ((columns / (lane_words * word_bits)) + 1) * lane_words; }

  static Lanes load(const std::uint64_t* words) {
    Lanes lanes;
    std::memcpy(&lanes, words, sizeof lanes);
    return lanes;
  }
  static void store(std::uint64_t* words, Lanes lanes) { std::memcpy(words, &lanes, sizeof lanes); }

  std::size_t width_ = 0;
  Array<std::uint64_t> words_;
};

}  // namespace vconf::detail
