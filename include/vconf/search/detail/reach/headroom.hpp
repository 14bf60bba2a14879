#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/length.hpp"
#include "vconf/search/detail/reach/reach.hpp"

namespace vconf::detail {

/// How many more symbols the stack can gain, from the start and from each state that a call leads to. A test that must
/// reach some depth uses it to avoid the calls from which it cannot.
class Headroom {
 public:
  /// The place before any call. Other places are the states that calls lead to, plus one.
  static constexpr Id start = 0;

  /// Leaves out the calls that take more than `most` letters to get to. Linear in the search that `reach` made.
  Headroom(const Reach& reach, Id state_count, Length most) : room_(state_count + 1, 0) {
    Array<Id> place_of(reach.context_count(), start);
    for (Id context = root_context + 1; context < reach.context_count(); ++context) {
      place_of[context] = reach.callers_of(context).front().edge.target + 1;
    }
    ListPool<Id> callers;
    for (Id context = 0; context < reach.context_count(); ++context) {
      for (const Reach::Caller& call : reach.callers_of(context)) {
        if (reach.item(call.item).length > most) continue;
        calls_.push_back(place_of[reach.item(call.item).context], call);
        callers.push_back(place_of[context], place_of[reach.item(call.item).context]);
      }
    }
    measure(callers);
  }

  /// `max_length` if there is no bound.
  [[nodiscard]] Length at(Id place) const { return room_[place]; }
  /// The calls that can follow a balanced run from a place.
  [[nodiscard]] std::span<const Reach::Caller> calls_from(Id place) const { return calls_[place]; }

 private:
  /// The longest chain of calls from each place. A place that is never finished leads to a recursion.
  void measure(const ListPool<Id>& callers) {
    Array<std::size_t> unfinished;
    Array<Id> finished;
    for (Id place = 0; place < room_.size(); ++place) {
      unfinished.push_back(calls_[place].size());
      if (unfinished.back() == 0) finished.push_back(place);
    }
    for (std::size_t next = 0; next < finished.size(); ++next) {
      for (const Id caller : callers[finished[next]]) {
        room_[caller] = std::max(room_[caller], room_[finished[next]] + 1);
        if (--unfinished[caller] == 0) finished.push_back(caller);
      }
    }
    for (Id place = 0; place < room_.size(); ++place) {
      if (unfinished[place] > 0) room_[place] = max_length;
    }
  }

  ListPool<Reach::Caller> calls_;
  Array<Length> room_;
};

}  // namespace vconf::detail
