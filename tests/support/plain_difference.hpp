#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "vconf/model/model.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"

namespace support {

/// The length of a shortest word that `first` has and `second` lacks, with no pruning and no shortcut. It serves where
/// words are too long for the word-by-word reference.
inline std::optional<std::uint64_t> plain_difference(const vconf::Model<>& first, const vconf::Model<>& second) {
  using namespace vconf::detail;
  SharedAlphabet<std::string> shared;
  const Operand left = shared.join(first, "");
  const Operand right = shared.join(second, "");
  const MachinePtr machine = intersection_of(left.open(), complement_of(right.open_deterministic(), shared.kinds()));
  const vconf::Limits limits;
  Guard guard(limits);
  SummarySearch search(*machine, machine->initial(), Visit::every_state, guard);
  const Id item = first_final_item(search);
  return item == none ? std::nullopt : std::optional(search.distance(item));
}

}  // namespace support
