#pragma once

// Reads DOT's grammar into plain lists of nodes and edges, with defaults applied and subgraphs opened out. What the
// graph means as a model is a later step.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/pair_table.hpp"
#include "vconf/io/detail/formats/dot/dot_tokens.hpp"
#include "vconf/io/detail/formats/model_builder.hpp"

namespace vconf::detail {

/// The attributes that can bear on a model. `modality` is AutomataLib's, and `vconf` is in our own pictures.
enum class DotKey : std::uint8_t { label, xlabel, shape, style, peripheries, dir, modality, vconf };

class DotAttributes {
 public:
  static constexpr std::array<std::string_view, 8> keys{"label",       "xlabel", "shape",    "style",
                                                        "peripheries", "dir",    "modality", "vconf"};

  DotAttributes() { values_.fill(none); }

  /// An index into DotGraph::values, or `none`.
  Id operator[](DotKey key) const { return values_.at(static_cast<std::size_t>(key)); }
  void set(std::size_t key, Id value) { values_.at(key) = value; }

  void override_with(const DotAttributes& later) {
    for (std::size_t key = 0; key < keys.size(); ++key) {
      if (later.values_.at(key) != none) values_.at(key) = later.values_.at(key);
    }
  }

 private:
  std::array<Id, keys.size()> values_{};
};

struct DotGraph {
  struct Node {
    DotString name;
    DotAttributes attributes;
  };

  struct Arrow {
    Id source, target;
    const char* at;
    DotAttributes attributes;
  };

  /// The value of an attribute, or "" if it has none.
  [[nodiscard]] std::string_view text(const DotAttributes& of, DotKey key) const {
    return of[key] == none ? std::string_view() : values[of[key]].text;
  }

  std::string name;
  bool is_strict = false;
  DotAttributes attributes;
  std::vector<Node> nodes;
  std::vector<Arrow> arrows;
  std::vector<DotString> values;
};

/// Reads one graph. Open subgraphs are kept in a list, so nesting costs no stack.
class DotParser {
 public:
  explicit DotParser(DotTokens& in) : in_(&in), names_(in.scanner().text(), "states") {}

  DotGraph read() {
    read_heading();
    subgraphs_.emplace_back();
    open_.emplace_back();
    while (!open_.empty()) {
      if (in_->accept("}")) {
        close_subgraph();
      } else if (!in_->accept(";")) {
        start_statement();
      }
    }
    return std::move(graph_);
  }

 private:
  /// A few nodes at each end of an edge stand for many edges.
  static constexpr std::size_t most_from_groups = 1'000'000;

  struct Defaults {
    DotAttributes node, edge;
  };

  /// A stretch of `mentions_`.
  using Stretch = std::pair<std::size_t, std::size_t>;

  /// A named subgraph may be opened again, and then has the nodes and defaults that it had.
  struct Subgraph {
    Defaults own{};
    std::vector<Stretch> members{};
  };

  struct Open {
    Id subgraph = 0;
    Defaults defaults{};
    std::size_t first_mention = 0;
    /// The edge statement under way: where it starts, and the nodes at each of its steps so far.
    const char* statement = nullptr;
    std::vector<std::vector<Id>> chain{};
  };

  void read_heading() {
    DotString word = in_->name("'digraph'");
    graph_.is_strict = word.is("strict");
    if (graph_.is_strict) word = in_->name("'digraph'");
    if (!word.is("digraph")) {
      in_->scanner().expected("'digraph'", {word.text, word.at, true},
                              word.is("graph") ? "; the edges of a model have a direction" : "");
    }
    // AALpy names the graph after the file, whatever characters that has.
    while (in_->at_string()) graph_.name += in_->name("a name").text;
    in_->expect("{");
  }

  DotAttributes read_attributes() {
    DotAttributes given;
    while (in_->accept("[")) {
      while (!in_->accept("]")) {
        if (!read_value(in_->name("an attribute or ']'"), given)) in_->expect("=");
        if (!in_->accept(",")) in_->accept(";");
      }
    }
    return given;
  }

  /// Reads `= value`, if that is here.
  bool read_value(const DotString& key, DotAttributes& into) {
    DotString value;
    if (!in_->accept_value(value)) return false;
    for (std::size_t index = 0; index < DotAttributes::keys.size(); ++index) {
      if (!is_keyword(key.text, DotAttributes::keys.at(index))) continue;
      into.set(index, next_id(graph_.values.size()));
      graph_.values.push_back(value);
    }
    return true;
  }

  void start_statement() {
    open_.back().statement = in_->scanner().at();
    if (in_->accept("{")) return open_subgraph(none);
    const DotString first = in_->name("a node, an edge or '}'");
    DotAttributes of_subgraph;
    DotAttributes& of_graph = open_.size() == 1 ? graph_.attributes : of_subgraph;
    if (read_value(first, of_graph)) return;
    if (first.is("graph")) return of_graph.override_with(read_attributes());
    if (first.is("node") || first.is("edge")) {
      const DotAttributes given = read_attributes();
      for (Defaults* defaults : {&open_.back().defaults, &subgraphs_[open_.back().subgraph].own}) {
        (first.is("node") ? defaults->node : defaults->edge).override_with(given);
      }
    } else if (read_step(first)) {
      continue_statement();
    }
  }

