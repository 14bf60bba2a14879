#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/dice.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/model/error.hpp"
#include "vconf/search/detail/path.hpp"
#include "vconf/search/detail/reach/headroom.hpp"
#include "vconf/testing/detail/generate/draft.hpp"
#include "vconf/testing/generate_options.hpp"

namespace vconf::detail {

/// Draws walks that climb to a depth, wander there, and come down again.
class Walker {
 public:
  /// The graph and guard must outlive it. Throws ModelError if no run reaches the depth.
  Walker(const Graph& graph, const RandomWalkOptions& options, std::size_t max_test_length, Guard& guard)
      : graph_(&graph),
        options_(options),
        max_length_(max_test_length),
        guard_(&guard),
        reach_(graph, guard),
        headroom_(reach_, graph.state_count(), max_test_length),
        dice_(options.seed) {
    if (graph.initial().empty()) throw ModelError("the specification has no initial state, so it has no walk");
    if (headroom_.at(Headroom::start) >= options.depth) return;
    throw ModelError(fmt::format("no walk reaches depth {}: a test of this specification goes at most {} deep",
                                 options.depth, headroom_.at(Headroom::start)));
  }

  /// The next walk's letters, good until the next call. Throws ModelError if it is too long before it is deep enough.
  const Array<Id>& draw() {
    state_ = graph_->initial()[dice_.below(graph_->initial().size())];
    stack_.clear();
    word_.clear();
    for (Id place = Headroom::start; stack_.size() < options_.depth; place = state_ + 1) {
      if (!stroll_to_call()) go_to_call(place);
      if (word_.size() <= max_length_) continue;
      throw ModelError(fmt::format("a walk to depth {} took more than the limit of {} steps in a test", options_.depth,
                                   max_length_));
    }
    for (std::size_t left = options_.wander; left > 0 && move_on(Aim::stay); --left) continue;
    // Unwinding is where a fault made at depth shows, but the model may not lead back.
    constexpr std::size_t moves_per_level = 50;
    for (std::size_t left = moves_per_level * stack_.size(); left > 0 && !stack_.empty(); --left) {
      if (!move_on(Aim::descend)) break;
    }
    return word_;
  }

 private:
  enum class Aim : std::uint8_t { stay, descend };

  void take(Path::Move move) {
    guard_->tick();
    if (move.edge.letter != silent_letter) word_.push_back(move.edge.letter);
    if (move.edge.symbol < bottom_symbol) move.is_return ? stack_.pop_back() : stack_.push_back(move.edge.symbol);
    state_ = move.edge.target;
  }

  /// Adds the enabled moves of one sort to the choices.
  void offer_returns() {
    for (const Edge& edge : graph_->returns(state_, stack_.empty() ? bottom_symbol : stack_.back())) {
      choices_.push_back({edge, true});
    }
  }
  void offer_steps(bool calls) {
    for (const Edge& edge : graph_->steps(state_)) {
      if ((edge.symbol != none) == calls) choices_.push_back({edge, false});
    }
  }

  /// One of the choices, which it clears.
  std::optional<Path::Move> choose() {
    if (choices_.empty()) return std::nullopt;
    const Path::Move move = choices_[dice_.below(choices_.size())];
    choices_.clear();
    return move;
  }

  /// Makes a random move that suits the aim, or else any. False if the walk must end.
  bool move_on(Aim aim) {
    if (word_.size() >= max_length_) return false;
    offer_returns();
    if (aim == Aim::stay || choices_.empty()) offer_steps(false);
    if ((aim == Aim::stay && stack_.size() < options_.depth) || choices_.empty()) offer_steps(true);
    const std::optional<Path::Move> move = choose();
    if (move) take(*move);
    return move.has_value();
  }

  [[nodiscard]] bool leaves_room(const Edge& call) const {
    return plus(stack_.size() + 1, headroom_.at(call.target + 1)) >= options_.depth;
  }

  /// Makes a few random moves above the present stack, and keeps them up to the last place where a call leaves room to
  /// reach the depth, which it makes. False, with nothing changed, if there was no such place.
  bool stroll_to_call() {
    constexpr std::size_t longest_stroll = 6;
    const Id state = state_;
    const std::size_t floor = stack_.size();
    const std::size_t length = word_.size();
    Array<Path::Move> stroll;
    std::size_t kept = 0;
    std::optional<Path::Move> call;
    for (std::size_t left = dice_.below(longest_stroll + 1);; --left) {
      for (const Edge& edge : graph_->steps(state_)) {
        if (edge.symbol != none && leaves_room(edge)) choices_.push_back({edge, false});
      }
      if (!choices_.empty()) {
        call = choose();
        kept = stroll.size();
      }
      if (left == 0) break;
      if (stack_.size() > floor || floor == 0) offer_returns();
      offer_steps(false);
      if (stack_.size() + 1 < options_.depth) offer_steps(true);
      const std::optional<Path::Move> move = choose();
      if (!move) break;
      stroll.push_back(*move);
      take(*move);
    }
    state_ = state;
    stack_.truncate(floor);
    word_.truncate(length);
    for (std::size_t index = 0; index < kept; ++index) take(stroll[index]);
    if (call) take(*call);
    return call.has_value();
  }

  /// Picks any call that leaves room, and takes the shortest way to it.
  void go_to_call(Id place) {
    Array<Reach::Caller> calls;
    for (const Reach::Caller& call : headroom_.calls_from(place)) {
      if (leaves_room(call.edge)) calls.push_back(call);
    }
    const Reach::Caller call = calls[dice_.below(calls.size())];
    reach_.append_balanced(call.item, word_);
    take({call.edge, false});
  }

  const Graph* graph_;
  RandomWalkOptions options_;
  std::size_t max_length_;
  Guard* guard_;
  Reach reach_;
  Headroom headroom_;
  Dice dice_;
  Id state_ = none;
  Array<Id> stack_;
  Array<Id> word_;
  Array<Path::Move> choices_;
};

inline std::vector<Draft> distinct_walks(const Graph& graph, const RandomWalkOptions& options,
                                         std::size_t max_test_length, Guard& guard) {
  constexpr std::size_t most_repeats_in_a_row = 100;
  Walker walker(graph, options, max_test_length, guard);
  SequenceTable<Id> seen;
  std::vector<Draft> drafts;
  for (std::size_t repeats = 0; drafts.size() < options.count && repeats < most_repeats_in_a_row;) {
    const Array<Id>& word = walker.draw();
    const bool is_new = seen.intern(word) == drafts.size();
    repeats = is_new ? 0 : repeats + 1;
    if (is_new) drafts.push_back({word, fmt::format("reaches depth {}", options.depth)});
  }
  return drafts;
}

}  // namespace vconf::detail
