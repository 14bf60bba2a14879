#pragma once

#include <algorithm>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/pair_table.hpp"

namespace vconf::detail::learner {

using Ids = Array<Id>;
using IdSpan = std::span<const Id>;

/// Words of inputs that share their prefixes. A node stands for a word, and holds the answer to its last input. Nodes
/// are numbered in order of arrival, so a parent comes before its children.
class WordTree {
 public:
  struct Node {
    Id parent, input, answer;
    Id first_child = none;
    Id sibling = none;
  };

  [[nodiscard]] Id size() const { return static_cast<Id>(nodes_.size()); }
  const Node& operator[](Id node) const { return nodes_[node]; }
  /// `none` if that word is not in the tree.
  [[nodiscard]] Id child(Id node, Id input) const { return children_.find(node, input); }

  /// A node without a parent is a root.
  Id add(Id parent, Id input, Id answer) {
    const Id node = next_id(nodes_.size());
    nodes_.push_back({parent, input, answer});
    if (parent == none) return node;
    children_.at(parent, input) = node;
    nodes_[node].sibling = nodes_[parent].first_child;
    nodes_[parent].first_child = node;
    return node;
  }

  /// The nodes from the root to this one, both included.
  [[nodiscard]] Ids path_to(Id node) const {
    Ids path;
    for (; node != none; node = nodes_[node].parent) path.push_back(node);
    std::reverse(path.begin(), path.end());
    return path;
  }

  [[nodiscard]] Ids word_of(Id node) const {
    Ids word;
    for (; nodes_[node].parent != none; node = nodes_[node].parent) word.push_back(nodes_[node].input);
    std::reverse(word.begin(), word.end());
    return word;
  }

 private:
  Array<Node> nodes_;
  PairMap children_;
};

}  // namespace vconf::detail::learner
