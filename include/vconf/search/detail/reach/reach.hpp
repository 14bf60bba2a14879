#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/rope.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// A finished summary search of a graph, which describes every reachable configuration. The other headers of this
/// folder read their answers off it.
///
/// A *context* stands for the runs whose last pending call led to one state, its entry; the root context stands for the
/// empty stack. An *item* is a state reached within a context. Read from the top, a reachable stack is a path from a
/// context that holds the state, through the contexts that call it, to the root.
class Reach {
 public:
  /// A call, and the item that it is made from.
  struct Caller {
    Id item;
    Edge edge;
  };
  /// Hears of each return that can be taken from an item, with the nearest call that pushes its symbol. There can be
  /// many more of these than items, so they are not kept. Of the search, it may ask only about those two.
  using OnReturn = FunctionRef<void, const SummarySearch&, Id, const Edge&, Call>;

  /// The graph and guard must outlive it.
  Reach(const Graph& graph, Guard& guard, OnReturn on_return = {})
      : graph_(&graph), guard_(&guard), machine_(graph), search_(machine_, graph.initial(), Visit::every_state, guard) {
    if (on_return) search_.on_return([&](Id id, const Edge& edge, Call call) { on_return(search_, id, edge, call); });
    for (Id id = search_.next(); id != none; id = search_.next()) {
      items_.push_back(id);
      context_count_ = std::max(context_count_, item(id).context + 1);
    }
  }

  [[nodiscard]] const SummarySearch& search() const { return search_; }
  [[nodiscard]] Id context_count() const { return context_count_; }
  [[nodiscard]] const Item& item(Id id) const { return search_.item(id); }
  /// Every list here is in order of the shortest word that reaches the item.
  [[nodiscard]] std::span<const Id> items() const { return items_; }
  [[nodiscard]] std::span<const Id> items_at(Id state) const { return index().items[state]; }
  [[nodiscard]] std::span<const Caller> callers_of(Id context) const {
    return context == root_context ? std::span<const Caller>{} : index().callers[search_.context(context).entry];
  }

  /// Appends the letters that lead from the entry of an item's context to its state.
  void append_balanced(Id item, Array<Id>& word) const { append_letters(Rope(search_, item, {none, none}), word); }

  /// Appends a shortest word after which `state` has `tops` on its stack, topmost first and perhaps ending with bottom.
  /// Needs that to be reachable. False if it has more than `most` letters.
  bool append_word_to(Id state, std::span<const Id> tops, Length most, Array<Id>& word) const {
    Array<Link> links;
    for (const Id id : items_at(state)) links.push_back({item(id).length, id, none, none});
    std::size_t level = 0;
    bool must_be_empty = false;
    for (const Id top : tops) {
      must_be_empty = top == bottom_symbol;
      if (must_be_empty) break;
      level = add_level(links, level, top);
    }
    const Link* best = nullptr;
    for (const Link& link : std::span(links.begin() + level, links.end())) {
      if (must_be_empty && item(link.item).context != root_context) continue;
      if (best == nullptr || whole_length(link) < whole_length(*best)) best = &link;
    }
    if (best == nullptr || whole_length(*best) > most) return false;
    append_letters(Rope(search_, best->item), word);
    for (const Link* link = best; link->above != none; link = &links[link->above]) {
      word.push_back(link->letter);
      append_balanced(links[link->above].item, word);
    }
    return true;
  }

 private:
  /// The end of a word: an item's run, then a call, then the link above. `length` counts all of that.
  struct Link {
    Length length;
    Id item, letter, above;
  };

  struct Index {
    /// By state, and by the state that they lead to.
    ListPool<Id> items;
    ListPool<Caller> callers;
  };

  /// Made on first use, since most readers only go through items().
  const Index& index() const {
    if (index_) return *index_;
    Index index;
    for (const Id id : items_) {
      guard_->tick();
      index.items.push_back(item(id).state, id);
      for (const Edge& edge : graph_->steps(item(id).state)) {
        if (edge.symbol != none) index.callers.push_back(edge.target, {id, edge});
      }
    }
    return index_.emplace(std::move(index));
  }

  [[nodiscard]] Length whole_length(const Link& link) const {
    return plus(search_.context(item(link.item).context).base, link.length);
  }

  /// Adds the best link of each context that pushes `top` under the links from `first` on, and gives where they start.
  std::size_t add_level(Array<Link>& links, std::size_t first, Id top) const {
    const std::size_t end = links.size();
    Array<Id> link_of(context_count_, none);
    for (std::size_t above = first; above < end; ++above) {
      const std::span<const Caller> callers = callers_of(item(links[above].item).context);
      guard_->tick(1 + callers.size());
      for (const auto& [id, edge] : callers) {
        if (edge.symbol != top) continue;
        const Link link{plus(plus(links[above].length, 1), item(id).length), id, edge.letter, static_cast<Id>(above)};
        Id& known = link_of[item(id).context];
        if (known == none) {
          known = next_id(links.size());
          links.push_back(link);
        } else if (link.length < links[known].length) {
          links[known] = link;
        }
      }
    }
    return end;
  }

  const Graph* graph_;
  Guard* guard_;
  Stored machine_;
  SummarySearch search_;
  Id context_count_ = 1;
  Array<Id> items_;
  mutable std::optional<Index> index_;
};

}  // namespace vconf::detail
