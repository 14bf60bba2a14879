#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/patterns/pattern.hpp"
#include "vconf/io/detail/patterns/pattern_values.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf::detail {

/// The tokens of a pattern: signs, names, and the classes and sets that stand for one letter of an alphabet.
class PatternScanner {
 public:
  PatternScanner(const Text& text, const Alphabet<>& alphabet, Guard& guard)
      : in_(text), alphabet_(&alphabet), guard_(&guard) {}

  [[nodiscard]] const Alphabet<>& alphabet() const { return *alphabet_; }

  /// Skips space and comments, and gives the character after them, or zero at the end.
  char next() {
    for (in_.skip(white_space); in_.peek() == '#'; in_.skip(white_space)) in_.skip(within_line);
    return in_.peek();
  }

  /// Where the next token starts.
  const char* at() {
    next();
    return in_.at();
  }

  bool accept(char sign) { return next() == sign && in_.accept(sign); }

  /// It may be missing.
  Name name() {
    next();
    return take_pattern_name(in_);
  }

  /// Reads a letter with values, such as `set(3)` or `set(_)`, if one is next. A letter or a rule before a group can
  /// look the same, so it must match some letter, and its name alone must be none.
  std::optional<Term> letters_with_values() {
    const char* const start = at();
    if (const std::optional<LetterForm> form = take_letter_form(in_); form && !alphabet_->contains(form->name)) {
      Term term = letters_where(start, [&](Id letter) { return form->matches(alphabet_->letters()[letter]); });
      if (!term.parts.empty()) return term;
    }
    in_.move_to(start);
    return std::nullopt;
  }

  bool accept_matched() {
    const char* const start = at();
    if (in_.peek() == '<' && class_name().is("matched")) return true;
    in_.move_to(start);
    return false;
  }

  /// Reads `.`, a class such as `<call>`, or a set such as `[^a <return>]`.
  Term letters() {
    const char* const start = at();
    if (in_.accept('.')) return letters_where(start, [](Id) { return true; });
    return in_.peek() == '<' ? letter_class() : letter_set();
  }

  Term letters_of(LetterKind kind, const char* at) {
    Term term = letters_where(at, [&](Id letter) { return alphabet_->kind_at(letter) == kind; });
    term.class_kind = kind;
    return term;
  }

  [[noreturn]] void fail(const char* at, std::string cause) const { in_.fail(at, std::move(cause)); }

  /// `hint` follows the message, unless the text has ended.
  [[noreturn]] void expected(std::string_view what, std::string_view hint = "") {
    if (next() == '\0') fail(in_.at(), fmt::format("expected {}, found the end of the pattern", what));
    const Name word = in_.take(bare_in_pattern);
    fail(word.at, fmt::format("expected {}, found {}{}", what,
                              in_quotes({word.at, std::max<std::size_t>(word.text.size(), 1)}), hint));
  }

  /// Refuses a name that is none of the letters or `rules`.
  [[noreturn]] void fail_unknown(const Name& name, const std::vector<std::string>& rules = {}) const {
    fail(name.at,
         fmt::format("{} is neither a letter of the models nor a rule{}", in_quotes(name.text), hint_for(name, rules)));
  }

 private:
  static constexpr std::string_view classes = "<call>, <return>, <internal>, <input>, <output> and <matched>";

  template <std::predicate<Id> Chosen>
  Term letters_where(const char* at, Chosen chosen) {
    Term term{Term::Kind::letters, at};
    guard_->tick(alphabet_->size());
    for (Id letter = 0; letter < alphabet_->size(); ++letter) {
      if (chosen(letter)) term.parts.push_back(letter);
    }
    return term;
  }

  Name class_name() {
    const char* const start = in_.at();
    in_.advance();
    const Name name = in_.take(bare_in_pattern);
    if (!in_.accept('>')) fail(start, fmt::format("this '<' starts no class; the classes are {}", classes));
    return name;
  }

