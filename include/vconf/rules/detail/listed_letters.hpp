#pragma once

// The alphabet of a model with data: every letter with every choice of values. The checks need it, and the monitor and
// the runner do not.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/model/error.hpp"
#include "vconf/rules/detail/row_text.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// Of letters with values. docs/data.md states it.
inline constexpr std::uint64_t max_listed_letters = 2'000'000;

/// How to give a type fewer values, as the end of a sentence.
inline std::string narrowing_advice(const Type& type) {
  const std::string smaller = type.sort == ValueSort::word ? "{a, b}" : "0..3";
  if (!type.constant.empty()) return fmt::format("try --define {}=3", type.constant);
  if (!type.name.empty()) return fmt::format("try --define '{}={}'", type.name, smaller);
  return fmt::format("name the type in a line 'type T = ...', and try --define 'T={}'", smaller);
}

/// Among those of the variables and the letters. Null if there is none.
inline const Type* widest_finite_type(const Rules& rules) {
  const Type* widest = nullptr;
  const auto consider = [&](Id id) {
    const Type& type = rules.types[id];
    if (!type.is_text() && (widest == nullptr || type.last_index() > widest->last_index())) widest = &type;
  };
  for (const Variable& variable : rules.variables) consider(variable.type);
  for (const LetterShape& letter : rules.letters) std::for_each(letter.types.begin(), letter.types.end(), consider);
  return widest;
}

/// How many letters have this name, or `max_listed_letters + 1` if they are more.
inline std::uint64_t letters_named(const Rules& rules, Id name) {
  std::uint64_t count = 1;
  for (const Id type : rules.letters[name].types) {
    count *= std::min(rules.types[type].last_index(), max_listed_letters) + 1;
    count = std::min(count, max_listed_letters + 1);
  }
  return count;
}

/// Gives the letter the role, as far as it has one.
inline void add_with_role(Alphabet<>& alphabet, const std::string& letter, const LetterRole& role) {
  if (role.kind) alphabet.add(letter, *role.kind);
  if (role.direction) alphabet.add(letter, *role.direction);
}

inline Alphabet<> letters_without_values(const Rules& rules) {
  Alphabet<> alphabet;
  for (Id name = 0; name < rules.letters.size(); ++name) {
    if (rules.letters[name].types.empty()) add_with_role(alphabet, rules.letter_names[name], rules.letters[name].role);
  }
  return alphabet;
}

/// Whether the values make so few letters that listing them takes no time to speak of.
inline bool has_few_letters(const Rules& rules) {
  constexpr std::uint64_t few = 1U << 16U;
  std::uint64_t count = 0;
  for (Id name = 0; name < rules.letters.size(); ++name) count += letters_named(rules, name) - 1;
  return count <= few;
}

/// The letters are numbered by name, and within a name as the digits of a number are, the last value fastest.
class ListedLetters {
 public:
  /// Linear in the letters. Throws ModelError, before it lists any, if they are too many. The rules must outlive it.
  explicit ListedLetters(const Rules& rules) : rules_(&rules) {
    require_few_enough();
    Array<Value> letter;
    for (Id name = 0; name < rules.letters.size(); ++name) {
      firsts_.push_back(static_cast<Id>(names_.size()));
      names_.resize(names_.size() + letters_named(rules, name), name);
      for (Id id = firsts_.back(); id < names_.size(); ++id) {
        write_row(id, letter);
        add_with_role(alphabet_, letter_text(rules, values_of(letter), rules.words), rules.letters[name].role);
      }
    }
  }

  [[nodiscard]] const Alphabet<>& alphabet() const { return alphabet_; }

  [[nodiscard]] Id id_of(Values letter) const {
    if (Rules::name_in(letter) == silent_letter) return silent_letter;
    std::uint64_t offset = 0;
    for (std::size_t at = 1; at < letter.size(); ++at) {
      const Type& type = rules_->types[rules_->shape_of(letter).types[at - 1]];
      offset = (offset * (type.last_index() + 1)) + type.index_of(letter[at]);
    }
    return firsts_[Rules::name_in(letter)] + static_cast<Id>(offset);
  }

  void write_row(Id id, Array<Value>& letter) const {
    letter.clear();
    letter.push_back(id == silent_letter ? id : names_[id]);
    if (id == silent_letter) return;
    const std::vector<Id>& types = rules_->letters[names_[id]].types;
    letter.resize(1 + types.size());
    std::uint64_t offset = id - firsts_[names_[id]];
    for (std::size_t at = types.size(); at > 1; --at) {
      const Type& type = rules_->types[types[at - 1]];
      letter[at] = type.at(offset % (type.last_index() + 1));
      offset /= type.last_index() + 1;
    }
    if (!types.empty()) letter[1] = rules_->types[types[0]].at(offset);
  }

 private:
  void require_few_enough() const {
    std::uint64_t count = 0;
    const Type* widest = nullptr;
    Id culprit = none;
    for (Id name = 0; name < rules_->letters.size(); ++name) {
      if (!rules_->letters[name].types.empty()) count += letters_named(*rules_, name);
      for (const Id id : rules_->letters[name].types) {
        if (widest != nullptr && rules_->types[id].last_index() <= widest->last_index()) continue;
        widest = &rules_->types[id];
        culprit = name;
      }
    }
    if (widest == nullptr || count <= max_listed_letters) return;
    throw ModelError(fmt::format(
        "{}: this needs every letter listed, but '{}' takes {}, {}; {}. Only 'monitor' and 'run' take types of any "
        "size",
        rules_->name, rules_->letter_names[culprit], type_text(*widest, rules_->words),
        widest->is_text() ? "which has no end" : fmt::format("and the limit is {} letters", max_listed_letters),
        narrowing_advice(*widest)));
  }

  const Rules* rules_;
  Alphabet<> alphabet_;
  /// By name, and by letter.
  Array<Id> firsts_;
  Array<Id> names_;
};

}  // namespace vconf::detail
