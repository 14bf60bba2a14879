#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/edge_table.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/length.hpp"
#include "vconf/view/detail/order.hpp"

namespace vconf::detail {

/// Lets the summary search skip what cannot matter. One state *covers* another if it accepts all that the other does
/// and was reached no later, so the other can neither add a word nor shorten one. An antichain is a list in which none
/// covers another. Each procedure has such lists for the states that it reaches, its calls and its returns.
class Antichains {
 public:
  Antichains(Order& order, Guard& guard) : order_(&order), guard_(&guard) {}

  /// False if the item is covered. Otherwise it joins its antichain, and `evict(item)` hears of each that it covers.
  template <std::invocable<Id> Evict>
  bool admit_item(Id item, Id context, Id state, Length length, Evict evict) {
    return admit_state(item_chains, context, {0, length, state, item}, evict);
  }

  /// False if an earlier return through this gate leads to a state that covers this one.
  bool admit_effect(Id gate, Id state) {
    return admit_state(effect_chains, gate, {0, 0, state, none}, [](Id) {});
  }

  /// False if an earlier call from this context covers this one. Only a few of an item's states make calls, so this
  /// often holds although neither item covers the other.
  bool admit_call(Id context, const Edge& call) {
    const Fingerprint entry = order_->fingerprint(Sort::state, call.target);
    const Fingerprint pushed = order_->fingerprint(Sort::symbol, call.symbol);
    const auto is_within = [this](const Member& part, const Member& whole) {
      guard_->tick();
      return order_->is_within(Sort::symbol, part.other, whole.other) &&
             order_->is_within(Sort::state, part.state, whole.state);
    };
    return admit(chain_of(entry.family, pushed.family, context), {pushed.signature, 0, call.target, call.symbol},
                 is_within, [](Id) {});
  }

 private:
  struct Member {
    std::uint64_t signature;
    Length length;
    Id state;
    /// An item's id, or the symbol that a call pushes.
    Id other;
  };

  /// These stand where the chains of calls have the family of a symbol.
  static constexpr Id item_chains = none;
  static constexpr Id effect_chains = none - 1;

  Id chain_of(Id state_family, Id symbol_family, Id owner) {
    return chain_ids_.intern(families_.intern(state_family, symbol_family), owner);
  }

  template <std::invocable<Id> Evict>
  bool admit_state(Id chains, Id owner, Member newcomer, Evict evict) {
    const Fingerprint print = order_->fingerprint(Sort::state, newcomer.state);
    newcomer.signature = print.signature;
    const auto is_within = [this](const Member& part, const Member& whole) {
      guard_->tick();
      return whole.length <= part.length && order_->is_within(Sort::state, part.state, whole.state);
    };
    return admit(chain_of(print.family, chains, owner), newcomer, is_within, evict);
  }

  template <std::predicate<Member, Member> IsWithin, std::invocable<Id> Evict>
  bool admit(Id chain, const Member& newcomer, IsWithin is_within, Evict evict) {
    const Slice<Member> members = chains_[chain];
    guard_->tick(2 + members.size() / members_per_tick);
    for (Member& member : members) {
      if ((newcomer.signature & ~member.signature) == 0 && is_within(newcomer, member)) {
        // A member that covers one newcomer tends to cover the next, so it moves towards the front.
        std::swap(member, members[static_cast<std::size_t>(&member - members.begin()) / 2]);
        return false;
      }
    }
    std::size_t kept = 0;
    for (const Member& member : members) {
      if ((member.signature & ~newcomer.signature) == 0 && is_within(member, newcomer)) {
        evict(member.other);
      } else {
        members[kept++] = member;
      }
    }
    chains_.truncate(chain, kept);
    chains_.push_back(chain, newcomer);
    return true;
  }

  static constexpr std::size_t members_per_tick = 32;

  Order* order_;
  Guard* guard_;
  PairTable families_;
  PairTable chain_ids_;
  ListPool<Member> chains_;
};

}  // namespace vconf::detail
