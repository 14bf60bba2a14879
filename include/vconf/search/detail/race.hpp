#pragma once

// How the exact search and the shortcuts share the time of a check. The search runs in turns that double in length, and
// after each the shortcuts get a quarter as much. So they can make a check far faster, but never much slower. Time is
// counted in the guard's ticks of some 20 ns, so the same input always takes the same course.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "vconf/detail/function_ref.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// The search for a shortest word of one machine, which can be run a little at a time.
class Contender {
 public:
  Contender(MachinePtr machine, Guard& guard)
      : machine_(std::move(machine)),
        guard_(&guard),
        search_(*machine_, machine_->initial(), Visit::best_states, guard) {}

  [[nodiscard]] const SummarySearch& search() const { return search_; }
  /// Once it has ended: the item that a shortest word reaches, or `none` if there is no word.
  [[nodiscard]] Id found() const { return found_; }

  /// True if the search has ended within `budget`.
  bool run(std::size_t budget) {
    for (const std::size_t start = guard_->work(); guard_->work() - start <= budget;) {
      const Id item = search_.next();
      if (item != none && !machine_->is_final(search_.item(item).state)) continue;
      found_ = item;
      return true;
    }
    return false;
  }

  /// True if, within `budget`, no final state is found even when the stack is ignored. That ends the search. A
  /// determinized state means nothing without its own stack, so there this would only raise false alarms.
  bool run_blindly(std::size_t budget) {
    if (!std::exchange(has_looked_, true) && !machine_->is_ordered()) blind_.reset(new BlindSearch(*machine_, *guard_));
    for (const std::size_t start = guard_->work(); blind_ && guard_->work() - start <= budget;) {
      const Id state = blind_->next();
      if (state == none) return true;
      if (machine_->is_final(state)) blind_.reset();
    }
    return false;
  }

 private:
  MachinePtr machine_;
  Guard* guard_;
  SummarySearch search_;
  Id found_ = none;
  bool has_looked_ = false;
  std::unique_ptr<BlindSearch> blind_;
};

/// Shortcuts that may take the ticks that they are given, and say whether a smaller machine with the same words can now
/// be opened.
using Shrink = FunctionRef<bool, std::size_t, Guard&>;

/// Gives a search of the words of `open` that has ended. `size` is the states and moves of the models behind it, which
/// must be safe to explore blindly. `shrink` is used if the machine determinizes something.
///
/// A smaller machine need not be quicker to search. So its search is paid from the shortcuts' share, and takes the
/// place of the one in the lead only when it has come further.
inline std::unique_ptr<Contender> race(FunctionRef<MachinePtr> open, Shrink shrink, std::size_t size, Guard& guard) {
  constexpr std::size_t first_turn = 30'000;
  std::unique_ptr<Contender> leader(new Contender(open(), guard));
  std::unique_ptr<Contender> challenger;
  // A large model that is built on demand should not be built for a fault that lies near its start.
  if (size > 32 * first_turn && leader->run(size / 32)) return leader;
  // The shortcuts start with a few milliseconds, and the blind search with about half the time that reading took.
  std::size_t share = 100'000 + (5 * std::min<std::size_t>(size, 60'000));
  if (leader->run_blindly(share + (2 * size))) return leader;
  for (std::size_t turn = first_turn; !leader->run(turn); turn *= 2) {
    share += turn / 4;
    const std::size_t end = guard.work() + share;
    const auto left = [&] { return end - std::min(end, guard.work()); };
    if (leader->run_blindly(share)) break;
    if (shrink && leader->search().machine().is_ordered() && shrink(challenger ? share / 2 : share, guard)) {
      challenger.reset(new Contender(open(), guard));
    }
    if (challenger && (challenger->run_blindly(left() / 2) || challenger->run(left()))) return challenger;
    if (challenger && challenger->search().depth() > leader->search().depth()) leader = std::move(challenger);
    share = left();
  }
  return leader;
}

}  // namespace vconf::detail
