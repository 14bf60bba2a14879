#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/model/detail/move_numbers.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/view/detail/completed.hpp"

namespace vconf::detail {

/// Every run of a graph on one word, sharing what they have in common. An item says that some run is in a state at a
/// position, and had gone to a given entry by its last pending call. Linear in the word, at most quartic in the states.
class RunForest {
 public:
  /// How an item was reached: by `move` from the item `from`, and for a return, after `call` from the item `caller`.
  struct Derivation {
    Id from;
    const Edge* move;
    Id caller = none;
    const Edge* call = nullptr;
  };

  RunForest(const Graph& graph, Guard& guard) : graph_(&graph), guard_(&guard) {
    for (const Id state : graph.initial()) item_for(none, state);
    close();
  }

  [[nodiscard]] std::size_t depth() const { return frames_.size(); }

  void read(Id letter, LetterKind kind) {
    const Id first = std::exchange(first_item_, items_.size());
    ++position_;
    if (kind == LetterKind::call) frames_.push_back(calls_.size());
    for (Id item = first; item < first_item_; ++item) {
      kind == LetterKind::return_ ? take_returns(item, letter) : take_steps(item, letter);
    }
    if (kind == LetterKind::call) {
      std::sort(calls_.begin() + frames_.back(), calls_.end(),
                [](const Call& a, const Call& b) { return a.entry < b.entry; });
    } else if (kind == LetterKind::return_ && !frames_.empty()) {
      calls_.truncate(frames_.back());
      frames_.pop_back();
    }
    close();
  }

  /// Calls `visit(source, move)` for the moves of the runs that read the whole word, some more than once.
  template <std::invocable<Id, const Edge&> Visit>
  void for_each_move(Visit visit) {
    // A call that was matched is reached through its return, which knows the caller. One that is pending leads to the
    // end whichever caller made it.
    for (const Call& call : calls_) derivations_.push_back(call.callee, {call.caller, call.move});
    Array<bool> is_marked(items_.size(), false);
    Array<Id> work;
    const auto mark = [&](Id item) {
      if (!std::exchange(is_marked[item], true)) work.push_back(item);
    };
    for (Id item = first_item_; item < items_.size(); ++item) mark(item);
    while (!work.empty()) {
      const Id item = work.back();
      work.pop_back();
      for (const Derivation& derivation : derivations_[item]) {
        visit(state_of(derivation.from), *derivation.move);
        mark(derivation.from);
        if (derivation.call == nullptr) continue;
        visit(state_of(derivation.caller), *derivation.call);
        mark(derivation.caller);
      }
    }
  }

 private:
  struct Call {
    Id entry, caller, callee;
    const Edge* move;
  };

  Id item_for(Id entry, Id state) {
    guard_->tick();
    return items_.intern(contexts_.intern(position_, entry), state);
  }
  [[nodiscard]] Id entry_of(Id item) const { return contexts_[items_[item].first].second; }
  [[nodiscard]] Id state_of(Id item) const { return items_[item].second; }

  void take_steps(Id item, Id letter) {
    for (const Edge& move : graph_->steps(state_of(item), letter)) {
      if (move.symbol == none) {
        derivations_.push_back(item_for(entry_of(item), move.target), {item, &move});
      } else {
        calls_.push_back({move.target, item, item_for(move.target, move.target), &move});
      }
    }
  }

  void take_returns(Id item, Id letter) {
    if (frames_.empty()) {
      for (const Edge& move : graph_->returns(state_of(item), bottom_symbol, letter)) {
        derivations_.push_back(item_for(none, move.target), {item, &move});
      }
      return;
    }
    const std::span<const Call> frame(calls_.begin() + frames_.back(), calls_.end());
    for (const Call& call : std::ranges::equal_range(frame, entry_of(item), {}, &Call::entry)) {
      for (const Edge& move : graph_->returns(state_of(item), call.move->symbol, letter)) {
        derivations_.push_back(item_for(entry_of(call.caller), move.target), {item, &move, call.caller, call.move});
      }
    }
  }

  void close() {
    for (Id item = first_item_; item < items_.size(); ++item) take_steps(item, silent_letter);
  }

  const Graph* graph_;
  Guard* guard_;
  Id position_ = 0;
  PairTable contexts_;
  PairTable items_;
  /// The items at the present position are this one and all after it.
  Id first_item_ = 0;
  ListPool<Derivation> derivations_;
  /// The ways to make each pending call, in a frame for each, sorted by entry.
  Array<Call> calls_;
  Array<std::size_t> frames_;
};

/// Gathers the states and moves that lie on the runs of some words.
class CoverageMeter {
 public:
  /// The graph must outlive it. Words may hold letters beyond `kinds`, which are skipped.
  CoverageMeter(const Graph& graph, Kinds kinds)
      : graph_(&graph),
        kinds_(std::move(kinds)),
        numbers_(graph),
        is_taken_(numbers_.count(), false),
        is_visited_(graph.state_count(), false) {}

  void add(std::span<const Id> word, Guard& guard) {
    RunForest forest(*graph_, guard);
    bool is_empty = true;
    for (const Id letter : word) {
      if (letter >= kinds_.size()) continue;
      forest.read(letter, kinds_[letter]);
      depth_ = std::max(depth_, forest.depth());
      is_empty = false;
    }
    forest.for_each_move([this](Id source, const Edge& move) {
      const bool is_return = move.letter != silent_letter && kinds_[move.letter] == LetterKind::return_;
      is_taken_[numbers_.of(source, move, is_return)] = is_visited_[source] = is_visited_[move.target] = true;
    });
    if (!is_empty) return;
    for (const Id state : graph_->initial()) is_visited_[state] = true;
  }

  /// Moves are numbered in the order of Graph::for_each_edge.
  [[nodiscard]] bool is_taken(std::size_t move) const { return is_taken_[move]; }
  [[nodiscard]] std::size_t states_visited() const {
    return static_cast<std::size_t>(std::ranges::count(is_visited_, true));
  }
  [[nodiscard]] std::size_t depth() const { return depth_; }

 private:
  const Graph* graph_;
  Kinds kinds_;
  MoveNumbers numbers_;
  Array<bool> is_taken_;
  Array<bool> is_visited_;
  std::size_t depth_ = 0;
};

}  // namespace vconf::detail
