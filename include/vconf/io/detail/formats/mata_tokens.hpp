#pragma once

// The words of Mata's .mata format, and its formulas over bits.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// What a bare word may hold, less the backslash, which joins two lines if it ends one.
inline constexpr CharSet mata_word = CharSet::all_but(" \t\v\f\n\"#()&|!\\");

/// Splits lines into words, quoted strings and the operators `( ) & | !`.
class MataLines : public Scanner {
 public:
  using Scanner::Scanner;

  /// Moves to the first token of the next line that has one.
  bool next_line() {
    for (skip(white_space); peek() == '#'; skip(white_space)) skip(within_line);
    return !at_end();
  }

  /// The tokens from here to the end of the line. They last until the next call.
  std::span<const Name> rest_of_line() {
    tokens_.clear();
    strings_.clear();
    for (skip(blanks); peek() != '\n' && peek() != '#' && !at_end(); skip(blanks)) {
      if (!accept("\\\n")) tokens_.push_back(token());
    }
    return tokens_;
  }

 private:
  /// Mata unescapes the quote alone.
  static void unescape(Scanner& in, std::string& out) {
    if (in.peek() != '"') out += '\\';
    if (in.peek() == '\n') return;
    out += in.peek();
    in.advance();
  }

  Name token() {
    const char* const start = at();
    if (peek() == '"') return {strings_.emplace_back(take_quoted(unescape).text), start, true};
    for (skip(mata_word); peek() == '\\' && peek(1) != '\n'; skip(mata_word)) advance();
    if (at() == start) advance();
    return {since(start), start};
  }

  std::vector<Name> tokens_;
  std::deque<std::string> strings_;
};

/// Whether a token is a name, and not an operator, `\true` or `\false`.
inline bool is_mata_name(const Name& token) {
  if (token.quoted || mata_word(token.text[0])) return true;
  return token.text[0] == '\\' && !token.is("\\true") && !token.is("\\false");
}

/// A name in a formula, perhaps under `!`.
struct MataLiteral {
  Name name;
  bool negated = false;
};

/// The literals of a formula that only joins them by `joint`, with any parentheses. Nothing for any other formula.
inline std::vector<MataLiteral> literals_joined_by(std::string_view joint, std::span<const Name> formula) {
  std::vector<MataLiteral> literals;
  std::size_t depth = 0;
  bool negated = false;
  bool after_literal = false;
  for (const Name& token : formula) {
    if (after_literal && token.is(joint)) {
      after_literal = false;
    } else if (after_literal && token.is(")") && depth > 0) {
      --depth;
    } else if (!after_literal && token.is("!")) {
      negated = !negated;
    } else if (!after_literal && token.is("(") && !negated) {
      ++depth;
    } else if (!after_literal && is_mata_name(token)) {
      literals.push_back({token, negated});
      negated = false;
      after_literal = true;
    } else {
      return {};
    }
  }
  if (!after_literal || depth > 0) literals.clear();
  return literals;
}

/// The letter that a formula over bits stands for. Both texts list the bits in one order, whatever the formula's.
struct BitsLetter {
  /// Such as `a1&!a2`.
  std::string name;
  /// Such as `a1 a2`.
  std::string bits;
};

inline constexpr std::string_view only_whole_letters =
    "; vconf reads only formulas that give every bit a value, such as (a1 & !a2)";

/// Needs at least one token. Refuses a formula that is not a conjunction of bits and negated bits.
inline BitsLetter bits_letter(const Text& text, std::span<const Name> formula) {
  std::vector<MataLiteral> literals = literals_joined_by("&", formula);
  if (literals.empty()) {
    const auto is_foreign = [](const Name& token) {
      return token.is("|") || token.is("\\true") || token.is("\\false");
    };
    const auto foreign = std::find_if(formula.begin(), formula.end(), is_foreign);
    if (foreign == formula.end()) {
      text.fail(formula[0].at, fmt::format("this formula is not a conjunction of bits{}", only_whole_letters));
    }
    text.fail(foreign->at, fmt::format("this formula has {}{}", in_quotes(foreign->text), only_whole_letters));
  }
  const auto order = [](const MataLiteral& each) {
    return std::tuple(each.name.text.size(), each.name.text, each.name.at);
  };
  std::sort(literals.begin(), literals.end(), [&](const auto& a, const auto& b) { return order(a) < order(b); });
  BitsLetter letter;
  const MataLiteral* last = nullptr;
  for (const MataLiteral& literal : literals) {
    const std::string_view bit = literal.name.text;
    if (bit.empty() || !std::all_of(bit.begin(), bit.end(), mata_word)) {
      text.fail(literal.name.at, in_quotes(bit) + " cannot be the name of a bit");
    }
    if (last != nullptr && last->name.text == bit) {
      if (last->negated == literal.negated) continue;
      text.fail(literal.name.at,
                fmt::format("this formula gives {} both values{}", in_quotes(bit), only_whole_letters));
    }
    letter.name += fmt::format("{}{}{}", last != nullptr ? "&" : "", literal.negated ? "!" : "", bit);
    letter.bits += fmt::format("{}{}", last != nullptr ? " " : "", bit);
    last = &literal;
  }
  return letter;
}

}  // namespace vconf::detail
