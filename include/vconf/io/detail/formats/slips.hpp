#pragma once

// Warnings about models that are well formed but probably not what their author meant.

#include <fmt/format.h>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/blind_reach.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/search/is_non_blocking.hpp"

namespace vconf::detail {

using Warn = std::function<void(const Warning&)>;

/// Counts slips of one sort and keeps the text of the first few, so that a large model makes one warning of them.
class Tally {
 public:
  template <std::invocable Describe>
  void add(Describe describe) {
    if (count_++ < most_listed) list_ += (count_ > 1 ? ", " : "") + describe();
  }

  void report(const Model<>& model, std::string_view singular, std::string_view plural, const Warn& warn) const {
    if (count_ == 0) return;
    const std::string more = count_ > most_listed ? fmt::format(" and {} more", count_ - most_listed) : "";
    warn({model.name(), 0, 0, fmt::format("{} {}: {}{}", count_, count_ == 1 ? singular : plural, list_, more)});
  }

 private:
  static constexpr std::size_t most_listed = 3;
  std::size_t count_ = 0;
  std::string list_;
};

/// A return as a .vpa file has it, in quotes.
inline std::string pop_text(const Model<>& model, Id source, const Edge& edge) {
  return in_quotes(fmt::format("{} -> {} : {} pop {}", vpa_name(model.states()[source]),
                               vpa_name(model.states()[edge.target]), vpa_name(model.alphabet().letters()[edge.letter]),
                               edge.symbol == bottom_symbol ? "bottom" : vpa_name(model.stack_symbols()[edge.symbol])));
}

/// `reached` is by state, and `fires(source, edge)` says whether a pop out of such a state can ever be taken.
template <std::predicate<Id, const Edge&> Fires>
void warn_of_unused_parts(const Model<>& model, const Array<bool>& reached, Fires fires, const Warn& warn) {
  const Graph& graph = Access::graph(model);
  Tally states;
  Tally pops;
  for (Id state = 0; state < graph.state_count(); ++state) {
    if (!reached[state]) {
      states.add([&] { return in_quotes(model.states()[state]); });
      continue;
    }
    for (const Edge& edge : graph.returns(state)) {
      if (!fires(state, edge)) pops.add([&] { return pop_text(model, state, edge); });
    }
  }
  states.report(model, "state is unreachable", "states are unreachable", warn);
  pops.report(model, "pop can never fire", "pops can never fire", warn);
}

/// The moves that some run takes, if the model is small enough to have been typed and a short search finds them.
inline std::optional<Graph> usable_part_if_cheap(const Graph& graph) {
  constexpr std::size_t most_moves = 500;
  constexpr std::size_t most_work = 10'000;
  std::optional<Graph> usable;
  if (graph.edge_count() > most_moves) return usable;
  const Limits no_limits;
  Guard guard(no_limits);
  guard.within(most_work, [&] {
    usable = usable_part(graph, guard);
    usable->ensure_states(graph.state_count());
    return true;
  });
  return usable;
}

inline bool has_final_state(const Graph& graph) {
  Id state = 0;
  while (state < graph.state_count() && !graph.is_final(state)) ++state;
  return state < graph.state_count();
}

/// Warns of no initial or final state, unreachable states and pops that can never fire. It takes linear time: unless
/// the model is small and `may_search`, it misses what only the order of the stack rules out.
inline void warn_of_slips(const Model<>& model, bool may_search, const Warn& warn) {
  const Graph& graph = Access::graph(model);
  if (graph.initial().empty()) return warn({model.name(), 0, 0, "there is no initial state, so the language is empty"});
  if (!has_final_state(graph)) warn({model.name(), 0, 0, "there is no final state, so the language is empty"});
  if (const std::optional<Graph> usable = may_search ? usable_part_if_cheap(graph) : std::nullopt) {
    const auto is_usable = [&](Id source, const Edge& edge) { return usable->has_edge(source, edge, true); };
    // A model that never blocks has every pop on purpose, and what only those lead to.
    if (!is_non_blocking(model)) return warn_of_unused_parts(model, entered_states(*usable), is_usable, warn);
  }
  const BlindReach reach(graph);
  const auto is_pushed = [&](Id, const Edge& edge) {
    return edge.symbol == bottom_symbol || reach.pushed[edge.symbol];
  };
  warn_of_unused_parts(model, reach.states, is_pushed, warn);
}

/// The letter, and a near miss among those that its model lacks.
inline std::string lone_letter_text(const std::string& letter, const Model<>& model,
                                    std::span<const Model<>* const> models) {
  std::vector<std::string_view> others;
  for (const Model<>* other : models) {
    for (const std::string& each : other->alphabet().letters()) {
      if (!model.alphabet().contains(each)) others.emplace_back(each);
    }
  }
  const std::string hint = did_you_mean(letter, others);
  return in_quotes(letter) + (hint.empty() ? "" : " (" + hint.substr(2) + ")");
}

/// Warns, once for each of several models, of the letters that it alone has.
inline void warn_of_lone_letters(std::span<const Model<>* const> models, const Warn& warn) {
  if (models.size() < 2) return;
  for (const Model<>* model : models) {
    Tally lone;
    for (const std::string& letter : model->alphabet().letters()) {
      const auto has_it = [&](const Model<>* other) { return other != model && other->alphabet().contains(letter); };
      if (std::any_of(models.begin(), models.end(), has_it)) continue;
      lone.add([&] { return lone_letter_text(letter, *model, models); });
    }
    lone.report(*model, "letter is in no other model", "letters are in no other model", warn);
  }
}

}  // namespace vconf::detail
