#pragma once

#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/view/detail/machine.hpp"

namespace vconf::detail {

/// A machine with only some of another's moves and initial states. A subclass says which.
class Filtered : public Machine {
 public:
  explicit Filtered(MachinePtr inner) : inner_(std::move(inner)) {}

  std::span<const Id> initial() final {
    Array<Edge> starts;
    Array<Edge> kept;
    for (const Id state : inner_->initial()) starts.push_back({silent_letter, none, state});
    initial_.clear();
    for (const Edge& edge : filtered(starts, kept)) initial_.push_back(edge.target);
    return initial_;
  }

  bool is_final(Id state) final { return inner_->is_final(state); }
  [[nodiscard]] bool has_silent_moves() const final { return inner_->has_silent_moves(); }
  Edges steps(Id state, Id letter) final { return filtered(inner_->steps(state, letter), steps_); }
  Edges returns(Id state, Id top, Id letter) final { return filtered(inner_->returns(state, top, letter), returns_); }
  Id key_of(Id symbol) final { return inner_->key_of(symbol); }
  std::span<const Id> pop_keys(Id state) final { return inner_->pop_keys(state); }

 protected:
  Machine& inner() { return *inner_; }

 private:
  /// Hears of a state's moves in turn, and may change the list of those kept so far. An initial state comes as a silent
  /// move into it.
  virtual void offer(const Edge& edge, Array<Edge>& kept) = 0;

  Edges filtered(Edges edges, Array<Edge>& kept) {
    kept.clear();
    for (const Edge& edge : edges) offer(edge, kept);
    return kept;
  }

  MachinePtr inner_;
  Array<Id> initial_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
