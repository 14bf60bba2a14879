#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "vconf/io/detail/text/utf8.hpp"

namespace vconf {

/// A model file format, named by its extension: vconf's own, Ultimate's, OpenNWA's, Graphviz's, Aldebaran, that of the
/// paper's author's tool, and Mata's.
enum class FileFormat : std::uint8_t { vpa, ats, nwa, dot, aut, txt, mata };

namespace detail {

inline constexpr std::array<std::string_view, 7> format_names{"vpa", "ats", "nwa", "dot", "aut", "txt", "mata"};

inline std::string_view name_of(FileFormat format) { return format_names.at(static_cast<std::size_t>(format)); }

/// Whether a file in this format may hold several automata.
inline bool may_hold_several(FileFormat format) {
  return format != FileFormat::vpa && format != FileFormat::aut && format != FileFormat::txt;
}

inline std::optional<FileFormat> format_named(std::string_view name) {
  for (std::size_t index = 0; index < format_names.size(); ++index) {
    if (is_keyword(name, format_names.at(index))) return static_cast<FileFormat>(index);
  }
  return std::nullopt;
}

}  // namespace detail

/// The format that a path's extension names, in any letter case.
inline std::optional<FileFormat> format_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? std::nullopt : detail::format_named(path.substr(dot + 1));
}

}  // namespace vconf
