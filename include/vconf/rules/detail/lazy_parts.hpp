#pragma once

// What the copies of one LazyModel share: a stored model, or else rules and what has been built from them so far.

#include <concepts>
#include <cstddef>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <utility>

#include "vconf/model/detail/access.hpp"
#include "vconf/rules/detail/write_out.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// About as many as the written-out model has states and moves. It is the shortcuts' budget, so for a model that is too
/// large to be searched to its end it is only that of the rules themselves.
inline std::size_t estimated_size(const Rules& rules) {
  constexpr double too_large = 1 << 24U;
  const std::size_t written = rules.places.size() + rules.all.size();
  double size = rules.places.size();
  for (const Rule& rule : rules.all) {
    size += rule.letter < silent_letter ? static_cast<double>(letters_named(rules, rule.letter)) : 1;
  }
  for (const Variable& variable : rules.variables)
    size *= static_cast<double>(rules.types[variable.type].last_index()) + 1;
  return size < too_large ? static_cast<std::size_t>(size) : written;
}

/// A machine's states and symbols under the names that have been given out for them.
class NamedMachine {
 public:
  NamedMachine(const Rules& rules, const ListedLetters& letters) : machine_(rules, letters) {}

  Machine& machine() { return machine_; }

  std::string state_name(Id state) {
    return name_in(states_, state_ids_, state, [this](Id id) { return machine_.state_name(id); });
  }
  std::string symbol_name(Id symbol) {
    return name_in(symbols_, symbol_ids_, symbol, [this](Id id) { return machine_.symbol_name(id); });
  }

  /// These throw ModelError for a name that was not given out.
  [[nodiscard]] Id state_named(const std::string& name) const { return id_in(states_, state_ids_, name); }
  [[nodiscard]] Id symbol_named(const std::string& name) const { return id_in(symbols_, symbol_ids_, name); }

 private:
  static std::string name_in(Naming& naming, Array<Id>& ids, Id id, FunctionRef<std::string, Id> name_of) {
    const Id number = naming(id, name_of);
    ids.grow_to(number) = id;
    return naming.names[number];
  }

  static Id id_in(const Naming& naming, const Array<Id>& ids, const std::string& name) {
    const Id number = naming.names.find(name);
    if (number == none) throw ModelError("the lazy model has not given out the state or stack symbol '" + name + "'");
    return ids[number];
  }

  CheckedMachine machine_;
  Naming states_;
  Naming symbols_;
  Array<Id> state_ids_;
  Array<Id> symbol_ids_;
};

class LazyParts {
 public:
  explicit LazyParts(Model<> model) : stored_(std::move(model)) {}
  explicit LazyParts(std::shared_ptr<const Rules> rules) : rules_(std::move(rules)) {}

  /// Exactly one of these two is null.
  [[nodiscard]] const Model<>* stored() const { return rules_ ? nullptr : &stored_; }
  [[nodiscard]] const std::shared_ptr<const Rules>& rules() const { return rules_; }

  /// The rest needs rules.
  const ListedLetters& letters() {
    const std::scoped_lock lock(mutex_);
    if (!letters_) letters_.emplace(*rules_);
    return *letters_;
  }

  /// It refers to these parts.
  Operand operand() {
    const ListedLetters& listed = letters();
    return {[this, &listed] { return make_machine<CheckedMachine>(*rules_, listed); },
            {.size = estimated_size(*rules_),
             .is_plain = rules_->is_deterministic,
             .is_safe_to_explore_blindly = rules_->is_safe_to_explore_blindly}};
  }

  /// Gives `ask(named)` for the one machine behind the model's own functions, to one thread at a time.
  template <std::invocable<NamedMachine&> Ask>
  auto with_named_machine(Ask ask) {
    const std::scoped_lock lock(mutex_);
    if (!named_) named_.emplace(*rules_, letters());
    return ask(*named_);
  }

 private:
  Model<> stored_;
  std::shared_ptr<const Rules> rules_;
  std::recursive_mutex mutex_;
  std::optional<ListedLetters> letters_;
  std::optional<NamedMachine> named_;
};

}  // namespace vconf::detail
