#pragma once

// Looks ahead in the specification, without touching the system, for words that would show a wrong use of the stack.
//
// A *rival* is a position that a faulty system might be in after a return, in place of the right one. An *exchange* is
// an input with the outputs that it draws.

#include <algorithm>
#include <array>
#include <cstddef>
#include <set>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/dice.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/testing/detail/run/positions.hpp"

namespace vconf::detail::runner {

class Foresight {
 public:
  /// Both must outlive it.
  Foresight(Positions& positions, Dice& dice) : positions_(&positions), spec_(&positions.spec()), dice_(&dice) {}

  /// The inputs of one kind that a position allows, in a random order.
  Array<Id> inputs(Id position, LetterKind kind) {
    positions_->list_choices(position, choices_);
    Array<Id> found;
    for (const Id input : choices_.inputs) {
      if (spec_->kind_of(input) != kind) continue;
      found.push_back(input);
      std::swap(found.back(), found[dice_->below(found.size())]);
    }
    return found;
  }

  /// Letters of one *sort* need no tests of their own: they have one family and, with values, take one written move.
  IdPair sort_of(Id position, Id letter) {
    moves_.clear();
    if (spec_->traits().has_values) {
      spec_->add_moves_on(positions_->state(position), positions_->top(position), letter, moves_);
    }
    return {spec_->family_of(letter), moves_.empty() ? none : moves_[0].number};
  }

  /// Whether only an `else` takes the letter, which mostly means that the system refuses it.
  bool falls_to_else(Id position, Id letter) {
    moves_.clear();
    spec_->add_moves_on(positions_->state(position), positions_->top(position), letter, moves_);
    return !moves_.empty() && moves_[0].is_else;
  }

  /// The first letter of each sort, for at most so many sorts.
  Array<Id> one_of_each(Id position, const Array<Id>& letters, std::size_t most) {
    Array<Id> found;
    Array<IdPair> sorts;
    for (std::size_t at = 0; at < letters.size() && found.size() < most; ++at) {
      const IdPair sort = sort_of(position, letters[at]);
      if (std::find(sorts.begin(), sorts.end(), sort) != sorts.end()) continue;
      sorts.push_back(sort);
      found.push_back(letters[at]);
    }
    return found;
  }
  Array<Id> one_of_each(Id position, LetterKind kind, std::size_t most) {
    return one_of_each(position, inputs(position, kind), most);
  }

  /// Appends an exchange to `word`, and gives the position after it, or `none` if the input is not allowed.
  Id exchange(Id position, Id input, Array<Id>& word) {
    constexpr std::size_t most_outputs = 8;
    word.push_back(input);
    position = positions_->after(position, input);
    for (std::size_t said = 0; said < most_outputs && position != none; ++said) {
      if (!positions_->voice(position).must_speak()) break;
      positions_->list_choices(position, choices_);
      if (choices_.outputs.empty()) break;
      word.push_back(choices_.outputs[dice_->below(choices_.outputs.size())]);
      position = positions_->after(position, word.back());
    }
    return position;
  }

  /// Whether an exchange that went from one position to the other left the stack alone, and the test able to go on.
  bool is_harmless(Id from, Id to) {
    if (to == none || positions_->depth(to) != positions_->depth(from)) return false;
    if (looks_empty(to) && !looks_empty(from)) return false;
    positions_->list_choices(to, choices_);
    return !choices_.inputs.empty() || !choices_.outputs.empty();
  }

  /// Of some short random words that only change the state, one with the best score. It is empty if none beats that.
  Array<Id> best_prelude(Id position, FunctionRef<bool, Id> may_use, FunctionRef<std::size_t, Id> score) {
    constexpr std::size_t tries = 6;
    constexpr std::size_t longest = 3;
    Array<Id> best;
    std::size_t best_score = score(position);
    for (std::size_t attempt = 0; attempt < tries; ++attempt) {
      Array<Id> word;
      Id end = position;
      for (std::size_t length = 0; length < longest && (end = change_state(end, may_use, word)) != none; ++length) {
        const std::size_t found = score(end);
        if (found < best_score || (found == best_score && word.size() >= best.size())) continue;
        best = word;
        best_score = found;
      }
    }
    return best;
  }

  /// The symbols that calls would push, for a few calls.
  Array<Id> pushed_symbols(Id position) {
    Array<Id> symbols;
    for (const Id call : one_of_each(position, LetterKind::call, few)) {
      symbols.push_back(positions_->top(positions_->after(position, call)));
    }
    return symbols;
  }

  /// Where a return would lead if it used the present state in place of what was saved, or the symbol under the top,
  /// or were taken for another return. Those that are the right position are left out, but repeats are not.
  Array<Id> rivals(Id position, Id letter) {
    const Id right = positions_->after(position, letter);
    Array<Id> found;
    const auto add = [&](Id from, Id step) {
      const Id rival = positions_->after(from, step);
      if (rival != none && rival != right) found.push_back(rival);
    };
    for (const Id symbol : pushed_symbols(position)) add(positions_->with_top(position, symbol), letter);
    add(positions_->with_top_from_below(position), letter);
    for (const Id other : one_of_each(position, LetterKind::return_, few)) add(position, other);
    return found;
  }

