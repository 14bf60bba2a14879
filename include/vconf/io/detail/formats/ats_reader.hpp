#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/nested_word.hpp"
#include "vconf/io/detail/formats/pick_automaton.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

inline constexpr CharSet ats_word = CharSet::all_but(" \t\v\f\n\"(){}[],;=/<>!");

/// Java's escapes.
inline void unescape_ats(Scanner& in, std::string& out) {
  const auto is_octal = [](char c) { return c >= '0' && c <= '7'; };
  if (in.accept('u')) {
    char32_t c = in.take_hex(4);
    if (is_surrogate(c)) {
      const char32_t low = c < 0xDC00 && in.accept("\\u") ? in.take_hex(4) : 0;
      if (low < 0xDC00 || low > 0xDFFF) in.fail(in.at(), "this is half of a surrogate pair");
      c = 0x10000 + ((c - 0xD800) << 10U) + (low - 0xDC00);
    }
    return append_utf8(c, out);
  }
  if (is_octal(in.peek())) {
    char32_t c = 0;
    for (int left = in.peek() <= '3' ? 3 : 2; left > 0 && is_octal(in.peek()); --left) c = (8 * c) + in.take_hex(1);
    return append_utf8(c, out);
  }
  const std::size_t escape = std::string_view("btnfr\"'\\").find(in.peek());
  if (escape == std::string_view::npos) in.fail(in.at() - 1, R"(unknown escape; a backslash is written \\)");
  out.push_back(std::string_view("\b\t\n\f\r\"'\\")[escape]);
  in.advance();
}

/// Reads one automaton of an Ultimate script, and skips the script's statements.
class AtsReader {
 public:
  AtsReader(const Text& text, const ReadOptions& options) : in_(text), options_(&options), model_(text) {}

  /// `wanted` is the automaton's name or number, or empty if the script should hold only one.
  Model<> read(std::string_view wanted) {
    find_definitions();
    if (names_.empty()) {
      throw ParseError(in_.text().name(),
                       "the script defines no NestedWordAutomaton or FiniteAutomaton by its states "
                       "and transitions; statements are not run");
    }
    const Definition definition = definitions_[pick_automaton(in_.text(), names_, wanted)];
    if (!is_readable(definition.type)) {
      in_.fail(definition.type.at, fmt::format("a {} is not a visibly pushdown automaton", definition.type.text));
    }
    in_.move_to(definition.fields);
    const bool is_finite = word().is("alphabet");
    in_.move_to(definition.fields);
    is_finite ? read_finite() : read_nested();
    in_.expect(')');
    return model_.finish();
  }

 private:
  struct Definition {
    Name type;
    const char* fields;
  };

  static bool is_readable(const Name& type) {
    return type.is("NestedWordAutomaton") || type.is("FiniteAutomaton") || type.is("EpsilonNestedWordAutomaton");
  }

  static bool is_type(const Name& word) {
    return is_readable(word) || word.is("PetriNet") || word.is("AlternatingAutomaton") || word.is("TreeAutomaton") ||
           word.is("CountingAutomaton") || word.is("RabinAutomaton");
  }

  /// These three also skip the space that follows.
  Name word() {
    const Name found = in_.take(ats_word);
    in_.skip_space_and_comments();
    return found;
  }

  bool accept(char c) {
    if (!in_.accept(c)) return false;
    in_.skip_space_and_comments();
    return true;
  }

  Name name(std::string_view what) {
    const Name found = in_.peek() == '"' ? in_.take_quoted(unescape_ats) : in_.take(ats_word);
    if (found.missing()) in_.expected(what);
    in_.skip_space_and_comments();
    return found;
  }

  void expect(char c) {
    in_.expect(c);
    in_.skip_space_and_comments();
  }

