#pragma once

// A hypothesis as a model for people: reduced, and with names that follow from how it behaves.

#include <algorithm>
#include <cstddef>
#include <string>
#include <tuple>
#include <utility>

#include "vconf/construct/reduce.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/learn/detail/hypothesis.hpp"
#include "vconf/model/vpa.hpp"
#include "vconf/testing/detail/run/lexicon.hpp"

namespace vconf::detail::learner {

/// A deterministic model over the learner's ids.
struct PlainModel {
  struct Move {
    /// A return on the empty stack has `none` for its symbol, as an internal does.
    Id source, letter, symbol, target;
  };

  Id start = 0;
  Array<Move> moves{};
};

/// The moves of a hypothesis, with a state before each output of an answer.
inline PlainModel spelled_out(const Hypothesis& model, const Teacher& teacher) {
  PlainModel plain;
  PairTable due;
  const auto before = [&](Id answer, Id target) {
    const IdSpan outputs = teacher.outputs(answer);
    for (std::size_t at = outputs.size(); at-- > 0;) {
      const Id known = due.size();
      const Id state = static_cast<Id>(model.states.size()) + due.intern(target, outputs[at]);
      if (due.size() > known) plain.moves.push_back({state, outputs[at], none, target});
      target = state;
    }
    return target;
  };
  plain.start = before(model.greeting, 0);
  for (Id number = 0; number < model.moves.size(); ++number) {
    const Hypothesis::Move& move = model.moves[number];
    if (move.target == none || !model.is_current(number)) continue;
    const Id target = before(move.answer, move.target);
    plain.moves.push_back({move.source, move.letter, model.letters->is_call(move.letter) ? number : move.call, target});
  }
  return plain;
}

/// Numbers states and symbols in the order in which a breadth-first search meets them, and drops those that it does
/// not. So the result does not depend on how they were numbered before.
class StandardOrder {
 public:
  StandardOrder(const PlainModel& model, const LearnLetters& letters) : letters_(&letters) {
    for (const PlainModel::Move& move : model.moves) from_.push_back(move.source, move);
    state_number(model.start);
    for (std::size_t next = 0; next < queue_.size();) {
      visit(queue_[next++]);
      if (next == queue_.size()) take_all(std::exchange(waiting_, {}));
    }
  }

  PlainModel result;

 private:
  Id state_number(Id state) {
    Id& number = states_.grow_to(state, none);
    if (number == none) {
      number = static_cast<Id>(queue_.size());
      queue_.push_back(state);
    }
    return number;
  }

  Id known_symbol(Id symbol) { return symbol == none ? none : symbols_.grow_to(symbol, none); }

  void visit(Id state) {
    Array<PlainModel::Move> moves;
    for (const PlainModel::Move& move : from_[state]) moves.push_back(move);
    take_all(std::move(moves));
  }

  void take_all(Array<PlainModel::Move> moves) {
    const auto key = [this](const PlainModel::Move& move) {
      return std::tuple(states_[move.source], move.letter, known_symbol(move.symbol));
    };
    std::sort(moves.begin(), moves.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
    for (const PlainModel::Move& move : moves) {
      if (move.symbol != none && known_symbol(move.symbol) == none) {
        if (letters_->is_return(move.letter)) {
          waiting_.push_back(move);
          continue;
        }
        symbols_[move.symbol] = symbol_count_++;
      }
      result.moves.push_back({states_[move.source], move.letter, known_symbol(move.symbol), state_number(move.target)});
    }
  }

  const LearnLetters* letters_;
  ListPool<PlainModel::Move> from_;
  Ids states_, symbols_, queue_;
  Id symbol_count_ = 0;
  /// Pops of symbols that no push so far has numbered.
  Array<PlainModel::Move> waiting_;
};

/// States are `s0`, `s1` and so on, and symbols `z0`, `z1`.
template <Label Letter>
Iovpts<Letter> named_model(const PlainModel& plain, const LearnLetters& letters,
                           const runner::Lexicon<Letter>& lexicon) {
  const auto state = [](Id number) { return 's' + std::to_string(number); };
  Iovpts<Letter> model;
  for (Id input = 0; input < letters.inputs; ++input) {
    model.add_letter(lexicon.letter_of(input), Direction::input);
    model.add_letter(lexicon.letter_of(input), letters.kinds[input]);
  }
  model.add_initial(state(0));
  const StandardOrder order(plain, letters);
  for (const PlainModel::Move& move : order.result.moves) {
    const Letter letter = lexicon.letter_of(move.letter);
    if (move.letter >= letters.inputs) model.add_letter(letter, Direction::output);
    const LetterKind kind = move.letter < letters.size() ? letters.kinds[move.letter] : LetterKind::internal;
    const std::string symbol = 'z' + std::to_string(move.symbol);
    if (kind == LetterKind::internal) {
      model.add_internal(state(move.source), letter, state(move.target));
    } else if (kind == LetterKind::call) {
      model.add_call(state(move.source), letter, symbol, state(move.target));
    } else if (move.symbol == none) {
      model.add_return(state(move.source), letter, bottom, state(move.target));
    } else {
      model.add_return(state(move.source), letter, symbol, state(move.target));
    }
  }
  return model;
}

/// It costs what reduce() does. Throws LimitReached.
template <Label Letter>
Iovpts<Letter> reduced_model(const PlainModel& plain, const LearnLetters& letters, runner::Lexicon<Letter>& lexicon,
                             const Limits& limits) {
  const Iovpts<Letter> reduced = reduce(named_model(plain, letters, lexicon), limits);
  const Graph& graph = Access::graph(reduced);
  PlainModel small{graph.initial().front()};
  graph.for_each_edge([&](Id source, const Edge& edge, bool /*is_return*/) {
    const Id letter = lexicon.id_of(reduced.alphabet().letters()[edge.letter]);
    small.moves.push_back({source, letter, edge.symbol < bottom_symbol ? edge.symbol : none, edge.target});
  });
  return named_model(small, letters, lexicon);
}

}  // namespace vconf::detail::learner
