#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"

namespace vconf::detail {

/// Follows a word through a mutant by whole configurations. Unlike a Tracker it needs no set-up, which suits millions
/// of short runs that each have another mutant.
/// Beyond `most_configurations` it loses some, so it may miss a fault but never sees a false one.
class MutantRun {
 public:
  /// `stack` is a place in the run's own table of stacks, or `none` for the empty one.
  struct Configuration {
    Id state, stack;
    friend bool operator==(const Configuration&, const Configuration&) = default;
  };

  /// All three must outlive it. `kinds` and `outputs` end with quiescence.
  MutantRun(const Graph& graph, const Kinds& kinds, const Outputs& outputs)
      : graph_(&graph), kinds_(&kinds), outputs_(&outputs), unchanged_(graph) {}

  void start(const Mutant& mutant) {
    mutant_ = &mutant;
    stacks_.clear();
    set_depth(0);
    for (const Id state : graph_->initial()) reach({state, none});
    settle();
  }

  [[nodiscard]] std::span<const Configuration> configurations() const { return now_; }
  /// All of them have this many symbols on the stack.
  [[nodiscard]] Id depth() const { return depth_; }

  void take(Id letter) {
    const std::size_t first_new_stack = stacks_.size();
    for (const Configuration from : now_) {
      if (letter == delta()) {
        if (acting_->is_quiescent(from.state, top(from), *outputs_)) reach(from);
      } else if ((*kinds_)[letter] == LetterKind::return_) {
        take_return(from, letter);
      } else {
        for (const Edge& edge : edges_with<&Edge::letter>(acting_->steps(from.state), letter)) {
          reach({edge.target, edge.symbol == none ? from.stack : push({edge.symbol, from.stack}, first_new_stack)});
        }
      }
    }
    if ((*kinds_)[letter] == LetterKind::call) set_depth(depth_ + 1);
    if ((*kinds_)[letter] == LetterKind::return_ && depth_ > 0) set_depth(depth_ - 1);
    settle();
  }

  /// Whether the mutant may now show an output, or quiescence, that is not among the sorted `allowed`.
  [[nodiscard]] bool shows_other_than(std::span<const Id> allowed) const {
    const auto is_wrong = [&](const Edge& edge) {
      return edge.letter != silent_letter && (*outputs_)[edge.letter] &&
             !std::ranges::binary_search(allowed, edge.letter);
    };
    const bool may_be_quiet = !allowed.empty() && allowed.back() == delta();
    return std::ranges::any_of(now_, [&](Configuration at) {
      return std::ranges::any_of(acting_->steps(at.state), is_wrong) ||
             std::ranges::any_of(acting_->returns(at.state, top(at)), is_wrong) ||
             (!may_be_quiet && acting_->is_quiescent(at.state, top(at), *outputs_));
    });
  }

 private:
  static constexpr std::size_t most_configurations = 128;

  void set_depth(Id depth) {
    depth_ = depth;
    acting_ = mutant_->mutation().applies_at(depth) ? mutant_ : &unchanged_;
  }

  void take_return(Configuration from, Id letter) {
    for (const Edge& edge : acting_->returns(from.state, top(from))) {
      if (edge.letter == letter) reach({edge.target, from.stack == none ? none : stacks_[from.stack].second});
    }
  }

  [[nodiscard]] Id delta() const { return static_cast<Id>(kinds_->size() - 1); }
  [[nodiscard]] Id top(Configuration at) const { return at.stack == none ? bottom_symbol : stacks_[at.stack].first; }

  /// Equal stacks are pushed by the same letter, so only its own stacks are compared.
  Id push(IdPair stack, std::size_t first_new) {
    const auto place = static_cast<Id>(std::find(stacks_.begin() + first_new, stacks_.end(), stack) - stacks_.begin());
    if (place == stacks_.size()) stacks_.push_back(stack);
    return place;
  }

  void reach(Configuration at) {
    if (next_.size() < most_configurations && std::ranges::find(next_, at) == next_.end()) next_.push_back(at);
  }

  void settle() {
    for (std::size_t index = 0; graph_->has_silent_moves() && index < next_.size(); ++index) {
      const Configuration from = next_[index];
      for (const Edge& edge : edges_with<&Edge::letter>(acting_->steps(from.state), silent_letter)) {
        reach({edge.target, from.stack});
      }
    }
    now_.swap(next_);
    next_.clear();
  }

  const Graph* graph_;
  const Kinds* kinds_;
  const Outputs* outputs_;
  Mutant unchanged_;
  const Mutant* mutant_ = nullptr;
  /// Whichever of those two makes the moves at this depth.
  const Mutant* acting_ = nullptr;
  Id depth_ = 0;
  /// A top, and the stack under it.
  Array<IdPair> stacks_;
  Array<Configuration> now_;
  Array<Configuration> next_;
};

}  // namespace vconf::detail
