#pragma once

#include <cstdint>
#include <optional>

namespace program {

/// The bytes of this process that are in memory, or 0 where the system does not say.
std::uint64_t resident_bytes();

/// The bytes that this process could take before the machine swaps or its container is killed, where the system says.
std::optional<std::uint64_t> available_bytes();

}  // namespace program
