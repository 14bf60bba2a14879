#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "vconf/io/detail/formats/take_vpa_name.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/escape.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/model/model.hpp"

namespace vconf::detail {

/// A scanner for vconf's own formats, which have one statement a line, `#` comments and a `version:` line.
class VpaLines : public Scanner {
 public:
  using Scanner::Scanner;

  /// Moves to the first word of the next line that has one.
  bool next_line() {
    for (skip(white_space); peek() == '#'; skip(white_space)) skip(within_line);
    return !at_end();
  }

  [[nodiscard]] bool at_line_end() const { return peek() == '\n' || peek() == '#'; }

  void end_line() const {
    if (!at_line_end()) expected("the end of the line");
  }

  /// Moves to the next name of a list, if there is one.
  bool next_in_list() {
    static constexpr CharSet separators = CharSet::of(" \t\v\f,");
    skip(separators);
    return !at_line_end();
  }

  /// Reads a name and the blanks round it.
  [[gnu::always_inline]] Name name(std::string_view what) {
    skip(blanks);
    const Name found = take_vpa_name(*this);
    if (found.missing()) expected(what);
    skip(blanks);
    return found;
  }

  /// Reads the first word of the file, after a `version:` line if that comes before it.
  Name first_word(std::string_view what, bool has_version_2 = false) {
    next_line();
    const Name word = name(what);
    if (!word.is("version") || !accept(':')) return word;
    read_version(has_version_2);
    next_line();
    return name(what);
  }

  /// Reads what follows `version:`, which must be 1. A format that `has_version_2` has another reader for that.
  void read_version(bool has_version_2 = false) {
    const Name version = name("a version number");
    if (version.text.starts_with('0') || version.quoted ||
        !std::all_of(version.text.begin(), version.text.end(), digits)) {
      expected("a version number, such as 1", version);
    }
    if (version.text == "2" && has_version_2) fail(version.at, "'version: 2' must be the file's first line");
    if (version.text != "1") {
      fail(version.at, fmt::format("the file has format version {}, and this vconf reads only {}; get a newer one",
                                   in_quotes(version.text), has_version_2 ? "versions 1 and 2" : "version 1"));
    }
    end_line();
  }

  /// The kind that a model's first word names. It must end its line.
  [[nodiscard]] ModelKind kind_named(const Name& word) const {
    if (!word.is("vpa") && !word.is("vpts") && !word.is("iovpts")) {
      expected(kind_first, word, did_you_mean(word.text, {"vpa", "vpts", "iovpts"}));
    }
    end_line();
    if (word.is("vpa")) return ModelKind::vpa;
    return word.is("vpts") ? ModelKind::vpts : ModelKind::iovpts;
  }

  /// Reads the colon after the first word of a model's line that is not a move, and checks that word.
  void read_list_key(const Name& key, ModelKind kind) {
    constexpr std::array<std::string_view, 9> keys{"calls",   "returns", "internals", "inputs", "outputs",
                                                   "initial", "final",   "states",    "version"};
    const bool known = std::any_of(keys.begin(), keys.end(), [&](std::string_view each) { return key.is(each); });
    if (!accept(':')) expected(known ? "':'" : "'->' after a state, or ':' after a keyword");
    if (!known) fail(key.at, "unknown keyword " + in_quotes(key.text) + did_you_mean(key.text, keys));
    if (key.is("final") && kind != ModelKind::vpa) {
      fail(key.at, "only a vpa has final states; every trace of a vpts or iovpts counts");
    }
    if ((key.is("inputs") || key.is("outputs")) && kind != ModelKind::iovpts) {
      fail(key.at, "only an iovpts has inputs and outputs");
    }
  }

  static constexpr std::string_view kind_first = "'vpa', 'vpts' or 'iovpts' first";
};

}  // namespace vconf::detail
