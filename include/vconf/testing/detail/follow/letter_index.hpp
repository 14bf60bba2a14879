#pragma once

#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail {

/// Finds an event's id in an alphabet faster than hashing, which would take most of a monitor's time. A small number or
/// enum indexes a table. For text, its length and three of its bytes give a guess, which is then compared.
template <Label Letter>
class LetterIndex {
 public:
  /// A number goes by value, so that a quick path need not put it in memory.
  using Key = std::conditional_t<std::is_scalar_v<Letter>, Letter, typename Interner<Letter>::Key>;

  explicit LetterIndex(Alphabet<Letter> alphabet) : alphabet_(std::move(alphabet)) {
    if constexpr (is_text) ids_.resize(slots, none);
    if constexpr (is_number || is_text) {
      for (Id id = 0; id < alphabet_.size(); ++id) {
        const std::size_t slot = slot_of(alphabet_.letters()[id]);
        if (slot < slots + alphabet_.size()) ids_.grow_to(slot, none) = id;
      }
    }
  }

  [[nodiscard]] const Alphabet<Letter>& alphabet() const { return alphabet_; }

  /// The letter's id, or `none`.
  [[nodiscard, gnu::always_inline]] Id find(Key letter) const {
    if constexpr (is_number) {
      if (slot_of(letter) < ids_.size()) return ids_[slot_of(letter)];
    } else if constexpr (is_text) {
      const Id guess = ids_[slot_of(letter)];
      if (guess == none || alphabet_.letters()[guess] == letter) return guess;
    }
    return find_by_hash(letter);
  }

 private:
  static constexpr bool is_text = std::same_as<Letter, std::string>;
  static constexpr bool is_number =
      (std::is_enum_v<Letter> || std::is_integral_v<Letter>) && sizeof(Letter) <= sizeof(std::size_t);
  static constexpr std::size_t slots = 1024;

  static std::size_t slot_of(Key letter) {
    if constexpr (is_text) {
      const std::size_t size = letter.size();
      const auto byte = [letter](std::size_t at) { return std::size_t{static_cast<unsigned char>(letter[at])}; };
      return size == 0 ? 0 : (byte(size - 1) + (9 * byte(0)) + (33 * byte(size / 2)) + (64 * size)) % slots;
    } else {
      return static_cast<std::size_t>(letter);
    }
  }

  [[nodiscard, gnu::noinline]] Id find_by_hash(Key letter) const { return alphabet_.index_of(letter).value_or(none); }

  Alphabet<Letter> alphabet_;
  Array<Id> ids_;
};

}  // namespace vconf::detail
