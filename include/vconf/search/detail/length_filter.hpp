#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/length.hpp"

namespace vconf::detail {

/// Makes the summary search faster on dense models, where nearly every call joined with a return leads to a state that
/// is already known by a run as short. It keeps each procedure's best lengths in a small array, so one look turns such
/// a join down. An array grows only with the states that its procedure reaches, so sparse models spend nothing on it.
class LengthFilter {
 public:
  [[nodiscard]] bool has_no_longer(Id context, Id state, Length length) const {
    const Slice<const std::uint16_t> row = rows_[context];
    return state < row.size() && row[state] <= std::min(length, Length{unknown - 1});
  }

  void note_new_item(Id context, Id state) {
    if (state >= entries_per_item * ++item_counts_.grow_to(context)) return;
    while (rows_[context].size() <= state) rows_.push_back(context, unknown);
  }

  void note_length(Id context, Id state, Length length) {
    const Slice<std::uint16_t> row = rows_[context];
    if (state < row.size() && length < unknown) row[state] = static_cast<std::uint16_t>(length);
  }

 private:
  static constexpr std::uint16_t unknown = 0xFFFF;
  static constexpr std::size_t entries_per_item = 16;

  ListPool<std::uint16_t> rows_;
  Array<Id> item_counts_;
};

}  // namespace vconf::detail
