#pragma once

// Letters with values in a pattern: `set(3)` is the letter `set 3`, and `set(_)` is `set` with any value.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

inline constexpr CharSet bare_in_pattern = CharSet::all_but(" \t\v\f\n\"#()[]<>{}|*+?.,;=");

/// It may be missing.
inline Name take_pattern_name(Scanner& in) {
  return in.peek() == '"' ? in.take_quoted(unescape_vpa) : in.take(bare_in_pattern);
}

struct LetterForm {
  std::string name;
  /// Nothing for `_`.
  std::vector<std::optional<std::string>> values{};

  [[nodiscard]] bool matches(std::string_view letter) const {
    if (!letter.starts_with(name)) return false;
    letter.remove_prefix(name.size());
    for (const std::optional<std::string>& wanted : values) {
      if (!letter.starts_with(' ')) return false;
      const std::string_view value = letter.substr(1, letter.find(' ', 1) - 1);
      if (value.empty() || (wanted && value != *wanted)) return false;
      letter.remove_prefix(1 + value.size());
    }
    return letter.empty();
  }
};

/// Reads `name(value, ...)`. If that is not what the cursor is at, it stays.
inline std::optional<LetterForm> take_letter_form(Scanner& in) {
  const char* const start = in.at();
  const Name name = take_pattern_name(in);
  LetterForm form{std::string(name.text)};
  for (bool has_more = !name.missing() && in.accept('('); has_more; has_more = in.accept(',')) {
    in.skip(white_space);
    const Name value = take_pattern_name(in);
    if (value.missing()) break;
    form.values.push_back(value.is("_") ? std::nullopt : std::optional<std::string>(value.text));
    in.skip(white_space);
    if (in.accept(')')) return form;
  }
  in.move_to(start);
  return std::nullopt;
}

}  // namespace vconf::detail