  /// Takes rivals through a word, and drops those that do not allow it. True if one of them fell at an output.
  bool follow(Array<Id>& rivals, std::span<const Id> word) {
    bool has_fallen = false;
    for (const Id step : word) {
      for (Id& rival : rivals) rival = positions_->after(rival, step);
      const auto left = static_cast<std::size_t>(std::remove(rivals.begin(), rivals.end(), none) - rivals.begin());
      has_fallen = has_fallen || (left < rivals.size() && !spec_->is_input(step));
      rivals.truncate(left);
    }
    return has_fallen;
  }

  /// Exchanges that only report on the state, each of which tells it from some rival. A call may have saved several
  /// things, and each may have its own query.
  Array<Id> queries(Id position, const Array<Id>& rivals) {
    constexpr std::size_t most_tried = 256;
    constexpr std::size_t most_letters = 16;
    Array<Id> all;
    const Array<Id> candidates = inputs(position, LetterKind::internal);
    for (std::size_t at = 0; at < std::min(candidates.size(), most_tried) && all.size() < most_letters; ++at) {
      Array<Id> word;
      Array<Id> left = rivals;
      if (exchange(position, candidates[at], word) == position && follow(left, word)) all.append(word);
    }
    return all;
  }

  /// A short word that ends with an output or a silence which the rival does not allow. Empty if none is found.
  Array<Id> telling_word(Id position, Id rival) {
    constexpr Id most_pairs = 500;
    // Many rivals are as good as the right position, and they come up again at every depth.
    const std::array<Id, 3> key{positions_->state(position), positions_->state(rival), positions_->top(position)};
    if (position == rival || fruitless_.contains(key)) return {};
    SequenceTable<Id> pairs;
    // The pair before each, and the letter from there.
    Array<IdPair> origins(1, {none, none});
    pairs.intern(std::array{position, rival});
    for (Id at = 0; at < pairs.size() && at < most_pairs; ++at) {
      const Id right = pairs[at][0];
      const Id wrong = pairs[at][1];
      for (const Id step : steps_worth_trying(right, at == 0)) {
        const Id right_next = positions_->after(right, step);
        const Id wrong_next = positions_->after(wrong, step);
        if (wrong_next == none && !spec_->is_input(step)) return word_to(origins, {at, step});
        if (wrong_next == none || wrong_next == right_next) continue;
        if (pairs.intern(std::array{right_next, wrong_next}) == origins.size()) origins.push_back({at, step});
      }
    }
    fruitless_.insert(key);
    return {};
  }

 private:
  static constexpr std::size_t few = 3;

  /// Whether every return does what it would on the empty stack. That is how a model without `clear` writes a commit.
  bool looks_empty(Id position) {
    const auto returns_under = [&](Id top) {
      moves_.clear();
      spec_->add_moves(positions_->state(position), top, moves_);
      Array<IdPair> returns;
      for (const Move& move : moves_) {
        if (move.effect == Effect::pop) returns.push_back({move.letter, move.target});
      }
      returns.sort_and_deduplicate();
      return returns;
    };
    const Array<IdPair> on_empty = returns_under(bottom_symbol);
    return !on_empty.empty() && std::ranges::equal(on_empty, returns_under(positions_->top(position)));
  }

  /// Appends a random exchange that leads elsewhere, and gives where. `none` if there is none.
  Id change_state(Id position, FunctionRef<bool, Id> may_use, Array<Id>& word) {
    const std::size_t size = word.size();
    for (const Id input : inputs(position, LetterKind::internal)) {
      if (!may_use(input)) continue;
      const Id next = exchange(position, input, word);
      if (next != position && is_harmless(position, next)) return next;
      word.truncate(size);
    }
    return none;
  }

  /// Beyond the first step it tries one input of each sort, so that a wide alphabet does not use up the search.
  Array<Id> steps_worth_trying(Id position, bool is_first) {
    positions_->list_choices(position, choices_);
    Array<Id> steps = choices_.outputs;
    const Voice voice = positions_->voice(position);
    if (voice.must_speak()) return steps;
    for (const LetterKind kind : {LetterKind::internal, LetterKind::return_, LetterKind::call}) {
      const Array<Id> all = inputs(position, kind);
      steps.append(is_first ? all : one_of_each(position, all, all.size()));
    }
    if (voice.may_rest) steps.push_back(quiet_step);
    return steps;
  }

  static Array<Id> word_to(const Array<IdPair>& origins, IdPair last) {
    Array<Id> word;
    for (; last.first != none; last = origins[last.first]) word.push_back(last.second);
    std::reverse(word.begin(), word.end());
    return word;
  }

  Positions* positions_;
  Specification* spec_;
  Dice* dice_;
  Choices choices_;
  Array<Move> moves_;
  /// The two states, and the top, of each pair that no word was found for.
  std::set<std::array<Id, 3>> fruitless_;
};

}  // namespace vconf::detail::runner
