#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <utility>

#include "vconf/construct/detail/keep_labels.hpp"
#include "vconf/construct/detail/keep_silences.hpp"
#include "vconf/detail/silent_closure.hpp"
#include "vconf/model/detail/name_or_role.hpp"
#include "vconf/search/detail/guard.hpp"

namespace vconf {
namespace detail {

/// Whether it is a system with inputs and outputs, so that ioco can see where it is quiescent.
template <StoredModel M>
bool has_silences(const M& model) {
  bool has_directions = model.kind() != ModelKind::vpa && model.alphabet().size() > 0;
  for (Id letter = 0; letter < model.alphabet().size(); ++letter) {
    has_directions = has_directions && model.alphabet().direction_at(letter);
  }
  return has_directions || model.kind() == ModelKind::iovpts;
}

template <StoredModel M>
[[noreturn]] void refuse_gained_trace(const M& model, const Rope& trace) {
  constexpr std::size_t most_letters = 20;
  std::string text;
  Rope::Reader reader(trace);
  for (std::size_t count = 0; count < trace.length() && count < most_letters; ++count) {
    const Id letter = reader.next();
    const bool is_silence = letter == model.alphabet().size();
    text += ' ' + (is_silence ? "delta" : label_text<LetterOf<M>>(model.alphabet().letters()[letter]));
  }
  throw ModelError(fmt::format(
      "without its silent moves {} would fall silent (delta) where it does not now, as in:{}{}; if only its "
      "words matter, determinize it or make it a VPA first",
      name_or_role(model, "the system"), text, trace.length() > most_letters ? " ..." : ""));
}

}  // namespace detail

/// The same kind, states and language, without silent moves: each state takes the moves and the finality of all that it
/// reaches silently. A deterministic model stays deterministic. The result has up to states × moves transitions, and
/// takes about that long. Throws LimitReached.
///
/// A system with inputs and outputs also keeps its quiescence, so no verdict of ioco changes. For that a move may be
/// copied to each quiescent state that its target reaches silently. Some systems need their silent moves, such as one
/// that spins on them for ever, and then this throws ModelError. Finding out costs an inclusion check, if some state
/// with no output ahead has a silent move and an input, or silent moves that never end.
template <StoredModel M>
M remove_epsilon(const M& model, const Limits& limits = {}) {
  return detail::guarded(limits, [&](detail::Guard& guard) {
    const detail::Graph& graph = detail::Access::graph(model);
    detail::Graph result = detail::without_silent_moves(graph, [&] { guard.tick(); });
    if (graph.has_silent_moves() && detail::has_silences(model)) {
      const detail::Outputs outputs = detail::outputs_of(model.alphabet());
      const detail::Rests rests(graph, outputs, guard);
      result = detail::with_moves_to_rests(result, rests, outputs, guard);
      if (detail::may_gain_silences(graph, result, rests, outputs)) {
        const auto gained = detail::gained_trace(result, graph, detail::kinds_of(model.alphabet()), outputs, guard);
        if (gained) detail::refuse_gained_trace(model, *gained);
      }
    }
    return detail::with_graph<M>(model, model.kind(), std::move(result));
  });
}

}  // namespace vconf
