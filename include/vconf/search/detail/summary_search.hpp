#pragma once

// Finds a shortest word of a machine without ever building a stack. It reads the machine as a program: the target of a
// call is a procedure's entry, and what a procedure can do between its entry and a return is worked out once and used
// for every caller. A run is *balanced* if it pops just what it has pushed.

#include <cstdint>
#include <functional>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bucket_queue.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/antichains.hpp"
#include "vconf/search/detail/exit_index.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/length.hpp"
#include "vconf/search/detail/length_filter.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// What the search tabulates: a state that a balanced run reaches from a procedure's entry, and the shortest such run.
struct Item {
  /// Letters from the entry.
  Length length;
  Id context, state;
  /// The run is that of `before` (`none` at an entry), then `letter`. If that is a call, the run of `inside` and the
  /// return `closing` follow; otherwise both are `none`.
  Id before, letter, inside, closing;
};

/// A call that was made: the item that it left, and its letter.
struct Call {
  Id caller, letter;
};

/// A procedure: all the runs whose last pending call led to one state, its entry. The root is for the empty stack.
struct Context {
  /// Letters in the shortest whole word that reaches the entry.
  Length base;
  Id entry;
  /// The last call of that word.
  Call first_call;
};

inline constexpr Id root_context = 0;

/// Whether a search must visit every reachable state, or may skip those that cannot give a shorter accepted word.
enum class Visit : std::uint8_t { every_state, best_states };

/// Dijkstra's algorithm over items, in order of the shortest whole word that reaches them.
///
/// Calls meet returns at a *site*, which is a context together with the symbol that was pushed to enter it. A site
/// lists its callers, one for each calling context, and its *summaries*, one for each state that a return from it leads
/// to. Each caller joined with each summary gives an item of the caller's context. So the search is cubic in the states
/// at worst, and linear when procedures have few entries and exits.
class SummarySearch {
 public:
  /// Hears of a return that can be taken from an item, with the nearest call that pushes its symbol. The call's
  /// `caller` is `none` for a pop of bottom.
  using ReturnListener = std::function<void(Id item, const Edge& edge, Call call)>;

  /// The machine and guard must outlive the search.
  [[gnu::cold]] SummarySearch(Machine& machine, std::span<const Id> starts, Visit visit, Guard& guard)
      : machine_(&machine),
        guard_(&guard),
        prunes_(visit == Visit::best_states && machine.is_ordered()),
        antichains_(*order_, guard),
        exits_(machine, prunes_ ? &antichains_ : nullptr) {
    contexts_.push_back({0, none, {none, none}});
    for (const Id state : starts) offer({0, root_context, state, none, none, none, none});
  }

  SummarySearch(const SummarySearch&) = delete;
  SummarySearch& operator=(const SummarySearch&) = delete;

  void on_return(ReturnListener listener) { on_return_ = std::move(listener); }

  /// The next item, or `none` when all have been given. Its moves are followed by the call after this one.
  Id next() {
    if (last_ != none) expand(last_);
    do {
      guard_->tick();
      prefetch(queue_.next_batch(32));
      last_ = queue_.pop();
    } while (last_ != none && status_[last_] != Status::open);
    if (last_ != none) settle(last_);
    guard_->note_depth(queue_.key());
    return last_;
  }

  /// Every word shorter than this has been looked at.
  [[nodiscard]] Length depth() const { return queue_.key(); }
  [[nodiscard]] Machine& machine() const { return *machine_; }
  [[nodiscard]] const Item& item(Id id) const { return items_[id]; }
  [[nodiscard]] const Context& context(Id id) const { return contexts_[id]; }
  /// Letters in the shortest whole word that reaches an item.
  [[nodiscard]] Length distance(Id id) const { return plus(contexts_[items_[id].context].base, items_[id].length); }

 private:
  enum class Status : std::uint8_t { open, settled, covered };
  /// Most joins are turned down by one look in an array.
  static constexpr std::size_t joins_per_tick = 8;

  struct Site {
    Id top;
    Call first_call;
  };
  /// One half of a join. A caller's length runs through its call, and its `place` is its context. A summary's length
  /// runs through its return, and its `place` is the state after it.
  struct Half {
    Length length;
    Id place, item, letter;
  };

  void prefetch(Slice<const Id> ids) {
    if (ids.empty()) return;
    upcoming_.clear();
    for (const Id id : ids) upcoming_.push_back(items_[id].state);
    for (const Id state : upcoming_) item_ids_.prefetch(state);
    machine_->prefetch(upcoming_);
  }

  void offer(const Item& offered) {
    Id& slot = item_ids_.at(offered.state, offered.context);
    if (slot == none) {
      slot = next_id(items_.size());
      items_.push_back(offered);
      status_.push_back(Status::open);
      filter_.note_new_item(offered.context, offered.state);
      ++guard_->progress().items;
    } else if (offered.length < items_[slot].length && status_[slot] != Status::settled) {
      items_[slot] = offered;
    } else {
      return;
    }
    enqueue(slot);
  }

