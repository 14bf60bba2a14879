#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/error.hpp"
#include "vconf/model/label.hpp"

namespace vconf {

/// What a letter does to the stack: a call pushes, a return pops, an internal leaves it alone.
enum class LetterKind : std::uint8_t { call, return_, internal };

enum class Direction : std::uint8_t { input, output };

template <Label Letter = std::string>
struct LettersByKind {
  std::vector<Letter> calls{};
  std::vector<Letter> returns{};
  std::vector<Letter> internals{};
};

template <Label Letter = std::string>
struct LettersByDirection {
  std::vector<Letter> inputs{};
  std::vector<Letter> outputs{};
};

template <Label Letter = std::string>
using Word = std::vector<Letter>;

template <Label Letter = std::string>
class Alphabet;

namespace detail {

/// The kind of each letter, by id.
using Kinds = Array<LetterKind>;

template <Label Letter>
Kinds kinds_of(const Alphabet<Letter>& alphabet) {
  return alphabet.kinds_;
}

struct LetterRole {
  std::optional<LetterKind> kind;
  std::optional<Direction> direction;
  friend bool operator==(const LetterRole&, const LetterRole&) = default;
};

/// "a call", "a return" or "an internal".
inline std::string_view a_kind(LetterKind kind) {
  if (kind == LetterKind::internal) return "an internal";
  return kind == LetterKind::call ? "a call" : "a return";
}

}  // namespace detail

/// Letters in order of declaration, each with a kind and perhaps a direction. Lookups take constant time.
///
/// A letter that was given only a direction has no kind yet. It takes one from its first use, or from another model in
/// the same check, and counts as an internal until then.
template <Label Letter>
class Alphabet {
  using Key = typename detail::Interner<Letter>::Key;

 public:
  Alphabet() = default;

  /// Throws ModelError if a letter is listed under two kinds or two directions.
  explicit Alphabet(const LettersByKind<Letter>& kinds, const LettersByDirection<Letter>& directions = {}) {
    for (const Letter& letter : kinds.calls) add(letter, LetterKind::call);
    for (const Letter& letter : kinds.returns) add(letter, LetterKind::return_);
    for (const Letter& letter : kinds.internals) add(letter, LetterKind::internal);
    for (const Letter& letter : directions.inputs) add(letter, Direction::input);
    for (const Letter& letter : directions.outputs) add(letter, Direction::output);
  }

  /// Gives a letter its kind, adding it if it is new, and returns its index. Throws ModelError if it has another.
  std::uint32_t add(Key letter, LetterKind kind) {
    const detail::Id id = intern(letter);
    if (roles_[id].kind.value_or(kind) != kind) {
      throw ModelError(fmt::format("the letter '{}' is {} and cannot also be {}", text_at(id),
                                   detail::a_kind(kind_at(id)), detail::a_kind(kind)));
    }
    roles_[id].kind = kinds_[id] = kind;
    return id;
  }

  /// Gives a letter its direction, adding it if it is new, and returns its index. Throws ModelError if it has the
  /// other.
  std::uint32_t add(Key letter, Direction direction) {
    const detail::Id id = intern(letter);
    if (roles_[id].direction.value_or(direction) != direction) {
      throw ModelError(fmt::format("the letter '{}' cannot be both an input and an output", text_at(id)));
    }
    roles_[id].direction = direction;
    return id;
  }

  [[nodiscard]] std::uint32_t size() const { return letters_.size(); }
  [[nodiscard]] const std::vector<Letter>& letters() const { return letters_.labels(); }
  [[nodiscard]] bool contains(Key letter) const { return letters_.find(letter) != detail::none; }

  /// The letter's place in letters(), if it has one.
  [[nodiscard]] std::optional<std::uint32_t> index_of(Key letter) const {
    const detail::Id id = letters_.find(letter);
    return id == detail::none ? std::nullopt : std::optional(id);
  }

  /// Nothing for a letter that is absent or has no kind yet.
  [[nodiscard]] std::optional<LetterKind> kind_of(Key letter) const { return role_of(letter).kind; }
  /// Nothing for a letter that is absent or has no direction.
  [[nodiscard]] std::optional<Direction> direction_of(Key letter) const { return role_of(letter).direction; }

  /// These need an index below size().
  [[nodiscard]] LetterKind kind_at(std::uint32_t index) const { return kinds_[index]; }
  [[nodiscard]] std::optional<Direction> direction_at(std::uint32_t index) const { return roles_[index].direction; }

  /// The same letters in the same roles, in any order.
  friend bool operator==(const Alphabet& a, const Alphabet& b) {
    bool same = a.size() == b.size();
    for (detail::Id id = 0; same && id < a.size(); ++id) same = a.roles_[id] == b.role_of(a.letters_[id]);
    return same;
  }

 private:
  friend detail::Kinds detail::kinds_of<Letter>(const Alphabet& alphabet);
  using Role = detail::LetterRole;

  detail::Id intern(Key letter) {
    const detail::Id id = letters_.intern(letter);
    if (id >= roles_.size()) {
      kinds_.grow_to(id, LetterKind::internal);
      roles_.grow_to(id);
    }
    return id;
  }

  [[nodiscard]] Role role_of(Key letter) const {
    const detail::Id id = letters_.find(letter);
    return id == detail::none ? Role{} : roles_[id];
  }

  [[nodiscard]] std::string text_at(detail::Id id) const { return detail::label_text<Letter>(letters_[id]); }

  detail::Interner<Letter> letters_;
  detail::Array<Role> roles_;
  detail::Kinds kinds_;
};

}  // namespace vconf
