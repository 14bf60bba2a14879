#pragma once

// A *position* is the set of configurations that the specification can be in after some word. Positions are numbered
// and never change, so the runner can hold several, compare them, and look ahead from one at no cost for the stack.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/model/error.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/testing/detail/run/specification.hpp"

namespace vconf::detail::runner {

/// Numbers sets of ids. A set of one, which is all that a deterministic specification has, needs no table.
class IdSets {
 public:
  /// `none` for the empty set.
  Id intern(Array<Id>& members) {
    if (members.size() > 1) members.sort_and_deduplicate();
    if (members.empty()) return none;
    return members.size() == 1 ? 2 * members[0] : (2 * table_.intern(members)) + 1;
  }

  [[nodiscard]] std::size_t size(Id set) const { return set % 2 == 0 ? 1 : table_[set / 2].size(); }
  [[nodiscard]] Id member(Id set, std::size_t index) const { return set % 2 == 0 ? set / 2 : table_[set / 2][index]; }

  template <std::invocable<Id> Visit>
  void for_each(Id set, Visit visit) const {
    for (std::size_t index = 0; index < size(set); ++index) visit(member(set, index));
  }

 private:
  SequenceTable<Id> table_;
};

/// The letters that a position allows, in order of id. Where letters carry values these are a sample.
struct Choices {
  Array<Id> inputs, outputs;
};

/// A stack is a top symbol over a *set* of stacks. That sharing keeps a position polynomial in the specification where
/// its configurations are exponentially many.
class Positions {
 public:
  static constexpr Id empty_stack = 0;

  /// Both must outlive it.
  Positions(Specification& spec, Guard& guard) : spec_(&spec), guard_(&guard) {
    stacks_.intern(0, bottom_symbol);
    depths_.push_back(0);
    for (const Id state : spec.initial()) reached_.push_back(configurations_.intern(empty_stack, state));
    start_ = closure();
  }

  [[nodiscard]] Specification& spec() const { return *spec_; }
  [[nodiscard]] Guard& guard() const { return *guard_; }
  [[nodiscard]] Id start() const { return start_; }

  /// `none` if the position does not allow the step, which may be `quiet_step` but no stranger.
  Id after(Id position, Id step) {
    reached_.clear();
    calls_.clear();
    for_each(position, [&](Id state, Id stack) {
      guard_->tick();
      if (step != quiet_step) return take(state, stack, step);
      if (spec_->voice(state, top_of(stack)).may_rest) reached_.push_back(configurations_.intern(stack, state));
    });
    push_calls();
    return closure();
  }

  [[nodiscard]] Voice voice(Id position) const {
    Voice all;
    for_each(position, [&](Id state, Id stack) {
      const Voice one = spec_->voice(state, top_of(stack));
      all = {all.may_speak || one.may_speak, all.may_rest || one.may_rest};
    });
    return all;
  }

  void list_choices(Id position, Choices& choices) {
    choices.inputs.clear();
    choices.outputs.clear();
    moves_.clear();
    for_each(position, [&](Id state, Id stack) { spec_->add_moves(state, top_of(stack), moves_); });
    guard_->tick(moves_.size());
    for (const Move& move : moves_) {
      if (move.letter == silent_letter) continue;
      (spec_->is_input(move.letter) ? choices.inputs : choices.outputs).push_back(move.letter);
    }
    choices.inputs.sort_and_deduplicate();
    choices.outputs.sort_and_deduplicate();
  }

  /// The position with another symbol on top of each stack that has one.
  Id with_top(Id position, Id symbol) {
    reached_.clear();
    for_each(position, [&](Id state, Id stack) {
      reached_.push_back(
          configurations_.intern(stack == empty_stack ? stack : push(stacks_[stack].first, symbol), state));
    });
    return closure();
  }

  /// The same with the symbol that lies under the top, if there is one.
  Id with_top_from_below(Id position) {
    if (depth(position) < 2) return position;
    return with_top(position, top_of(sets_.member(stacks_[stack(position)].first, 0)));
  }

  /// Calls `visit(state, stack)`.
  template <std::invocable<Id, Id> Visit>
  void for_each(Id position, Visit visit) const {
    sets_.for_each(position, [&](Id id) { visit(configurations_[id].second, configurations_[id].first); });
  }

