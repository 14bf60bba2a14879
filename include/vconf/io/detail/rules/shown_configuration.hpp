#pragma once

// A configuration as a table of steps shows it. The names that a model with data gives are put as its author thinks of
// them: without quotes, and without the part of the stack that `clear` has done away with.

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "vconf/io/formatters.hpp"
#include "vconf/model/run.hpp"
#include "vconf/rules/detail/clear_marks.hpp"

namespace vconf::detail {

inline std::string shown_name(std::string_view name, std::string_view mark) {
  if (name.ends_with(mark)) name.remove_suffix(mark.size());
  const bool has_values = name.find('(') != std::string_view::npos || name.find(" / ") != std::string_view::npos;
  return has_values ? printable(name) : vpa_name(name);
}

/// The state, and at most `height` symbols from the top of the stack.
inline std::string shown_configuration(const Configuration<>& configuration, std::size_t height) {
  const std::size_t size = configuration.stack.size();
  std::size_t lowest = size;
  for (bool is_live = !configuration.state.ends_with(empty_mark); is_live && lowest > 0;) {
    is_live = !configuration.stack[--lowest].ends_with(lowest_mark);
  }
  const std::size_t hidden = size - lowest > height ? size - lowest - height : 0;
  std::string stack = hidden > 0 ? fmt::format("({} more)", hidden) : "";
  for (std::size_t at = lowest + hidden; at < size; ++at) {
    stack += (stack.empty() ? "" : " ") + shown_name(configuration.stack[at], lowest_mark);
  }
  return fmt::format("{} [{}]", shown_name(configuration.state, empty_mark), stack);
}

template <Label State, Label Stack>
std::string shown_configuration(const Configuration<State, Stack>& configuration, std::size_t height) {
  return configuration_text(configuration, height);
}

}  // namespace vconf::detail
