#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "vconf/model/model.hpp"

namespace support {

/// Plays a deterministic IOVPTS as a system under test. It gives an output whenever it has one, and ignores an input
/// that it lacks.
class Player {
 public:
  explicit Player(const vconf::Model<>& model) {
    std::unordered_map<std::string, std::size_t> numbers;
    for (const std::string& state : model.states()) numbers.emplace(state, numbers.size());
    states_.resize(numbers.size());
    initial_ = numbers.at(model.initial_states().at(0));
    for (const auto& move : model.transitions()) {
      State& source = states_[numbers.at(move.source)];
      const std::string letter = move.letter.value_or("");
      const bool is_output = model.alphabet().direction_of(letter) == vconf::Direction::output;
      (is_output ? source.outputs : source.inputs[letter])
          .push_back({letter, move.kind, move.symbol, numbers.at(move.target)});
    }
  }

  void reset() {
    state_ = initial_;
    stack_.clear();
  }

  void send(const std::string& input) {
    const auto found = states_[state_].inputs.find(input);
    if (found != states_[state_].inputs.end()) take_one_of(found->second);
  }

  std::optional<std::string> receive() {
    const Move* const move = take_one_of(states_[state_].outputs);
    return move == nullptr ? std::nullopt : std::optional(move->letter);
  }

 private:
  struct Move {
    std::string letter;
    vconf::MoveKind kind;
    std::optional<std::string> symbol;
    std::size_t target;
  };
  struct State {
    std::unordered_map<std::string, std::vector<Move>> inputs;
    std::vector<Move> outputs;
  };

  const Move* take_one_of(const std::vector<Move>& moves) {
    for (const Move& move : moves) {
      if (move.kind == vconf::MoveKind::return_) {
        if (move.symbol != (stack_.empty() ? std::nullopt : stack_.back())) continue;
        if (!stack_.empty()) stack_.pop_back();
      }
      if (move.kind == vconf::MoveKind::call) stack_.push_back(move.symbol);
      state_ = move.target;
      return &move;
    }
    return nullptr;
  }

  std::vector<State> states_;
  std::size_t initial_ = 0;
  std::size_t state_ = 0;
  std::vector<std::optional<std::string>> stack_;
};

}  // namespace support
