#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/shortcuts/predecessors.hpp"

namespace vconf::detail {

/// Finds, for each state of a left graph, the states of a right graph that accept all that it does because they can
/// copy it move for move. Those are *above* it. The two graphs may be the same.
///
/// It is given a relation that says which right symbols are above each left one, and finds the greatest relation on
/// states such that, whenever q is above p:
/// - q is final if p is;
/// - each move of p is matched by a move of q on the same letter, to a state above its target;
/// - a call's match pushes a symbol above the call's own;
/// - a return has a match for *every* symbol above the one that it pops, and a pop of bottom for bottom;
/// - a silent move may also be matched by staying in q.
///
/// So if a configuration's state and symbols are each above those of another, it accepts all that the other does. That
/// holds whatever relation on symbols is given, so a poor guess at one only leaves fewer states related. The exception
/// is Predecessors::any_symbol(), which gives an upper bound for all choices of one symbol in its place.
class Simulation {
 public:
  Simulation() = default;
  /// `symbols` must have a column for any_symbol(). The graphs must outlive this.
  [[gnu::cold]] Simulation(const Predecessors& left, const Predecessors& right, BitMatrix symbols, Guard& guard)
      : left_(&left), right_(&right), symbols_(std::move(symbols)) {
    const Id rows = left.graph().state_count();
    const Id columns = right.graph().state_count();
    guard.reserve(BitMatrix::bytes_for(rows, columns));
    states_ = BitMatrix(rows, columns);
    sources_ = BitMatrix(2, columns);
    for (Id state = 0; state < columns; ++state) {
      sources_.add(0, state);
      if (right.graph().is_final(state)) sources_.add(1, state);
    }
    for (Id state = 0; state < rows; ++state) states_.assign(state, sources_.row(left.graph().is_final(state) ? 1 : 0));
    is_stale_.resize(rows);
  }

  /// Must run to its end before states() means anything. If the guard interrupts it, the next call goes on from there.
  /// A sweep over the states costs about the left graph's moves times the words in a row, and a few are usually enough.
  void refine(Guard& guard) {
    const Array<Id>& order = left_->live_states();
    if (std::exchange(is_all_stale_, false)) {
      for (const Id state : order) mark_stale(state);
    }
    while (stale_count_ > 0) {
      next_ = (next_ == 0 ? order.size() : next_) - 1;
      const Id state = order[next_];
      std::size_t work = 1;
      if (is_stale_[state]) {
        is_stale_[state] = false;
        --stale_count_;
        work += match_moves_into(state, left_->entering().steps(state), false);
        work += match_moves_into(state, left_->entering().returns(state), true);
      }
      guard.tick(1 + (work / words_per_tick));
    }
  }

  /// The row of a left state has the right states above it.
  [[nodiscard]] const BitMatrix& states() const { return states_; }
  [[nodiscard]] const BitMatrix& symbols() const { return symbols_; }

  /// Whether each initial state of the left has one of the right above it, so that the right has all its words.
  [[nodiscard]] bool covers_start() const {
    for (const Id state : left_->graph().initial()) {
      bool is_covered = !left_->is_live(state);
      for (const Id other : right_->graph().initial()) is_covered = is_covered || states_.has(state, other);
      if (!is_covered) return false;
    }
    return true;
  }

  /// Makes `above` the only symbol above `symbol`. The states must be refined again.
  void assign(Id symbol, Id above) {
    symbols_.clear(symbol);
    symbols_.add(symbol, above);
    is_all_stale_ = true;
  }

 private:
  static constexpr std::size_t words_per_tick = 16;

  void mark_stale(Id state) {
    if (!is_stale_[state]) ++stale_count_;
    is_stale_[state] = true;
  }

  /// Above the source of each move there stay only the states that can match it. Gives the work that this took.
  std::size_t match_moves_into(Id target, Edges entering, bool are_returns) {
    std::size_t work = 0;
    const Edge* last = nullptr;
    for (const Edge& edge : entering) {
      if (last == nullptr || last->letter != edge.letter || last->symbol != edge.symbol) {
        work += find_matches(edge.letter, edge.symbol, states_.row(target), are_returns);
      }
      last = &edge;
      if (are_returns && edge.symbol != bottom_symbol && above_.empty()) continue;
      if (states_.intersect(edge.target, sources_.row(0))) mark_stale(edge.target);
      work += states_.width();
    }
    return work;
  }

  /// Puts in row 0 of `sources_` the right states that match a left move, given those above its target.
  std::size_t find_matches(Id letter, Id symbol, const std::uint64_t* targets, bool is_return) {
    std::size_t work = words_per_tick;
    letter == silent_letter ? sources_.assign(0, targets) : sources_.clear(0);
    if (symbol >= bottom_symbol) return work + right_->add_sources(letter, symbol, targets, sources_.row(0));
    symbols_.list(symbol, above_);
    for (const Id other : above_) {
      const bool narrows = is_return && other != above_[0];
      if (narrows) sources_.clear(1);
      work += words_per_tick + sources_.width() +
              right_->add_sources(letter, other, targets, sources_.row(narrows ? 1 : 0));
      if (narrows) sources_.intersect(0, sources_.row(1));
    }
    return work + symbols_.width();
  }

  const Predecessors* left_ = nullptr;
  const Predecessors* right_ = nullptr;
  BitMatrix symbols_;
  BitMatrix states_;
  /// A state is stale if its row has changed since the moves into it were last matched.
  Array<bool> is_stale_;
  bool is_all_stale_ = true;
  std::size_t stale_count_ = 0;
  std::size_t next_ = 0;
  BitMatrix sources_;
  Array<Id> above_;
};

}  // namespace vconf::detail
