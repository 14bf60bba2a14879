#pragma once

// Reads one name, bare or in quotes, as .vpa files and test suites spell it. vpa_name.hpp writes them.

#include <cstddef>
#include <string>
#include <string_view>

#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// What a bare name may hold, less the first bytes of the two arrows, which need a closer look.
inline constexpr CharSet surely_bare = CharSet::all_but(" \t\v\f\n\"#:,-\xE2");

inline bool is_silent_keyword(const Name& name) { return !name.quoted && means_silent(name.text); }
inline bool is_bottom_keyword(const Name& name) { return !name.quoted && means_bottom(name.text); }

inline void unescape_vpa(Scanner& in, std::string& out) {
  if (in.accept('x')) return out.push_back(static_cast<char>(in.take_hex(2)));
  const std::size_t escape = std::string_view("\"\\nrt").find(in.peek());
  if (escape == std::string_view::npos) {
    in.fail(in.at() - 1, R"(unknown escape; a quoted name may hold \", \\, \n, \r, \t and \xHH)");
  }
  out.push_back(std::string_view("\"\\\n\r\t")[escape]);
  in.advance();
}

/// The bare or quoted name under the cursor, which may be missing.
[[gnu::always_inline]] inline Name take_vpa_name(Scanner& in) {
  if (in.peek() == '"') [[unlikely]]
    return in.take_quoted(unescape_vpa);
  const char* const start = in.at();
  in.skip(surely_bare);
  while ((in.peek() == '-' && in.peek(1) != '>') || (in.peek() == unicode_arrow[0] && !in.looking_at(unicode_arrow))) {
    in.advance();
    in.skip(surely_bare);
  }
  return {in.since(start), start};
}

}  // namespace vconf::detail
