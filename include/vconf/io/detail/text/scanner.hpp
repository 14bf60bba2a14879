#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/detail/text/utf8.hpp"

namespace vconf::detail {

/// A set of bytes. It never holds zero, which ends a Text.
class CharSet {
 public:
  static constexpr CharSet of(std::string_view members) { return {members, true}; }
  static constexpr CharSet all_but(std::string_view others) { return {others, false}; }

  constexpr bool operator()(char c) const { return members_[static_cast<unsigned char>(c)]; }

 private:
  constexpr CharSet(std::string_view listed, bool are_members) {
    for (bool& member : members_) member = !are_members;
    for (const char c : listed) members_[static_cast<unsigned char>(c)] = are_members;
    members_[0] = false;
  }

  std::array<bool, 256> members_{};
};

inline constexpr CharSet blanks = CharSet::of(" \t\v\f");
inline constexpr CharSet white_space = CharSet::of(" \t\v\f\n");
inline constexpr CharSet within_line = CharSet::all_but("\n");
inline constexpr CharSet digits = CharSet::of("0123456789");
inline constexpr CharSet word_characters =
    CharSet::of("0123456789_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");

/// A name and the place where it was written. Text that had escapes lasts until the scanner reads another such.
struct Name {
  std::string_view text;
  const char* at = nullptr;
  bool quoted = false;

  /// Whether nothing was there. `""` is a name.
  [[nodiscard]] bool missing() const { return text.empty() && !quoted; }
  /// A quoted name is never a keyword.
  [[nodiscard]] bool is(std::string_view keyword) const { return !quoted && is_keyword(text, keyword); }
};

/// A cursor in a Text, with the steps that every reader shares. Lines and columns are worked out only for a message.
class Scanner {
 public:
  explicit Scanner(const Text& text) : text_(&text), at_(text.view().data()) {}

  [[nodiscard]] const Text& text() const { return *text_; }
  [[nodiscard]] const char* at() const { return at_; }
  /// Zero at the end. `ahead` must be less than Text::padding.
  [[nodiscard]] char peek(std::size_t ahead = 0) const { return at_[ahead]; }
  [[nodiscard]] bool at_end() const { return *at_ == '\0'; }
  [[nodiscard]] bool looking_at(std::string_view token) const {
    return std::memcmp(at_, token.data(), token.size()) == 0;
  }
  [[nodiscard]] std::string_view since(const char* start) const {
    return {start, static_cast<std::size_t>(at_ - start)};
  }

  void advance(std::size_t count = 1) { at_ += count; }
  void move_to(const char* at) { at_ = at; }

  bool accept(char c) {
    if (*at_ != c) return false;
    ++at_;
    return true;
  }

  bool accept(std::string_view token) {
    if (!looking_at(token)) return false;
    at_ += token.size();
    return true;
  }

  void skip(const CharSet& set) {
    const char* at = at_;
    while (set(*at)) ++at;
    at_ = at;
  }

  /// The longest run of characters in the set, which may be none.
  Name take(const CharSet& set) {
    const char* const start = at_;
    skip(set);
    return {since(start), start};
  }

  /// Skips white space and comments in the style of C++.
  void skip_space_and_comments() {
    for (skip(white_space); peek() == '/' && (peek(1) == '/' || peek(1) == '*'); skip(white_space)) {
      if (peek(1) == '/') {
        skip(within_line);
        continue;
      }
      const char* const end = std::strstr(at_ + 2, "*/");
      if (end == nullptr) fail(at_, "this comment is never closed");
      at_ = end + 2;
    }
  }

  /// Reads what the quotes under the cursor enclose on one line. `unescape` is called just after each backslash, to
  /// read the escape and append its meaning.
  Name take_quoted(void (*unescape)(Scanner&, std::string&)) {
    static constexpr CharSet plain = CharSet::all_but("\"\\\n");
    const char* const start = at_++;
    std::string_view text = take(plain).text;
    if (peek() == '\\') {
      unescaped_ = text;
      while (accept('\\')) {
        unescape(*this, unescaped_);
        unescaped_ += take(plain).text;
      }
      text = unescaped_;
    }
    if (!accept('"')) fail(start, "this quote is not closed on its line");
    return {text, start, true};
  }

  /// Reads exactly `count` hexadecimal digits.
  char32_t take_hex(std::size_t count) {
    char32_t value = 0;
    for (; count > 0; --count, ++at_) {
      const std::size_t digit = std::string_view("0123456789abcdef").find(to_lower(*at_));
      if (digit == std::string_view::npos) expected("a hexadecimal digit");
      value = (value << 4U) | static_cast<char32_t>(digit);
    }
    return value;
  }

  void expect(char c) {
    if (!accept(c)) expected(fmt::format("'{}'", c));
  }

  /// Fails with "expected `what`, found ..." about the cursor, and then `hint`.
  [[noreturn]] void expected(std::string_view what, std::string_view hint = "") const {
    fail(at_, fmt::format("expected {}, found {}{}", what, found(), hint));
  }

  /// The same about a name that has been read.
  [[noreturn]] void expected(std::string_view what, const Name& instead, std::string_view hint = "") const {
    if (instead.missing()) expected(what, hint);
    fail(instead.at, fmt::format("expected {}, found {}{}", what, in_quotes(instead.text), hint));
  }

  [[noreturn]] void fail(const char* at, std::string cause) const { text_->fail(at, std::move(cause)); }

 private:
  [[nodiscard]] std::string found() const {
    static constexpr CharSet word = CharSet::all_but(" \t\n,:;(){}[]=");
    if (at_end()) return "the end of the file";
    if (peek() == '\n') return "the end of the line";
    std::size_t size = 0;
    while (word(at_[size])) ++size;
    return in_quotes({at_, std::max<std::size_t>(size, 1)});
  }

  const Text* text_;
  const char* at_;
  std::string unescaped_;
};

}  // namespace vconf::detail
