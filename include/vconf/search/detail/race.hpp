#pragma once

// How the exact search and the shortcuts share the time of a check. The search runs in turns that grow, and after each
// the shortcuts get a quarter as much. So they can make a check far faster, but never much slower. Time is counted in
// the guard's ticks of some 20 ns, so the same input always takes the same course.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/owned.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// While it lasts, the guard's work is taken from a budget.
class Spending {
 public:
  Spending(std::size_t& budget, const Guard& guard) : budget_(&budget), guard_(&guard), start_(guard.work()) {}
  Spending(const Spending&) = delete;
  Spending& operator=(const Spending&) = delete;
  ~Spending() { *budget_ -= std::min(*budget_, guard_->work() - start_); }

  [[nodiscard]] bool has_more() const { return guard_->work() - start_ < *budget_; }

 private:
  std::size_t* budget_;
  const Guard* guard_;
  std::size_t start_;
};

/// The search for a shortest word of one machine, which can be run a little at a time.
class Contender {
 public:
  [[gnu::noinline]] Contender(MachinePtr machine, Guard& guard)
      : machine_(std::move(machine)),
        guard_(&guard),
        search_(*machine_, machine_->initial(), Visit::best_states, guard) {}

  [[nodiscard]] const SummarySearch& search() const { return search_; }
  /// Once it has ended: the item that a shortest word reaches, or `none` if there is no word.
  [[nodiscard]] Id found() const { return found_; }

  /// True if the search has ended within `budget`. What it spends is taken from that.
  [[gnu::noinline]] bool run(std::size_t& budget) {
    // A new item costs several cache misses, which the search itself does not count.
    constexpr std::size_t ticks_per_item = 16;
    for (Spending spending(budget, *guard_); spending.has_more();) {
      const std::uint64_t items = guard_->progress().items;
      found_ = search_.next();
      if (found_ == none || machine_->is_final(search_.item(found_).state)) return true;
      guard_->tick(ticks_per_item * (guard_->progress().items - items));
    }
    found_ = none;
    return false;
  }

  /// Likewise, true if no final state is found even when the stack is ignored. That ends the search. A determinized
  /// state means nothing without its own stack, so there this would only raise false alarms.
  [[gnu::noinline]] bool run_blindly(std::size_t& budget) {
    constexpr std::size_t ticks_per_state = 4;
    if (!std::exchange(has_looked_, true) && !machine_->is_ordered()) blind_.reset(new BlindSearch(*machine_, *guard_));
    for (Spending spending(budget, *guard_); blind_ && spending.has_more();) {
      const Id state = blind_->next();
      if (state == none) return true;
      if (machine_->is_final(state)) blind_.reset();
      guard_->tick(ticks_per_state);
    }
    return false;
  }

 private:
  MachinePtr machine_;
  Guard* guard_;
  SummarySearch search_;
  Id found_ = none;
  bool has_looked_ = false;
  Owned<BlindSearch> blind_;
};

/// Shortcuts that take what they need from a budget, and say whether a smaller machine with the same words can now be
/// opened.
using Shrink = FunctionRef<bool, std::size_t&, Guard&>;

/// Runs `leader`, a search of the words of `open`, to its end, or puts another that has ended in its place. `size` is
/// the states and moves of the models behind it, which must be safe to explore blindly. `shrink` is used if the machine
/// determinizes something.
///
/// A smaller machine need not be quicker to search. So its search is paid from the shortcuts' share, and takes the
/// place of the one in the lead only when it has come further.
inline void race(Owned<Contender>& leader, FunctionRef<MachinePtr> open, Shrink shrink, std::size_t size,
                 Guard& guard) {
  constexpr std::size_t first_turn = 30'000;
  Owned<Contender> challenger;
  std::size_t budget = first_turn;
  if (leader->run_blindly(budget)) return;
  // A large model that is built on demand should not be built for a fault that lies near its start.
  budget = size / 32;
  if (budget > first_turn && leader->run(budget)) return;
  // The shortcuts start with a few milliseconds, and about half the time that reading the models takes.
  std::size_t share = 300'000 + (3 * size);
  for (std::size_t turn = first_turn;; turn += turn / 4) {
    budget = turn;
    if (leader->run(budget)) return;
    share += turn / 4;
    if (leader->run_blindly(share)) return;
    const std::size_t kept_for_challenger = challenger ? share / 2 : 0;
    share -= kept_for_challenger;
    if (shrink && leader->search().machine().is_ordered() && shrink(share, guard)) {
      challenger.reset(new Contender(open(), guard));
    }
    share += kept_for_challenger;
    if (!challenger) continue;
    // A machine that was proved empty must not wait for another turn.
    share = std::max<std::size_t>(share, 1);
    const bool has_ended = challenger->run_blindly(share) || challenger->run(share);
    if (has_ended || challenger->search().depth() > leader->search().depth()) leader.take(challenger);
    if (has_ended) return;
  }
}

}  // namespace vconf::detail
