#include "page/excerpt.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "vconf/io/draw.hpp"
#include "vconf/model/detail/access.hpp"

namespace program {
namespace {

/// Some of a model's states and moves, numbered in the order in which they were added.
class Excerpt {
  using Id = vconf::detail::Id;
  using Access = vconf::detail::Access;

 public:
  explicit Excerpt(const vconf::Model<>& model) : model_(&model), graph_(&Access::graph(model)) {}

  void add_everything() {
    for (Id state = 0; state < graph_->state_count(); ++state) add_state(state);
    graph_->for_each_edge([this](Id source, const auto& edge, bool is_return) { add_move(source, edge, is_return); });
  }

  void add_start() {
    constexpr Id most_states = 10;
    for (const Id state : graph_->initial().first(std::min(graph_->initial().size(), few))) add_state(state);
    for (Id next = 0; next < state_ids_.size() && state_ids_.size() < most_states; ++next) {
      add_neighbours(state_ids_[next]);
    }
  }

  Json add_run(const vconf::Run<>& run) {
    Json numbers = Json::array();
    const Id start = add_state(id_of(run.start));
    for (const auto& move : run.moves) numbers.push_back(add_move(move));
    return {{"start", start}, {"moves", std::move(numbers)}};
  }

  /// Works outwards from the move that reads the letter at `focus`.
  void add_surroundings(const vconf::Run<>& run, std::size_t focus, std::size_t most_added) {
    const std::size_t most_moves = moves_.size() + most_added;
    std::size_t centre = 0;
    for (; centre < run.moves.size(); ++centre) {
      if (run.moves[centre].letter && focus-- == 0) break;
    }
    auto enabled = vconf::enabled_moves(*model_, run.configuration_after(centre));
    enabled.resize(std::min(enabled.size(), 3 * few));
    for (const auto& move : enabled) add_move(move);
    const auto add_around = [&](std::size_t at) {
      add_neighbours(id_of(at == 0 ? run.start : run.moves[at - 1].target));
    };
    for (std::size_t distance = 0; distance <= run.moves.size() && moves_.size() < most_moves; ++distance) {
      if (distance <= centre) add_around(centre - distance);
      if (centre + distance <= run.moves.size()) add_around(centre + distance);
    }
  }

  /// Of those moves that it has.
  [[nodiscard]] Json numbers_of(std::span<const vconf::Transition<>> moves) const {
    Json numbers = Json::array();
    for (const vconf::Transition<>& move : moves) {
      const auto found = move_ids_.find(key_of(id_of(move.source), edge_of(move)));
      if (found != move_ids_.end()) numbers.push_back(found->second);
    }
    return numbers;
  }

  void write_to(Json& json) && {
    json["states"] = std::move(states_);
    json["moves"] = std::move(moves_);
  }

 private:
  static constexpr std::size_t few = 4;

  [[nodiscard]] Id id_of(const std::string& state) const { return Access::states(*model_).find(state); }

  /// A state is its name, whether it is initial, whether it is final, and the number of its moves.
  Id add_state(Id state) {
    const Id number = state_ids_.intern(state);
    if (number < states_.size()) return number;
    states_.push_back({vconf::detail::drawn_name(model_->states()[state]), graph_->is_initial(state),
                       model_->kind() == vconf::ModelKind::vpa && graph_->is_final(state),
                       graph_->steps(state).size() + graph_->returns(state).size()});
    return number;
  }

  /// A move is its source, target, kind, label, and what it pushes.
  Id add_move(Id source, const vconf::detail::Edge& edge, bool is_return) {
    const Id number = number_for(source, edge);
    if (number < moves_.size()) return number;
    const vconf::MoveKind kind = vconf::detail::kind_of(edge, is_return);
    moves_.push_back(
        {add_state(source), add_state(edge.target), kind, vconf::detail::drawn_move(*model_, edge, kind),
         kind == vconf::MoveKind::call ? vconf::detail::drawn_name(model_->stack_symbols()[edge.symbol]) : ""});
    return number;
  }

  static std::array<Id, 4> key_of(Id source, const vconf::detail::Edge& edge) {
    return {source, edge.letter, edge.symbol, edge.target};
  }

  /// The next free one if the move is new.
  Id number_for(Id source, const vconf::detail::Edge& edge) {
    return move_ids_.try_emplace(key_of(source, edge), static_cast<Id>(moves_.size())).first->second;
  }

  /// A letter that the model lacks is silence, and comes after its own.
  [[nodiscard]] vconf::detail::Edge edge_of(const vconf::Transition<>& move) const {
    const bool is_return = move.kind == vconf::MoveKind::return_;
    vconf::detail::Edge edge{vconf::detail::silent_letter,
                             is_return ? vconf::detail::bottom_symbol : vconf::detail::none, id_of(move.target)};
    if (move.letter) edge.letter = model_->alphabet().index_of(*move.letter).value_or(model_->alphabet().size());
    if (move.symbol) edge.symbol = Access::symbols(*model_).find(*move.symbol);
    return edge;
  }

