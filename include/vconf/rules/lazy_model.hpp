#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "vconf/model/automaton.hpp"
#include "vconf/model/model.hpp"
#include "vconf/rules/detail/lazy_parts.hpp"
#include "vconf/rules/evaluation_error.hpp"
#include "vconf/search/find_run.hpp"
#include "vconf/search/limits.hpp"

namespace vconf {

/// What read_lazy_model gives: a model with data that is built only as far as a check reaches, or a stored model, which
/// costs here what it costs by itself. States and stack symbols are named with their values, as in `ready(value=3)`.
///
/// Whatever explores it may throw EvaluationError. Copies are cheap, and it may be read from many threads.
class LazyModel {
  using Named = detail::NamedMachine;

 public:
  using letter_type = std::string;
  using state_type = std::string;
  using stack_type = std::string;

  LazyModel() : LazyModel(Model<>()) {}
  explicit LazyModel(Model<> model) : parts_(std::make_shared<detail::LazyParts>(std::move(model))) {}

  /// These four are for the library's own use. Exactly one of rules() and stored() is null.
  explicit LazyModel(std::shared_ptr<const detail::Rules> rules)
      : parts_(std::make_shared<detail::LazyParts>(std::move(rules))) {}
  [[nodiscard]] const std::shared_ptr<const detail::Rules>& rules() const { return parts_->rules(); }
  [[nodiscard]] const Model<>* stored() const { return parts_->stored(); }
  operator detail::Operand() const { return rules() ? parts_->operand() : detail::operand_of(*stored()); }

  [[nodiscard]] ModelKind kind() const { return rules() ? rules()->kind : stored()->kind(); }
  /// What error messages call it.
  [[nodiscard]] const std::string& name() const { return rules() ? rules()->name : stored()->name(); }

  /// Every letter with every choice of values, listed at the first call. Throws ModelError if a letter takes `text`, or
  /// if they are over two million. The checks need it; Monitor and run_walks do not.
  [[nodiscard]] const Alphabet<>& alphabet() const {
    return rules() ? parts_->letters().alphabet() : stored()->alphabet();
  }

  /// The ordinary model that it means, as read_model gives it. Throws LimitReached, and ModelError where alphabet()
  /// does or past 5 million states or 25 million moves.
  [[nodiscard]] Model<> written_out(const Limits& limits = {}) const {
    if (!rules()) return *stored();
    return detail::guarded(limits,
                           [&](detail::Guard& guard) { return detail::write_out(*rules(), parts_->letters(), guard); });
  }

  [[nodiscard]] std::vector<std::string> initial_states() const {
    if (!rules()) return stored()->initial_states();
    return parts_->with_named_machine([](Named& named) {
      std::vector<std::string> states;
      for (const detail::Id state : named.machine().initial()) states.push_back(named.state_name(state));
      return states;
    });
  }

  /// With data, these need states and symbols that the model's own functions have given out.
  [[nodiscard]] bool is_final(const std::string& state) const {
    if (!rules()) return stored()->is_final(state);
    return parts_->with_named_machine([&](Named& named) { return named.machine().is_final(named.state_named(state)); });
  }

  [[nodiscard]] std::vector<InternalMove<std::string, std::string>> internal_moves(const std::string& state) const {
    if (!rules()) return stored()->internal_moves(state);
    return parts_->with_named_machine([&](Named& named) {
      std::vector<InternalMove<std::string, std::string>> moves;
      for (const detail::Edge& edge : named.machine().steps(named.state_named(state), detail::any_letter)) {
        if (edge.symbol != detail::none) continue;
        moves.push_back({detail::letter_at(alphabet(), edge.letter), named.state_name(edge.target)});
      }
      return moves;
    });
  }

  [[nodiscard]] std::vector<CallMove<std::string, std::string, std::string>> call_moves(
      const std::string& state) const {
    if (!rules()) return stored()->call_moves(state);
    return parts_->with_named_machine([&](Named& named) {
      std::vector<CallMove<std::string, std::string, std::string>> moves;
      for (const detail::Edge& edge : named.machine().steps(named.state_named(state), detail::any_letter)) {
        if (edge.symbol == detail::none) continue;
        moves.push_back(
            {alphabet().letters()[edge.letter], named.symbol_name(edge.symbol), named.state_name(edge.target)});
      }
      return moves;
    });
  }

  [[nodiscard]] std::vector<ReturnMove<std::string, std::string>> return_moves(
      const std::string& state, const std::optional<std::string>& top) const {
    if (!rules()) return stored()->return_moves(state, top);
    return parts_->with_named_machine([&](Named& named) {
      std::vector<ReturnMove<std::string, std::string>> moves;
      const detail::Id symbol = top ? named.symbol_named(*top) : detail::bottom_symbol;
      for (const detail::Edge& edge : named.machine().returns(named.state_named(state), symbol, detail::any_letter)) {
        moves.push_back({alphabet().letters()[edge.letter], named.state_name(edge.target)});
      }
      return moves;
    });
  }

 private:
  std::shared_ptr<detail::LazyParts> parts_;
};

/// Names only the states and symbols of the run that is found, and not all that the search meets.
template <>
struct detail::LabelledMachine<LazyModel> {
  explicit LabelledMachine(const LazyModel& lazy)
      : machine(operand_of(lazy).open()), model(&lazy), opened(machine.get()) {}

  [[nodiscard]] std::optional<Run<>> run_of(Path path, const Alphabet<>& alphabet) const {
    if (const Model<>* const stored = model->stored()) return LabelledMachine<Model<>>(*stored).run_of(path, alphabet);
    if (path.start == none) return std::nullopt;
    const auto& names = static_cast<const RuleMachine&>(*opened);
    Naming states;
    Naming symbols;
    const auto state_name = [&](Id state) { return names.state_name(state); };
    path.start = states(path.start, state_name);
    for (auto& [edge, is_return] : path.moves) {
      edge.target = states(edge.target, state_name);
      if (edge.symbol < bottom_symbol) edge.symbol = symbols(edge.symbol, [&](Id id) { return names.symbol_name(id); });
    }
    return labelled(path, alphabet, states.names, symbols.names);
  }

  MachinePtr machine;
  const LazyModel* model;
  /// Still valid when `machine` has been moved into another.
  const Machine* opened;
};

}  // namespace vconf
