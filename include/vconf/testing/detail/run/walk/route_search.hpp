#pragma once

// Finds a short way from where a test stands to a move that it wants. Like the summary search, it goes through each
// called procedure once, however many stacks lead there. Unlike it, it starts on a stack, and needs no list of letters.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/dice.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/testing/detail/run/positions.hpp"

namespace vconf::detail::runner {

/// One move of a route. Its letter may be the silent one.
struct Leg {
  Id letter, number;
};

using Route = Array<Leg>;

struct Goal {
  /// Whether this move, made at this depth, ends the route.
  FunctionRef<bool, const Move&, Id> is_met;
  /// Whether the goal is to go deep. Then a procedure is gone through anew at each depth, deeper places are looked at
  /// sooner, and a call that only `else` allows is no way down.
  bool is_depth = false;
};

/// What a search found, or why it found nothing.
struct Plan {
  std::optional<Route> route;
  bool has_given_up = false;
  /// Whether there were inputs that only an eager run may send.
  bool has_held_back_inputs = false;
  /// The deepest stack that it came to.
  Id deepest = 0;
};

class RouteSearch {
 public:
  struct Manners {
    /// Whether an input may be sent where an output is required. Even so it is a last resort.
    bool may_interrupt;
    /// Whether to keep clear of the move with this number.
    FunctionRef<bool, Id> is_avoided;
  };

  /// The dice decide between routes that are equally short.
  RouteSearch(Positions& positions, Manners manners, Goal goal, Dice& dice)
      : positions_(&positions), manners_(manners), goal_(goal), dice_(&dice) {}

  /// Call it once.
  Plan from(Id position) {
    positions_->for_each(position, [this](Id state, Id stack) { offer(scope_on(stack), state, 0, {}); });
    const std::size_t budget = least_budget + (budget_per_move * positions_->spec().traits().move_count);
    while (!queue_.empty() && work_ < budget) {
      std::pop_heap(queue_.begin(), queue_.end(), std::greater<>());
      const Id item = queue_.back().item;
      queue_.pop_back();
      if (std::exchange(items_[item].is_done, true)) continue;
      if (const std::optional<Leg> last = expand(item)) return {route_to(item, *last)};
    }
    return {std::nullopt, !queue_.empty() || has_dropped_, has_held_back_, deepest_};
  }

 private:
  static constexpr std::size_t least_budget = 200'000;
  static constexpr std::size_t budget_per_move = 64;
  /// A shortest route can be exponentially long.
  static constexpr Id longest = 1'000'000;
  static constexpr Id cost_of_interrupting = 8;
  static constexpr std::int64_t worth_of_a_level = 4;
  static constexpr std::int64_t delay_of_a_repeat = 16;

  /// A call that enters a scope, or a return that leaves it.
  struct Passage {
    Id item, target, cost;
    Leg leg;
  };
  /// The part of a route that has one symbol on top: one of the stack that it starts on, or one that it pushed.
  struct Scope {
    Id top, depth;
    /// `none` if the route pushed the symbol.
    Id stack;
    /// The cost of the route up to it.
    Id cost;
  };
  /// The last move to an item. A return that matches a call of the route has that call too.
  struct Origin {
    Id item = none;
    Leg leg{};
    Id caller = none;
    Leg call{};
  };
  struct Item {
    Id scope, state, cost;
    Origin origin;
    bool is_done;
  };
  struct Queued {
    std::int64_t rank;
    Id luck, item;
    friend auto operator<=>(const Queued&, const Queued&) = default;
  };

  Id scope_for(std::array<Id, 3> key, Scope scope) {
    const Id id = scope_keys_.intern(key);
    if (id == scopes_.size()) scopes_.push_back(scope);
    deepest_ = std::max(deepest_, scope.depth);
    return id;
  }

  Id scope_on(Id stack) {
    return scope_for({stack, none, none}, {positions_->top_of(stack), positions_->depth_of(stack), stack, 0});
  }

  void offer(Id scope, Id state, Id cost, const Origin& origin) {
    ++work_;
    positions_->guard().tick();
    has_dropped_ = has_dropped_ || cost > longest;
    if (cost > longest) return;
    Id& id = item_ids_.at(scope, state);
    if (id == none) {
      id = next_id(items_.size());
      items_.push_back({scope, state, none, {}, false});
    }
    if (items_[id].is_done || items_[id].cost <= cost) return;
    items_[id].cost = cost;
    items_[id].origin = origin;
    queue_.push_back({cost + delay_of(id), static_cast<Id>(dice_->below(none)), id});
    std::push_heap(queue_.begin(), queue_.end(), std::greater<>());
  }

