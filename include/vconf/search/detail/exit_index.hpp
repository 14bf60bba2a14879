#pragma once

#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/antichains.hpp"
#include "vconf/search/detail/channels.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// Tells the summary search which returns to try for which calls. A *site* is a procedure entered with one symbol
/// pushed, and an *exit* is an item of that procedure that may pop it. `meet(site, exit)` hears of each such pair once,
/// in the order in which the exits came. Channels does the pairing.
///
/// With antichains, most exits need no trying, since an earlier one returns to a state that covers theirs. A *gate*
/// makes that test once for all the sites whose symbols have one stand-in (see Order), and lets the other exits
/// through.
class ExitIndex {
 public:
  using Meet = FunctionRef<void, Id, Id>;

  /// `antichains` may be null.
  ExitIndex(Machine& machine, Antichains* antichains) : machine_(&machine), antichains_(antichains) {}

  void add_exit(Id context, Id item, Id state, Meet meet) {
    channels_.add_exit(context, item, state, [&](Id listener, Id exit) {
      antichains_ != nullptr ? offer_to_gate(listener, exit, meet) : meet(listener, item);
    });
  }

  void add_site(Id context, Id site, Id top, Meet meet) {
    const Id channel = channels_.channel_of(machine_->key_of(top), context);
    if (antichains_ == nullptr) {
      channels_.add_listener(channel, site, [&](Id, Id exit) { meet(site, channels_.item_of(exit)); });
      return;
    }
    const Id known_gates = gates_.size();
    const Id gate = gates_.intern(machine_->order().stand_in_for(top), channel);
    if (gate == known_gates) {
      channels_.add_listener(channel, gate, [&](Id, Id exit) { offer_to_gate(gate, exit, meet); });
    }
    sites_behind_.push_back(gate, site);
    for (const Id item : let_through_[gate]) meet(site, item);
  }

 private:
  void offer_to_gate(Id gate, Id exit, Meet meet) {
    bool is_needed = false;
    for (const Edge& edge : machine_->returns(channels_.state_of(exit), gates_[gate].first, any_letter)) {
      is_needed = antichains_->admit_effect(gate, edge.target) || is_needed;
    }
    if (!is_needed) return;
    let_through_.push_back(gate, channels_.item_of(exit));
    for (const Id site : sites_behind_[gate]) meet(site, channels_.item_of(exit));
  }

  Machine* machine_;
  Antichains* antichains_;
  /// Their listeners are gates if there are antichains, and otherwise sites.
  Channels channels_{*machine_};
  /// Pairs of a stand-in and a channel.
  PairTable gates_;
  ListPool<Id> sites_behind_;
  ListPool<Id> let_through_;
};

}  // namespace vconf::detail
