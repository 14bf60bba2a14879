#pragma once

#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// A machine with its letters renumbered, to fit the alphabet that it shares with others.
class Relettered final : public Machine {
 public:
  Relettered(MachinePtr inner, std::span<const Id> to_shared) : inner_(std::move(inner)), to_shared_(to_shared) {
    for (Id own = 0; own < to_shared.size(); ++own) to_own_.grow_to(to_shared[own], none) = own;
  }

  std::span<const Id> initial() override { return inner_->initial(); }
  bool is_final(Id state) override { return inner_->is_final(state); }
  [[nodiscard]] bool has_silent_moves() const override { return inner_->has_silent_moves(); }

  Edges steps(Id state, Id letter) override {
    return lacks(letter) ? Edges{} : shared(inner_->steps(state, own(letter)), steps_);
  }

  Edges returns(Id state, Id top, Id letter) override {
    return lacks(letter) ? Edges{} : shared(inner_->returns(state, top, own(letter)), returns_);
  }

  void prefetch(Array<Id>& states) override { inner_->prefetch(states); }
  Id key_of(Id symbol) override { return inner_->key_of(symbol); }
  std::span<const Id> pop_keys(Id state) override { return inner_->pop_keys(state); }
  Order& order() override { return inner_->order(); }

 private:
  [[nodiscard]] bool lacks(Id letter) const {
    return letter < silent_letter && (letter >= to_own_.size() || to_own_[letter] == none);
  }

  [[nodiscard]] Id own(Id letter) const { return letter < silent_letter ? to_own_[letter] : letter; }

  Edges shared(Edges edges, Array<Edge>& result) const {
    result.clear();
    for (const Edge& edge : edges) {
      result.push_back(
          {edge.letter == silent_letter ? silent_letter : to_shared_[edge.letter], edge.symbol, edge.target});
    }
    return result;
  }

  MachinePtr inner_;
  Array<Id> to_shared_;
  Array<Id> to_own_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