  /// How much later than its cost says an item is looked at. A state under a top has the same moves in every scope, so
  /// it matters again only as a way to somewhere else.
  std::int64_t delay_of(Id id) {
    const Scope& scope = scopes_[items_[id].scope];
    if (goal_.is_depth) return -worth_of_a_level * scope.depth;
    Id& first = first_items_.at(items_[id].state, scope.top);
    if (first == none) first = id;
    return first == id ? 0 : delay_of_a_repeat;
  }

  /// Gives a move that meets the goal, if the item has one.
  std::optional<Leg> expand(Id id) {
    const Item item = items_[id];
    const Scope scope = scopes_[item.scope];
    Specification& spec = positions_->spec();
    moves_.clear();
    spec.add_moves(item.state, scope.top, moves_);
    const auto is_input = [&](const Move& move) { return spec.is_input(move.letter); };
    const auto is_silent = [](const Move& move) { return move.letter == silent_letter; };
    const bool is_busy =
        !std::all_of(moves_.begin(), moves_.end(), is_input) && std::none_of(moves_.begin(), moves_.end(), is_silent);
    std::optional<Leg> last;
    std::size_t ways = 0;
    for (const Move& move : moves_) {
      const bool interrupts = is_busy && is_input(move);
      has_held_back_ = has_held_back_ || (interrupts && !manners_.may_interrupt);
      if ((interrupts && !manners_.may_interrupt) || is_shunned(move)) continue;
      const Leg leg{move.letter, move.number};
      if (goal_.is_met(move, scope.depth) && dice_->below(++ways) == 0) last = leg;
      if (ways == 0) take({id, move.target, item.cost + (interrupts ? cost_of_interrupting : 1), leg}, move);
    }
    return last;
  }

  [[nodiscard]] bool is_shunned(const Move& move) const {
    if (goal_.is_depth && move.is_else && move.effect == Effect::push) return true;
    return move.number != none && manners_.is_avoided(move.number);
  }

  void take(const Passage& passage, const Move& move) {
    const Id from = items_[passage.item].scope;
    const Origin origin{passage.item, passage.leg};
    if (move.effect == Effect::push) {
      const Id depth = scopes_[from].depth + 1;
      const Id callee =
          scope_for({move.target, move.symbol, goal_.is_depth ? depth : 0}, {move.symbol, depth, none, passage.cost});
      calls_.push_back(callee, passage);
      offer(callee, move.target, scopes_[callee].cost, {});
      for (const Passage& exit : exits_[callee]) join(callee, passage, exit);
    } else if (move.effect != Effect::pop) {
      offer(move.effect == Effect::clear ? scope_on(Positions::empty_stack) : from, move.target, passage.cost, origin);
    } else if (scopes_[from].stack != none) {
      positions_->for_each_under(scopes_[from].stack,
                                 [&](Id stack) { offer(scope_on(stack), move.target, passage.cost, origin); });
    } else {
      exits_.push_back(from, passage);
      for (const Passage& call : calls_[from]) join(from, call, passage);
    }
  }

  void join(Id callee, const Passage& call, const Passage& exit) {
    offer(items_[call.item].scope, exit.target, call.cost + (exit.cost - scopes_[callee].cost),
          {exit.item, exit.leg, call.item, call.leg});
  }

  [[nodiscard]] Route route_to(Id item, Leg last) const {
    Route route(1, last);
    // Going backwards, these are the returns whose calls are still to come.
    Array<Origin> returns;
    for (;;) {
      const Origin origin = items_[item].origin;
      if (origin.item != none) {
        route.push_back(origin.leg);
        if (origin.caller != none) returns.push_back(origin);
        item = origin.item;
      } else if (!returns.empty()) {
        route.push_back(returns.back().call);
        item = returns.back().caller;
        returns.pop_back();
      } else if (scopes_[items_[item].scope].stack == none) {
        const Passage& first_call = calls_[items_[item].scope][0];
        route.push_back(first_call.leg);
        item = first_call.item;
      } else {
        std::reverse(route.begin(), route.end());
        return route;
      }
    }
  }

  Positions* positions_;
  Manners manners_;
  Goal goal_;
  Dice* dice_;
  SequenceTable<Id> scope_keys_;
  Array<Scope> scopes_;
  /// By scope.
  ListPool<Passage> calls_, exits_;
  /// By scope and state, and by state and top.
  PairMap item_ids_, first_items_;
  Array<Item> items_;
  Array<Queued> queue_;
  Array<Move> moves_;
  std::size_t work_ = 0;
  Id deepest_ = 0;
  bool has_dropped_ = false;
  bool has_held_back_ = false;
};

}  // namespace vconf::detail::runner