  /// Visits the stacks that a pop may leave.
  template <std::invocable<Id> Visit>
  void for_each_under(Id stack, Visit visit) const {
    sets_.for_each(stacks_[stack].first, visit);
  }

  [[nodiscard]] Id top_of(Id stack) const { return stacks_[stack].second; }
  [[nodiscard]] Id depth_of(Id stack) const { return depths_[stack]; }

  [[nodiscard]] bool is_ambiguous(Id position) const { return sets_.size(position) > 1; }
  /// These speak of one of the position's configurations.
  [[nodiscard]] Id state(Id position) const { return configurations_[sets_.member(position, 0)].second; }
  [[nodiscard]] Id top(Id position) const { return top_of(stack(position)); }
  [[nodiscard]] Id depth(Id position) const { return depth_of(stack(position)); }

  /// At most so many symbols of one of its stacks, from the top down.
  [[nodiscard]] Array<Id> symbols(Id position, std::size_t most) const {
    Array<Id> found;
    for (Id at = stack(position); at != empty_stack && found.size() < most; at = sets_.member(stacks_[at].first, 0)) {
      found.push_back(top_of(at));
    }
    return found;
  }

 private:
  struct Call {
    Id target, symbol, stack;
  };

  [[nodiscard]] Id stack(Id position) const { return configurations_[sets_.member(position, 0)].first; }

  Id push(Id under, Id symbol) {
    const Id pushed = stacks_.intern(under, symbol);
    if (pushed == depths_.size()) depths_.push_back(depths_[sets_.member(under, 0)] + 1);
    return pushed;
  }

  void take(Id state, Id stack, Id letter) {
    moves_.clear();
    spec_->add_moves_on(state, top_of(stack), letter, moves_);
    for (const Move& move : moves_) {
      const auto reach = [&](Id left) { reached_.push_back(configurations_.intern(left, move.target)); };
      if (move.effect == Effect::push) {
        calls_.push_back({move.target, move.symbol, stack});
      } else if (move.effect == Effect::pop) {
        for_each_under(stack, reach);
      } else {
        reach(move.effect == Effect::clear ? empty_stack : stack);
      }
    }
  }

  /// Calls with one target and symbol become one configuration.
  void push_calls() {
    const auto key = [](const Call& call) { return IdPair{call.target, call.symbol}; };
    std::sort(calls_.begin(), calls_.end(), [&](const Call& a, const Call& b) { return key(a) < key(b); });
    for (std::size_t at = 0; at < calls_.size();) {
      const Call first = calls_[at];
      under_.clear();
      for (; at < calls_.size() && key(calls_[at]) == key(first); ++at) under_.push_back(calls_[at].stack);
      reached_.push_back(configurations_.intern(push(sets_.intern(under_), first.symbol), first.target));
    }
  }

  /// The position of the configurations reached, and of all that silent moves lead to from them.
  Id closure() {
    ++round_;
    for (std::size_t at = 0; spec_->traits().has_silent_moves && at < reached_.size(); ++at) {
      guard_->tick();
      check_size();
      if (std::exchange(closed_in_.grow_to(reached_[at]), round_) == round_) continue;
      const auto [left, state] = configurations_[reached_[at]];
      take(state, left, silent_letter);
    }
    check_size();
    return sets_.intern(reached_);
  }

  /// With values, choices and silent moves could go on through a whole type.
  void check_size() const {
    constexpr std::size_t most = 1'000'000;
    if (reached_.size() <= most || !spec_->traits().has_values) return;
    throw ModelError("the specification's choices and silent moves lead to over a million states at once");
  }

  Specification* spec_;
  Guard* guard_;
  /// Sets of configurations, and sets of stacks.
  IdSets sets_;
  /// Pairs of a set of stacks and the symbol on them. The empty stack lies on itself.
  PairTable stacks_;
  Array<Id> depths_;
  /// Pairs of a stack and a state.
  PairTable configurations_;
  Id start_ = none;

  Array<Move> moves_;
  Array<Call> calls_;
  Array<Id> reached_, under_;
  Array<std::size_t> closed_in_;
  std::size_t round_ = 0;
};

}  // namespace vconf::detail::runner
