#pragma once

// Some tools accept a word only if the stack is empty at its end, while vconf accepts with any stack. This changes a
// model of theirs so that it has the same words here.

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/model/detail/access.hpp"

namespace vconf::detail {

/// Up to two copies of each label, numbered as they are asked for. The first keeps its name and the second gets a mark.
class TwoCopies {
 public:
  struct Copy {
    Id original;
    bool marked;
  };

  TwoCopies(const Interner<std::string>& originals, char mark)
      : originals_(&originals), mark_(mark), ids_(2 * std::size_t{originals.size()}, none) {}

  Id operator()(Id original, bool marked) {
    Id& id = ids_[(2 * std::size_t{original}) + (marked ? 1 : 0)];
    if (id != none) return id;
    std::string name = (*originals_)[original];
    while (marked && (originals_->find(name) != none || labels_.find(name) != none)) name += mark_;
    id = labels_.intern(name);
    copies_.push_back({original, marked});
    return id;
  }

  [[nodiscard]] const Array<Copy>& copies() const { return copies_; }
  Interner<std::string> release() { return std::move(labels_); }

 private:
  const Interner<std::string>* originals_;
  char mark_;
  Array<Id> ids_;
  Array<Copy> copies_;
  Interner<std::string> labels_;
};

/// The words that `model` accepts with an empty stack. State `q+` is q with something on the stack, and symbol `X_` is
/// an X that lies on the bottom. Needs a model that never pops bottom; at most doubles it, and drops what is
/// unreachable.
inline Model<> accepting_on_empty_stack(const Model<>& model) {
  const Graph& from = Access::graph(model);
  TwoCopies states(Access::states(model), '+');
  TwoCopies symbols(Access::symbols(model), '_');
  Graph graph;
  for (const Id state : from.initial()) graph.add_initial(states(state, false));
  for (Id source = 0; source < states.copies().size(); ++source) {
    const auto [state, nested] = states.copies()[source];
    if (!nested && from.is_final(state)) graph.add_final(source);
    for (const Edge& edge : from.steps(state)) {
      const bool pushes = edge.symbol != none;
      graph.add_step(
          source, {edge.letter, pushes ? symbols(edge.symbol, !nested) : none, states(edge.target, nested || pushes)});
    }
    for (const Edge& edge : nested ? from.returns(state) : Edges()) {
      graph.add_return(source, {edge.letter, symbols(edge.symbol, false), states(edge.target, true)});
      graph.add_return(source, {edge.letter, symbols(edge.symbol, true), states(edge.target, false)});
    }
  }
  Model<> result = assemble(ModelKind::vpa, model.alphabet(), states.release(), symbols.release(), std::move(graph));
  result.set_name(model.name());
  return result;
}

}  // namespace vconf::detail