  /// Adds `a:port, b` to the chain, or opens a subgraph and gives false: the statement goes on when that is closed.
  bool read_step(const DotString& first) {
    if (first.is("subgraph")) {
      const Id name = in_->at_string() ? subgraph_names_.intern(in_->name("a name").text) : none;
      in_->expect("{");
      open_subgraph(name);
      return false;
    }
    std::vector<Id> nodes{mention(first)};
    while (in_->accept(",")) nodes.push_back(mention(in_->name("a node")));
    open_.back().chain.push_back(std::move(nodes));
    return true;
  }

  Id mention(const DotString& name) {
    while (in_->accept(":")) in_->name("a port");
    const Id node = names_.add({name.text, name.at});
    if (node == graph_.nodes.size()) graph_.nodes.push_back({name, open_.back().defaults.node});
    if (open_.size() > 1) mentions_.push_back(node);
    return node;
  }

  [[nodiscard]] bool at_arrow() const {
    return in_->scanner().looking_at("->") || in_->scanner().looking_at("\xE2\x86\x92");
  }

  void continue_statement() {
    while (in_->accept("->") || in_->accept("\xE2\x86\x92")) {
      if (in_->accept("{")) return open_subgraph(none);
      if (!read_step(in_->name("the edge's target"))) return;
    }
    if (in_->scanner().looking_at("--")) in_->scanner().expected("'->', since this is a digraph");
    const DotAttributes given = read_attributes();
    const std::vector<std::vector<Id>> chain = std::exchange(open_.back().chain, {});
    if (chain.size() == 1) {
      for (const Id node : chain[0]) graph_.nodes[node].attributes.override_with(given);
    }
    for (std::size_t step = 1; step < chain.size(); ++step) add_arrows(chain[step - 1], chain[step], given);
  }

  void add_arrows(const std::vector<Id>& sources, const std::vector<Id>& targets, const DotAttributes& given) {
    if (sources.size() > 1 || targets.size() > 1) spend(sources.size() * targets.size());
    DotAttributes attributes = open_.back().defaults.edge;
    attributes.override_with(given);
    for (const Id source : sources) {
      for (const Id target : targets) {
        if (graph_.is_strict && restyles(source, target, given)) continue;
        graph_.arrows.push_back({source, target, open_.back().statement, attributes});
      }
    }
  }

  /// In a strict graph, an edge that is written again is the same edge. One with a label of its own is kept all the
  /// same, as AALpy and AutomataLib keep it.
  bool restyles(Id source, Id target, const DotAttributes& given) {
    const Id ends = ends_.intern(source, target);
    if (ends == first_arrow_.size()) {
      first_arrow_.push_back(graph_.arrows.size());
      return false;
    }
    DotAttributes& earlier = graph_.arrows[first_arrow_[ends]].attributes;
    if (given[DotKey::label] != none && earlier[DotKey::label] != none) return false;
    earlier.override_with(given);
    return true;
  }

  void open_subgraph(Id name) {
    const Id fresh = next_id(subgraphs_.size());
    Id subgraph = fresh;
    if (name != none) {
      Id& known = by_name_.grow_to(named_.intern(open_.back().subgraph, name), none);
      if (known == none) known = fresh;
      subgraph = known;
    }
    if (subgraph == fresh) subgraphs_.emplace_back();
    Defaults defaults = open_.back().defaults;
    defaults.node.override_with(subgraphs_[subgraph].own.node);
    defaults.edge.override_with(subgraphs_[subgraph].own.edge);
    open_.push_back({subgraph, defaults, mentions_.size()});
  }

  void close_subgraph() {
    std::vector<Stretch>& members = subgraphs_[open_.back().subgraph].members;
    members.emplace_back(open_.back().first_mention, mentions_.size());
    open_.pop_back();
    if (open_.empty()) return;
    std::vector<Id> nodes;
    if (at_arrow() || !open_.back().chain.empty()) {
      for (const auto& [first, last] : members) {
        spend(1 + last - first);
        nodes.insert(nodes.end(), mentions_.data() + first, mentions_.data() + last);
      }
      std::sort(nodes.begin(), nodes.end());
      nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    }
    open_.back().chain.push_back(std::move(nodes));
    continue_statement();
  }

  void spend(std::size_t count) {
    from_groups_ += count;
    if (from_groups_ <= most_from_groups) return;
    in_->scanner().fail(open_.back().statement,
                        fmt::format("this is over the limit of {} edges between groups of nodes", most_from_groups));
  }

  DotTokens* in_;
  DotGraph graph_;
  NameTable names_;
  std::vector<Open> open_;
  std::vector<Subgraph> subgraphs_;
  /// Every node that is named inside a subgraph, in order.
  Array<Id> mentions_;
  std::size_t from_groups_ = 0;
  /// Number each name of a subgraph, then each such with its parent, and hold the subgraph for it.
  Interner<std::string> subgraph_names_;
  PairTable named_;
  Array<Id> by_name_;
  /// Numbers each (source, target) of a strict graph, and holds its first edge.
  PairTable ends_;
  Array<std::size_t> first_arrow_;
};

}  // namespace vconf::detail
