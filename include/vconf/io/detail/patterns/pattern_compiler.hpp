#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/io/detail/patterns/pattern.hpp"
#include "vconf/io/detail/patterns/pattern_parser.hpp"
#include "vconf/io/detail/patterns/pattern_scopes.hpp"
#include "vconf/io/detail/text/texts_of.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/detail/numbered_vpa.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/view/detail/completed.hpp"

namespace vconf::detail {

/// Turns a parsed pattern into an automaton, by Thompson's construction, with every use of a rule written out. That
/// would never end for a rule that recurs. But a rule recurs only inside a *scope*, between a call and its matching
/// return, and each scope's inside is built once, like a procedure. Each use of it pushes a symbol of its own, which
/// tells the return where to go on.
class PatternCompiler {
 public:
  PatternCompiler(const Pattern& pattern, const Alphabet<>& alphabet, Guard& guard)
      : pattern_(&pattern), alphabet_(&alphabet), guard_(&guard), insides_(pattern.terms.size(), none) {}

  Graph compile() && {
    const Id start = graph_.add_state();
    const Id end = graph_.add_state();
    graph_.add_initial(start);
    graph_.add_final(end);
    schedule({pattern_->root, start, end, lone_call});
    while (!tasks_.empty()) {
      const Task task = tasks_.back();
      tasks_.pop_back();
      build(task);
    }
    return std::move(graph_);
  }

 private:
  using Kind = Term::Kind;

  /// What a call outside a scope pushes. A return outside one reads this or the empty stack, and so never blocks.
  static constexpr Id lone_call = 0;

  /// To join two states by a term's words, with no move into `from` or out of `to`. Its letters push and pop `symbol`.
  struct Task {
    Id term, from, to, symbol;
  };

  void count(std::size_t work) {
    guard_->tick(work);
    size_ += work;
    pattern_->require_within_limit(size_, pattern_->terms[pattern_->root].at);
  }

  void schedule(Task task) {
    count(1);
    tasks_.push_back(task);
  }

  void add_silent(Id from, Id to) {
    if (from != to) graph_.add_step(from, {silent_letter, none, to});
  }

  void build(const Task& task) {
    const Term& term = pattern_->terms[task.term];
    switch (term.kind) {
      case Kind::letters:
        return build_letters(term, task);
      case Kind::sequence:
        return build_sequence(term, task);
      case Kind::star:
      case Kind::plus:
        return build_loop(term, task);
      case Kind::scope:
        return build_scope(term, task);
      case Kind::optional:
        add_silent(task.from, task.to);
        [[fallthrough]];
      case Kind::rule:
      case Kind::choice:
        for (const Id part : term.parts) schedule({part, task.from, task.to, task.symbol});
    }
  }

  void build_letters(const Term& term, const Task& task) {
    count(term.parts.size());
    for (const Id letter : term.parts) {
      const LetterKind kind = alphabet_->kind_at(letter);
      const bool is_return = kind == LetterKind::return_;
      graph_.add_edge(task.from, {letter, kind == LetterKind::internal ? none : task.symbol, task.to}, is_return);
      if (is_return && task.symbol == lone_call) graph_.add_return(task.from, {letter, bottom_symbol, task.to});
    }
  }

  void build_sequence(const Term& term, const Task& task) {
    if (term.parts.empty()) add_silent(task.from, task.to);
    Id from = task.from;
    for (const Id& part : term.parts) {
      const Id to = &part == &term.parts.back() ? task.to : graph_.add_state();
      schedule({part, std::exchange(from, to), to, task.symbol});
    }
  }

  void build_loop(const Term& term, const Task& task) {
    const Id first = graph_.add_state();
    const Id last = term.kind == Kind::star ? first : graph_.add_state();
    add_silent(task.from, first);
    add_silent(last, first);
    add_silent(last, task.to);
    schedule({term.parts.front(), first, last, task.symbol});
  }

  void build_scope(const Term& term, const Task& task) {
    // The inside runs from its entry to the state after that.
    Id& entry = insides_[task.term];
    if (entry == none) {
      entry = graph_.add_state();
      schedule({term.parts[1], entry, graph_.add_state(), lone_call});
    }
    const Id symbol = ++last_symbol_;
    schedule({term.parts[0], task.from, entry, symbol});
    schedule({term.parts[2], entry + 1, task.to, symbol});
  }

  const Pattern* pattern_;
  const Alphabet<>* alphabet_;
  Guard* guard_;
  Graph graph_;
  Array<Task> tasks_;
  Array<Id> insides_;
  Id last_symbol_ = lone_call;
  std::size_t size_ = 0;
};

/// `name` is what messages call the pattern.
template <Label Letter>
NumberedVpa<Letter> compile_named_pattern(std::string_view pattern, const std::string& name, Alphabet<Letter> alphabet,
                                          const Limits& limits) {
  const Interner<std::string> names = texts_of(alphabet.letters(), "letters");
  Alphabet<> texts;
  for (Id id = 0; id < alphabet.size(); ++id) {
    texts.add(names[id], alphabet.kind_at(id));
    if (const auto direction = alphabet.direction_at(id)) texts.add(names[id], *direction);
  }
  return guarded(limits, [&](Guard& guard) {
    const Text text(pattern, name);
    Pattern parsed = PatternParser(text, texts, guard).parse();
    ScopeFinder(parsed, texts, guard).run();
    NumberedVpa<Letter> vpa =
        numbered_vpa(with_every_kind(std::move(alphabet)), PatternCompiler(parsed, texts, guard).compile());
    vpa.set_name(name);
    return vpa;
  });
}

}  // namespace vconf::detail
