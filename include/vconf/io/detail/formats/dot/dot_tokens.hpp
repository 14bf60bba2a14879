#pragma once

// The words of Graphviz's DOT language: bare, quoted and HTML strings, punctuation and comments.

#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// A name or a value, without its quotes or angle brackets. Its escapes and tags are still in it, since what they mean
/// depends on its use.
struct DotString {
  std::string text;
  const char* at = nullptr;
  bool is_quoted = false;
  bool is_html = false;

  /// Whether it is this keyword, which takes any letter case but no quotes.
  [[nodiscard]] bool is(std::string_view keyword) const { return !is_quoted && !is_html && is_keyword(text, keyword); }
};

/// Each step also skips the space and comments that follow it.
class DotTokens {
 public:
  explicit DotTokens(const Text& text) : in_(text) { skip_space(); }

  [[nodiscard]] const Scanner& scanner() const { return in_; }
  [[nodiscard]] bool at_string() const { return in_.peek() == '"' || in_.peek() == '<' || at_bare(in_name); }

  bool accept(std::string_view token) {
    if (!in_.accept(token)) return false;
    skip_space();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) in_.expected('\'' + std::string(token) + "'");
  }

  DotString name(std::string_view what) { return string(what, in_name); }

  /// Reads `= value`, if that is here. A bare value may be a colour such as `#333`, and may hold colons.
  bool accept_value(DotString& value) {
    if (!in_.accept('=')) return false;
    in_.skip_space_and_comments();
    value = string("a value", in_value);
    return true;
  }

 private:
  // Graphviz allows only letters, digits and `_` in a bare word, but AALpy's reader takes more, and so files have more.
  static constexpr CharSet in_name = CharSet::all_but(" \t\v\f\n\"[]{};,=:#<>");
  static constexpr CharSet in_value = CharSet::all_but(" \t\v\f\n\"[]{};,=");

  void skip_space() {
    for (in_.skip_space_and_comments(); in_.peek() == '#'; in_.skip_space_and_comments()) in_.skip(within_line);
  }

  [[nodiscard]] bool at_bare(const CharSet& set) const {
    return set(in_.peek()) && !in_.looking_at("->") && !in_.looking_at("--") && !in_.looking_at("\xE2\x86\x92") &&
           !in_.looking_at("//") && !in_.looking_at("/*");
  }

  DotString string(std::string_view what, const CharSet& bare) {
    DotString found{"", in_.at(), in_.peek() == '"', in_.peek() == '<'};
    if (found.is_quoted) {
      append_quoted(found.text);
      while (accept("+")) append_quoted(found.text);
    } else if (found.is_html) {
      found.text = html();
    } else {
      while (at_bare(bare)) in_.advance();
      found.text = in_.since(found.at);
      if (found.text.empty()) in_.expected(what);
    }
    skip_space();
    return found;
  }

  void append_quoted(std::string& out) {
    static constexpr CharSet plain = CharSet::all_but("\"\\");
    const char* const start = in_.at();
    if (!in_.accept('"')) in_.expected("a quoted string after '+'");
    for (out += in_.take(plain).text; !in_.accept('"'); out += in_.take(plain).text) {
      if (in_.at_end()) in_.fail(start, "this quote is never closed");
      // AALpy escapes nothing, so it writes a label that ends in a backslash as `\"];`.
      const std::size_t size = in_.looking_at("\\\"];\n") ? 1 : 2;
      if (!in_.looking_at("\\\n")) out.append(in_.at(), size);
      in_.advance(size);
    }
    skip_space();
  }

  std::string_view html() {
    static constexpr CharSet plain = CharSet::all_but("<>");
    const char* const start = in_.at();
    std::size_t depth = 0;
    do {
      in_.skip(plain);
      if (in_.at_end()) in_.fail(start, "this '<' is never closed");
      depth = in_.peek() == '<' ? depth + 1 : depth - 1;
      in_.advance();
    } while (depth > 0);
    const std::string_view whole = in_.since(start);
    return whole.substr(1, whole.size() - 2);
  }

  Scanner in_;
};

}  // namespace vconf::detail
