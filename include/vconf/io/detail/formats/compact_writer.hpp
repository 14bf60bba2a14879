#pragma once

// Writes a CompactAutomaton as version 2 of .vpa, where `else` stands for the moves to the sink.
//
// A stack symbol of the right automaton alone is a number. One of the left automaton is `zN(M)`, with the right one's
// as its value, so that a single move can pop it whatever that value is.

#include <fmt/format.h>

#include <cstddef>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/construct/detail/compact.hpp"
#include "vconf/io/detail/formats/spelling.hpp"
#include "vconf/io/detail/rules/rule_name.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail {

class CompactWriter {
 public:
  CompactWriter(const CompactAutomaton& automaton, const Alphabet<>& alphabet, Guard& guard)
      : automaton_(&automaton),
        alphabet_(&alphabet),
        guard_(&guard),
        letters_(spelled(alphabet.letters(), rule_name)) {}

  std::string write() {
    const Graph& graph = automaton_->graph;
    write_header();
    ListPool<CompactAutomaton::WidePop> wide_pops;
    for (const CompactAutomaton::WidePop& pop : automaton_->wide_pops) wide_pops.push_back(pop.source, pop);
    for (Id state = 0; state < graph.state_count(); ++state) {
      for (const Edge& edge : graph.steps(state)) write_move(state, edge, " push ");
      for (const Edge& edge : graph.returns(state)) write_move(state, edge, " pop ");
      for (const CompactAutomaton::WidePop& pop : wide_pops[state]) write_wide_pop(pop);
      fmt::format_to(std::back_inserter(out_), "{} -> {} : else\n", state, CompactAutomaton::sink);
    }
    return std::move(out_);
  }

 private:
  void write_header() {
    out_ = "version: 2\nvpa\n";
    const auto declare = [&](std::string_view key, LetterKind kind) {
      const std::string list = listed(letters_, [&](Id letter) { return alphabet_->kind_at(letter) == kind; });
      if (!list.empty()) append_all(out_, key, list, "\n");
    };
    declare("calls:", LetterKind::call);
    declare("returns:", LetterKind::return_);
    declare("internals:", LetterKind::internal);
    out_ += "initial:";
    for (const Id state : automaton_->graph.initial()) append_all(out_, " ", std::to_string(state));
    out_ += "\nfinal:";
    for (Id state = 0; state < automaton_->graph.state_count(); ++state) {
      if (automaton_->graph.is_final(state)) append_all(out_, " ", std::to_string(state));
    }
    out_ += "\n\n";
  }

  /// From 1, with 0 for an automaton that is lost.
  [[nodiscard]] Id value_of(Id symbol) const { return automaton_->symbols[symbol].second + 1; }

  void write_move(Id source, const Edge& edge, std::string_view action) {
    guard_->tick();
    const auto out = std::back_inserter(out_);
    fmt::format_to(out, "{} -> {} : {}", source, edge.target,
                   edge.letter == silent_letter ? std::string_view("eps") : letters_[edge.letter]);
    if (edge.symbol == bottom_symbol) {
      out_ += " pop bottom";
    } else if (edge.symbol != none) {
      const Id left = automaton_->symbols[edge.symbol].first;
      left == none ? fmt::format_to(out, "{}{}", action, value_of(edge.symbol))
                   : fmt::format_to(out, "{}z{}({})", action, left, value_of(edge.symbol));
    }
    out_ += '\n';
  }

  void write_wide_pop(const CompactAutomaton::WidePop& pop) {
    const Edges returns = automaton_->graph.returns(pop.source);
    guard_->tick(1 + returns.size());
    Array<Id> excepted;
    for (const Edge& edge : returns) {
      if (edge.letter != pop.letter || edge.symbol == bottom_symbol) continue;
      if (automaton_->symbols[edge.symbol].first == pop.left_symbol) excepted.push_back(value_of(edge.symbol));
    }
    excepted.sort_and_deduplicate();
    fmt::format_to(std::back_inserter(out_), "{} -> {} : {} pop z{}({}\n", pop.source, pop.target, letters_[pop.letter],
                   pop.left_symbol, excepted.empty() ? "_)" : "n) if " + is_none_of(excepted));
  }

  /// A long condition is grouped in parentheses, to stay within the reader's limit on nesting.
  static std::string is_none_of(const Array<Id>& values) {
    constexpr std::size_t group = 8;
    std::vector<std::string> terms;
    for (const Id value : values) terms.push_back(fmt::format("n != {}", value));
    while (terms.size() > 1) {
      std::vector<std::string> joined((terms.size() + group - 1) / group);
      for (std::size_t at = 0; at < terms.size(); ++at)
        append_all(joined[at / group], at % group == 0 ? "" : " and ", terms[at]);
      for (std::string& term : joined) {
        if (joined.size() > 1) term = fmt::format("({})", term);
      }
      terms = std::move(joined);
    }
    return terms[0];
  }

  const CompactAutomaton* automaton_;
  const Alphabet<>* alphabet_;
  Guard* guard_;
  std::vector<std::string> letters_;
  std::string out_;
};

}  // namespace vconf::detail
