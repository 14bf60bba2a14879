#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/move_numbers.hpp"
#include "vconf/search/detail/path.hpp"
#include "vconf/search/detail/reach/reach.hpp"
#include "vconf/testing/detail/generate/draft.hpp"

namespace vconf::detail {

/// For each move of a graph, a shortest run that ends with it. It costs a whole summary search.
class MoveRuns {
 public:
  struct Move {
    Id source;
    Edge edge;
    bool is_return;
    /// The item that the move is taken from, or `none` if no run takes it, and for a pop the call that it matches.
    Id item;
    Call call;
    /// Letters in the run.
    Length length;
  };

  /// The graph and guard must outlive it.
  MoveRuns(const Graph& graph, Guard& guard)
      : numbers_(graph),
        guard_(&guard),
        moves_(untaken_moves(graph)),
        reach_(graph, guard, [this](const SummarySearch& search, Id item, const Edge& edge, Call call) {
          offer(search, item, edge, true, call);
        }) {
    for (const Id item : reach_.items()) {
      guard.tick();
      for (const Edge& edge : graph.steps(reach_.item(item).state))
        offer(reach_.search(), item, edge, false, {none, none});
    }
  }

  /// In the order of Graph::for_each_edge.
  [[nodiscard]] const Array<Move>& moves() const { return moves_; }

  /// The run, as places in moves(). Needs a move that some run takes.
  [[nodiscard]] Array<Id> run_ending_with(Id last) const {
    const Move& move = moves_[last];
    Path path = path_to(move.item);
    if (move.call.caller != none) path = entered_by(move.call, move.edge.symbol, path);
    Array<Id> run;
    Id source = path.start;
    for (const auto& [edge, is_return] : path.moves) {
      run.push_back(numbers_.of(std::exchange(source, edge.target), edge, is_return));
    }
    run.push_back(last);
    return run;
  }

 private:
  static Array<Move> untaken_moves(const Graph& graph) {
    Array<Move> moves;
    graph.for_each_edge([&](Id source, const Edge& edge, bool is_return) {
      moves.push_back({source, edge, is_return, none, {none, none}, 0});
    });
    return moves;
  }

  void offer(const SummarySearch& search, Id item, const Edge& edge, bool is_return, Call call) {
    Move& move = moves_[numbers_.of(search.item(item).state, edge, is_return)];
    const Length before = call.caller == none ? search.distance(item)
                                              : plus(plus(search.distance(call.caller), 1), search.item(item).length);
    const Length length = plus(before, edge.letter == silent_letter ? 0 : 1);
    if (move.item == none || length < move.length) move = {move.source, edge, is_return, item, call, length};
  }

  [[nodiscard]] Path path_to(Id item) const { return PathWriter(reach_.search(), *guard_).path_to(item); }

  /// `path`, but with all up to its last pending call replaced by a run that ends by pushing `symbol` with `call`.
  [[nodiscard]] Path entered_by(Call call, Id symbol, const Path& path) const {
    std::size_t first = path.moves.size();
    for (std::size_t open = 1; open > 0;) {
      const auto& [edge, is_return] = path.moves[--first];
      if (edge.symbol != none) open = is_return ? open + 1 : open - 1;
    }
    Path result = path_to(call.caller);
    result.moves.push_back({{call.letter, symbol, path.moves[first].edge.target}, false});
    result.moves.append({path.moves.begin() + first + 1, path.moves.end()});
    return result;
  }

  MoveNumbers numbers_;
  Guard* guard_;
  Array<Move> moves_;
  Reach reach_;
};

/// Runs that take every move within reach, each with a move that no other takes. Far moves go first, since their runs
/// take the near ones on the way.
inline std::vector<Array<Id>> covering_runs(const MoveRuns& runs, std::size_t max_test_length) {
  const Array<MoveRuns::Move>& moves = runs.moves();
  Array<Id> order;
  for (Id move = 0; move < moves.size(); ++move) {
    if (moves[move].item != none && moves[move].length <= max_test_length) order.push_back(move);
  }
  std::ranges::sort(order, {}, [&](Id move) { return std::pair(max_length - moves[move].length, move); });
  Array<std::size_t> uses(moves.size(), 0);
  std::vector<Array<Id>> chosen;
  for (const Id move : order) {
    if (uses[move] > 0) continue;
    chosen.push_back(runs.run_ending_with(move));
    for (const Id taken : chosen.back()) ++uses[taken];
  }
  std::vector<Array<Id>> needed;
  for (Array<Id>& run : chosen) {
    for (const Id taken : run) --uses[taken];
    if (std::ranges::all_of(run, [&](Id taken) { return uses[taken] > 0; })) continue;
    for (const Id taken : run) ++uses[taken];
    needed.push_back(std::move(run));
  }
  return needed;
}

/// Runs that differ only in silent moves or in their choices are one test.
template <StoredModel Spec>
std::vector<Draft> covering_drafts(const Spec& spec, const MoveRuns& runs, std::size_t max_test_length) {
  std::vector<Draft> drafts;
  for (const Array<Id>& run : covering_runs(runs, max_test_length)) {
    const MoveRuns::Move& last = runs.moves()[run.back()];
    Draft draft{{}, "takes " + move_note(spec, last.source, last.edge, last.is_return)};
    for (const Id move : run) {
      if (const Id letter = runs.moves()[move].edge.letter; letter != silent_letter) draft.steps.push_back(letter);
    }
    drafts.push_back(std::move(draft));
  }
  sort_by_steps(drafts);
  // A test that is the start of the next one adds nothing to it.
  std::vector<Draft> kept;
  for (Draft& draft : drafts) {
    if (!kept.empty() && std::ranges::mismatch(kept.back().steps, draft.steps).in1 == kept.back().steps.end()) {
      kept.pop_back();
    }
    kept.push_back(std::move(draft));
  }
  return kept;
}

}  // namespace vconf::detail
