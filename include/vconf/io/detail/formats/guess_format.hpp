#pragma once

// Tells a file's format from its name and its first words.

#include <optional>
#include <string_view>

#include "vconf/io/detail/formats/nwa_reader.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/file_format.hpp"

namespace vconf::detail {

/// The format that a file's first words show, if they show one.
inline std::optional<FileFormat> format_by_opening(const Text& text) {
  static constexpr CharSet word = CharSet::all_but(" \t\v\f\n#:({");
  Scanner in(text);
  for (in.skip(white_space); in.peek() == '#' || in.looking_at("//"); in.skip(white_space)) in.skip(within_line);
  if (in.looking_at("/*") && text.view().find("*/") != std::string_view::npos) in.skip_space_and_comments();
  if (in.accept('{')) in.skip(white_space);
  if (NwaReader::at_block(in) || NwaReader::at_header(in)) return FileFormat::nwa;
  const Name first = in.take(word);
  in.skip(blanks);
  if (first.is("vpa") || first.is("vpts") || first.is("iovpts")) return FileFormat::vpa;
  if (first.is("version") && in.peek() == ':') return FileFormat::vpa;
  if (first.is("testsuite") && in.peek() == '\n') {
    throw ParseError(text.name(), "this is a finite test suite, not a model; 'vconf run --suite' takes it");
  }
  if (first.text.starts_with('@') && first.text.find("FA") != std::string_view::npos) return FileFormat::mata;
  if (first.is("des") && in.peek() == '(') return FileFormat::aut;
  if (first.is("digraph") || first.text.starts_with("digraph\"") || (first.is("strict") && in.take(word).is("digraph")))
    return FileFormat::dot;
  return std::nullopt;
}

/// Whether some word of the text is `keyword`, in any letter case.
inline bool has_word(const Text& text, std::string_view keyword) {
  static constexpr CharSet word = CharSet::all_but(" \t\v\f\n,=(){}");
  for (Scanner in(text); !in.at_end(); in.advance()) {
    if (in.take(word).is(keyword)) return true;
  }
  return false;
}

/// By the extension of the text's name, then by content. Any format may be saved as .txt, so that extension decides
/// last.
inline FileFormat guess_format(const Text& text) {
  const std::optional<FileFormat> named = format_of(text.name());
  if (named && named != FileFormat::txt) return *named;
  if (const auto shown = format_by_opening(text)) return *shown;
  if (has_word(text, "initialStates")) return FileFormat::ats;
  const bool has_arrow = text.view().find("->") != std::string_view::npos;
  if ((named && !has_arrow) || text.view().find("\n#\n") != std::string_view::npos) return FileFormat::txt;
  if (has_arrow) return FileFormat::vpa;
  if (has_word(text, "#")) return FileFormat::txt;
  throw ParseError(
      text.name(),
      "this does not look like a model in any of the formats vpa, ats, nwa, dot, aut, txt and mata; a .vpa file "
      "starts with 'vpa', 'vpts' or 'iovpts'");
}

}  // namespace vconf::detail
