#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/order.hpp"

namespace vconf::detail {

/// A finite machine without calls that knows how far each state is from a final one. A search of any product with it
/// then turns first to the states that could lie on a shortest word, as A* does, and never to those that lie on none.
///
/// State s of the inner machine is 2s here. If many of its moves lead no nearer to a final state, those belong to
/// 2s + 1, which is a silent move away and one letter further off. So a search that ends early never takes them.
class Guided final : public Machine, private Order {
 public:
  /// Explores the whole machine, in linear time.
  explicit Guided(MachinePtr machine) : inner_(std::move(machine)) {
    Array<Id> reached;
    Array<Id> level;
    for (const Id state : inner_->initial()) reach(state, reached);
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const Id state = reached[next];
      if (inner_->is_final(state)) level.push_back(state);
      note_moves(state, inner_->steps(state, any_letter), reached);
      note_moves(state, inner_->returns(state, bottom_symbol, any_letter), reached);
    }
    for (Id letters = 0; !level.empty(); ++letters) settle(level, letters);
    sources_ = {};
    for (const Id state : inner_->initial()) {
      if (distances_[state] != hopeless) initial_.push_back(2 * state);
    }
  }

  static Id inner_state(Id state) { return state / 2; }

  std::span<const Id> initial() override { return initial_; }
  bool is_final(Id state) override { return inner_->is_final(inner_state(state)) && state % 2 == 0; }
  [[nodiscard]] bool has_silent_moves() const override { return true; }

  Edges steps(Id state, Id letter) override {
    const Edges edges = inner_->steps(inner_state(state), any_letter);
    const Id distance = distances_[inner_state(state)];
    std::size_t detours = 0;
    for (const Edge& edge : edges) detours += is_detour(edge, distance) ? 1U : 0U;
    const bool is_split = detours >= least_detours_to_split;
    steps_.clear();
    const auto add = [&](const Edge& edge) {
      if (letter == any_letter || letter == edge.letter) steps_.push_back(edge);
    };
    for (const Edge& edge : edges) {
      if (distances_[edge.target] == hopeless || (is_split && is_detour(edge, distance) != (state % 2 == 1))) continue;
      add({edge.letter, none, 2 * edge.target});
    }
    if (is_split && state % 2 == 0) add({silent_letter, none, state + 1});
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    returns_.clear();
    for (const Edge& edge : state % 2 == 0 ? inner_->returns(inner_state(state), top, letter) : Edges{}) {
      if (distances_[edge.target] != hopeless) returns_.push_back({edge.letter, top, 2 * edge.target});
    }
    return returns_;
  }

  Order& order() override { return *this; }

 private:
  static constexpr Id unseen = none;
  static constexpr Id hopeless = none - 1;
  static constexpr std::size_t least_detours_to_split = 8;

  Id letters_needed(Id state) override { return distances_[inner_state(state)] + (state % 2); }

  [[nodiscard]] bool is_detour(const Edge& edge, Id distance) const {
    return distances_[edge.target] != hopeless &&
           distances_[edge.target] + (edge.letter == silent_letter ? 0 : 1) > distance;
  }

  void reach(Id state, Array<Id>& reached) {
    if (std::exchange(distances_.grow_to(state, unseen), hopeless) == unseen) reached.push_back(state);
  }

  void note_moves(Id state, Edges edges, Array<Id>& reached) {
    poll_limits(2 * (1 + edges.size()));
    for (const Edge& edge : edges) {
      reach(edge.target, reached);
      sources_.push_back(edge.target, {state, edge.letter});
    }
  }

  /// Gives this distance to the states of `level` that have none yet, and replaces them by those one letter further
  /// back.
  void settle(Array<Id>& level, Id letters) {
    further_.clear();
    for (std::size_t next = 0; next < level.size(); ++next) {
      const Id state = level[next];
      if (distances_[state] != hopeless) continue;
      distances_[state] = letters;
      for (const auto [source, letter] : sources_[state])
        (letter == silent_letter ? level : further_).push_back(source);
    }
    level.swap(further_);
  }

  MachinePtr inner_;
  Array<Id> distances_;
  /// For each state, the source and letter of each move into it.
  ListPool<IdPair> sources_;
  Array<Id> further_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
