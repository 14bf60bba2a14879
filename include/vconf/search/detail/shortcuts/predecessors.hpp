#pragma once

#include <cstddef>
#include <cstdint>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf::detail {

/// A stored graph indexed backwards, for a Simulation: which states have a move into this state, or into this set?
/// A state is *live* if it reaches a final one when the stack is ignored. Moves into other states are left out, since
/// they add no word.
class Predecessors {
 public:
  /// The graph must outlive this. Near-linear.
  Predecessors(const Graph& graph, Guard& guard) : graph_(&graph), is_live_(graph.state_count(), false) {
    for (Id state = 0; state < graph.state_count(); ++state) {
      guard.tick(2 * (1 + graph.steps(state).size() + graph.returns(state).size()));
      for (const Edge& edge : graph.steps(state)) entering_.add_step(edge.target, {edge.letter, edge.symbol, state});
      for (const Edge& edge : graph.returns(state))
        entering_.add_return(edge.target, {edge.letter, edge.symbol, state});
    }
    for (Id state = 0; state < graph.state_count(); ++state) {
      if (graph.is_final(state) && !is_live_[state]) walk_back_from(state);
    }
    for (Id state = 0; state < graph.state_count(); ++state) {
      if (!is_live_[state]) continue;
      guard.tick(1 + entering_.steps(state).size() + entering_.returns(state).size());
      for (const Edge& edge : entering_.steps(state)) file(state, edge);
      for (const Edge& edge : entering_.returns(state)) file(state, edge);
    }
  }

  [[nodiscard]] const Graph& graph() const { return *graph_; }
  /// The graph with each move turned round.
  [[nodiscard]] const Graph& entering() const { return entering_; }
  [[nodiscard]] bool is_live(Id state) const { return is_live_[state]; }
  /// Each comes before the states that it has moves to, except where they lie on a cycle.
  [[nodiscard]] const Array<Id>& live_states() const { return live_states_; }
  /// In add_sources(), any symbol but bottom.
  [[nodiscard]] Id any_symbol() const { return graph_->symbol_count(); }

  /// Adds to `sources` the states that have a move with this letter and symbol into `targets`. Both are rows of a
  /// BitMatrix. Gives the number of words and moves that it looked at.
  std::size_t add_sources(Id letter, Id symbol, const std::uint64_t* targets, std::uint64_t* sources) const {
    const Id label = labels_.find(dense(symbol), letter);
    if (label == none) return 0;
    std::size_t work = batches_[label].size();
    const IdPair* moves = moves_[label].begin();
    for (const Batch& batch : batches_[label]) {
      const std::uint64_t hits = targets[batch.word] & batch.targets;
      if (hits != 0) {
        for (const auto [source, bit] : Slice<const IdPair>{moves, batch.count}) {
          sources[source / word_bits] |= ((hits >> bit) & 1U) << (source % word_bits);
        }
        work += batch.count;
      }
      moves += batch.count;
    }
    return work;
  }

 private:
  static constexpr Id word_bits = BitMatrix::word_bits;

  /// The moves of one label whose targets lie in one word of a row. A sparse set misses most batches altogether.
  struct Batch {
    std::uint64_t targets;
    Id word, count;
  };

  /// `none` and bottom are the two highest ids, and so wrap round to the lowest.
  static Id dense(Id symbol) { return symbol + 2; }

  void walk_back_from(Id final_state) {
    Array<IdPair> path(1, {final_state, 0});
    is_live_[final_state] = true;
    while (!path.empty()) {
      const auto [state, taken] = path.back();
      const Edges steps = entering_.steps(state);
      const Edges returns = entering_.returns(state);
      if (taken == steps.size() + returns.size()) {
        live_states_.push_back(state);
        path.pop_back();
        continue;
      }
      ++path.back().second;
      const Id source = taken < steps.size() ? steps[taken].target : returns[taken - steps.size()].target;
      if (!is_live_[source]) path.push_back({source, 0});
      is_live_[source] = true;
    }
  }

  void file(Id target, const Edge& entering) {
    file(entering.letter, entering.symbol, entering.target, target);
    if (entering.symbol < bottom_symbol) file(entering.letter, any_symbol(), entering.target, target);
  }

  /// Needs the targets in rising order.
  void file(Id letter, Id symbol, Id source, Id target) {
    Id& label = labels_.at(dense(symbol), letter);
    if (label == none) label = label_count_++;
    const Id word = target / word_bits;
    if (batches_[label].empty() || batches_[label].back().word != word) batches_.push_back(label, {0, word, 0});
    batches_[label].back().targets |= std::uint64_t{1} << (target % word_bits);
    ++batches_[label].back().count;
    moves_.push_back(label, {source, target % word_bits});
  }

  const Graph* graph_;
  Graph entering_;
  Array<bool> is_live_;
  Array<Id> live_states_;
  /// A label is a symbol with a letter.
  PairMap labels_;
  Id label_count_ = 0;
  ListPool<Batch> batches_;
  /// For each label, batch after batch: a move's source, and its target's place in the batch's word.
  ListPool<IdPair> moves_;
};

}  // namespace vconf::detail
