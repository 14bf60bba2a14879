#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

#include "vconf/detail/array.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/detail/list_pool.hpp"
#include "vconf/detail/sort_plain.hpp"

namespace vconf::detail {

/// A move out of a known state. `symbol` is what a call pushes or a return pops, and `none` otherwise.
struct Edge {
  Id letter, symbol, target;
  friend bool operator==(const Edge&, const Edge&) = default;
  friend bool operator<(const Edge& a, const Edge& b) {
    if (a.letter != b.letter) return a.letter < b.letter;
    return a.symbol != b.symbol ? a.symbol < b.symbol : a.target < b.target;
  }
};

using Edges = std::span<const Edge>;

/// The first edge whose `field` is at least `bound`, among edges sorted by that field.
template <Id Edge::* field>
const Edge* first_at_least(const Edge* first, const Edge* end, std::uint64_t bound) {
  constexpr std::ptrdiff_t short_enough_to_scan = 8;
  for (std::ptrdiff_t count = end - first; count > short_enough_to_scan; count -= count / 2) {
    if (first[count / 2].*field < bound) first += count / 2;
  }
  while (first != end && first->*field < bound) ++first;
  return first;
}

/// The edges whose `field` is `value`, among edges sorted by that field. Logarithmic, however many they are.
template <Id Edge::* field>
Edges edges_with(Edges edges, Id value) {
  const Edge* const end = edges.data() + edges.size();
  const Edge* const first = first_at_least<field>(edges.data(), end, value);
  return {first, static_cast<std::size_t>(first_at_least<field>(first, end, std::uint64_t{value} + 1) - first)};
}

enum class EdgeOrder : bool { letter_first, symbol_first };

/// Edges in one flat array, grouped by source and sorted within each, without repeats.
class EdgeTable {
 public:
  /// The edge shows after the next sort().
  void add(Id source, Edge edge) { added_.push_back({source, edge}); }

  [[gnu::always_inline]] Edges operator[](Id source) const {
    if (patch_count_ > 0 && !patched_[source].empty()) [[unlikely]]
      return patched_[source];
    if (std::size_t{source} + 1 >= starts_.size()) return {};
    return {edges_.data() + starts_[source], std::size_t{starts_[source + 1] - starts_[source]}};
  }

  [[nodiscard]] std::size_t size() const { return edges_.size() + patch_count_; }

  /// Takes in what was added. The whole table is rebuilt only when it has grown by a fraction, so that a caller who
  /// adds and reads by turns pays for the rows that it touches alone.
  void sort(Id state_count, EdgeOrder order) {
    if (added_.empty()) return;
    const bool are_few = 32 * (patch_count_ + added_.size()) < edges_.size() + state_count;
    are_few ? patch(order) : rebuild(state_count, order);
    added_ = {};
  }

 private:
  struct Added {
    Id source;
    Edge edge;
    bool operator<(const Added& other) const {
      return source != other.source ? source < other.source : edge < other.edge;
    }
  };

  /// A counting sort by source, then a sort of each state's few edges.
  void rebuild(Id state_count, EdgeOrder order) {
    Array<Id> starts(std::size_t{state_count} + 2, 0);
    Array<Edge> edges(next_id(size() + added_.size()));
    const Id old_states = size() == 0 ? 0 : state_count;
    for (Id source = 0; source < old_states; ++source) starts[source + 2] = static_cast<Id>((*this)[source].size());
    for (const Added& added : added_) ++starts[added.source + 2];
    for (std::size_t index = 2; index < starts.size(); ++index) starts[index] += starts[index - 1];
    for (Id source = 0; source < old_states; ++source) {
      for (const Edge& edge : (*this)[source]) edges[starts[source + 1]++] = in_order(edge, order);
    }
    for (const Added& added : added_) edges[starts[added.source + 1]++] = in_order(added.edge, order);
    starts.pop_back();
    starts_.swap(starts);
    edges_.swap(edges);
    patched_ = {};
    patch_count_ = 0;
    sort_each_source(order);
  }

  /// How many of the sorted edges come before this one.
  static std::size_t place_of(Edge edge, const Edge* row, std::size_t count, EdgeOrder order) {
    std::size_t before = 0;
    while (before < count) {
      const std::size_t middle = (before + count) / 2;
      if (in_order(row[middle], order) < in_order(edge, order)) {
        before = middle + 1;
      } else {
        count = middle;
      }
    }
    return before;
  }

  void patch(EdgeOrder order) {
    for (Added& added : added_) added.edge = in_order(added.edge, order);
    added_.sort_and_deduplicate();
    for (Added& added : added_) added.edge = in_order(added.edge, order);
    Array<Edge> fresh;
    for (std::size_t at = 0; at < added_.size(); ++at) {
      const auto [source, edge] = added_[at];
      const Edges row = (*this)[source];
      const std::size_t place = place_of(edge, row.data(), row.size(), order);
      if (place == row.size() || row[place] != edge) fresh.push_back(edge);
      if (fresh.empty() || (at + 1 < added_.size() && added_[at + 1].source == source)) continue;
      merge_into_row(source, fresh, order);
      fresh.clear();
    }
  }

  /// Needs sorted edges that the row lacks. It shifts only the part of the row that comes after the first of them.
  void merge_into_row(Id source, const Array<Edge>& fresh, EdgeOrder order) {
    const Edges old = (*this)[source];
    const bool is_patched = !patched_[source].empty();
    patched_.extend(source, old.size() + fresh.size());
    Edge* const row = patched_[source].data();
    if (!is_patched && !old.empty()) std::memcpy(row, old.data(), old.size() * sizeof(Edge));
    std::size_t end = old.size();
    for (std::size_t left = fresh.size(); left > 0; --left) {
      const std::size_t place = place_of(fresh[left - 1], row, end, order);
      std::memmove(row + place + left, row + place, (end - place) * sizeof(Edge));
      row[place + left - 1] = fresh[left - 1];
      end = place;
    }
    patch_count_ += fresh.size();
  }

  /// Puts the field to sort by first. Doing it twice undoes it.
  static Edge in_order(Edge edge, EdgeOrder order) {
    return order == EdgeOrder::letter_first ? edge : Edge{edge.symbol, edge.letter, edge.target};
  }

  void sort_each_source(EdgeOrder order) {
    Id kept = 0;
    for (std::size_t source = 0; source + 1 < starts_.size(); ++source) {
      Edge* const first = edges_.data() + starts_[source];
      Edge* const last = edges_.data() + starts_[source + 1];
      if (last - first > 1) sort_plain(first, static_cast<std::size_t>(last - first));
      starts_[source] = kept;
      for (const Edge* sorted = first; sorted != last; ++sorted) {
        const Edge edge = in_order(*sorted, order);
        if (kept == starts_[source] || edges_[kept - 1] != edge) edges_[kept++] = edge;
      }
    }
    starts_.back() = kept;
    edges_.truncate(kept);
  }

  Array<Added> added_;
  Array<Id> starts_;
  Array<Edge> edges_;
  /// The whole rows that have gained edges since the last rebuild, and how many they have gained.
  ListPool<Edge> patched_;
  std::size_t patch_count_ = 0;
};

}  // namespace vconf::detail
