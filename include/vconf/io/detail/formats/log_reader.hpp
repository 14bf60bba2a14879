#pragma once

#include <cstddef>
#include <cstdio>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/text/line_reader.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf::detail {

/// The letters of a log, one a line, each handed over as soon as its line is whole. Spaces round a letter, blank lines
/// and comments are skipped, and a letter may be quoted as in a .vpa file.
class LogReader {
 public:
  /// Gives the letter for a raw line, or "" to skip the line.
  using Hear = std::function<std::string(std::string_view)>;
  using IsLetter = std::function<bool(std::string_view)>;

  /// A line that is a letter is taken as it stands, whatever it holds, and so is what `hear` makes of a
  /// line. A line that `hear` leaves alone is read as usual.
  LogReader(std::FILE* file, std::string name, IsLetter is_letter, Hear hear = {})
      : lines_(file, std::move(name)), is_letter_(std::move(is_letter)), hear_(std::move(hear)) {}

  /// Good until the next call. Nothing at the end of the log. Throws ParseError.
  std::optional<std::string_view> next() {
    while (const std::optional<std::string_view> line = lines_.next()) {
      offset_ = line->find_first_not_of(spaces);
      if (offset_ == std::string_view::npos) offset_ = line->size();
      const std::string_view text = trimmed(line->substr(offset_));
      if (hear_) letter_ = hear_(text);
      if (hear_ && letter_ != text) {
        if (!letter_.empty()) return letter_;
      } else if (!text.empty() && (text.front() != '#' || is_letter_(text))) {
        return letter_in(*line, text);
      }
    }
    return std::nullopt;
  }

  /// These are about the letter last handed over.
  [[nodiscard]] std::size_t line_number() const { return lines_.line_number(); }
  [[nodiscard]] Warning remark(std::string cause) const { return lines_.remark(offset_, std::move(cause)); }

 private:
  static constexpr std::string_view spaces = " \t\v\f";

  static std::string_view trimmed(std::string_view text) { return text.substr(0, text.find_last_not_of(spaces) + 1); }

  /// `text` is the line without the spaces round it.
  std::string_view letter_in(std::string_view line, std::string_view text) {
    const std::size_t special = text.starts_with('"') ? 0 : text.find('#');
    if (special == std::string_view::npos || is_letter_(text)) return text;
    if (text.starts_with('"')) return unquoted(line);
    return blanks(text[special - 1]) ? trimmed(text.substr(0, special)) : text;
  }

  std::string_view unquoted(std::string_view line) {
    try {
      const Text text(line, lines_.name());
      Scanner in(text);
      in.skip(blanks);
      letter_ = take_vpa_name(in).text;
      in.skip(blanks);
      if (in.peek() != '\n' && in.peek() != '#') in.expected("one letter a line");
      return letter_;
    } catch (const ParseError& error) {
      throw ParseError(error.file(), lines_.line_number(), error.column(), error.cause(), line);
    }
  }

  LineReader lines_;
  IsLetter is_letter_;
  Hear hear_;
  std::size_t offset_ = 0;
  std::string letter_;
};

}  // namespace vconf::detail
