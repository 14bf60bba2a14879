#pragma once

#include <cstdint>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

enum class Accepts : std::uint8_t { if_both_do, if_either_does };

/// Two machines that read each letter together and move silently alone. The left one leads, so it should be the one
/// with fewer moves. Their stacks are always equally high, so bottom pairs with bottom alone.
class Product final : public Machine, private Order {
 public:
  [[gnu::cold]] Product(MachinePtr left, MachinePtr right, Accepts accepts = Accepts::if_both_do)
      : left_(std::move(left)),
        right_(std::move(right)),
        accepts_(accepts),
        right_has_silent_moves_(right_->has_silent_moves()) {}

  [[nodiscard]] IdPair state_parts(Id state) const { return states_[state]; }
  [[nodiscard]] IdPair symbol_parts(Id symbol) const { return symbols_[symbol]; }

  std::span<const Id> initial() override {
    initial_.clear();
    const std::span<const Id> rights = right_->initial();
    for (const Id left : left_->initial()) {
      poll_limits(rights.size());
      for (const Id right : rights) initial_.push_back(states_.intern(left, right));
    }
    return initial_;
  }

  bool is_final(Id state) override {
    const auto [left, right] = states_[state];
    if (accepts_ == Accepts::if_both_do) return right_->is_final(right) && left_->is_final(left);
    return left_->is_final(left) || right_->is_final(right);
  }

  [[nodiscard]] bool has_silent_moves() const override { return left_->has_silent_moves() || right_has_silent_moves_; }

  Edges steps(Id state, Id letter) override {
    const auto [left, right] = states_[state];
    steps_.clear();
    Id asked = silent_letter;
    Edges answers;
    for (const Edge& lead : left_->steps(left, letter)) {
      if (lead.letter == silent_letter) {
        steps_.push_back({silent_letter, none, states_.intern(lead.target, right)});
        continue;
      }
      if (lead.letter != asked) answers = right_->steps(right, lead.letter);
      asked = lead.letter;
      for (const Edge& answer : polled(answers)) {
        const Id pushed = lead.symbol == none ? none : symbols_.intern(lead.symbol, answer.symbol);
        steps_.push_back({lead.letter, pushed, states_.intern(lead.target, answer.target)});
      }
    }
    if (right_has_silent_moves_ && (letter == any_letter || letter == silent_letter)) {
      for (const Edge& move : right_->steps(right, silent_letter)) {
        steps_.push_back({silent_letter, none, states_.intern(left, move.target)});
      }
    }
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    const auto [left, right] = states_[state];
    const IdPair tops = top == bottom_symbol ? IdPair{top, top} : symbols_[top];
    returns_.clear();
    for (const Edge& lead : left_->returns(left, tops.first, letter)) {
      for (const Edge& answer : polled(right_->returns(right, tops.second, lead.letter))) {
        returns_.push_back({lead.letter, top, states_.intern(lead.target, answer.target)});
      }
    }
    return returns_;
  }

  void prefetch(Array<Id>& states) override {
    upcoming_.clear();
    for (Id& state : states) {
      upcoming_.push_back(states_[state].second);
      state = states_[state].first;
    }
    // A move's target tends to lie near its source.
    for (const Id left : states) states_.prefetch(left);
    left_->prefetch(states);
    right_->prefetch(upcoming_);
  }

  Id key_of(Id symbol) override { return left_->key_of(symbols_[symbol].first); }
  std::span<const Id> pop_keys(Id state) override { return left_->pop_keys(states_[state].first); }

  Order& order() override { return left_->is_ordered() || right_->is_ordered() ? *this : equality_order; }

 private:
  Fingerprint fingerprint(Sort sort, Id id) override {
    const Fingerprint left = left_order_->fingerprint(sort, parts(sort, id).first);
    const Fingerprint right = right_order_->fingerprint(sort, parts(sort, id).second);
    return {families_.intern(left.family, right.family), left.signature & right.signature};
  }

  bool is_within(Sort sort, Id part, Id whole) override {
    return right_order_->is_within(sort, parts(sort, part).second, parts(sort, whole).second) &&
           left_order_->is_within(sort, parts(sort, part).first, parts(sort, whole).first);
  }

  Id letters_needed(Id state) override {
    return accepts_ == Accepts::if_both_do ? left_order_->letters_needed(states_[state].first) : 0;
  }

  Id stand_in_for(Id symbol) override {
    const auto [left, right] = symbols_[symbol];
    return symbols_.intern(left_order_->stand_in_for(left), right_order_->stand_in_for(right));
  }

  /// Two states with many moves on one letter have very many together.
  static Edges polled(Edges answers) {
    if (answers.size() > 1) [[unlikely]]
      poll_limits(answers.size());
    return answers;
  }

  [[nodiscard]] IdPair parts(Sort sort, Id id) const { return sort == Sort::state ? states_[id] : symbols_[id]; }

  MachinePtr left_;
  MachinePtr right_;
  Order* left_order_ = &left_->order();
  Order* right_order_ = &right_->order();
  Accepts accepts_;
  bool right_has_silent_moves_;
  PairTable states_;
  PairTable symbols_;
  PairTable families_;
  Array<Id> initial_;
  Array<Id> upcoming_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

inline MachinePtr intersection_of(MachinePtr left, MachinePtr right) {
  return make_machine<Product>(std::move(left), std::move(right));
}

}  // namespace vconf::detail
