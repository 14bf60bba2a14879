#pragma once

// The stacks of all the runs on one word. They are equally high, but for those that were cleared, so they are kept in
// levels. A *node* is a symbol in a level, with the nodes that may lie under it; sharing them keeps the size polynomial
// where the number of stacks is exponential.

#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/rules/detail/values.hpp"

namespace vconf::detail {

class SharedStacks {
 public:
  [[nodiscard]] std::size_t depth() const { return levels_.size(); }
  [[nodiscard]] Id node_count() const { return static_cast<Id>(ends_.size() - 1); }

  /// The node `none` is the empty stack.
  [[nodiscard]] Values symbol(Id node) const {
    if (node == none) return {};
    return {values_.data() + ends_[node].values, std::size_t{ends_[node + 1].values - ends_[node].values}};
  }
  Slice<Value> edit(Id node) { return {values_.data() + ends_[node].values, symbol(node).size()}; }
  [[nodiscard]] Slice<const Id> under(Id node) const {
    return {under_.data() + ends_[node].under, std::size_t{ends_[node + 1].under - ends_[node].under}};
  }

  void open_level() { levels_.push_back(node_count()); }
  /// Adds to the top level. What lies under the node follows, by put_under().
  void add_node(Values symbol) {
    append_values(values_, symbol);
    ends_.push_back({next_id(values_.size()), ends_.back().under});
  }
  void put_under(Id node) {
    under_.push_back(node);
    ends_.back().under = next_id(under_.size());
  }

  /// Needs a depth that is at most the present one.
  void cut_to(std::size_t depth) {
    if (depth == levels_.size()) return;
    ends_.truncate(std::size_t{levels_[depth]} + 1);
    levels_.truncate(depth);
    values_.truncate(ends_.back().values);
    under_.truncate(ends_.back().under);
  }

 private:
  struct Ends {
    Id values, under;
  };

  Array<Id> levels_;
  Array<Ends> ends_{1, {0, 0}};
  Array<Value> values_;
  Array<Id> under_;
};

}  // namespace vconf::detail
