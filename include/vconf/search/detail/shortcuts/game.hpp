#pragma once

// A proof of inclusion in a nondeterministic automaton that needs no determinization. It is a game: the left machine
// moves, and the right one answers with a single move. If the answers can be chosen so that the right one accepts
// whenever the left does, then every word of the left is a word of the right. How they are chosen is only a guess, and
// the proof is a search of the game as played with that guess, so a poor guess costs time and never truth.

#include <cstddef>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/filtered.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/product.hpp"

namespace vconf::detail {

/// The left machine's own move within a move of the game.
inline Edge challenge_in(const Product& game, const Edge& edge) {
  const Id symbol = edge.symbol < bottom_symbol ? game.symbol_parts(edge.symbol).first : edge.symbol;
  return {edge.letter, symbol, game.state_parts(edge.target).first};
}

/// For each state of the game, how long the right machine holds out from it, or `none` if for ever. The estimate is
/// hopeful: it lets a return find on the right stack whatever symbol suits it. Linear in the game's moves.
inline Array<Id> endurance_in(Product& game, Guard& guard) {
  PairTable labels;
  PairTable moves;
  PairTable challenges;
  Array<Id> answers_left;
  ListPool<Id> answered_by;
  const auto note_answer = [&](Id source, const Edge& edge, bool) {
    guard.tick(9);
    const Edge own = challenge_in(game, edge);
    const Id label =
        labels.intern(own.letter == silent_letter ? 0 : own.letter + 1, own.symbol == none ? 0 : own.symbol);
    const Id challenge = challenges.intern(source, moves.intern(own.target, label));
    ++answers_left.grow_to(challenge);
    answered_by.push_back(edge.target, challenge);
  };
  Array<Id> endurance;
  Array<Id> lost;
  const auto lose = [&](Id state) {
    if (endurance[state] != none) return;
    endurance[state] = static_cast<Id>(lost.size());
    lost.push_back(state);
  };
  BlindSearch search(game, guard, note_answer);
  for (Id state = search.next(); state != none; state = search.next()) {
    endurance.grow_to(state, none);
    if (game.is_final(state)) lose(state);
  }
  for (std::size_t next = 0; next != lost.size();) {
    for (const Id challenge : answered_by[lost[next++]]) {
      guard.tick();
      if (--answers_left[challenge] == 0) lose(challenges[challenge].first);
    }
  }
  return endurance;
}

/// The game with one answer left for each challenge: the one that holds out longest.
class Steered final : public Filtered {
 public:
  Steered(MachinePtr game, Guard& guard)
      : Filtered(std::move(game)), game_(static_cast<Product*>(&inner())), endurance_(endurance_in(*game_, guard)) {}

 private:
  /// A product lists the answers to one challenge together.
  void offer(const Edge& edge, Array<Edge>& best) override {
    if (best.empty() || challenge_in(*game_, best.back()) != challenge_in(*game_, edge)) {
      best.push_back(edge);
    } else if (endurance_[edge.target] > endurance_[best.back().target]) {
      best.back() = edge;
    }
  }

  Product* game_;
  Array<Id> endurance_;
};

/// True proves that every word of `left` is a word of `right`. False says nothing.
inline bool wins_game(MachinePtr left, const Operand& right, const Kinds& kinds, Guard& guard) {
  MachinePtr answers = right.open_without_silent_moves([&] { guard.tick(); });
  if (answers->has_silent_moves()) return false;
  // A challenge without an answer leads to the sink. The game's final states are those that the right machine has lost.
  Steered played(intersection_of(std::move(left), make_machine<Completed>(std::move(answers), kinds, Finals::flipped)),
                 guard);
  return is_empty(played, guard);
}

}  // namespace vconf::detail
