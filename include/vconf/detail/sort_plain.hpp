#pragma once

#include <cstddef>
#include <cstdlib>
#include <type_traits>

namespace vconf::detail {

/// Sorts values by `<`. Nearly all that the library sorts is short, and for that Shell's sort is as quick as std::sort,
/// which would add some forty functions for each type to every program that includes a check.
template <class T>
  requires std::is_trivially_copyable_v<T>
[[gnu::noinline]] void sort_plain(T* values, std::size_t count) {
  constexpr std::size_t most_for_shell = 2000;
  if (count > most_for_shell) {
    std::qsort(values, count, sizeof(T), [](const void* first, const void* second) {
      const T& a = *static_cast<const T*>(first);
      const T& b = *static_cast<const T*>(second);
      return static_cast<int>(b < a) - static_cast<int>(a < b);
    });
    return;
  }
  std::size_t gap = 1;
  while (gap < count / 6) gap = (3 * gap) + 1;
  for (; gap > 0; gap /= 3) {
    for (std::size_t next = gap; next < count; ++next) {
      const T value = values[next];
      std::size_t at = next;
      for (; at >= gap && value < values[at - gap]; at -= gap) values[at] = values[at - gap];
      values[at] = value;
    }
  }
}

}  // namespace vconf::detail
