#pragma once

#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// Pairs the places where a procedure can return, its *exits*, with the *listeners* that wait for a return, such as its
/// calls. Both are filed under the procedure's context and a key (see Machine::key_of), and each such file is a
/// *channel*. So a return meets only the calls whose symbol it may pop.
///
/// One state may pop thousands of symbols and lie in thousands of contexts that each see a few. Such a *wide* exit is
/// not filed under its keys, but meets every listener of its context, until there are as many of those as it has keys.
class Channels {
 public:
  /// Hears of a listener and an exit. Exits are numbered in the order in which they come.
  using Meet = FunctionRef<void, Id, Id>;

  explicit Channels(Machine& machine) : machine_(&machine) {}

  Id channel_of(Id key, Id context) { return channels_.intern(key, context); }
  [[nodiscard]] Id item_of(Id exit) const { return exits_[exit].first; }
  [[nodiscard]] Id state_of(Id exit) const { return exits_[exit].second; }

  /// The item meets each known listener whose key it may pop.
  void add_exit(Id context, Id item, Id state, Meet meet) {
    const std::span<const Id> keys = is_wide(state, context) ? std::span<const Id>() : machine_->pop_keys(state);
    if (keys.size() > few_keys) key_counts_.grow_to(state) = next_id(keys.size());
    const bool stays_wide = is_wide(state, context);
    if (keys.empty() && !stays_wide) return;
    const Id exit = next_id(exits_.size());
    exits_.push_back({item, state});
    if (!stays_wide) {
      tune_in(exit, context, keys, meet);
      return;
    }
    wide_exits_.push_back(context, exit);
    for (const Id listener : by_context_[context]) meet(listener, exit);
  }

  /// The listener meets each known exit that may pop the channel's key, in the order in which they came.
  void add_listener(Id channel, Id listener, Meet meet) {
    const Id context = channels_[channel].second;
    by_channel_.push_back(channel, listener);
    by_context_.push_back(context, listener);
    gather_exits(channel, context);
    for (const Id exit : met_) meet(listener, exit);
  }

 private:
  static constexpr std::size_t few_keys = 16;

  [[nodiscard]] bool is_wide(Id state, Id context) const {
    return state < key_counts_.size() && key_counts_[state] > by_context_[context].size();
  }

  void tune_in(Id exit, Id context, std::span<const Id> keys, Meet meet) {
    for (const Id key : keys) {
      const Id channel = channel_of(key, context);
      tuned_exits_.push_back(channel, exit);
      for (const Id listener : by_channel_[channel]) meet(listener, exit);
    }
  }

  /// Moves the exits that are no longer wide to their channels, and lists the rest with the channel's own in `met_`.
  void gather_exits(Id channel, Id context) {
    met_.clear();
    for (const Id exit : wide_exits_[context]) {
      if (is_wide(state_of(exit), context)) {
        wide_exits_[context][met_.size()] = exit;
        met_.push_back(exit);
      } else {
        tune_in(exit, context, machine_->pop_keys(state_of(exit)), [](Id, Id) {});
      }
    }
    wide_exits_.truncate(context, met_.size());
    for (const Id exit : tuned_exits_[channel]) met_.push_back(exit);
    if (!key_counts_.empty()) met_.sort_and_deduplicate();
  }

  Machine* machine_;
  /// Pairs of an item and its state.
  Array<IdPair> exits_;
  PairTable channels_;
  ListPool<Id> by_channel_;
  ListPool<Id> by_context_;
  ListPool<Id> tuned_exits_;
  ListPool<Id> wide_exits_;
  /// Zero for a state with few keys.
  Array<Id> key_counts_;
  Array<Id> met_;
};

}  // namespace vconf::detail
