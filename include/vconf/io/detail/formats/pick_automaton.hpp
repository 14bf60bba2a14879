#pragma once

// Some formats hold several automata in one file. This finds the one that `FILE:NAME` or `FILE:N` asks for.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/text.hpp"

namespace vconf::detail {

/// The names for a message, each after a space. A name that a later automaton takes over is shown with its number.
inline std::string listed_automata(const std::vector<std::string>& names) {
  constexpr std::size_t most_listed = 100;
  std::string list;
  for (std::size_t index = 0; index < std::min(names.size(), most_listed); ++index) {
    const bool repeats = std::count(names.begin(), names.end(), names[index]) > 1;
    list += repeats ? fmt::format(" {} ({})", index + 1, names[index]) : " " + names[index];
  }
  return names.size() > most_listed ? list + " ..." : list;
}

/// The index of the automaton that `wanted` means: the last of that name, or else the one of that number from 1, or if
/// it is empty the only one. Needs at least one name. Throws ParseError.
inline std::size_t pick_automaton(const Text& text, const std::vector<std::string>& names, std::string_view wanted) {
  if (wanted.empty() && names.size() == 1) return 0;
  if (wanted.empty()) {
    throw ParseError(text.name(),
                     fmt::format("the file holds {} automata; put :NAME or :NUMBER after its path to pick one of:{}",
                                 names.size(), listed_automata(names)));
  }
  const auto found = std::find(names.rbegin(), names.rend(), wanted);
  if (found != names.rend()) return static_cast<std::size_t>(names.rend() - found) - 1;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (std::to_string(index + 1) == wanted) return index;
  }
  throw ParseError(text.name(),
                   fmt::format("no automaton is named or numbered {}; the file holds {}:{}{}", in_quotes(wanted),
                               names.size(), listed_automata(names), did_you_mean(wanted, names)));
}

}  // namespace vconf::detail
