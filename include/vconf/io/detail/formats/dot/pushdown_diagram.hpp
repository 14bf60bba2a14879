#pragma once

// Reads a state diagram as a pushdown model of AALpy or AutomataLib. Its labels either say `push(X)` and `pop(X)`, or
// it is a single-entry model: a call pushes its own state and letter, and only the returns say so.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/pair_table.hpp"
#include "vconf/io/detail/formats/dot/diagram.hpp"

namespace vconf::detail {

/// Reads the moves as they are drawn. That both tools accept only on an empty stack is left to the caller.
class PushdownReader {
 public:
  explicit PushdownReader(const Diagram& diagram) : diagram_(&diagram), model_(diagram.text()) {}

  Model<> read() {
    diagram_->add_states_to(model_);
    for (const Diagram::Arrow& arrow : diagram_->arrows) {
      for (const std::string& line : arrow.lines) note_style(split_stack_label(line), arrow.label->at);
    }
    for (const Diagram::Arrow& arrow : diagram_->arrows) {
      if (escapes_ || arrow.label->is_html || arrow.lines.size() > 1) {
        for (const std::string& line : arrow.lines) add_move(arrow, split_stack_label(line));
      } else {
        add_move(arrow, split_stack_label(trimmed(arrow.label->text)));
      }
    }
    if (is_single_entry_.value_or(false)) add_calls_not_drawn();
    return model_.finish(ModelKind::vpa);
  }

 private:
  /// The state and the letter in `'q0', 'a'` or `L0,a`.
  static std::pair<std::string_view, std::string_view> caller_and_call(std::string_view text) {
    const auto unquoted = [](std::string_view part) {
      part = trimmed(part);
      return part.size() > 1 && part.front() == '\'' && part.back() == '\'' ? part.substr(1, part.size() - 2) : part;
    };
    const std::size_t comma = text.find(',', text.starts_with('\'') ? text.find('\'', 1) : 0);
    return {unquoted(text.substr(0, comma)), comma == std::string_view::npos ? "" : unquoted(text.substr(comma + 1))};
  }

  void note_style(const StackLabel& label, const char* at) {
    if (label.kind == LetterKind::internal) return;
    if (is_single_entry_.value_or(label.names_caller) != label.names_caller) {
      diagram_->text().fail(at, "a model has push(X) and pop(X) or the returns of a single-entry model, not both");
    }
    is_single_entry_ = label.names_caller;
    if (!label.names_caller) return;
    calls_.intern(caller_and_call(label.symbol).second);
    escapes_ = !label.symbol.starts_with('\'');
  }

  void add_move(const Diagram::Arrow& arrow, const StackLabel& label) {
    const char* const at = arrow.label->at;
    const bool is_bare_call = label.kind == LetterKind::internal && calls_.find(label.letter) != none;
    const Id letter = model_.letters.add({label.letter, at}, is_bare_call ? LetterKind::call : label.kind);
    Id symbol = none;
    if (is_bare_call) {
      symbol = pair_symbol(arrow.source, letter, at);
      is_drawn_.grow_to(letter, false) = true;
    } else if (label.names_caller) {
      symbol = popped_symbol({label.symbol, at});
    } else if (label.kind != LetterKind::internal) {
      symbol = model_.symbols.add({label.symbol, at});
    }
    const bool is_return = label.kind == LetterKind::return_;
    const Edge edge{letter, symbol, arrow.target};
    const Id choice = choices_.intern(state_letters_.intern(arrow.source, letter), is_return ? symbol : 0);
    if (choice == taken_.size()) {
      taken_.push_back(edge);
      model_.graph.add_edge(arrow.source, edge, is_return);
    } else if (taken_[choice] != edge) {
      diagram_->warn_once(
          has_warned_, at,
          "AALpy takes the first edge that fits, so this edge and any others that an earlier one hides are left out");
    }
  }

  /// The stack symbol for `'q0', 'a'`, which also makes `a` a call.
  Id popped_symbol(const Name& popped) {
    const auto [state, call] = caller_and_call(popped.text);
    const Id caller = model_.states.find(state);
    if (call.empty() || caller == none) {
      diagram_->text().fail(popped.at,
                            "expected ('state', 'call') with a state of this model, found " + in_quotes(popped.text));
    }
    return pair_symbol(caller, model_.letters.add({call, popped.at}, LetterKind::call), popped.at);
  }

  Id pair_symbol(Id state, Id call, const char* at) {
    const std::string name = model_.states[state] + "/" + model_.letters.names()[call];
    const Id pair = pairs_.intern(state, call);
    for (std::string fresh = name; pair == model_.symbols.size(); fresh += '\'') model_.symbols.add({fresh, at});
    return pair;
  }

  /// AALpy draws no calls, since each goes from every state to the initial one.
  void add_calls_not_drawn() {
    for (Id letter = 0; letter < model_.letters.size(); ++letter) {
      const LetterTable::Role& role = model_.letters.role(letter);
      if (role.kind != LetterKind::call || is_drawn_.grow_to(letter, false)) continue;
      if (model_.graph.initial().size() > 1) diagram_->refuse("a single-entry model has one initial state");
      for (Id state = 0; state < model_.states.size(); ++state) {
        model_.graph.add_step(state, {letter, pair_symbol(state, letter, role.at), diagram_->initial.front()});
      }
    }
  }

  const Diagram* diagram_;
  ModelBuilder model_;
  std::optional<bool> is_single_entry_;
  /// AutomataLib escapes its labels, and AALpy does not.
  bool escapes_ = false;
  /// The letters that some return names as its call; and by letter, whether such a call has edges.
  Interner<std::string> calls_;
  Array<bool> is_drawn_;
  /// Numbers each (state, call) of a single-entry model as its stack symbol.
  PairTable pairs_;
  /// Number each (state, letter), then each such with a top, and hold the first edge for it.
  PairTable state_letters_;
  PairTable choices_;
  Array<Edge> taken_;
  bool has_warned_ = false;
};

}  // namespace vconf::detail
