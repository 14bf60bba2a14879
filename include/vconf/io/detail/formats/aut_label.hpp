#pragma once

// What a label means in an Aldebaran file: silence, quiescence, an input or output, or several actions at once.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/text/utf8.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail {

struct AutLabel {
  std::string_view name;
  std::optional<Direction> direction{};
};

/// Whether some tool takes the label as silent. They agree only on `tau`.
inline bool is_silent_in_aut(std::string_view label) {
  return label == "i" || is_keyword(label, "tau") || label == "\xCF\x84";
}

inline bool is_quiescence_in_aut(std::string_view label) { return is_keyword(label, "delta") || label == "\xCE\xB4"; }

/// Whether a label is what lies between the first and last commas of `(0, a, 1) (1, b, 2)`.
inline bool looks_like_two_moves(std::string_view label) {
  const std::size_t close = label.find(')');
  const std::size_t open = label.find('(');
  return close < open && label.find(',') < close && label.find(',', open) != std::string_view::npos;
}

/// Parts a label from the `?` or `!` at its start, or else at its end.
inline AutLabel split_aut_label(std::string_view label) {
  const auto direction_of = [](char mark) { return mark == '?' ? Direction::input : Direction::output; };
  if (label.size() < 2) return {label};
  if (label.front() == '?' || label.front() == '!') return {label.substr(1), direction_of(label.front())};
  if (label.back() == '?' || label.back() == '!')
    return {label.substr(0, label.size() - 1), direction_of(label.back())};
  return {label};
}

/// The parts of a label between the bars that no parentheses enclose. Nothing if it closes one that it has not opened.
inline std::vector<std::string_view> actions_in(std::string_view label) {
  std::vector<std::string_view> actions;
  std::size_t depth = 0;
  std::size_t start = 0;
  for (std::size_t at = 0; at < label.size(); ++at) {
    if (label[at] == '(') ++depth;
    if (label[at] == ')' && depth-- == 0) return {};
    if (label[at] != '|' || depth > 0) continue;
    actions.push_back(trimmed(label.substr(start, at - start)));
    start = at + 1;
  }
  actions.push_back(trimmed(label.substr(start)));
  return actions;
}

/// mCRL2's `a|b` and `b|a` are one multi-action, so both become `a|b`. A `?` or `!` on the whole stays where it is.
inline std::string with_actions_sorted(std::string_view label) {
  if (label.find('|') == std::string_view::npos) return std::string(label);
  const auto is_marked = [](std::string_view action) { return split_aut_label(action).direction.has_value(); };
  std::vector<std::string_view> actions = actions_in(label);
  const bool is_marked_once = std::count_if(actions.begin(), actions.end(), is_marked) == 1;
  const std::string_view whole = is_marked_once ? split_aut_label(label).name : label;
  actions = actions_in(whole);
  if (actions.size() < 2 || std::count(actions.begin(), actions.end(), "") > 0) return std::string(label);
  std::sort(actions.begin(), actions.end());
  std::string sorted;
  for (const std::string_view action : actions) sorted.append(sorted.empty() ? "" : "|").append(action);
  return std::string(label).replace(static_cast<std::size_t>(whole.data() - label.data()), whole.size(), sorted);
}

/// `?a` or `!a`: a label, and the letter's own name where a name is both an input and an output.
inline std::string with_direction(std::string_view name, Direction direction) {
  return (direction == Direction::input ? "?" : "!") + std::string(name);
}

/// Whether the alphabet has the input `?name` and the output `!name`.
inline bool has_both_directions(const Alphabet<>& alphabet, std::string_view name) {
  return alphabet.direction_of(with_direction(name, Direction::input)) == Direction::input &&
         alphabet.direction_of(with_direction(name, Direction::output)) == Direction::output;
}

}  // namespace vconf::detail
