#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/silent_components.hpp"
#include "vconf/search/detail/emptiness.hpp"
#include "vconf/search/detail/reach/reach.hpp"
#include "vconf/search/detail/reach/stack_sets.hpp"
#include "vconf/testing/detail/generate/mutant.hpp"

namespace vconf::detail {

/// For each state of a deterministic graph, where its silent moves end. All that never end share one such state.
inline Array<Id> silent_ends(const Graph& graph) {
  const SilentComponents components(graph);
  Array<Id> ends(graph.state_count(), none);
  Id spinning = none;
  for (Id component = 0; component < components.count(); ++component) {
    for (const Id state : components.members(component)) {
      const Edges moves = graph.silent_moves(state);
      const bool is_on_cycle = !moves.empty() && components.of(moves.front().target) == component;
      if (is_on_cycle && spinning == none) spinning = state;
      if (is_on_cycle) {
        ends[state] = spinning;
      } else {
        ends[state] = moves.empty() ? state : ends[moves.front().target];
      }
    }
  }
  return ends;
}

/// Finds out whether a mutant of a deterministic specification breaks ioco with quiescence, far sooner than a whole
/// check.
///
/// The mutant and the specification behave alike until the mutated move. So the search starts at that move's state,
/// with every stack that the specification can have there, and drops a run once the two are in the same configuration
/// again. Any witness ends with such a stretch, so finding none proves that the mutant conforms. That usually takes a
/// few steps, where a whole check is cubic.
class MutantSearch {
 public:
  enum class Result : std::uint8_t { conforms, suspect, undecided };

  /// The references must outlive it. `copies` is that of the DepthCounting that gave the graph, or else 1.
  MutantSearch(const Graph& spec, Id copies, const Outputs& outputs, const Reach& reach, StackSets& stacks,
               Guard& guard)
      : spec_(&spec),
        unchanged_(spec),
        outputs_(&outputs),
        reach_(&reach),
        stacks_(&stacks),
        guard_(&guard),
        ends_(silent_ends(spec)),
        copies_(copies) {}

  Result search(const Mutant& mutant) {
    Apart machine(*this, mutant);
    SummarySearch search(machine, machine.initial(), Visit::every_state, *guard_);
    // A stack can be guessed in exponentially many ways, and a whole check has no need to guess.
    const std::size_t side = (spec_->state_count() / copies_) + 8;
    const std::size_t pairs = side * side * copies_;
    std::size_t visited = 0;
    for (Id item = search.next(); item != none; item = search.next()) {
      if (machine.size() > 4 * pairs || search.distance(item) > pairs) return Result::undecided;
      if (machine.is_final(search.item(item).state)) {
        source_ = mutant.mutation().source;
        stretch_.clear();
        append_letters(Rope(search, item), stretch_);
        return Result::suspect;
      }
      // Most faults have shown by now, so a quick proof that there is none is worth a try.
      if (++visited == 2 * side * copies_ && is_soon_blindly_empty(machine)) break;
    }
    return Result::conforms;
  }

  /// After `suspect`: a trace of the specification that leads to the mutated state and on to just before the fault. It
  /// exposes the mutant unless the way there needs the mutated move. False if it has more than `most` letters.
  bool write_test(Length most, Array<Id>& word) const {
    Array<Id> tops;
    Array<Id> letters;
    for (const Id code : stretch_) {
      if (code > delta()) tops.push_back(guesses_[code - delta() - 1].second);
      letters.push_back(code > delta() ? guesses_[code - delta() - 1].first : code);
    }
    letters.pop_back();
    if (letters.size() > most || !reach_->append_word_to(source_, tops, most - letters.size(), word)) return false;
    word.append(letters);
    return true;
  }

 private:
  /// The mutant beside the specification, while they are out of step. A state is theirs and a *ground*: the set of
  /// stacks that may lie under the search's empty stack, or, inside a call, whether the two have pushed alike.
  /// Quiescence depends on the top, and only ever ends a word here, so it is written as a return.
  class Apart final : public Machine {
   public:
    Apart(MutantSearch& owner, const Mutant& mutant) : owner_(&owner), mutant_(&mutant) {
      const Id source = mutant.mutation().source;
      start_ = 1 + states_.intern(state_pairs_.intern(source, owner.ends_[source]), owner.stacks_->at(source));
    }

    [[nodiscard]] std::size_t size() const { return states_.size(); }
    std::span<const Id> initial() override { return {&start_, 1}; }
    bool is_final(Id state) override { return state == fault; }
    [[nodiscard]] bool has_silent_moves() const override { return owner_->spec_->has_silent_moves(); }

