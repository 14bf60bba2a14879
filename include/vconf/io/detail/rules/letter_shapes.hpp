#pragma once

// The letters of a version 2 file: their roles as in version 1, and the types of their values.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/rules/declaration_reader.hpp"

namespace vconf::detail {

/// "no values", "1 value" or "2 values".
inline std::string values_counted(std::size_t count) {
  return count == 0 ? "no values" : fmt::format("{} value{}", count, count == 1 ? "" : "s");
}

class LetterShapes {
 public:
  LetterShapes(const Text& text, Rules& rules) : rules_(&rules), table_(text) {}

  /// Reads one item of a list such as `inputs:`.
  void declare(RuleLines& in, const Name& key, DeclarationReader& declarations) {
    const Name name = in.label("a letter");
    if (is_silent_keyword(name) || name.is("else")) {
      in.fail(name.at, in_quotes(name.text) + " is a keyword and is not declared; a letter of this name needs quotes");
    }
    const Id letter = add(name);
    if (key.is("inputs") || key.is("outputs")) {
      table_.set_direction(letter, key.is("inputs") ? Direction::input : Direction::output, name.at);
    } else {
      const LetterKind kind = key.is("calls") ? LetterKind::call : LetterKind::return_;
      table_.declare(name, key.is("internals") ? LetterKind::internal : kind);
      declares_kinds_ = true;
    }
    if (!in.sign("(")) return;
    std::vector<Id> types;
    do {
      in.require_room(types.size(), max_values_in_list, "values in a letter");
      types.push_back(declarations.read_type(in));
    } while (in.sign(","));
    if (!in.sign(")")) in.expected("',' or ')'");
    std::vector<Id>& known = rules_->letters[letter].types;
    const auto is_same = [this](Id a, Id b) {
      const Type& first = rules_->types[a];
      const Type& second = rules_->types[b];
      return first.sort == second.sort && first.range == second.range && first.members == second.members;
    };
    if (!known.empty() && !std::equal(known.begin(), known.end(), types.begin(), types.end(), is_same)) {
      in.fail(name.at, fmt::format("the letter {} has other types on line {}", in_quotes(name_of(letter)),
                                   in.text().remark(table_.role(letter).at, "").line));
    }
    known = std::move(types);
  }

  /// The letter that a move names. Needs every declaration to have been read.
  Id use(const RuleLines& in, const Name& name) {
    const Id letter = add(name);
    const LetterTable::Role& role = table_.role(letter);
    if (rules_->kind == ModelKind::iovpts && !role.direction) refuse(in, name, "is not under inputs: or outputs:");
    if (declares_kinds_ && !role.declared && !role.direction) refuse(in, name, not_under_kinds);
    if (!role.declared && !role.direction && in.peek() == '(') {
      refuse(in, name, "has values, so it must be declared with their types, as in 'internals: set(0..7)'");
    }
    return letter;
  }

  void set_kind(Id letter, LetterKind kind, const char* at) { table_.set_kind(letter, kind, at); }
  [[nodiscard]] bool has(std::string_view name) const { return table_.names().find(name) != none; }
  [[nodiscard]] bool is_output(Id letter) const { return table_.role(letter).direction == Direction::output; }
  [[nodiscard]] const std::string& name_of(Id letter) const { return table_.names()[letter]; }

  /// Gives the rules their letters.
  void finish(const RuleLines& in) {
    for (Id letter = 0; letter < table_.names().size(); ++letter) {
      const LetterTable::Role& role = table_.role(letter);
      if (rules_->kind == ModelKind::iovpts && !role.direction) {
        refuse(in, {name_of(letter), role.at}, "is not under inputs: or outputs:");
      }
      rules_->letter_names.intern(name_of(letter));
      rules_->letters[letter].role = {role.kind, role.direction};
    }
    for (Id letter = 0; letter < table_.names().size(); ++letter) refuse_if_ambiguous(in, letter);
  }

 private:
  static constexpr std::string_view not_under_kinds = "is not under calls:, returns: or internals:";

  Id add(const Name& name) {
    const Id letter = table_.add(name);
    if (letter == rules_->letters.size()) rules_->letters.emplace_back();
    return letter;
  }

  [[noreturn]] void refuse(const RuleLines& in, const Name& name, std::string_view cause) const {
    std::vector<std::string_view> listed{"tau", "eps", "else"};
    for (Id other = 0; other < table_.names().size(); ++other) {
      if (table_.role(other).declared || table_.role(other).direction) listed.emplace_back(name_of(other));
    }
    const std::size_t space = name.text.find(' ');
    const bool spells_values =
        space != std::string_view::npos && table_.names().find(name.text.substr(0, space)) != none;
    in.fail(name.at, fmt::format("the letter {} {}{}", in_quotes(name.text), cause,
                                 spells_values ? "; a letter's values go in brackets, as in set(3)"
                                               : did_you_mean(name.text, listed)));
  }

  /// `"set 3"` beside `set(Number)` would be one letter under two names.
  void refuse_if_ambiguous(const RuleLines& in, Id letter) const {
    const std::string_view name = name_of(letter);
    std::size_t values = rules_->letters[letter].types.size();
    for (std::size_t size = name.rfind(' '); size != std::string_view::npos && ++values <= max_values_in_list;
         size = name.substr(0, size).rfind(' ')) {
      const Id shorter = table_.names().find(name.substr(0, size));
      if (shorter == none || rules_->letters[shorter].types.size() != values) continue;
      in.fail(table_.role(letter).at,
              fmt::format("the letter {} cannot be told from {} with {}; write it in that form, or rename it",
                          in_quotes(name), in_quotes(name_of(shorter)), values_counted(values)));
    }
  }

  Rules* rules_;
  LetterTable table_;
  bool declares_kinds_ = false;
};

}  // namespace vconf::detail
