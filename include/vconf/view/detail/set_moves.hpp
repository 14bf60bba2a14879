#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/detail/state_sets.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// The subset construction's arithmetic: where a whole set of a machine's states goes on a letter. Each answer is
/// computed once, and every set is closed under silent moves.
class SetMoves {
 public:
  /// What a set does on a call or internal letter.
  struct Step {
    /// The set that an internal letter leads to.
    Id internal;
    /// Names a list for calls(); `no_calls` if it is empty.
    Id calls;
  };
  static constexpr Id no_calls = 0;

  /// For `below`, see StateSets.
  [[gnu::cold]] SetMoves(MachinePtr machine, const BitMatrix* below) : machine_(std::move(machine)), sets_(below) {
    call_lists_.intern(calls_);
  }

  StateSets& sets() { return sets_; }

  /// Gives up the machine to a successor, which may still copy sets and lists of calls from here.
  MachinePtr release() { return std::move(machine_); }
  Id copy_calls(const SetMoves& from, Id list) { return call_lists_.intern(from.calls(list)); }
  Id copy_set(SetMoves& from, Id set) {
    for (const Id state : from.members(set)) sets_.add(state);
    return sets_.finish();
  }

  /// Forgets what an exception from the machine has left half done.
  void recover() {
    sets_.abandon();
    unclosed_.clear();
  }

  Id initial() {
    for (const Id state : machine_->initial()) reach(state);
    return close();
  }

  /// All that one state reaches silently.
  Id closure_of(Id state) {
    if (closures_.grow_to(state, none) == none) {
      reach(state);
      closures_[state] = close();
    }
    return closures_[state];
  }

  bool has_final(Id set) {
    Finality& finality = finalities_.grow_to(set, Finality::unknown);
    if (finality == Finality::unknown) {
      bool found = false;
      for (const Id state : members(set)) found = found || machine_->is_final(state);
      finality = found ? Finality::yes : Finality::no;
    }
    return finality == Finality::yes;
  }

  Step step(Id set, Id letter) {
    Id& index = step_indices_.at(set, letter);
    if (index != none) return steps_[index];
    calls_.clear();
    take_steps(members(set), letter);
    calls_.sort_and_deduplicate();
    steps_.push_back({close(), call_lists_.intern(calls_)});
    index = next_id(steps_.size() - 1);
    return steps_.back();
  }

  /// Sorted pairs of a call's target and the symbol that it pushes. It lasts until another list is named.
  [[nodiscard]] Slice<const IdPair> calls(Id list) const { return call_lists_[list]; }

  [[nodiscard]] bool are_among(Id some_calls, Id other_calls) const {
    const Slice<const IdPair> some = calls(some_calls);
    const Slice<const IdPair> others = calls(other_calls);
    return std::includes(others.begin(), others.end(), some.begin(), some.end());
  }

  Id list_of_one(IdPair call) { return call_lists_.intern(Slice<const IdPair>{&call, 1}); }

  /// Must not be called while a set is being gathered in sets().
  Id after_return(Id set, Id top, Id letter) {
    Id& result = returns_.at(set, pops_.intern(top == bottom_symbol ? 0 : top + 1, letter));
    if (result != none) return result;
    for (const Id state : members(set)) {
      for (const Edge& edge : machine_->returns(state, top, letter)) reach(edge.target);
    }
    result = close();
    return result;
  }

  /// Appends the letters of the set's calls and internals.
  void add_step_letters(Id set, Array<Id>& letters) {
    for (const Id state : members(set)) {
      for (const Edge& edge : machine_->steps(state, any_letter)) {
        if (edge.letter != silent_letter) letters.push_back(edge.letter);
      }
    }
  }

  /// Appends the letters of the set's returns that pop `top`.
  void add_return_letters(Id set, Id top, Array<Id>& letters) {
    for (const Id state : members(set)) {
      for (const Edge& edge : machine_->returns(state, top, any_letter)) letters.push_back(edge.letter);
    }
  }

 private:
  enum class Finality : std::uint8_t { unknown, no, yes };

  const Array<Id>& members(Id set) {
    sets_.list(set, members_);
    poll_limits(members_.size());
    return members_;
  }

  void take(Id target, Id pushed) { pushed == none ? reach(target) : calls_.push_back({target, pushed}); }

  /// Large sets ask the same states for the same letters again and again. So the answers are kept in a table, unless
  /// that would be large.
  void take_steps(const Array<Id>& states, Id letter) {
    constexpr std::size_t least_states = 4;
    constexpr std::uint64_t most_cells = std::uint64_t{1} << 20U;
    if (states.size() < least_states || (std::uint64_t{letter} + 1) * states.back() > most_cells) {
      for (const Id state : states) {
        for (const Edge& edge : machine_->steps(state, letter)) take(edge.target, edge.symbol);
      }
      return;
    }
    while (answer_starts_[letter].size() <= states.back()) answer_starts_.push_back(letter, none);
    const Slice<Id> starts = answer_starts_[letter];
    for (const Id state : states) {
      if (starts[state] == none) starts[state] = keep_answer(machine_->steps(state, letter));
      for (const IdPair* move = &answers_[starts[state]]; move->first != none; ++move) take(move->first, move->second);
    }
  }

  Id keep_answer(Edges edges) {
    if (edges.empty()) return 0;
    const Id start = next_id(answers_.size());
    for (const Edge& edge : edges) answers_.push_back({edge.target, edge.symbol});
    answers_.push_back({none, none});
    return start;
  }

  void reach(Id state) {
    if (sets_.add(state) && has_silent_moves_) unclosed_.push_back(state);
  }

  Id close() {
    while (!unclosed_.empty()) {
      const Id state = unclosed_.back();
      unclosed_.pop_back();
      poll_limits(1);
      for (const Edge& edge : machine_->steps(state, silent_letter)) reach(edge.target);
    }
    return sets_.finish();
  }

  MachinePtr machine_;
  bool has_silent_moves_ = machine_->has_silent_moves();
  StateSets sets_;
  SequenceTable<IdPair> call_lists_;
  Array<Id> closures_;
  Array<Finality> finalities_;
  PairMap step_indices_;
  Array<Step> steps_;
  PairTable pops_;
  PairMap returns_;
  /// For each letter and state, where its moves start in `answers_`.
  ListPool<Id> answer_starts_;
  /// Lists of a target and a pushed symbol, each ended by `none`. The first is empty.
  Array<IdPair> answers_{1, {none, none}};
  Array<Id> members_;
  Array<Id> unclosed_;
  Array<IdPair> calls_;
};

}  // namespace vconf::detail
