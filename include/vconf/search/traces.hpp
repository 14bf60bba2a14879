#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vconf/detail/graph.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/search/words.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf {

/// The labels along a run. An empty one is τ.
template <Label Letter = std::string>
using Trace = Word<std::optional<Letter>>;

namespace detail {

/// The graph with every state final, and its silent moves reading `letter`.
inline Graph with_silent_moves_as(Id letter, const Graph& graph, Guard& guard) {
  Graph result;
  result.set_all_final(true);
  for (const Id state : graph.initial()) result.add_initial(state);
  graph.for_each_edge([&](Id source, Edge edge, bool is_return) {
    guard.tick();
    if (edge.letter == silent_letter) edge.letter = letter;
    result.add_edge(source, edge, is_return);
  });
  return result;
}

inline std::unique_ptr<WordSource> trace_source(const Graph& graph, Id tau, const Limits& limits) {
  return std::make_unique<WordSource>(
      limits, [&](Guard& guard) { return usable_part(with_silent_moves_as(tau, graph, guard), guard); });
}

}  // namespace detail

/// The trace without its τ labels. Linear.
template <Label Letter>
Word<Letter> observable(const Trace<Letter>& trace) {
  Word<Letter> word;
  for (const std::optional<Letter>& label : trace) {
    if (label) word.push_back(*label);
  }
  return word;
}

/// The labels of the model's runs, τ included, in the order and at the cost of words(); τ comes after every letter. A
/// VPA's final states play no part. Throws LimitReached.
template <StoredModel M>
Words<std::optional<LetterOf<M>>> traces(const M& model, const Limits& limits = {}) {
  Trace<LetterOf<M>> labels(model.alphabet().letters().begin(), model.alphabet().letters().end());
  labels.emplace_back();
  return detail::Access::make<Words<std::optional<LetterOf<M>>>>(
      detail::trace_source(detail::Access::graph(model), model.alphabet().size(), limits), std::move(labels));
}

/// The words that the model's runs read. For a transition system this is words(); a VPA's final states play no part.
/// It costs as words() does. Throws LimitReached.
template <StoredModel M>
Words<LetterOf<M>> observable_traces(const M& model, const Limits& limits = {}) {
  return detail::Access::make<Words<LetterOf<M>>>(
      detail::trace_source(detail::Access::graph(model), detail::silent_letter, limits), model.alphabet().letters());
}

/// Whether some run has exactly these labels, τ included. It costs one pass over the model, and then as much as
/// accepts(), which answers for an observable trace. Throws LimitReached.
template <StoredModel M>
bool has_trace(const M& model, const Trace<LetterOf<M>>& trace, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    const detail::Id tau = model.alphabet().size();
    const detail::Graph graph = detail::with_silent_moves_as(tau, detail::Access::graph(model), guard);
    detail::Kinds kinds = detail::kinds_of(model.alphabet());
    kinds.push_back(LetterKind::internal);
    detail::Tracker tracker(detail::Operand(graph).open(), std::move(kinds));
    for (const auto& label : trace) {
      guard.tick();
      if (!tracker.take(label ? model.alphabet().index_of(*label).value_or(detail::none) : tau)) return false;
    }
    return !tracker.is_lost();
  });
}

}  // namespace vconf
