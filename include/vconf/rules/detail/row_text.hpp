#pragma once

// Letters, states and stack symbols with values as text, and letters back from text.

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <string>
#include <string_view>
#include <system_error>

#include "vconf/detail/array.hpp"
#include "vconf/rules/detail/evaluator.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// In all of these, `words` is the table that the values come from: the rules' own, or a tracker's.
inline std::string value_text(const Type& type, Value value, const WordTable& words) {
  if (type.sort == ValueSort::word) return std::string(words[value]);
  if (type.sort == ValueSort::truth) return value != 0 ? "true" : "false";
  return fmt::to_string(value);
}

/// `0..7`, `{red, green}`, `bool` or `text`.
inline std::string type_text(const Type& type, const WordTable& words) {
  constexpr std::size_t most_shown = 8;
  if (type.sort == ValueSort::number) return fmt::format("{}..{}", type.range.low, type.range.high);
  if (type.members.empty()) return type.is_text() ? "text" : "bool";
  std::string text;
  for (std::size_t index = 0; index < std::min(type.members.size(), most_shown); ++index) {
    text += fmt::format("{}{}", index == 0 ? "{" : ", ", words[type.members[index]]);
  }
  return text + (type.members.size() > most_shown ? ", ...}" : "}");
}

/// `set 3`.
inline std::string letter_text(const Rules& rules, Values letter, const WordTable& words) {
  std::string text = rules.letter_names[Rules::name_in(letter)];
  for (std::size_t at = 1; at < letter.size(); ++at) {
    text += ' ';
    text += value_text(rules.types[rules.shape_of(letter).types[at - 1]], letter[at], words);
  }
  return text;
}

/// `was(value=3)`.
inline std::string symbol_text(const Rules& rules, Values symbol, const WordTable& words) {
  std::string text = rules.symbol_names[Rules::name_in(symbol)];
  for (std::size_t at = 1; at < symbol.size(); ++at) {
    const Field& field = rules.symbols[Rules::name_in(symbol)][at - 1];
    text += fmt::format("{}{}{}{}", at == 1 ? "(" : ", ", field.name, field.name.empty() ? "" : "=",
                        value_text(rules.types[field.type], symbol[at], words));
  }
  return symbol.size() > 1 ? text + ')' : text;
}

/// `ready(value=3)`, or `ready(value=3) / is 3` while it owes that letter.
inline std::string state_text(const Rules& rules, Values state, const WordTable& words) {
  std::string text = rules.places[Rules::name_in(state)];
  for (std::size_t index = 0; index < rules.variables.size(); ++index) {
    const Variable& variable = rules.variables[index];
    text.append(index == 0 ? "(" : ", ").append(variable.name).append("=");
    text += value_text(rules.types[variable.type], state[1 + index], words);
  }
  if (!rules.variables.empty()) text += ')';
  for (Values owed = rules.owed_in(state); !owed.empty(); owed = values_after(owed, rules.first_of(owed).size())) {
    text += " / " + letter_text(rules, rules.first_of(owed), words);
  }
  return text;
}

/// Where and why a step is an error.
inline std::string trouble_text(const Rules& rules, const RuleStep& step, Situation from, const WordTable& words) {
  const std::string move = fmt::format("in the state {}, this move", state_text(rules, from.state, words));
  if (step.trouble == Trouble::division_by_zero) return move + " divides by zero";
  if (step.trouble == Trouble::overflow) return move + " overflows 64 bits";
  const Variable& variable = rules.variables[step.variable];
  const Type& type = rules.types[variable.type];
  return fmt::format("{} sets '{}' to {}, which is outside its type {}", move, variable.name,
                     value_text(type, step.value, words), type_text(type, words));
}

/// Reads a value that is spelled exactly as value_text would, so `03` is no number. A new word joins `words`.
inline bool parse_value(const Type& type, std::string_view text, WordTable& words, Value& value) {
  if (text.empty()) return false;
  if (type.sort == ValueSort::word) {
    value = words.intern(text);
  } else if (type.sort == ValueSort::truth) {
    value = text == "true" ? 1 : 0;
    return value == 1 || text == "false";
  } else {
    const char* const first = text.data();
    const auto [end, error] = std::from_chars(first, first + text.size(), value);
    if (error != std::errc() || end != first + text.size()) return false;
    if (text.size() > 1 && text[value <= 0 && text[0] == '-' ? 1 : 0] == '0') return false;
  }
  return type.contains(value);
}

/// Where the first white space from `at` on is, or the text's size.
inline std::size_t end_of_word(std::string_view text, std::size_t at) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (at < text.size() && !is_space(text[at])) ++at;
  return at;
}

/// Reads `text` as a letter whose name is its first `size` bytes.
inline bool parse_letter_named(const Rules& rules, std::string_view text, std::size_t size, WordTable& words,
                               Array<Value>& letter) {
  const Id name = rules.letter_names.find(text.substr(0, size));
  if (name == none) return false;
  letter.clear();
  letter.push_back(name);
  for (const Id type : rules.letters[name].types) {
    if (size == text.size() || text[size] != ' ') return false;
    const std::size_t start = size + 1;
    size = end_of_word(text, start);
    letter.push_back(0);
    if (!parse_value(rules.types[type], text.substr(start, size - start), words, letter.back())) return false;
  }
  return size == text.size();
}

/// Whether `text` is a letter of the rules; if so, `letter` becomes its row.
inline bool parse_letter(const Rules& rules, std::string_view text, WordTable& words, Array<Value>& letter) {
  // A quoted name may itself hold spaces.
  for (std::size_t size = end_of_word(text, 0);; size = end_of_word(text, size + 1)) {
    if (parse_letter_named(rules, text, size, words, letter)) return true;
    if (size >= std::min(text.size(), rules.longest_letter_name)) return false;
  }
}

}  // namespace vconf::detail
