#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/product.hpp"

namespace vconf::detail {

/// The alphabet of a completion. That has a move on every letter, so no other model may still choose a letter's kind.
template <Label Letter>
Alphabet<Letter> with_every_kind(Alphabet<Letter> alphabet) {
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    alphabet.add(alphabet.letters()[letter], alphabet.kind_at(letter));
  }
  return alphabet;
}

enum class Finals : std::uint8_t { kept, flipped };

/// A machine that never blocks: a missing move leads to a sink, which is also where a machine with no initial state
/// starts. The sink and the fresh symbol that it pushes have id 0, and all other ids move up by one.
///
/// With Finals::flipped it is the complement, provided that the inner machine is deterministic without silent moves.
class Completed final : public Machine, private Order {
 public:
  Completed(MachinePtr inner, Kinds kinds, Finals finals = Finals::kept)
      : inner_(std::move(inner)), kinds_(std::move(kinds)), flipped_(finals == Finals::flipped) {}

  /// The inner machine's state or symbol, or `none` for the sink.
  static Id inner_id(Id id) { return id - 1; }

  std::span<const Id> initial() override {
    initial_.clear();
    for (const Id state : inner_->initial()) initial_.push_back(state + 1);
    if (initial_.empty()) initial_.push_back(sink);
    return initial_;
  }

  bool is_final(Id state) override { return (state != sink && inner_->is_final(state - 1)) != flipped_; }
  [[nodiscard]] bool has_silent_moves() const override { return inner_->has_silent_moves(); }

  Edges steps(Id state, Id letter) override {
    steps_.clear();
    if (letter != any_letter) {
      add_steps(state, letter);
      return steps_;
    }
    for (Id each = 0; each < kinds_.size(); ++each) add_steps(state, each);
    if (has_silent_moves()) add_steps(state, silent_letter);
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    returns_.clear();
    if (letter != any_letter) {
      add_returns(state, top, letter);
      return returns_;
    }
    for (Id each = 0; each < kinds_.size(); ++each) add_returns(state, top, each);
    return returns_;
  }

  void prefetch(Array<Id>& states) override {
    for (Id& state : states) state -= state == sink ? 0 : 1;
    inner_->prefetch(states);
  }

  Order& order() override { return inner_->is_ordered() ? *this : equality_order; }

 private:
  static constexpr Id sink = 0;

  Fingerprint fingerprint(Sort sort, Id id) override {
    if (id == sink) return {sink, 0};
    const Fingerprint inner = inner_order_->fingerprint(sort, id - 1);
    return {inner.family + 1, flipped_ ? ~inner.signature : inner.signature};
  }

  bool is_within(Sort sort, Id part, Id whole) override {
    if (part == sink) return true;
    return flipped_ ? inner_order_->is_within(sort, whole - 1, part - 1)
                    : inner_order_->is_within(sort, part - 1, whole - 1);
  }

  Id stand_in_for(Id symbol) override { return symbol == sink ? sink : inner_order_->stand_in_for(symbol - 1) + 1; }

  /// Beside another machine it is also asked about that one's letters, on which it has no move.
  [[nodiscard]] bool lacks(Id letter) const { return letter >= kinds_.size(); }

  void add_steps(Id state, Id letter) {
    if (letter != silent_letter && (lacks(letter) || kinds_[letter] == LetterKind::return_)) return;
    const Edges edges = state == sink ? Edges{} : inner_->steps(state - 1, letter);
    for (const Edge& edge : edges) {
      steps_.push_back({letter, edge.symbol == none ? none : edge.symbol + 1, edge.target + 1});
    }
    if (edges.empty() && letter != silent_letter) {
      steps_.push_back({letter, kinds_[letter] == LetterKind::call ? sink : none, sink});
    }
  }

  void add_returns(Id state, Id top, Id letter) {
    if (lacks(letter) || kinds_[letter] != LetterKind::return_) return;
    const Id inner_top = top == bottom_symbol ? top : top - 1;
    const Edges edges = state == sink || top == sink ? Edges{} : inner_->returns(state - 1, inner_top, letter);
    for (const Edge& edge : edges) returns_.push_back({letter, top, edge.target + 1});
    if (edges.empty()) returns_.push_back({letter, top, sink});
  }

  MachinePtr inner_;
  Order* inner_order_ = &inner_->order();
  Kinds kinds_;
  bool flipped_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

inline MachinePtr completion_of(MachinePtr inner, const Kinds& kinds) {
  return make_machine<Completed>(std::move(inner), kinds);
}

/// Needs a deterministic machine without silent moves.
inline MachinePtr complement_of(MachinePtr inner, const Kinds& kinds) {
  return make_machine<Completed>(std::move(inner), kinds, Finals::flipped);
}

/// The paper's union: both machines run in step, so it never blocks and keeps determinism.
inline MachinePtr union_of(MachinePtr left, MachinePtr right, const Kinds& kinds) {
  return make_machine<Product>(completion_of(std::move(left), kinds), completion_of(std::move(right), kinds),
                               Accepts::if_either_does);
}

}  // namespace vconf::detail
