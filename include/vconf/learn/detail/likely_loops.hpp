#pragma once

// In a real protocol most inputs leave most states as they are. Such *loops* can be confirmed together, by one run
// through all of a state's, where each would otherwise need a restart. This guesses which moves they are.

#include "vconf/learn/detail/hypothesis.hpp"

namespace vconf::detail::learner {

/// Of the moves that are counted and have a target, the share that are loops. It is a half if there are none.
class LoopShare {
 public:
  void count(const Hypothesis::Move& move) {
    moves_ += move.target != none ? 1 : 0;
    loops_ += move.target == move.source ? 1 : 0;
  }
  [[nodiscard]] double value() const { return loops_ / moves_; }

 private:
  double loops_ = 0.5;
  double moves_ = 1;
};

/// For an internal move that has no target yet. Three things vote: the state's other moves, the letter's moves in other
/// states, and its move in the state that this one was told apart from.
inline bool is_likely_loop(const Hypothesis& model, const Hypothesis::Move& move) {
  constexpr double least_votes = 2.2;
  const Id parent = model.states[move.source].parent;
  if (parent == none) return false;
  const auto move_of = [&](Id state, Id letter) { return model.moves[model.move_of(state, none, letter)]; };
  LoopShare of_state;
  LoopShare of_letter;
  for (Id letter = 0; letter < model.letters->size(); ++letter) of_state.count(move_of(move.source, letter));
  for (Id state = 0; state < model.states.size(); ++state) of_letter.count(move_of(state, move.letter));
  return of_state.value() + of_letter.value() + (move_of(parent, move.letter).target == parent ? 1 : 0) > least_votes;
}

}  // namespace vconf::detail::learner
