#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/patterns/pattern.hpp"
#include "vconf/io/detail/patterns/pattern_scanner.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf::detail {

/// Reads a pattern's text into terms. Open parentheses are kept on a stack of its own.
class PatternParser {
 public:
  PatternParser(const Text& text, const Alphabet<>& alphabet, Guard& guard)
      : in_(text, alphabet, guard), guard_(&guard), pattern_{&text} {}

  /// Throws ParseError and LimitReached.
  Pattern parse() && {
    pattern_.root = expression();
    while (in_.accept(';')) {
      if (in_.next() != ';' && in_.next() != '\0') definition();
    }
    link_rules();
    return std::move(pattern_);
  }

 private:
  using Kind = Term::Kind;

  /// What has been read since an opening parenthesis, or since the start of the expression.
  struct Group {
    const char* at;
    std::vector<Id> choices{};
    std::vector<Id> sequence{};
  };

  Id add(Term term) {
    guard_->tick(1 + term.parts.size());
    size_ += 1 + (term.kind == Kind::letters ? term.parts.size() : 0);
    pattern_.require_within_limit(size_, term.at);
    return pattern_.add(std::move(term));
  }

  Id& body_of(std::string_view rule) { return bodies_.grow_to(pattern_.rule_names.intern(rule), none); }

  Id use_of(std::string_view rule, const char* at) {
    return add({.kind = Kind::rule, .at = at, .rule = pattern_.rule_names.intern(rule)});
  }

  void definition() {
    const Name name = in_.name();
    if (name.missing() || name.quoted) in_.fail(name.at, "expected a rule after ';', as in 'N = a N? b'");
    if (in_.alphabet().contains(name.text)) {
      in_.fail(name.at, fmt::format("{} is a letter, so a rule needs another name", in_quotes(name.text)));
    }
    if (body_of(name.text) != none)
      in_.fail(name.at, fmt::format("the rule {} is defined twice", in_quotes(name.text)));
    if (!in_.accept('=')) in_.expected("'=' after the rule's name");
    const Id body = expression();
    body_of(name.text) = body;
  }

  /// Reads up to a semicolon or the end.
  Id expression() {
    std::vector<Group> open{{in_.at()}};
    while (in_.next() != ';' && in_.next() != '\0') {
      const char* const at = in_.at();
      if (in_.accept('(')) {
        if (open.size() > max_pattern_nesting) {
          in_.fail(at, fmt::format("parentheses are nested deeper than the limit of {}", max_pattern_nesting));
        }
        open.push_back({at});
      } else if (in_.next() == '|') {
        end_choice(open.back());
        in_.accept('|');
      } else {
        const Id term = repeated(in_.next() == ')' ? close(open) : atom());
        append(open.back().sequence, term);
      }
    }
    if (open.size() > 1) in_.fail(open.back().at, "this parenthesis is never closed");
    return finish(open.back());
  }

  Id close(std::vector<Group>& open) {
    if (open.size() == 1) in_.fail(in_.at(), "this parenthesis was never opened");
    Group group = std::move(open.back());
    open.pop_back();
    const Id term = group.choices.empty() && group.sequence.empty() ? add({Kind::sequence, group.at}) : finish(group);
    in_.accept(')');
    return term;
  }

  /// Parentheses round a sequence are dropped, so that they cannot part a call from its return.
  void append(std::vector<Id>& sequence, Id term) {
    Term& part = pattern_.terms[term];
    if (part.kind != Kind::sequence || part.parts.empty()) return sequence.push_back(term);
    const std::vector<Id> parts = std::exchange(part.parts, {});
    guard_->tick(parts.size());
    sequence.insert(sequence.end(), parts.begin(), parts.end());
  }

  Id joined(Kind kind, std::vector<Id> parts) {
    const char* const at = pattern_.terms[parts.front()].at;
    return parts.size() == 1 ? parts.front() : add({kind, at, std::move(parts)});
  }

  void end_choice(Group& group) {
    if (group.sequence.empty()) in_.expected(a_term, "; the empty word is written ()");
    group.choices.push_back(joined(Kind::sequence, std::exchange(group.sequence, {})));
  }

  Id finish(Group& group) {
    end_choice(group);
    return joined(Kind::choice, std::move(group.choices));
  }

  Id repeated(Id term) {
    for (char sign = in_.next(); sign == '*' || sign == '+' || sign == '?'; sign = in_.next()) {
      const Kind repetition = sign == '*' ? Kind::star : Kind::plus;
      term = add({sign == '?' ? Kind::optional : repetition, pattern_.terms[term].at, {term}});
      in_.accept(sign);
    }
    return term;
  }

  Id atom() {
    const char* const at = in_.at();
    if (in_.accept_matched()) return matched(at);
    if (in_.next() == '.' || in_.next() == '<' || in_.next() == '[') return add(in_.letters());
    if (in_.next() == '=') in_.fail(at, "a rule comes after the pattern and a ';', as in 'N x; N = a N? b'");
    if (std::optional<Term> letters = in_.letters_with_values()) return add(std::move(*letters));
    const Name name = in_.name();
    if (name.missing()) in_.expected(a_term, "; a letter with such a character goes in double quotes");
    if (const auto letter = in_.alphabet().index_of(name.text)) return add({Kind::letters, at, {*letter}});
    if (name.quoted) in_.fail_unknown(name);
    return use_of(name.text, at);
  }

  /// `<matched>` is the rule `(<internal> | <call> <matched> <return>)*`.
  Id matched(const char* at) {
    constexpr std::string_view rule = "<matched>";
    if (body_of(rule) == none) {
      const auto any = [&](LetterKind kind) { return add(in_.letters_of(kind, at)); };
      const Id scope = add({Kind::sequence, at, {any(LetterKind::call), use_of(rule, at), any(LetterKind::return_)}});
      const Id body = add({Kind::star, at, {add({Kind::choice, at, {any(LetterKind::internal), scope}})}});
      body_of(rule) = body;
    }
    return use_of(rule, at);
  }

  void link_rules() {
    bodies_.resize(pattern_.rule_names.size(), none);
    for (Term& term : pattern_.terms) {
      if (term.kind != Kind::rule) continue;
      term.parts = {bodies_[term.rule]};
      if (term.parts.front() == none) in_.fail_unknown({pattern_.rule_names[term.rule], term.at}, defined_rules());
    }
  }

  [[nodiscard]] std::vector<std::string> defined_rules() const {
    std::vector<std::string> names;
    for (Id rule = 0; rule < bodies_.size(); ++rule) {
      if (bodies_[rule] != none) names.push_back(pattern_.rule_names[rule]);
    }
    return names;
  }

  static constexpr std::string_view a_term = "a letter, a class, a rule or '('";

  PatternScanner in_;
  Guard* guard_;
  Pattern pattern_;
  Array<Id> bodies_;
  std::size_t size_ = 0;
};

}  // namespace vconf::detail