    /// Needs `any_letter`, as does returns().
    Edges steps(Id state, Id /*letter*/) override {
      steps_.clear();
      if (state == fault) return {};
      const auto [pair, ground] = states_[state - 1];
      const auto [own, judge] = state_pairs_[pair];
      for (const Edge& edge : mutant_->steps(own)) {
        if (edge.letter == silent_letter) {
          add(steps_, edge, judge, ground);
          continue;
        }
        const Edges answers = owner_->spec_->steps(judge, edge.letter);
        if (answers.empty()) {
          if ((*owner_->outputs_)[edge.letter]) steps_.push_back({edge.letter, none, fault});
        } else if (edge.symbol == none) {
          add(steps_, edge, answers[0].target, ground);
        } else {
          const Id pushed = symbols_.intern(symbol_pairs_.intern(edge.symbol, answers[0].symbol), ground);
          const bool is_alike = ground != pushed_unlike && edge.symbol == answers[0].symbol;
          add(steps_, {edge.letter, pushed, edge.target}, answers[0].target, is_alike ? pushed_alike : pushed_unlike);
        }
      }
      return steps_;
    }

    Edges returns(Id state, Id top, Id /*letter*/) override {
      returns_.clear();
      if (state == fault) return {};
      const auto [pair, ground] = states_[state - 1];
      const bool is_inside_call = ground == pushed_alike || ground == pushed_unlike;
      if (is_inside_call && top != bottom_symbol) {
        add_returns(state_pairs_[pair], symbol_pairs_[symbols_[top].first], symbols_[top].second, top);
      } else if (!is_inside_call && top == bottom_symbol) {
        for (const auto [guess, below] : owner_->stacks_->pops(ground)) {
          add_returns(state_pairs_[pair], {guess, guess}, below, top);
        }
      }
      return returns_;
    }

   private:
    static constexpr Id fault = 0;
    static constexpr Id pushed_alike = none - 1;
    static constexpr Id pushed_unlike = none - 2;

    /// Adds the mutant's move, with the specification going to `judge`, unless that brings them into step.
    void add(Array<Edge>& moves, Edge edge, Id judge, Id ground) {
      const Id end = owner_->ends_[judge];
      if (owner_->ends_[edge.target] == end && ground != pushed_unlike) return;
      moves.push_back({edge.letter, edge.symbol, 1 + states_.intern(state_pairs_.intern(edge.target, end), ground)});
    }

    void add_returns(IdPair states, IdPair tops, Id below, Id top) {
      const Outputs& outputs = *owner_->outputs_;
      const auto code = [&](Id letter) { return top == bottom_symbol ? owner_->guess(letter, tops.first) : letter; };
      for (const Edge& edge : mutant_->returns(states.first, tops.first)) {
        const Edges answers = owner_->spec_->returns(states.second, tops.second, edge.letter);
        if (!answers.empty()) {
          add(returns_, {code(edge.letter), top, edge.target}, answers[0].target, below);
        } else if (outputs[edge.letter]) {
          returns_.push_back({code(edge.letter), top, fault});
        }
      }
      if (mutant_->is_quiescent(states.first, tops.first, outputs) &&
          !owner_->unchanged_.is_quiescent(states.second, tops.second, outputs)) {
        returns_.push_back({code(owner_->delta()), top, fault});
      }
    }

    MutantSearch* owner_;
    const Mutant* mutant_;
    PairTable state_pairs_;
    PairTable states_;
    PairTable symbol_pairs_;
    PairTable symbols_;
    Id start_ = none;
    Array<Edge> steps_;
    Array<Edge> returns_;
  };

  bool is_soon_blindly_empty(Apart& machine) {
    constexpr std::size_t work_per_move = 64;
    const auto look = [&] { return is_blindly_empty(machine, *guard_); };
    return guard_->within(work_per_move * spec_->edge_count(), look) == Attempt::succeeded;
  }

  [[nodiscard]] Id delta() const { return static_cast<Id>(outputs_->size()); }
  /// A letter of Apart that also says which top was guessed, so that a word tells the stack that it needs.
  Id guess(Id letter, Id top) { return delta() + 1 + guesses_.intern(letter, top); }

  const Graph* spec_;
  Mutant unchanged_;
  const Outputs* outputs_;
  const Reach* reach_;
  StackSets* stacks_;
  Guard* guard_;
  Array<Id> ends_;
  Id copies_;
  PairTable guesses_;
  Id source_ = none;
  Array<Id> stretch_;
};

/// A graph that mutants are made from, with what it takes to search them.
struct MutantMaker {
  /// The references must outlive it.
  MutantMaker(const Graph& graph, Id copies, const Outputs& outputs, Guard& guard)
      : reach(graph, guard), stacks(reach), mutant(graph) {
    if (is_deterministic(graph)) search.emplace(graph, copies, outputs, reach, stacks, guard);
  }

  /// Whether some run comes to where the old move or the new one is enabled.
  bool can_show(const Mutation& mutation) {
    const Id set = stacks.at(mutation.source);
    if (!mutation.is_return) return set != StateSets::empty;
    return stacks.has_top(set, mutation.removed.symbol) || stacks.has_top(set, mutation.added.symbol);
  }

  Reach reach;
  StackSets stacks;
  std::optional<MutantSearch> search;
  Mutant mutant;
};

}  // namespace vconf::detail