  Term letter_class() {
    const char* const start = in_.at();
    const Name name = class_name();
    if (name.is("call")) return letters_of(LetterKind::call, start);
    if (name.is("return")) return letters_of(LetterKind::return_, start);
    if (name.is("internal")) return letters_of(LetterKind::internal, start);
    if (name.is("input")) return letters_of(Direction::input, start);
    if (name.is("output")) return letters_of(Direction::output, start);
    if (name.is("matched")) fail(start, "a set holds single letters, and <matched> stands for whole words");
    const std::string hint = did_you_mean(name.text, {"call", "return", "internal", "input", "output", "matched"});
    fail(name.at, fmt::format("unknown class {}{}", in_quotes(name.text),
                              hint.empty() ? fmt::format("; the classes are {}", classes) : hint));
  }

  Term letters_of(Direction direction, const char* at) {
    // An empty class would let a check hold for the wrong reason.
    if (letters_where(at, [&](Id letter) { return alphabet_->direction_at(letter).has_value(); }).parts.empty()) {
      fail(at, "no model says which letters are inputs and which outputs, as an iovpts does");
    }
    return letters_where(at, [&](Id letter) { return alphabet_->direction_at(letter) == direction; });
  }

  Term letter_set() {
    const char* const start = in_.at();
    in_.advance();
    const bool negated = accept('^');
    Array<bool> listed(alphabet_->size(), false);
    do {
      if (next() == '\0' || next() == ';') fail(start, "this '[' is never closed");
      for (const Id letter : set_member()) listed[letter] = true;
      accept(',');
    } while (!accept(']'));
    return letters_where(start, [&](Id letter) { return listed[letter] != negated; });
  }

  std::vector<Id> set_member() {
    if (next() == '<') return letter_class().parts;
    if (std::optional<Term> term = letters_with_values()) return std::move(term->parts);
    const Name member = name();
    if (member.missing()) expected("a letter or a class");
    if (const auto letter = alphabet_->index_of(member.text)) return {*letter};
    fail(member.at, fmt::format("{} is not a letter of the models{}", in_quotes(member.text), hint_for(member, {})));
  }

  /// Empty unless some letter is that name with values.
  [[nodiscard]] std::string hint_of_values(const Name& name) const {
    const std::string start = std::string(name.text) + ' ';
    const std::vector<std::string>& letters = alphabet_->letters();
    const auto found = std::ranges::find_if(letters, [&](const std::string& each) { return each.starts_with(start); });
    if (found == letters.end()) return "";
    std::string form = printable(name.text) + "(_";
    for (const char c : std::string_view(*found).substr(start.size())) form += c == ' ' ? ", _" : "";
    const bool has_values = std::string_view(name.at).starts_with(std::string(name.text) + '(');
    return fmt::format("; {}{}) is that letter with any values", has_values ? "no letter has these values, and " : "",
                       form);
  }

  [[nodiscard]] std::string hint_for(const Name& name, const std::vector<std::string>& rules) const {
    const std::vector<std::string>& letters = alphabet_->letters();
    const std::string_view rest(name.at);
    for (const std::string& letter : letters) {
      if (letter.size() > name.text.size() && rest.starts_with(letter)) {
        return fmt::format("; the letter {} goes in double quotes", in_quotes(letter));
      }
    }
    if (const std::string hint = hint_of_values(name); !hint.empty()) return hint;
    for (const std::string_view keyword : {"call", "return", "internal", "input", "output", "matched"}) {
      if (name.is(keyword)) return fmt::format("; the class is written <{}>", keyword);
    }
    if (is_silent_keyword(name)) return "; the empty word is written ()";
    for (const std::string& hint : {did_you_mean(name.text, letters), did_you_mean(name.text, rules)}) {
      if (!hint.empty()) return hint;
    }
    constexpr std::size_t most_listed = 12;
    std::string list;
    for (std::size_t at = 0; letters.size() <= most_listed && at < letters.size(); ++at) {
      list += (at == 0 ? "; the letters are " : ", ") + in_quotes(letters[at]);
    }
    return list;
  }

  Scanner in_;
  const Alphabet<>* alphabet_;
  Guard* guard_;
};

}  // namespace vconf::detail
