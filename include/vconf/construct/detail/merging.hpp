#pragma once

#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/row_partition.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/possible_tops.hpp"

namespace vconf::detail {

/// Finds, for reduce(), the groups (*blocks*) of states and of stack symbols that can be merged without changing the
/// language.
///
/// The states of a block are all final or all not, and their calls, internals and silent moves lead to the same blocks.
/// Their returns must agree too, but only on the tops of stack that some run really brings them. A pair of a state and
/// a top that no run meets is *free*: it may behave in any way, which allows far more merging. A state whose tops are
/// too many to list has no free pairs.
class Merging {
 public:
  /// All the arguments must outlive this.
  Merging(const Graph& graph, const PossibleTops& tops, Guard& guard)
      : graph_(&graph), tops_(&tops), guard_(&guard), states_(graph.state_count()), symbols_(graph.symbol_count()) {
    index_moves();
    // Steps force their splits, so they go first: a greedy split is better the more it knows.
    refine_states();
    looks_at_returns_ = true;
    for (Id state = 0; state < graph.state_count(); ++state) {
      if (!graph.returns(state).empty()) states_.touch(state);
    }
    for (refine_states(); !symbols_.is_stable(); refine_states()) {
      for (const Id symbol : symbols_.split_next([this](Id each) { return symbol_row(each); })) {
        for (const Id caller : callers_[symbol]) states_.touch(caller);
      }
    }
  }

  /// For each state or symbol, the first of its block.
  [[nodiscard]] Array<Id> state_leaders() const { return leaders(states_, graph_->state_count()); }
  [[nodiscard]] Array<Id> symbol_leaders() const { return leaders(symbols_, graph_->symbol_count()); }

 private:
  static Array<Id> leaders(const RowPartition& partition, Id size) {
    Array<Id> of_block(size, none);
    Array<Id> result;
    for (Id element = 0; element < size; ++element) {
      Id& leader = of_block[partition.name_of(element)];
      if (leader == none) leader = element;
      result.push_back(leader);
    }
    return result;
  }

  [[nodiscard]] bool has_free_pairs(Id state) const { return !(*tops_)[state].empty(); }

  /// The tops on which a state's returns count. The span lasts until the next call.
  std::span<const Id> tops_that_count(Id state) {
    if (has_free_pairs(state)) return (*tops_)[state];
    popped_.clear();
    for (const Edge& edge : graph_->returns(state)) {
      if (popped_.empty() || popped_.back() != edge.symbol) popped_.push_back(edge.symbol);
    }
    return popped_;
  }

  void index_moves() {
    graph_->for_each_edge([this](Id source, const Edge& edge, bool is_return) {
      guard_->tick();
      incoming_.push_back(edge.target, {source, is_return ? edge.symbol : none});
      if (!is_return && edge.symbol != none) callers_.push_back(edge.symbol, source);
    });
    for (Id state = 0; state < graph_->state_count(); ++state) {
      for (const Id top : tops_that_count(state)) {
        if (top != bottom_symbol) exits_.push_back(top, state);
      }
    }
  }

  void touch_symbol(Id symbol) {
    if (symbol < bottom_symbol) symbols_.touch(symbol);
  }

  void refine_states() {
    while (!states_.is_stable()) {
      for (const Id state : states_.split_next([this](Id each) { return state_row(each); })) {
        guard_->tick(1 + incoming_[state].size());
        for (const auto [source, popped] : incoming_[state]) {
          if (popped == none || looks_at_returns_) states_.touch(source);
          touch_symbol(popped);
        }
        for (const Id top : tops_that_count(state)) touch_symbol(top);
      }
    }
  }

  /// Numbers the set that was gathered in `pairs`.
  Id number_of(Array<IdPair>& pairs) {
    guard_->tick(1 + pairs.size());
    pairs.sort_and_deduplicate();
    const Id number = sets_.intern(pairs);
    pairs.clear();
    return number;
  }

  Id returns_of(Id state, Id top) {
    for (const Edge& edge : graph_->returns(state, top)) moves_.push_back({edge.letter, states_.name_of(edge.target)});
    return number_of(moves_);
  }

  /// Key 0 holds all that must be equal, which is in `exact_`.
  std::span<const IdPair> finish_row() {
    row_.push_back({0, number_of(exact_)});
    row_.sort_and_deduplicate();
    return row_;
  }

  std::span<const IdPair> state_row(Id state) {
    row_.clear();
    for (const Edge& edge : graph_->steps(state)) {
      const Id label = labels_.intern(edge.symbol == none ? 0 : 1 + symbols_.name_of(edge.symbol), edge.letter);
      moves_.push_back({label, states_.name_of(edge.target)});
    }
    exact_.push_back({0, number_of(moves_)});
    exact_.push_back({1, (graph_->is_final(state) ? 2U : 0U) + (has_free_pairs(state) ? 1U : 0U)});
    if (!looks_at_returns_) return finish_row();
    for (const Id top : tops_that_count(state)) {
      (has_free_pairs(state) ? row_ : exact_).push_back({top == bottom_symbol ? top : 2 + top, returns_of(state, top)});
    }
    return finish_row();
  }

  /// Needs stable states, so that the states of one block agree on the symbol.
  std::span<const IdPair> symbol_row(Id symbol) {
    row_.clear();
    for (const Id state : exits_[symbol]) {
      (has_free_pairs(state) ? row_ : exact_).push_back({1 + states_.name_of(state), returns_of(state, symbol)});
    }
    return finish_row();
  }

  const Graph* graph_;
  const PossibleTops* tops_;
  Guard* guard_;
  bool looks_at_returns_ = false;
  RowPartition states_;
  RowPartition symbols_;
  /// For each state, the source of each move into it, and what that move pops or `none`.
  ListPool<IdPair> incoming_;
  ListPool<Id> callers_;
  /// For each symbol, the states whose returns count on it.
  ListPool<Id> exits_;
  PairTable labels_;
  SequenceTable<IdPair> sets_;
  Array<Id> popped_;
  Array<IdPair> moves_;
  Array<IdPair> exact_;
  Array<IdPair> row_;
};

}  // namespace vconf::detail
