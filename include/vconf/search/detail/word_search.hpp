#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/completions.hpp"

namespace vconf::detail {

/// Lists a graph's words, shortest first and then by letter id. It keeps a queue of prefixes, ordered by the length of
/// the shortest word that starts with each. Completions gives that length exactly, so no time goes on a prefix that is
/// not part of the next word.
class WordSearch {
 public:
  /// The graph and guard must outlive the search.
  WordSearch(const Graph& graph, Guard& guard)
      : graph_(&graph), guard_(&guard), completions_(graph, guard), marks_(graph.state_count(), 0) {
    for (const Id state : graph.initial()) reached_.push_back({Completions::empty_stack, state});
    add_prefix({0, 0, none, 0});
  }

  /// Replaces `letters` with the next word. False if none is left of at most `longest` letters.
  bool next(Array<Id>& letters, Length longest = max_length) {
    while (!queue_.empty() && queue_[0].length <= longest) {
      std::pop_heap(queue_.begin(), queue_.end(), Later{this});
      const Offer offer = queue_.back();
      queue_.pop_back();
      guard_->note_depth(offer.length);
      extend(offer.prefix);
      if (offer.length != prefixes_[offer.prefix].size) continue;
      letters.resize(offer.length);
      for (Id at = offer.prefix; at != 0; at = prefixes_[at].parent) {
        letters[prefixes_[at].size - 1] = prefixes_[at].letter;
      }
      return true;
    }
    return false;
  }

 private:
  /// `jump` is a far ancestor, as in Myers' skew-binary lists, so that two prefixes compare in logarithmic time.
  struct Prefix {
    Id parent, jump, letter, size;
  };
  /// A prefix, and the length of the shortest word that starts with it.
  struct Offer {
    Length length;
    Id prefix;
  };
  /// Where a letter leads. A call has a symbol, which goes on top of the frame.
  struct Move {
    Id letter, state, symbol, frame;
    friend auto operator<=>(const Move&, const Move&) = default;
  };
  struct Later {
    const WordSearch* search;
    bool operator()(const Offer& a, const Offer& b) const {
      return a.length != b.length ? a.length > b.length : search->precedes(b.prefix, a.prefix);
    }
  };

  [[nodiscard]] Id shortened(Id prefix, Id size) const {
    while (prefixes_[prefix].size > size) {
      const Prefix& here = prefixes_[prefix];
      prefix = prefixes_[here.jump].size >= size ? here.jump : here.parent;
    }
    return prefix;
  }

  /// Dictionary order, for two waiting prefixes: neither extends the other.
  [[nodiscard]] bool precedes(Id a, Id b) const {
    a = shortened(a, prefixes_[b].size);
    b = shortened(b, prefixes_[a].size);
    while (prefixes_[a].parent != prefixes_[b].parent) {
      const bool may_jump = prefixes_[a].jump != prefixes_[b].jump;
      a = may_jump ? prefixes_[a].jump : prefixes_[a].parent;
      b = may_jump ? prefixes_[b].jump : prefixes_[b].parent;
    }
    return prefixes_[a].letter < prefixes_[b].letter;
  }

  [[nodiscard]] Prefix child_of(Id parent, Id letter) const {
    const Prefix& near = prefixes_[parent];
    const Prefix& far = prefixes_[near.jump];
    const bool spans_match = near.size - far.size == far.size - prefixes_[far.jump].size;
    return {parent, spans_match ? far.jump : parent, letter, near.size + 1};
  }

  void list_moves(Id frame, Id state) {
    guard_->tick(1 + graph_->steps(state).size());
    for (const Edge& edge : graph_->steps(state)) {
      if (edge.letter != silent_letter) moves_.push_back({edge.letter, edge.target, edge.symbol, frame});
    }
    const auto pop = [&](Id top, Id below) {
      guard_->tick();
      for (const Edge& edge : graph_->returns(state, top)) moves_.push_back({edge.letter, edge.target, none, below});
    };
    if (frame == Completions::empty_stack) pop(bottom_symbol, frame);
    for (const auto [symbol, below] : completions_.pushes(frame)) pop(symbol, below);
  }

  void extend(Id prefix) {
    moves_.clear();
    for (const auto [frame, state] : places_[prefix]) list_moves(frame, state);
    moves_.sort_and_deduplicate();
    for (std::size_t at = 0; at < moves_.size(); ++at) {
      const Move move = moves_[at];
      const bool ends_letter = at + 1 == moves_.size() || moves_[at + 1].letter != move.letter;
      if (move.symbol == none) {
        reached_.push_back({move.frame, move.state});
      } else {
        pushes_.push_back({move.symbol, move.frame});
        if (!ends_letter && moves_[at + 1].state == move.state) continue;
        reached_.push_back({completions_.add_frame(move.state, pushes_, *guard_), move.state});
        pushes_.clear();
      }
      if (ends_letter) add_prefix(child_of(prefix, move.letter));
    }
  }

  /// Takes the places in `reached_`, and all that they reach silently. A prefix that no word extends is dropped.
  void add_prefix(const Prefix& prefix) {
    const Id id = next_id(prefixes_.size());
    Length shortest = endless;
    reached_.sort_and_deduplicate();
    for (std::size_t at = 0; at < reached_.size(); ++at) {
      const Id frame = reached_[at].first;
      if (at == 0 || reached_[at - 1].first != frame) ++mark_;
      for (unclosed_.push_back(reached_[at].second); !unclosed_.empty();) {
        const Id state = unclosed_.back();
        unclosed_.pop_back();
        if (std::exchange(marks_[state], mark_) == mark_) continue;
        const Length length = completions_.length_from(state, frame, *guard_);
        if (length == endless) continue;
        shortest = std::min(shortest, length);
        places_.push_back(id, {frame, state});
        for (const Edge& edge : graph_->silent_moves(state)) unclosed_.push_back(edge.target);
      }
    }
    reached_.clear();
    if (shortest == endless) return;
    prefixes_.push_back(prefix);
    ++guard_->progress().items;
    queue_.push_back({followed_by(prefix.size, shortest), id});
    std::push_heap(queue_.begin(), queue_.end(), Later{this});
  }

  const Graph* graph_;
  Guard* guard_;
  Completions completions_;
  Array<Prefix> prefixes_;
  /// For each prefix, the pairs of a frame and a state that it leads to.
  ListPool<IdPair> places_;
  Array<Offer> queue_;
  Array<Move> moves_;
  Array<IdPair> pushes_;
  Array<IdPair> reached_;
  Array<Id> unclosed_;
  Array<std::size_t> marks_;
  std::size_t mark_ = 0;
};

}  // namespace vconf::detail
