#pragma once

// Finds the written moves that a word went through. In a nondeterministic specification those are the moves on any of
// its runs, which only the end of the word decides.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/run/specification.hpp"

namespace vconf::detail::runner {

/// One move of a run, and the configuration that it leads to.
struct RunStep {
  Id number;
  Effect effect;
  Id state, top;
};

/// Every run of a specification on one word, sharing what they have in common. A *frame* stands for the calls that
/// pushed one symbol and entered one state at one point of the word. An item says that some run is in a state, and in
/// a frame, at a point. Linear in the word.
class RunForest {
 public:
  RunForest(Specification& spec, Guard& guard) : spec_(&spec), guard_(&guard) {
    frames_.push_back({bottom_symbol, 0, 0, 0});
    for (const Id state : spec.initial()) item_for(no_frame, state);
    close();
  }

  void read(Id letter) {
    const Id first = std::exchange(first_item_, static_cast<Id>(items_.size()));
    const std::size_t first_call = calls_.size();
    for (Id item = first; item < first_item_; ++item) take(item, letter);
    open_frames(first_call);
    close();
  }

  /// Calls `visit(number, depth before, depth after)` for the moves of the runs that read the whole word, some more
  /// than once.
  template <std::invocable<Id, Id, Id> Visit>
  void for_each_move(Visit visit) {
    Array<bool> is_marked(items_.size(), false);
    Array<bool> stays_open(frames_.size(), false);
    Array<Id> items;
    Array<Id> frames;
    const auto mark = [&](Id item) {
      if (!std::exchange(is_marked[item], true)) items.push_back(item);
    };
    // A call that is matched is reached through its return, which knows the caller. One that never is leads to the end
    // whichever caller made it.
    const auto leave_open = [&](Id item) {
      if (!std::exchange(stays_open[items_[item].frame], true)) frames.push_back(items_[item].frame);
    };
    const auto visit_call = [&](const Call& call) {
      visit(call.number, depth_of(call.caller), depth_of(call.caller) + 1);
      mark(call.caller);
    };
    for (Id item = first_item_; item < items_.size(); ++item) {
      mark(item);
      leave_open(item);
    }
    while (!items.empty() || !frames.empty()) {
      if (!frames.empty()) {
        for (const Call& call : calls_of(take_last(frames))) {
          visit_call(call);
          leave_open(call.caller);
        }
        continue;
      }
      const Id item = take_last(items);
      for (Id at = items_[item].last_derivation; at != none; at = derivations_[at].previous) {
        const Derivation& derivation = derivations_[at];
        visit(derivation.number, depth_of(derivation.from), depth_of(item));
        mark(derivation.from);
        if (derivation.call != none) visit_call(calls_[derivation.call]);
        if (derivation.call == none && items_[derivation.from].frame != items_[item].frame) leave_open(derivation.from);
      }
    }
  }

  /// One of the runs that read the whole word, which must have one. Its first step is no move, but the start.
  [[nodiscard]] Array<RunStep> one_run() const {
    Array<RunStep> steps;
    // Going backwards, these are the calls of the returns that have been passed.
    Array<Id> matched;
    for (Id at = first_item_; at != none;) {
      const Item& item = items_[at];
      steps.push_back({none, Effect::keep, item.state, frames_[item.frame].symbol});
      at = none;
      if (item.first_derivation != none) {
        const Derivation& derivation = derivations_[item.first_derivation];
        if (derivation.call != none) matched.push_back(derivation.call);
        steps.back().number = derivation.number;
        steps.back().effect = derivation.effect;
        at = derivation.from;
      } else if (item.frame != no_frame) {
        const Call& call = calls_[matched.empty() ? frames_[item.frame].first_call : take_last(matched)];
        steps.back().number = call.number;
        steps.back().effect = Effect::push;
        at = call.caller;
      }
    }
    std::reverse(steps.begin(), steps.end());
    return steps;
  }

 private:
  static constexpr Id no_frame = 0;

  struct Frame {
    Id symbol, depth, first_call, call_count;
  };
  struct Item {
    Id frame, state, last_derivation;
    /// The one that made it. `none` if a call did, or if it is initial.
    Id first_derivation = none;
  };
  struct Call {
    Id target, symbol, caller, number;
  };
  /// How an item was reached: by a move from the item `from`, and for a return, after that call.
  struct Derivation {
    Id from, number, call, previous;
    Effect effect;
  };

  static Id take_last(Array<Id>& ids) {
    const Id last = ids.back();
    ids.pop_back();
    return last;
  }

  [[nodiscard]] Id depth_of(Id item) const { return frames_[items_[item].frame].depth; }
  [[nodiscard]] Slice<const Call> calls_of(Id frame) const {
    return {calls_.data() + frames_[frame].first_call, frames_[frame].call_count};
  }

  Id item_for(Id frame, Id state) {
    guard_->tick();
    Id& latest = latest_items_.at(frame, state);
    if (latest == none || latest < first_item_) {
      latest = next_id(items_.size());
      items_.push_back({frame, state, none});
    }
    return latest;
  }

  void derive(Id frame, const Move& move, Id from, Id call = none) {
    const std::size_t known = items_.size();
    const Id item = item_for(frame, move.target);
    if (item == known) items_[item].first_derivation = next_id(derivations_.size());
    derivations_.push_back({from, move.number, call, items_[item].last_derivation, move.effect});
    items_[item].last_derivation = next_id(derivations_.size() - 1);
  }

  void take(Id item, Id letter) {
    const Id frame = items_[item].frame;
    moves_.clear();
    spec_->add_moves_on(items_[item].state, frames_[frame].symbol, letter, moves_);
    for (const Move& move : moves_) {
      if (move.effect == Effect::push) {
        calls_.push_back({move.target, move.symbol, item, move.number});
      } else if (move.effect == Effect::pop && frame != no_frame) {
        for (const Call& call : calls_of(frame)) {
          derive(items_[call.caller].frame, move, item, static_cast<Id>(&call - calls_.data()));
        }
      } else {
        derive(move.effect == Effect::clear ? no_frame : frame, move, item);
      }
    }
  }

  void open_frames(std::size_t first_call) {
    const auto key = [](const Call& call) { return IdPair{call.target, call.symbol}; };
    std::sort(calls_.begin() + first_call, calls_.end(), [&](const Call& a, const Call& b) { return key(a) < key(b); });
    for (std::size_t at = first_call; at < calls_.size(); ++at) {
      if (at == first_call || key(calls_[at]) != key(calls_[at - 1])) {
        frames_.push_back({calls_[at].symbol, depth_of(calls_[at].caller) + 1, next_id(at), 0});
        item_for(next_id(frames_.size() - 1), calls_[at].target);
      }
      ++frames_.back().call_count;
    }
  }

  void close() {
    for (Id item = first_item_; spec_->traits().has_silent_moves && item < items_.size(); ++item) {
      take(item, silent_letter);
    }
  }

  Specification* spec_;
  Guard* guard_;
  Array<Frame> frames_;
  Array<Call> calls_;
  Array<Item> items_;
  /// The items at the present point are this one and all after it.
  Id first_item_ = 0;
  PairMap latest_items_;
  Array<Derivation> derivations_;
  Array<Move> moves_;
};

}  // namespace vconf::detail::runner
