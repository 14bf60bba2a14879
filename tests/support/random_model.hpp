#pragma once

// Seeded random models, the same on every platform.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "vconf/detail/hash.hpp"
#include "vconf/model/model.hpp"

namespace support {

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(vconf::detail::mix(seed + 1)) {}
  std::size_t below(std::size_t bound) { return vconf::detail::mix(++state_) % bound; }
  bool one_in(std::size_t odds) { return below(odds) == 0; }
  template <class T>
  const T& pick(const std::vector<T>& values) {
    return values[below(values.size())];
  }

 private:
  std::uint64_t state_;
};

/// The seeds for a random test that usually tries `count` problems. VCONF_TEST_SCALE multiplies that, for a long run.
inline std::vector<std::uint64_t> seeds(std::size_t count) {
  const char* scale = std::getenv("VCONF_TEST_SCALE");
  std::vector<std::uint64_t> result(count * (scale != nullptr ? std::stoul(scale) : 1));
  for (std::size_t index = 0; index < result.size(); ++index) result[index] = index;
  return result;
}

/// Calls are a and b, returns are r and s, and i is internal.
inline std::vector<std::string> all_letters() { return {"a", "b", "r", "s", "i"}; }

inline vconf::LetterKind kind_of(const std::string& letter) {
  if (letter == "i") return vconf::LetterKind::internal;
  return letter == "a" || letter == "b" ? vconf::LetterKind::call : vconf::LetterKind::return_;
}

struct Shape {
  vconf::ModelKind kind = vconf::ModelKind::vpa;
  std::size_t max_states = 4;
  std::size_t moves_per_state = 4;
  bool deterministic = false;
  bool silent_moves = true;
  bool calls = true;
};

inline vconf::Transition<> random_move(Random& random, const vconf::Model<>& model, bool may_be_silent) {
  vconf::Transition<> move{random.pick(model.states()), vconf::MoveKind::silent, {}, {}, random.pick(model.states())};
  if (model.alphabet().size() == 0 || (may_be_silent && random.one_in(8))) return move;
  move.letter = random.pick(model.alphabet().letters());
  const vconf::LetterKind kind = kind_of(*move.letter);
  move.kind = kind == vconf::LetterKind::call ? vconf::MoveKind::call : vconf::MoveKind::return_;
  if (kind == vconf::LetterKind::internal) {
    move.kind = vconf::MoveKind::internal;
  } else if (kind == vconf::LetterKind::call || !random.one_in(4)) {
    move.symbol = random.one_in(2) ? "A" : "B";
  }
  return move;
}

/// Some of all_letters(), in a random order. In an IOVPTS, a and r are inputs and the rest are outputs.
inline vconf::Alphabet<> random_alphabet(Random& random, bool with_directions, bool with_calls = true) {
  vconf::Alphabet<> alphabet;
  const auto letters = all_letters();
  const std::size_t rotation = random.below(letters.size());
  for (std::size_t index = 0; index < letters.size(); ++index) {
    const std::string& letter = letters[(index + rotation) % letters.size()];
    if (random.one_in(10) || (!with_calls && kind_of(letter) == vconf::LetterKind::call)) continue;
    alphabet.add(letter, kind_of(letter));
    const bool is_input = letter == "a" || letter == "r";
    if (with_directions) alphabet.add(letter, is_input ? vconf::Direction::input : vconf::Direction::output);
  }
  return alphabet;
}

/// Now and then the model is degenerate: no state, no initial state, several, or cycles of silent moves.
inline vconf::Model<> random_model(Random& random, const Shape& shape = {}) {
  vconf::Model<> model(shape.kind, random_alphabet(random, shape.kind == vconf::ModelKind::iovpts, shape.calls));
  if (random.one_in(60)) return model;
  const std::size_t states = 1 + random.below(shape.max_states);
  for (std::size_t index = 0; index < states; ++index) {
    const std::string state = "q" + std::to_string(index);
    model.add_state(state);
    if (index == 0 ? !random.one_in(40) : !shape.deterministic && random.one_in(8)) model.add_initial(state);
    if (shape.kind == vconf::ModelKind::vpa && (index + 1 == states || random.one_in(4))) model.add_final(state);
  }
  std::set<std::tuple<std::string, std::string, std::string>> taken;
  std::set<std::string> busy;
  std::set<std::string> silent;
  for (std::size_t count = 1 + random.below(2 * states * shape.moves_per_state); count > 0; --count) {
    const auto move = random_move(random, model, shape.silent_moves);
    const std::string top = move.kind == vconf::MoveKind::return_ ? move.symbol.value_or("") : "";
    const bool is_choice = !taken.insert({move.source, move.letter.value_or(""), top}).second ||
                           (move.letter ? silent : busy).contains(move.source);
    if (shape.deterministic && is_choice) continue;
    (move.letter ? busy : silent).insert(move.source);
    model.add(move);
  }
  return model;
}

/// The same model but for one move, which is added, dropped or replaced.
inline vconf::Model<> with_one_change(Random& random, const vconf::Model<>& model) {
  if (model.states().empty()) return model;
  vconf::Model<> changed(model.kind(), model.alphabet());
  for (const auto& state : model.states()) {
    changed.add_state(state);
    if (model.kind() == vconf::ModelKind::vpa && model.is_final(state)) changed.add_final(state);
  }
  for (const auto& state : model.initial_states()) changed.add_initial(state);
  const auto moves = model.transitions();
  const std::size_t change = moves.empty() ? 0 : random.below(3);
  const std::size_t dropped = change == 0 ? moves.size() : random.below(moves.size());
  for (std::size_t index = 0; index < moves.size(); ++index) {
    if (index != dropped) changed.add(moves[index]);
  }
  if (change != 1) changed.add(random_move(random, changed, true));
  return changed;
}

/// The same language from several copies of each state and symbol, with each move's target and push picked at random.
inline vconf::Model<> with_copies(Random& random, const vconf::Model<>& model, std::size_t state_copies = 3) {
  constexpr std::size_t symbol_copies = 2;
  const auto copy = [](const std::string& label, std::size_t index) { return label + "." + std::to_string(index); };
  vconf::Model<> result(model.kind(), model.alphabet());
  const auto add_copies = [&](const vconf::Transition<>& move, std::size_t index) {
    const bool pops = move.kind == vconf::MoveKind::return_;
    for (std::size_t top = 0; top < (pops && move.symbol ? symbol_copies : 1); ++top) {
      auto copied = move;
      copied.source = copy(move.source, index);
      copied.target = copy(move.target, random.below(state_copies));
      if (move.symbol) copied.symbol = copy(*move.symbol, pops ? top : random.below(symbol_copies));
      result.add(copied);
    }
  };
  for (const auto& state : model.initial_states()) result.add_initial(copy(state, 0));
  for (std::size_t index = 0; index < state_copies; ++index) {
    for (const auto& state : model.states()) {
      if (model.kind() == vconf::ModelKind::vpa && model.is_final(state)) result.add_final(copy(state, index));
    }
    for (const auto& move : model.transitions()) add_copies(move, index);
  }
  return result;
}

}  // namespace support