  Id add_move(const vconf::Transition<>& move) {
    const vconf::detail::Edge edge = edge_of(move);
    if (edge.letter == model_->alphabet().size()) return add_silence(edge, move.letter.value_or(""));
    return add_move(id_of(move.source), edge, move.kind == vconf::MoveKind::return_);
  }

  /// A run shows silence as a loop, which counts among the state's moves from then on.
  Id add_silence(const vconf::detail::Edge& loop, const std::string& name) {
    const Id number = number_for(loop.target, loop);
    if (number < moves_.size()) return number;
    const Id state = add_state(loop.target);
    states_[state].back() = states_[state].back().get<std::size_t>() + 1;
    moves_.push_back({state, state, vconf::MoveKind::internal, vconf::detail::drawn_name(name), ""});
    return number;
  }

  void add_neighbours(Id state) {
    for (const bool is_return : {false, true}) {
      const vconf::detail::Edges edges = is_return ? graph_->returns(state) : graph_->steps(state);
      for (const auto& edge : edges.first(std::min(edges.size(), few))) add_move(state, edge, is_return);
    }
  }

  const vconf::Model<>* model_;
  const vconf::detail::Graph* graph_;
  vconf::detail::Interner<Id> state_ids_;
  std::map<std::array<Id, 4>, Id> move_ids_;
  Json states_ = Json::array();
  Json moves_ = Json::array();
};

/// Nothing if that takes more than a moment, or meets an error that the check did not.
std::optional<vconf::Model<>> written_out_if_small(const vconf::LazyModel& model) {
  constexpr std::size_t most_work = 200'000;
  try {
    return vconf::detail::write_out_within(*model.rules(), most_work);
  } catch (const vconf::ModelError&) {
    return std::nullopt;
  }
}

/// The runs, with the moves that are enabled along them and at the start.
vconf::Model<> part_around(const vconf::LazyModel& model, std::span<const ShownRun> runs) {
  constexpr std::size_t most_moves = 100'000;
  vconf::Model<> part(model.kind(), model.alphabet());
  std::size_t moves_seen = 0;
  const auto add_around = [&](const vconf::Configuration<>& here) {
    if (moves_seen > most_moves) return;
    for (const vconf::Transition<>& move : vconf::enabled_moves(model, here)) {
      part.add(move);
      if (model.kind() == vconf::ModelKind::vpa && model.is_final(move.target)) part.add_final(move.target);
      ++moves_seen;
    }
  };
  for (const std::string& state : model.initial_states()) {
    part.add_initial(state);
    if (model.kind() == vconf::ModelKind::vpa && model.is_final(state)) part.add_final(state);
  }
  try {
    for (const std::string& state : model.initial_states()) add_around({state});
    for (const ShownRun& shown : runs) {
      vconf::Configuration<> here{shown.run.start};
      for (const vconf::Transition<>& move : shown.run.moves) {
        here.take(move);
        add_around(here);
      }
    }
  } catch (const vconf::EvaluationError&) {
    // The check did not need the move that is an error, so the page does without it too.
    moves_seen = most_moves;
  }
  for (const ShownRun& shown : runs) {
    for (const vconf::Transition<>& move : shown.run.moves) {
      if (!move.letter || model.alphabet().contains(*move.letter)) part.add(move);
    }
  }
  return part;
}

}  // namespace

Json excerpt_of(const vconf::Model<>& model, std::span<const ShownRun> runs,
                std::span<const vconf::Transition<>> missed) {
  constexpr std::size_t most_states = 16;
  constexpr std::size_t most_moves = 80;
  const bool is_whole = model.states().size() <= most_states && model.transition_count() <= most_moves;
  Json json = {{"stateCount", model.states().size()}, {"moveCount", model.transition_count()}, {"whole", is_whole}};
  Excerpt excerpt(model);
  if (is_whole) excerpt.add_everything();
  if (runs.empty()) excerpt.add_start();
  json["runs"] = Json::array();
  for (const auto& [run, focus] : runs) {
    constexpr std::size_t most_added = 20'000;
    json["runs"].push_back(excerpt.add_run(run));
    excerpt.add_surroundings(run, focus, most_added / runs.size());
  }
  if (!missed.empty()) json["missed"] = excerpt.numbers_of(missed);
  std::move(excerpt).write_to(json);
  return json;
}

Json excerpt_of(const vconf::LazyModel& model, std::span<const ShownRun> runs) {
  if (model.stored() != nullptr) return excerpt_of(*model.stored(), runs);
  if (const std::optional<vconf::Model<>> whole = written_out_if_small(model)) return excerpt_of(*whole, runs);
  Json json = excerpt_of(part_around(model, runs), runs);
  json.update({{"stateCount", nullptr}, {"moveCount", nullptr}, {"whole", false}});
  return json;
}

Json letter_data(const std::string& letter, const vconf::Alphabet<>& alphabet) {
  const auto direction = alphabet.direction_of(letter);
  const char* const way = direction == vconf::Direction::input ? "input" : "output";
  return {vconf::detail::drawn_name(letter), alphabet.kind_of(letter).value_or(vconf::LetterKind::internal),
          direction ? way : ""};
}

}  // namespace program