  /// Whether no other item covers this one, if it counts as having been reached at `length`.
  bool is_needed(Id id, Length length) {
    const auto evict = [this](Id other) {
      if (status_[other] == Status::open) status_[other] = Status::covered;
    };
    return !prunes_ || antichains_.admit_item(id, items_[id].context, items_[id].state, length, evict);
  }

  void enqueue(Id id) {
    status_[id] = is_needed(id, items_[id].length) ? Status::open : Status::covered;
    if (status_[id] == Status::covered) return;
    queue_.push(plus(distance(id), prunes_ ? order_->letters_needed(items_[id].state) : 0), id);
  }

  void settle(Id id) {
    status_[id] = Status::settled;
    // Nothing in its context can come earlier any more, so it now also stands in for the earlier items that it
    // includes.
    is_needed(id, 0);
  }

  void expand(Id id) {
    const Item from = items_[id];
    for (const Edge& edge : machine_->steps(from.state, any_letter)) {
      guard_->tick();
      edge.symbol == none ? follow(id, edge) : add_caller(id, edge);
    }
    if (from.context == root_context) {
      for (const Edge& edge : machine_->returns(from.state, bottom_symbol, any_letter)) {
        if (on_return_) on_return_(id, edge, {none, none});
        follow(id, edge);
      }
      return;
    }
    exits_.add_exit(from.context, id, from.state, [this](Id site, Id exit) { add_summaries(site, exit); });
  }

  /// Takes a move that leaves the stack as it is.
  void follow(Id id, const Edge& edge) {
    const Length length = plus(items_[id].length, edge.letter == silent_letter ? 0 : 1);
    offer({length, items_[id].context, edge.target, id, edge.letter, none, none});
  }

  void add_caller(Id id, const Edge& call) {
    if (prunes_ && !antichains_.admit_call(items_[id].context, call)) return;
    const Id site = site_of({id, call.letter}, call);
    const Half caller{plus(items_[id].length, 1), items_[id].context, id, call.letter};
    // Items of one context come in order of length, so the first caller from each is the best. Likewise for summaries.
    if (!known_callers_.insert(site, caller.place)) return;
    callers_.push_back(site, caller);
    guard_->tick(1 + (summaries_[site].size() / joins_per_tick));
    for (const Half& summary : summaries_[site]) join(caller, summary);
  }

  void add_summaries(Id site, Id exit) {
    guard_->tick();
    for (const Edge& edge : machine_->returns(items_[exit].state, sites_[site].top, any_letter)) {
      if (on_return_) on_return_(exit, edge, sites_[site].first_call);
      if (!known_summaries_.insert(site, edge.target)) continue;
      const Half summary{plus(items_[exit].length, 1), edge.target, exit, edge.letter};
      summaries_.push_back(site, summary);
      guard_->tick(1 + (callers_[site].size() / joins_per_tick));
      for (const Half& caller : callers_[site]) join(caller, summary);
    }
  }

  void join(const Half& caller, const Half& summary) {
    if (!filter_.has_no_longer(caller.place, summary.place, plus(caller.length, summary.length))) {
      offer_joined(caller, summary);
    }
  }

  [[gnu::noinline]] void offer_joined(const Half& caller, const Half& summary) {
    const Length length = plus(caller.length, summary.length);
    offer({length, caller.place, summary.place, caller.item, caller.letter, summary.item, summary.letter});
    filter_.note_length(caller.place, summary.place, length);
  }

  Id site_of(Call call, const Edge& edge) {
    const Id callee = context_of(call, edge.target);
    Id& slot = site_ids_.at(edge.symbol, callee);
    if (slot != none) return slot;
    const Id site = slot = next_id(sites_.size());
    sites_.push_back({edge.symbol, call});
    exits_.add_site(callee, site, edge.symbol, [this](Id met, Id exit) { add_summaries(met, exit); });
    return site;
  }

  Id context_of(Call call, Id entry) {
    Id& context = context_ids_.grow_to(entry, none);
    if (context == none) {
      context = next_id(contexts_.size());
      contexts_.push_back({plus(distance(call.caller), 1), entry, call});
      offer({0, context, entry, none, none, none, none});
    }
    return context;
  }

  Machine* machine_;
  Order* order_ = &machine_->order();
  Guard* guard_;
  ReturnListener on_return_;
  bool prunes_;
  Antichains antichains_;
  ExitIndex exits_;
  BucketQueue queue_;
  Id last_ = none;
  Array<Id> upcoming_;

  Array<Item> items_;
  Array<Status> status_;
  PairMap item_ids_;
  LengthFilter filter_;
  Array<Context> contexts_;
  Array<Id> context_ids_;

  Array<Site> sites_;
  PairMap site_ids_;
  ListPool<Half> callers_;
  ListPool<Half> summaries_;
  PairMap known_callers_;
  PairMap known_summaries_;
};

}  // namespace vconf::detail
