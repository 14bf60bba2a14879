#pragma once

#include <functional>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// A quick way to list the states that a machine may reach. It is *blind* to the stack: any state may pop bottom, or
/// any symbol that is ever pushed. So it gives every reachable state and perhaps more, in time linear in the moves it
/// meets.
class BlindSearch {
 public:
  using MoveListener = std::function<void(Id source, const Edge& edge, bool is_return)>;

  /// The machine and guard must outlive the search.
  BlindSearch(Machine& machine, Guard& guard, MoveListener on_move = {})
      : machine_(&machine), guard_(&guard), on_move_(std::move(on_move)) {
    for (const Id state : machine.initial()) reach(state);
  }

  /// The next state, or `none` when all have been given. Its moves are followed by the call after this one.
  Id next() {
    if (last_ != none) expand(last_);
    // Depth first, which follows the order of a program's text and so the order of its states in memory.
    last_ = waiting_.empty() ? none : waiting_.back();
    if (last_ != none) waiting_.pop_back();
    return last_;
  }

 private:
  static bool is_new(Array<bool>& seen, Id id) { return !std::exchange(seen.grow_to(id), true); }

  void reach(Id state) {
    if (!is_new(reached_, state)) return;
    waiting_.push_back(state);
    ++guard_->progress().items;
  }

  void follow(Id source, Edges edges, bool is_return) {
    guard_->tick(1 + edges.size());
    for (const Edge& edge : edges) {
      if (on_move_) on_move_(source, edge, is_return);
      reach(edge.target);
    }
  }

  void pop(Id state, Id top) { follow(state, machine_->returns(state, top, any_letter), true); }

  void expand(Id state) {
    const Edges steps = machine_->steps(state, any_letter);
    follow(state, steps, false);
    for (const Edge& edge : steps) {
      if (edge.symbol == none || !is_new(pushed_, edge.symbol)) continue;
      const Id key = machine_->key_of(edge.symbol);
      symbols_.push_back(key, edge.symbol);
      for (const Id popper : poppers_[key]) pop(popper, edge.symbol);
    }
    pop(state, bottom_symbol);
    for (const Id key : machine_->pop_keys(state)) {
      poppers_.push_back(key, state);
      for (const Id symbol : symbols_[key]) pop(state, symbol);
    }
  }

  Machine* machine_;
  Guard* guard_;
  MoveListener on_move_;
  Array<bool> reached_;
  Array<bool> pushed_;
  Array<Id> waiting_;
  ListPool<Id> symbols_;
  ListPool<Id> poppers_;
  Id last_ = none;
};

/// Gives dense numbers to ids in order of first sight.
class Renumbering {
 public:
  Id operator()(Id id) {
    Id& number = numbers_.grow_to(id, none);
    if (number == none) number = count_++;
    return number;
  }

 private:
  Array<Id> numbers_;
  Id count_ = 0;
};

/// The part of a machine that is reachable when the stack is ignored: each state with its moves for every pushed
/// symbol, so a machine that never blocks stays so. Linear in the result.
inline Graph store_blindly(Machine& machine, Guard& guard) {
  Graph graph;
  Renumbering states;
  Renumbering symbols;
  for (const Id state : machine.initial()) graph.add_initial(states(state));
  BlindSearch search(machine, guard, [&](Id source, const Edge& edge, bool is_return) {
    const Id symbol = edge.symbol < bottom_symbol ? symbols(edge.symbol) : edge.symbol;
    graph.add_edge(states(source), {edge.letter, symbol, states(edge.target)}, is_return);
  });
  for (Id state = search.next(); state != none; state = search.next()) {
    if (machine.is_final(state)) graph.add_final(states(state));
  }
  return graph;
}

}  // namespace vconf::detail
