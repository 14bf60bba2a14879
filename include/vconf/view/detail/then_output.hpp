#pragma once

#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/quiescent.hpp"

namespace vconf::detail {

/// The desirable language of ioco: the specification's words, each followed by any one output. The one final state, and
/// the symbol that such an output pushes if it is a call, have id 0. All other ids move up by one.
class ThenOutput final : public Machine {
 public:
  ThenOutput(MachinePtr inner, Kinds kinds, Outputs outputs)
      : inner_(std::move(inner)), kinds_(std::move(kinds)), outputs_(std::move(outputs)) {}

  std::span<const Id> initial() override {
    initial_.clear();
    for (const Id state : inner_->initial()) initial_.push_back(state + 1);
    return initial_;
  }

  bool is_final(Id state) override { return state == done; }
  [[nodiscard]] bool has_silent_moves() const override { return inner_->has_silent_moves(); }

  Edges steps(Id state, Id letter) override {
    if (state == done) return {};
    steps_.clear();
    for (const Edge& edge : inner_->steps(state - 1, letter)) {
      steps_.push_back({edge.letter, edge.symbol == none ? none : edge.symbol + 1, edge.target + 1});
    }
    add_last_moves(state, letter, LetterKind::call, done, steps_);
    add_last_moves(state, letter, LetterKind::internal, none, steps_);
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    if (state == done || top == done) return {};
    returns_.clear();
    for (const Edge& edge : inner_->returns(state - 1, top == bottom_symbol ? top : top - 1, letter)) {
      returns_.push_back({edge.letter, top, edge.target + 1});
    }
    add_last_moves(state, letter, LetterKind::return_, top, returns_);
    return returns_;
  }

 private:
  static constexpr Id done = 0;

  void add_last_moves(Id state, Id letter, LetterKind kind, Id symbol, Array<Edge>& moves) {
    if (letter == silent_letter || !inner_->is_final(state - 1)) return;
    const Id end = letter == any_letter ? static_cast<Id>(kinds_.size()) : letter + 1;
    for (Id each = letter == any_letter ? 0 : letter; each < end; ++each) {
      if (outputs_[each] && kinds_[each] == kind) moves.push_back({each, symbol, done});
    }
  }

  MachinePtr inner_;
  Kinds kinds_;
  Outputs outputs_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
