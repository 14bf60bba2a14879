#pragma once

// Helpers for the writers of all formats: spelling each name once, listing names, and refusing a model.

#include <fmt/format.h>

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/id.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/model/error.hpp"

namespace vconf::detail {

[[noreturn]] inline void refuse_to_write(FileFormat format, std::string_view reason) {
  throw ModelError(fmt::format("cannot write the model as .{}: {}", name_of(format), reason));
}

/// Appends each of the parts in turn.
template <class... Parts>
  requires(std::convertible_to<const Parts&, std::string_view> && ...)
void append_all(std::string& out, const Parts&... parts) {
  (out.append(std::string_view(parts)), ...);
}

/// Each label as a format writes it, so that a name is looked over once however often it is used.
inline std::vector<std::string> spelled(const std::vector<std::string>& labels,
                                        std::string (*spell)(std::string_view)) {
  std::vector<std::string> names;
  names.reserve(labels.size());
  for (const std::string& label : labels) names.push_back(spell(label));
  return names;
}

/// The names that `chosen` picks, each after a space, and with `separator` between them.
template <std::predicate<Id> Chosen>
std::string listed(const std::vector<std::string>& names, Chosen chosen, std::string_view separator = "") {
  std::string list;
  for (Id id = 0; id < names.size(); ++id) {
    if (chosen(id)) append_all(list, list.empty() ? "" : separator, " ", names[id]);
  }
  return list;
}

}  // namespace vconf::detail
