#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/search/detail/rope.hpp"
#include "vconf/search/detail/summary_search.hpp"
#include "vconf/testing/detail/generate/draft.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// Every reachable configuration of a graph, from one whole summary search. Read from the top, a reachable stack is a
/// path from a context that holds the state, through the contexts that call it, to the root.
class Reach {
 public:
  /// A call, and the item that it is made from.
  struct Caller {
    Id item;
    Edge edge;
  };

  /// The graph and guard must outlive it.
  Reach(const Graph& graph, Guard& guard)
      : guard_(&guard), machine_(graph), search_(machine_, graph.initial(), Visit::every_state, guard) {
    for (Id id = search_.next(); id != none; id = search_.next()) {
      const Item& found = search_.item(id);
      items_.push_back(found.state, id);
      context_count_ = std::max(context_count_, found.context + 1);
      for (const Edge& edge : graph.steps(found.state)) {
        if (edge.symbol != none) callers_.push_back(edge.target, {id, edge});
      }
    }
  }

  [[nodiscard]] Id context_count() const { return context_count_; }
  [[nodiscard]] const Item& item(Id id) const { return search_.item(id); }
  [[nodiscard]] std::span<const Id> items_at(Id state) const { return items_[state]; }

  [[nodiscard]] std::span<const Caller> callers_of(Id context) const {
    return context == root_context ? std::span<const Caller>{} : callers_[search_.context(context).entry];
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

  Guard* guard_;
  Stored machine_;
  SummarySearch search_;
  Id context_count_ = 1;
  ListPool<Id> items_;
  /// By the state that they lead to.
  ListPool<Caller> callers_;
};

}  // namespace vconf::detail
