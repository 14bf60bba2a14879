#pragma once

// Two ways to ask whether a machine has a word: a quick one that ignores the stack, and the exact summary search.

#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// True if no final state is reached even when the stack is ignored. False says nothing.
inline bool is_blindly_empty(Machine& machine, Guard& guard) {
  BlindSearch search(machine, guard);
  Id state = search.next();
  while (state != none && !machine.is_final(state)) state = search.next();
  return state == none;
}

/// Runs the search up to its next final item, and gives that or `none`.
inline Id first_final_item(SummarySearch& search) {
  Id item = search.next();
  while (item != none && !search.machine().is_final(search.item(item).state)) item = search.next();
  return item;
}

inline bool is_empty(Machine& machine, Guard& guard) {
  if (is_blindly_empty(machine, guard)) return true;
  SummarySearch search(machine, machine.initial(), Visit::best_states, guard);
  return first_final_item(search) == none;
}

}  // namespace vconf::detail
