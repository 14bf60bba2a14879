#pragma once

// Finds the end of a name in OpenNWA's format, which has no quotes but lets a name hold brackets.

#include <cstddef>

#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// Where the OpenNWA name that starts at `at` ends: at white space, `,`, `)` or `}` outside brackets, whose kinds need
/// not match. Null if the line ends inside brackets. Needs text that ends in a zero.
inline const char* end_of_nwa_name(const char* at) {
  static constexpr CharSet plain = CharSet::all_but(" \t\v\f\n,)}({[<");
  static constexpr CharSet plain_in_brackets = CharSet::all_but("\n({[<)}]>");
  static constexpr CharSet opening = CharSet::of("({[<");
  for (;;) {
    while (plain(*at)) ++at;
    if (!opening(*at)) return at;
    ++at;
    for (std::size_t depth = 1; depth > 0; ++at) {
      while (plain_in_brackets(*at)) ++at;
      if (*at == '\n' || *at == '\0') return nullptr;
      depth = opening(*at) ? depth + 1 : depth - 1;
    }
  }
}

}  // namespace vconf::detail
