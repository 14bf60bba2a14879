#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"

namespace vconf::detail {

/// Follows a word through a mutant by whole configurations, which needs no set-up and so suits millions of short runs.
/// Beyond `most_configurations` it loses some, so it may miss a fault but never sees a false one.
class MutantRun {
 public:
  /// `stack` is a place in the run's own table of stacks, or `none` for the empty one.
  struct Configuration {
    Id state, stack;
    friend bool operator==(const Configuration&, const Configuration&) = default;
  };

  /// All three must outlive it. `kinds` and `outputs` end with quiescence.
  MutantRun(const Graph& graph, const Kinds& kinds, const Outputs& outputs)
      : graph_(&graph), kinds_(&kinds), outputs_(&outputs) {}

  void start(const Mutant& mutant) {
    mutant_ = &mutant;
    stacks_.clear();
    for (const Id state : graph_->initial()) reach({state, none});
    settle();
  }

  [[nodiscard]] std::span<const Configuration> configurations() const { return now_; }

  void take(Id letter) {
    const std::size_t first_new_stack = stacks_.size();
    for (const Configuration from : now_) {
      if (letter == delta()) {
        if (mutant_->is_quiescent(from.state, top(from), *outputs_)) reach(from);
      } else if ((*kinds_)[letter] == LetterKind::return_) {
        take_return(from, letter);
      } else {
        for (const Edge& edge : edges_with<&Edge::letter>(mutant_->steps(from.state), letter)) {
          reach({edge.target, edge.symbol == none ? from.stack : push({edge.symbol, from.stack}, first_new_stack)});
        }
      }
    }
    settle();
  }

  /// Whether the mutant may now show an output, or quiescence, that is not among the sorted `allowed`.
  [[nodiscard]] bool shows_other_than(std::span<const Id> allowed) const {
    const auto is_wrong = [&](const Edge& edge) {
      return edge.letter != silent_letter && (*outputs_)[edge.letter] &&
             !std::ranges::binary_search(allowed, edge.letter);
    };
    const bool may_be_quiet = !allowed.empty() && allowed.back() == delta();
    return std::ranges::any_of(now_, [&](Configuration at) {
      return std::ranges::any_of(mutant_->steps(at.state), is_wrong) ||
             std::ranges::any_of(mutant_->returns(at.state, top(at)), is_wrong) ||
             (!may_be_quiet && mutant_->is_quiescent(at.state, top(at), *outputs_));
    });
  }

 private:
  static constexpr std::size_t most_configurations = 128;

  void take_return(Configuration from, Id letter) {
    for (const Edge& edge : mutant_->returns(from.state, top(from))) {
      if (edge.letter == letter) reach({edge.target, from.stack == none ? none : stacks_[from.stack].second});
    }
  }

  [[nodiscard]] Id delta() const { return static_cast<Id>(kinds_->size() - 1); }
  [[nodiscard]] Id top(Configuration at) const { return at.stack == none ? bottom_symbol : stacks_[at.stack].first; }

  /// Equal stacks are pushed by the same letter, so only its own stacks are compared.
  Id push(IdPair stack, std::size_t first_new) {
    const auto place = static_cast<Id>(std::find(stacks_.begin() + first_new, stacks_.end(), stack) - stacks_.begin());
    if (place == stacks_.size()) stacks_.push_back(stack);
    return place;
  }

  void reach(Configuration at) {
    if (next_.size() < most_configurations && std::ranges::find(next_, at) == next_.end()) next_.push_back(at);
  }

  void settle() {
    for (std::size_t index = 0; graph_->has_silent_moves() && index < next_.size(); ++index) {
      const Configuration from = next_[index];
      for (const Edge& edge : edges_with<&Edge::letter>(mutant_->steps(from.state), silent_letter)) {
        reach({edge.target, from.stack});
      }
    }
    now_.swap(next_);
    next_.clear();
  }

