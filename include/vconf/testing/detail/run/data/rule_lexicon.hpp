#pragma once

// Numbers the letters of a model with data as they are met, since there may be too many to list.

#include <string>

#include "vconf/detail/array.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/rules/detail/row_text.hpp"
#include "vconf/rules/detail/rules.hpp"
#include "vconf/testing/detail/run/specification.hpp"

namespace vconf::detail::runner {

/// A letter's name with the types of its values, as in `is(0..7)`.
inline std::string signature_of(const Rules& rules, Id name) {
  std::string types;
  for (const Id type : rules.letters[name].types) {
    types += (types.empty() ? "(" : ", ") + type_text(rules.types[type], rules.words);
  }
  return rules.letter_names[name] + types + (types.empty() ? "" : ")");
}

class RuleLexicon final : public Lexicon<std::string> {
 public:
  /// The rules must outlive it.
  explicit RuleLexicon(const Rules& rules) : rules_(&rules), words_(rules.words) {}

  Id id_of(const std::string& text) override {
    if (parse_letter(*rules_, text, words_, parsed_)) return id_of_row(values_of(parsed_));
    return rows_.intern(std::array{stranger_name, words_.intern(text)});
  }

  [[nodiscard]] std::string letter_of(Id id) const override {
    return role_of(id) == Role::stranger ? std::string(words_[rows_[id][1]]) : letter_text(*rules_, rows_[id], words_);
  }

  /// The row must be a copy if it came from here.
  Id id_of_row(Values row) { return Rules::name_in(row) == silent_letter ? silent_letter : rows_.intern(row); }
  /// It lasts until the next letter is numbered.
  [[nodiscard]] Values row_of(Id letter) const { return rows_[letter]; }

  [[nodiscard]] Role role_of(Id letter) const {
    if (rows_[letter][0] == stranger_name) return Role::stranger;
    return shape_of(letter).role.direction == Direction::output ? Role::output : Role::input;
  }

  /// These two need a letter that is no stranger.
  [[nodiscard]] const LetterShape& shape_of(Id letter) const { return rules_->shape_of(rows_[letter]); }
  [[nodiscard]] const Type& type_of(Id letter, std::size_t index) const {
    return rules_->types[shape_of(letter).types[index]];
  }

  WordTable& words() { return words_; }

 private:
  /// A stranger's row is this and its text as a word.
  static constexpr Value stranger_name = -1;

  const Rules* rules_;
  WordTable words_;
  SequenceTable<Value> rows_;
  Array<Value> parsed_;
};

}  // namespace vconf::detail::runner
