#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/state_sets.hpp"
#include "vconf/search/detail/reach/reach.hpp"

namespace vconf::detail {

/// Answers "with which stacks can this state be reached?", although there may be infinitely many. Such a set of stacks
/// gets a number. One can ask which tops it has, and which set is left when one of them is popped. Behind each number
/// is a set of contexts (see Reach), worked out on demand.
class StackSets {
 public:
  /// `reach` must outlive it.
  explicit StackSets(const Reach& reach) : reach_(&reach) {
    below_context_.push_back(root_context, {bottom_symbol, only(root_context)});
    for (Id context = root_context + 1; context < reach.context_count(); ++context) {
      for (const auto& [item, edge] : reach.callers_of(context)) {
        gathered_.push_back({edge.symbol, only(reach.item(item).context)});
      }
      unite_by_top(below_context_, context);
    }
  }

  /// The stacks that a state is reached with.
  Id at(Id state) {
    if (at_.grow_to(state, none) == none) {
      for (const Id item : reach_->items_at(state)) sets_.add(reach_->item(item).context);
      at_[state] = sets_.finish();
    }
    return at_[state];
  }

  /// Each top that a stack of the set has, bottom included, with the set that popping it leaves. Sorted, and good until
  /// the next call.
  std::span<const IdPair> pops(Id set) {
    if (below_set_[set].empty()) {
      sets_.list(set, contexts_);
      for (const Id context : contexts_) gathered_.append(below_context_[context]);
      unite_by_top(below_set_, set);
    }
    return below_set_[set];
  }

  bool has_top(Id set, Id top) { return std::ranges::binary_search(pops(set), top, {}, &IdPair::first); }

 private:
  Id only(Id context) {
    sets_.add(context);
    return sets_.finish();
  }

  void unite_by_top(ListPool<IdPair>& lists, Id list) {
    gathered_.sort_and_deduplicate();
    for (std::size_t index = 0; index < gathered_.size(); ++index) {
      const auto [top, set] = gathered_[index];
      sets_.add_all(set);
      if (index + 1 == gathered_.size() || gathered_[index + 1].first != top) {
        lists.push_back(list, {top, sets_.finish()});
      }
    }
    gathered_.clear();
  }

  const Reach* reach_;
  StateSets sets_;
  Array<Id> at_;
  ListPool<IdPair> below_context_;
  ListPool<IdPair> below_set_;
  Array<IdPair> gathered_;
  Array<Id> contexts_;
};

}  // namespace vconf::detail
