#pragma once

// Helpers for the tests of models with data.

#include <string>
#include <string_view>

#include "vconf/io/read_lazy_model.hpp"

namespace support {

inline vconf::LazyModel lazy_model(std::string_view text, const vconf::Definitions& definitions = {}) {
  return vconf::detail::lazy_model_of(vconf::detail::parse_model_file(text, "m.vpa", {.definitions = definitions}));
}

/// A vpts with the one state `s`. Its lines start at line 4.
inline std::string system_with(const std::string& lines) { return "version: 2\nvpts\ninitial: s\n" + lines + "\n"; }

}  // namespace support
