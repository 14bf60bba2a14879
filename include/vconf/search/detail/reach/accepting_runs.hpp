#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/reach.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"

namespace vconf::detail {

/// Finds the moves that lie on some accepting run, for trim(). It finishes a summary search (reach.hpp explains its
/// items and contexts), and then marks backwards from the items whose state is final.
///
/// The marking goes over a graph whose *nodes* each list the moves that lead into them. A *site* is a procedure's entry
/// together with the symbol that was pushed to enter it. There is a node for each item, one for the calls from a
/// context into a site, and one for the returns from a site to a state. A call node and a return node of the same site
/// together lead to the item after the return.
class AcceptingRuns {
 public:
  /// The graph and guard must outlive this.
  AcceptingRuns(const Graph& graph, Guard& guard) : graph_(&graph), guard_(&guard) { search_forwards(); }

  Graph accepting_part() && {
    for (Id id = 0; id < nodes_.size(); ++id) {
      const Node node = nodes_[id];
      if (node.state == none || !graph_->is_final(node.state)) continue;
      result_.add_final(node.state);
      mark(id, Future::accepts);
    }
    while (!marked_.empty()) {
      const Id id = marked_.back();
      marked_.pop_back();
      spread(id);
    }
    for (const Id state : graph_->initial()) {
      if (nodes_[item(root_context, state)].future != Future::dead) result_.add_initial(state);
    }
    return std::move(result_);
  }

 private:
  /// An item leads nowhere, or to a final state after its context returns, or to one with its context still open. Only
  /// the last makes every call into the context useful.
  enum class Future : std::uint8_t { dead, returns, accepts };

  struct Node {
    /// Both `none` unless the node is an item.
    Id context, state;
    Future future;
  };
  struct Link {
    Id from;
    Edge edge;
    bool is_return;
  };
  struct AtSite {
    Id site, node;
  };

  /// The node in a table's slot, which is made if the slot is empty.
  Id node_in(Id& slot, Id context = none, Id state = none) {
    if (slot == none) {
      slot = next_id(nodes_.size());
      nodes_.push_back({context, state, Future::dead});
    }
    return slot;
  }

  /// The root's number is 0 here too, and any other context's is one more than its entry.
  Id item(Id context, Id state) { return node_in(items_.at(state, context), context, state); }

  void search_forwards() {
    const auto node_of = [this](const SummarySearch& search, Id id) {
      const Item& found = search.item(id);
      return item(found.context == root_context ? root_context : search.context(found.context).entry + 1, found.state);
    };
    const Reach reach(*graph_, *guard_, [&](const SummarySearch& search, Id id, const Edge& edge, Call) {
      link_return(node_of(search, id), edge);
    });
    for (const Id id : reach.items()) {
      guard_->tick();
      const Id from = node_of(reach.search(), id);
      for (const Edge& edge : graph_->steps(nodes_[from].state)) link_step(from, edge);
    }
    for (Id list = 0; list <= graph_->state_count(); ++list) {
      std::ranges::sort(calls_from_[list], {}, &AtSite::site);
      std::ranges::sort(returns_to_[list], {}, &AtSite::site);
    }
  }

  void link_step(Id from, const Edge& edge) {
    const Id context = nodes_[from].context;
    if (edge.symbol == none) return links_.push_back(item(context, edge.target), {from, edge, false});
    const Id site = sites_.intern(edge.symbol, edge.target + 1);
    const Id call = node_in(calls_.at(site, context));
    if (links_[call].empty()) {
      calls_from_.push_back(context, {site, call});
      calls_into_.push_back(edge.target + 1, call);
    }
    links_.push_back(call, {from, edge, false});
  }

  void link_return(Id from, const Edge& edge) {
    if (edge.symbol == bottom_symbol) return links_.push_back(item(root_context, edge.target), {from, edge, true});
    const Id site = sites_.intern(edge.symbol, nodes_[from].context);
    const Id node = node_in(returns_.at(site, edge.target));
    if (links_[node].empty()) returns_to_.push_back(edge.target, {site, node});
    links_.push_back(node, {from, edge, true});
  }

  void mark(Id id, Future future) {
    if (future <= nodes_[id].future) return;
    if (std::exchange(nodes_[id].future, future) == Future::dead) {
      for (const Link& link : links_[id]) result_.add_edge(nodes_[link.from].state, link.edge, link.is_return);
    }
    marked_.push_back(id);
  }

  void spread(Id id) {
    const auto [context, state, future] = nodes_[id];
    guard_->tick(1 + links_[id].size());
    for (const Link& link : links_[id]) mark(link.from, future);
    if (state == none) return;
    if (future == Future::accepts && context == state + 1) {
      for (const Id call : calls_into_[context]) mark(call, future);
    }
    mark_joins(calls_from_[context], future, returns_to_[state], Future::returns);
  }

  /// Marks the nodes of the two lists that share a site, in time that follows the shorter list.
  void mark_joins(std::span<const AtSite> few, Future of_few, std::span<const AtSite> many, Future of_many) {
    if (few.size() > many.size()) {
      std::swap(few, many);
      std::swap(of_few, of_many);
    }
    guard_->tick(few.size());
    for (const AtSite& one : few) {
      const auto other = std::ranges::lower_bound(many, one.site, {}, &AtSite::site);
      if (other == many.end() || other->site != one.site) continue;
      mark(one.node, of_few);
      mark(other->node, of_many);
    }
  }

  const Graph* graph_;
  Guard* guard_;
  Array<Node> nodes_;
  ListPool<Link> links_;
  PairTable sites_;
  PairMap items_;
  PairMap calls_;
  PairMap returns_;
  ListPool<AtSite> calls_from_;
  ListPool<AtSite> returns_to_;
  ListPool<Id> calls_into_;
  Array<Id> marked_;
  Graph result_;
};

inline bool every_state_is_final(const Graph& graph) {
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (!graph.is_final(state)) return false;
  }
  return true;
}

/// The initial states, final states and moves that lie on an accepting run, over the graph's own ids.
inline Graph accepting_part(const Graph& graph, Guard& guard) {
  return every_state_is_final(graph) ? usable_part(graph, guard) : AcceptingRuns(graph, guard).accepting_part();
}

}  // namespace vconf::detail
