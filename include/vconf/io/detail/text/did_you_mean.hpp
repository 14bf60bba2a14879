#pragma once

// Suggests the name that a user probably meant, for an error message.

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/detail/text/utf8.hpp"
#include "vconf/model/automaton.hpp"

namespace vconf::detail {

/// Whether `edits` insertions, deletions, changes or swaps of neighbours turn `a` into `b`, letter case aside. It
/// recurses `edits` deep.
inline bool within_edits(std::string_view a, std::string_view b, std::size_t edits) {
  while (!a.empty() && !b.empty() && to_lower(a[0]) == to_lower(b[0])) {
    a.remove_prefix(1);
    b.remove_prefix(1);
  }
  if (a.empty() || b.empty()) return a.size() + b.size() <= edits;
  if (edits-- == 0) return false;
  const bool swapped = a.size() > 1 && b.size() > 1 && a[0] == b[1] && a[1] == b[0];
  return within_edits(a.substr(1), b, edits) || within_edits(a, b.substr(1), edits) ||
         within_edits(a.substr(1), b.substr(1), edits) || (swapped && within_edits(a.substr(2), b.substr(2), edits));
}

/// "; did you mean 'X'?" for the first of the candidates nearest to `word`, or "" if none is near: append it to a
/// message. Linear in the candidates' total length.
template <RangeOf<std::string_view> Candidates = std::initializer_list<std::string_view>>
std::string did_you_mean(std::string_view word, const Candidates& candidates) {
  const std::size_t most_edits = std::min<std::size_t>(word.size() / 3, 2);
  for (std::size_t edits = 0; edits <= most_edits; ++edits) {
    for (const std::string_view candidate : candidates) {
      if (candidate != word && within_edits(word, candidate, edits)) {
        return "; did you mean " + in_quotes(candidate) + "?";
      }
    }
  }
  return "";
}

}  // namespace vconf::detail
