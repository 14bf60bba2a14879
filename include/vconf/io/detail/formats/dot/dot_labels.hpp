#pragma once

// What a DOT label shows, once its escapes and HTML are worked out, and the notations that tools put in labels.

#include <algorithm>
#include <array>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/text/utf8.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail {

/// The character that the text between `&` and `;` stands for, or 0.
inline char32_t entity_value(std::string_view name) {
  static constexpr std::array<std::pair<std::string_view, char32_t>, 11> named{{{"amp", '&'},
                                                                                {"lt", '<'},
                                                                                {"gt", '>'},
                                                                                {"quot", '"'},
                                                                                {"apos", '\''},
                                                                                {"nbsp", ' '},
                                                                                {"epsilon", 0x3B5},
                                                                                {"lambda", 0x3BB},
                                                                                {"tau", 0x3C4},
                                                                                {"perp", 0x22A5},
                                                                                {"rarr", 0x2192}}};
  for (const auto& [each, value] : named) {
    if (each == name) return value;
  }
  if (name.size() < 2 || name[0] != '#') return 0;
  const bool is_hexadecimal = to_lower(name[1]) == 'x';
  name.remove_prefix(is_hexadecimal ? 2 : 1);
  std::uint32_t value = 0;
  const char* const end = std::from_chars(name.data(), name.data() + name.size(), value, is_hexadecimal ? 16 : 10).ptr;
  return end == name.data() + name.size() && value <= 0x10FFFF && !is_surrogate(value) ? value : 0;
}

/// Appends what the start of `label` shows, with `\n` for the end of a line, and gives how many bytes that took.
inline std::size_t append_shown(std::string_view label, bool is_html, std::string& out) {
  constexpr std::size_t absent = std::string_view::npos;
  if (label[0] == '<' && is_html) {
    const std::string_view tag = label.substr(1, label.find('>') - 1);
    if (is_keyword(tag.substr(0, 2), "br") || is_keyword(tag.substr(0, 3), "/tr")) out += '\n';
    return std::min(label.size(), tag.size() + 2);
  }
  if (label[0] == '\\' && label.size() > 1 && std::string_view("nlr\\\"").find(label[1]) != absent) {
    out += label[1] == '\\' || label[1] == '"' ? label[1] : '\n';
    return 2;
  }
  const std::size_t semicolon = label[0] == '&' ? label.substr(0, 12).find(';') : absent;
  if (const char32_t value = semicolon == absent ? 0 : entity_value(label.substr(1, semicolon - 1)); value != 0) {
    append_utf8(value, out);
    return semicolon + 1;
  }
  out += label[0] == '\n' && is_html ? ' ' : label[0];
  return 1;
}

/// The lines that a label shows, trimmed, less those that are blank. A backslash that starts no escape stays.
inline std::vector<std::string> shown_lines(std::string_view label, bool is_html) {
  std::string shown;
  while (!label.empty()) label.remove_prefix(append_shown(label, is_html, shown));
  std::vector<std::string> lines;
  for (std::string_view rest = shown; !rest.empty();) {
    const std::string_view line = rest.substr(0, rest.find('\n'));
    if (!trimmed(line).empty()) lines.emplace_back(trimmed(line));
    rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  }
  return lines;
}

/// The trimmed parts of a list such as `a, f(b, c)`. Text in which some part is blank is no list, and is one part.
inline std::vector<std::string_view> listed_parts(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  // A bracket that is a part by itself is a letter, and encloses nothing.
  const auto is_alone = [&](std::size_t at) {
    const std::size_t next = text.find_first_not_of(' ', at + 1);
    return next == std::string_view::npos || text[next] == separator;
  };
  for (std::size_t at = 0, depth = 0; at < text.size(); ++at) {
    const char c = text[at];
    if ((c == '(' || c == '[' || c == '{') && !is_alone(at)) ++depth;
    if ((c == ')' || c == ']' || c == '}') && depth > 0) --depth;
    if (c != separator || depth > 0) continue;
    parts.push_back(trimmed(text.substr(start, at - start)));
    start = at + 1;
  }
  parts.push_back(trimmed(text.substr(start)));
  if (std::count(parts.begin(), parts.end(), "") > 0) return {text};
  return parts;
}

/// Whether the text is a number from 0 to 1, as Python prints it.
inline bool is_probability(std::string_view text) {
  if (text.empty() || text.find_first_not_of("0123456789.e-") != std::string_view::npos) return false;
  return text == "0" || text == "1" || text.starts_with("0.") || text.starts_with("1.0") || text.starts_with('.') ||
         text.find("e-") != std::string_view::npos;
}

/// Whether each label is `toss:0.5`, or a bare `0.5`. Some number must have a point, or `bit:0` and `1` would count.
inline bool are_probabilistic(const std::vector<std::string_view>& labels) {
  bool has_point = false;
  for (const std::string_view label : labels) {
    const std::string_view number = trimmed(label.substr(label.rfind(':') + 1));
    if (!is_probability(number)) return false;
    has_point = has_point || number.find('.') != std::string_view::npos;
  }
  return has_point;
}

/// What a pushdown model's label says: `a`, `a / push(X)`, `b / pop(X)`, or `b / (q0, a)`, which pops what the call `a`
/// pushed in the state `q0`.
struct StackLabel {
  std::string_view letter;
  LetterKind kind = LetterKind::internal;
  std::string_view symbol{};
  bool names_caller = false;
};

/// Nothing is escaped, so the letter may itself be a slash or a bracket.
inline StackLabel split_stack_label(std::string_view label) {
  if (!label.ends_with(')')) return {label};
  for (std::size_t slash = label.find('/', 1); slash != std::string_view::npos; slash = label.find('/', slash + 1)) {
    const std::string_view action = trimmed(label.substr(slash + 1));
    const std::size_t open = action.substr(0, std::string_view("push (").size()).find('(');
    if (open == std::string_view::npos) continue;
    const std::string_view letter = trimmed(label.substr(0, slash));
    const std::string_view verb = trimmed(action.substr(0, open));
    const std::string_view inside = trimmed(action.substr(open + 1, action.size() - open - 2));
    if (is_keyword(verb, "push")) return {letter, LetterKind::call, inside};
    if (is_keyword(verb, "pop")) return {letter, LetterKind::return_, inside};
    if (verb.empty() && inside.find(',') != std::string_view::npos) return {letter, LetterKind::return_, inside, true};
  }
  return {label};
}

inline bool says_push_or_pop(std::string_view label) {
  const StackLabel parts = split_stack_label(label);
  return parts.kind != LetterKind::internal && !parts.names_caller;
}

}  // namespace vconf::detail
