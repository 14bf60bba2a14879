#pragma once

// What ends the names of a written-out model that has `clear`.

#include <string_view>

namespace vconf::detail {

/// Of a state in which the stack counts as empty.
inline constexpr std::string_view empty_mark = " [empty]";
/// Of a symbol under which the stack counts as empty.
inline constexpr std::string_view lowest_mark = " [lowest]";

}  // namespace vconf::detail
