#pragma once

#include <array>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// The union of two machines that stand side by side: a run chooses one at the start. It is nondeterministic, and only
/// as large as both together. The lowest bit of every id names the side.
class Sum final : public Machine, private Order {
 public:
  Sum(MachinePtr first, MachinePtr second) : sides_{std::move(first), std::move(second)} {}

  static bool is_in_second(Id state) { return state % 2 == 1; }

  std::span<const Id> initial() override {
    initial_.clear();
    for (const Id side : {0U, 1U}) {
      for (const Id state : sides_[side]->initial()) initial_.push_back(tagged(state, side));
    }
    return initial_;
  }

  bool is_final(Id state) override { return owner(state).is_final(state / 2); }

  [[nodiscard]] bool has_silent_moves() const override {
    return sides_[0]->has_silent_moves() || sides_[1]->has_silent_moves();
  }

  Edges steps(Id state, Id letter) override { return tagged(owner(state).steps(state / 2, letter), state, steps_); }

  Edges returns(Id state, Id top, Id letter) override {
    if (top != bottom_symbol && top % 2 != state % 2) return {};
    return tagged(owner(state).returns(state / 2, top == bottom_symbol ? top : top / 2, letter), state, returns_);
  }

  Id key_of(Id symbol) override { return tagged(owner(symbol).key_of(symbol / 2), symbol); }

  std::span<const Id> pop_keys(Id state) override {
    keys_.clear();
    for (const Id key : owner(state).pop_keys(state / 2)) keys_.push_back(tagged(key, state));
    return keys_;
  }

  Order& order() override { return sides_[0]->is_ordered() || sides_[1]->is_ordered() ? *this : equality_order; }

 private:
  Fingerprint fingerprint(Sort sort, Id id) override {
    const Fingerprint inner = orders_[id % 2]->fingerprint(sort, id / 2);
    return {tagged(inner.family, id), inner.signature};
  }

  bool is_within(Sort sort, Id part, Id whole) override {
    return orders_[part % 2]->is_within(sort, part / 2, whole / 2);
  }
  Id letters_needed(Id state) override { return orders_[state % 2]->letters_needed(state / 2); }
  Id stand_in_for(Id symbol) override { return tagged(orders_[symbol % 2]->stand_in_for(symbol / 2), symbol); }

  Machine& owner(Id id) { return *sides_[id % 2]; }

  static Id tagged(Id id, Id same_side_as) { return (2 * next_id(id)) + (same_side_as % 2); }

  static Edges tagged(Edges edges, Id source, Array<Edge>& result) {
    result.clear();
    for (const Edge& edge : edges) {
      const Id symbol = edge.symbol < bottom_symbol ? tagged(edge.symbol, source) : edge.symbol;
      result.push_back({edge.letter, symbol, tagged(edge.target, source)});
    }
    return result;
  }

  std::array<MachinePtr, 2> sides_;
  std::array<Order*, 2> orders_{&sides_[0]->order(), &sides_[1]->order()};
  Array<Id> initial_;
  Array<Id> keys_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