  const Graph* graph_;
  const Kinds* kinds_;
  const Outputs* outputs_;
  const Mutant* mutant_ = nullptr;
  /// A top, and the stack under it.
  Array<IdPair> stacks_;
  Array<Configuration> now_;
  Array<Configuration> next_;
};

/// Tests of a specification, which can be asked for one that exposes a mutant. As in the runner, a test observes the
/// program before each step that is not an input, and after its last.
class TestPool {
 public:
  /// All of these must outlive it. `judge` is `spec` with quiescence, with which `kinds` and `outputs` end.
  TestPool(const Graph& spec, const Operand& judge, const Kinds& kinds, const Outputs& outputs, Guard& guard)
      : judge_(&judge),
        kinds_(&kinds),
        outputs_(&outputs),
        guard_(&guard),
        unchanged_(spec),
        run_(spec, kinds, outputs) {}

  [[nodiscard]] Id size() const { return words_.size(); }
  [[nodiscard]] std::span<const Id> steps(Id test) const { return words_[test]; }
  void set_in_use(Id test, bool is_in_use) { is_in_use_[test] = is_in_use; }

  /// Needs a trace of the specification with quiescence. Gives its number, which is an old one if it is known.
  Id add(std::span<const Id> word) {
    const Id test = words_.intern(word);
    if (test < is_in_use_.size()) return test;
    is_in_use_.push_back(true);
    Tracker tracker(judge_->open(), *kinds_);
    run_.start(unchanged_);
    for (const Id letter : word) {
      guard_->tick();
      allowed_.push_back(test, (*outputs_)[letter] ? allowed_lists_.intern(tracker.allowed()) : none);
      note_visits(test, letter);
      tracker.take(letter);
      run_.take(letter);
    }
    allowed_.push_back(test, allowed_lists_.intern(tracker.allowed()));
    note_visits(test, silent_letter);
    return test;
  }

  bool exposes(Id test, const Mutant& mutant) {
    const std::span<const Id> word = words_[test];
    const std::span<const Id> allowed = allowed_[test];
    guard_->tick(1 + word.size());
    run_.start(mutant);
    bool may_differ = false;
    for (std::size_t at = 0; !run_.configurations().empty(); run_.take(word[at++])) {
      for (const auto [state, stack] : run_.configurations()) may_differ |= state == mutant.mutation().source;
      if (may_differ && allowed[at] != none && run_.shows_other_than(allowed_lists_[allowed[at]])) return true;
      if (at == word.size()) break;
    }
    return false;
  }

  /// A test in use that exposes the mutant, or `none`. It tries the newest `most` of those that meet the mutation.
  Id find_exposing(const Mutant& mutant, std::size_t most = max_table_size) {
    // Mutants come in runs of like ones, which one test tends to expose.
    if (last_found_ != none && is_in_use_[last_found_] && exposes(last_found_, mutant)) return last_found_;
    const Mutation& mutation = mutant.mutation();
    const Id letter = mutation.keeps_letters() ? mutation.removed.letter : silent_letter;
    const std::span<const Id> tests = visitors_[places_.intern(mutation.source, letter)];
    for (std::size_t tried = 0; tried < std::min(most, tests.size()); ++tried) {
      const Id test = tests[tests.size() - 1 - tried];
      if (test != last_found_ && is_in_use_[test] && exposes(test, mutant)) return last_found_ = test;
    }
    return none;
  }

 private:
  void note_visits(Id test, Id letter) {
    for (const auto [state, stack] : run_.configurations()) {
      for (const Id place : {places_.intern(state, letter), places_.intern(state, silent_letter)}) {
        if (visitors_[place].empty() || visitors_[place].back() != test) visitors_.push_back(place, test);
      }
    }
  }

  const Operand* judge_;
  const Kinds* kinds_;
  const Outputs* outputs_;
  Guard* guard_;
  Mutant unchanged_;
  MutantRun run_;
  SequenceTable<Id> words_;
  Array<bool> is_in_use_;
  Id last_found_ = none;
  /// For each test and position, the letters that the specification allows, or `none` where nothing is observed.
  ListPool<Id> allowed_;
  SequenceTable<Id> allowed_lists_;
  /// A place is a state with the letter read there, or with `silent_letter` for any visit.
  PairTable places_;
  ListPool<Id> visitors_;
};

}  // namespace vconf::detail
