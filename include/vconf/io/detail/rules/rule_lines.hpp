#pragma once

// The words and signs of version 2 of the .vpa format. Each function leaves the cursor after any blanks that follow.

#include <fmt/format.h>

#include <cstddef>
#include <cstring>
#include <string_view>

#include "vconf/io/detail/formats/vpa_lines.hpp"
#include "vconf/io/detail/rules/rule_name.hpp"
#include "vconf/io/detail/text/input_limits.hpp"

namespace vconf::detail {

/// What the reader refuses to go beyond. docs/data.md states them.
inline constexpr std::size_t max_expression_depth = 200;
inline constexpr std::size_t max_values_in_list = 16;
inline constexpr std::size_t max_variables = 1000;
inline constexpr std::size_t max_outputs_in_move = 1000;

class RuleLines : public VpaLines {
 public:
  using VpaLines::VpaLines;

  /// The bare or quoted name under the cursor, which may be missing.
  [[gnu::always_inline]] Name word() {
    const Name found = peek() == '"' ? take_quoted(unescape_vpa) : take_bare();
    skip(blanks);
    return found;
  }

  /// The name of a place, a letter or a stack symbol.
  [[gnu::always_inline]] Name label(std::string_view what) {
    static constexpr CharSet may_follow = CharSet::of(" \t\v\f\n#:,(/\xE2");
    const Name found = peek() == '"' ? take_quoted(unescape_vpa) : take_bare();
    if (!may_follow(peek()) || found.missing()) [[unlikely]]
      check_label(found, what);
    skip(blanks);
    return found;
  }

  bool sign(std::string_view text) {
    if (!accept(text)) return false;
    skip(blanks);
    return true;
  }

  void require_sign(std::string_view text) {
    if (!sign(text)) expected(fmt::format("'{}'", text));
  }

  bool arrow() { return sign("->") || sign(unicode_arrow); }

  /// Reads the keyword if it is next.
  bool keyword(std::string_view text) {
    if (to_lower(peek()) != text[0]) return false;
    const char* const start = at();
    if (word().is(text)) return true;
    move_to(start);
    return false;
  }

  bool is_at_keyword(std::string_view text) {
    const char* const start = at();
    const bool found = keyword(text);
    move_to(start);
    return found;
  }

  void skip_line() { move_to(std::strchr(at(), '\n')); }

  /// Refuses the item under the cursor if `count` of its like are already all that is allowed.
  void require_room(std::size_t count, std::size_t limit, std::string_view unit) const {
    if (count >= limit) fail(at(), fmt::format("this is over the limit of {} {}", limit, unit));
  }

 private:
  Name take_bare() {
    static constexpr CharSet plain = CharSet::all_but(" \t\v\f\n!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~\xE2");
    const char* const start = at();
    for (skip(plain); peek() == unicode_arrow[0] && !looking_at(unicode_arrow); skip(plain)) advance();
    return {since(start), start};
  }

  [[gnu::noinline]] void check_label(const Name& found, std::string_view what) {
    const char* const end = at();
    if (!found.missing() && looking_at("->")) return;
    if (!found.missing() && looking_at(";\n")) fail(end, "a line ends without ';'");
    move_to(found.at);
    const Name whole = found.quoted ? found : take_vpa_name(*this);
    if (found.quoted || whole.missing()) {
      move_to(end);
      expected(found.quoted ? "a space after the name" : what);
    }
    fail(end,
         fmt::format("in version 2 a bare name cannot hold {}; write {}", in_quotes({end, 1}), rule_name(whole.text)));
  }
};

/// Whether the file opens with `version: 2`, which may also follow its first word.
inline bool is_version_2(const Text& text) {
  RuleLines in(text);
  for (int statement = 0; statement < 2 && in.next_line(); ++statement) {
    if (in.keyword("version") && in.sign(":")) return in.word().is("2");
    in.skip_line();
  }
  return false;
}

}  // namespace vconf::detail