  /// A definition is `TYPE NAME = ( FIELD =`; anything else that starts with a type is a statement.
  void find_definitions() {
    const auto skip_escape = [](Scanner& in, std::string&) { in.advance(in.peek() == '\n' ? 0 : 1); };
    for (in_.skip_space_and_comments(); !in_.at_end(); in_.skip_space_and_comments()) {
      if (in_.peek() == '"') {
        in_.take_quoted(skip_escape);
      } else if (!ats_word(in_.peek())) {
        in_.advance();
      } else if (const Name type = word(); is_type(type)) {
        const Name variable = word();
        if (variable.missing() || !accept('=') || !accept('(')) continue;
        const char* const fields = in_.at();
        if (word().missing() || !accept('=') || !accept('{')) continue;
        names_.emplace_back(variable.text);
        definitions_.push_back({type, fields});
      }
    }
  }

  /// Reads `key = { ... }` and the comma after it.
  template <std::invocable ReadItem>
  void field(std::string_view key, ReadItem read_item) {
    if (const Name found = word(); !found.is(key)) in_.expected(fmt::format("the field '{}'", key), found);
    expect('=');
    expect('{');
    while (!accept('}')) read_item();
    accept(',');
  }

  template <std::invocable<Id> ReadRest>
  void moves(std::string_view key, std::size_t parts, ReadRest read_rest) {
    field(key, [&] {
      if (!accept('(')) in_.expected("'(' or '}'");
      if (!has_parts(parts)) return;
      read_rest(state());
      expect(')');
    });
  }

  /// Ultimate drops a move with too few or too many parts, and its own examples have some. If so, this skips it.
  bool has_parts(std::size_t wanted) {
    const char* const start = in_.at();
    std::size_t parts = 0;
    for (; !accept(')'); ++parts) name("a name or ')'");
    if (parts == wanted) {
      in_.move_to(start);
    } else if (!std::exchange(warned_, true) && options_->on_warning) {
      options_->on_warning(
          in_.text().remark(start, fmt::format("this move has {} parts and needs {}; like Ultimate, vconf "
                                               "leaves out every such move",
                                               parts, wanted)));
    }
    return parts == wanted;
  }

  void alphabet(std::string_view key, LetterKind kind) {
    field(key, [&] { model_.add_letter(model_.names().add(name("a letter or '}'")), kind); });
  }

  void states() {
    field("states", [&] { model_.states().add(name("a state or '}'")); });
    field("initialStates", [&] { model_.graph().add_initial(state()); });
    field("finalStates", [&] { model_.graph().add_final(state()); });
  }

  Id state() {
    const Name found = name("a state");
    const Id id = model_.states().find(found.text);
    if (id != none) return id;
    in_.fail(found.at, fmt::format("{} is not among the states{}", in_quotes(found.text),
                                   did_you_mean(found.text, model_.states().all())));
  }

  Id letter(LetterKind kind) {
    const Name found = name("a letter");
    const Id id = model_.find_letter(model_.names().find(found.text), kind);
    if (id != none) return id;
    in_.fail(found.at, fmt::format("{} is not declared as {} letter{}", in_quotes(found.text), a_kind(kind),
                                   did_you_mean(found.text, model_.names().all())));
  }

  void steps(std::string_view key, LetterKind kind) {
    moves(key, 3, [&](Id source) {
      const Id symbol = kind == LetterKind::call ? model_.symbol_of(source) : none;
      model_.graph().add_step(source, {letter(kind), symbol, state()});
    });
  }

  void read_finite() {
    alphabet("alphabet", LetterKind::internal);
    states();
    steps("transitions", LetterKind::internal);
  }

  void read_nested() {
    alphabet("callAlphabet", LetterKind::call);
    alphabet("internalAlphabet", LetterKind::internal);
    alphabet("returnAlphabet", LetterKind::return_);
    states();
    steps("callTransitions", LetterKind::call);
    steps("internalTransitions", LetterKind::internal);
    moves("returnTransitions", 4, [&](Id source) {
      const Id symbol = model_.symbol_of(state());
      model_.graph().add_return(source, {letter(LetterKind::return_), symbol, state()});
    });
    if (!ats_word(in_.peek())) return;
    moves("epsilonTransitions", 2, [&](Id source) { model_.graph().add_step(source, {silent_letter, none, state()}); });
  }

  Scanner in_;
  const ReadOptions* options_;
  NestedWordBuilder model_;
  std::vector<std::string> names_;
  std::vector<Definition> definitions_;
  bool warned_ = false;
};

}  // namespace vconf::detail
