#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/silent_chains.hpp"
#include "vconf/detail/silent_closure.hpp"
#include "vconf/model/automaton.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/view/detail/determinized.hpp"
#include "vconf/view/detail/implicit.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/relettered.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// An automaton that was passed to a check or construction, whatever its type, so that the code behind those need not
/// be a template. Each call of open() gives a fresh machine for it. It refers to the automaton, which must outlive it.
class Operand {
 public:
  using Open = std::function<MachinePtr()>;

  /// What is known of machines that are not stored.
  struct Traits {
    /// States and moves together, or 0 if that is not known.
    std::size_t size = 0;
    /// They are deterministic and have no silent moves.
    bool is_plain = false;
    bool is_safe_to_explore_blindly = false;
    /// For a view that has a system's words but not its silences: opens a machine that has both.
    Open open_system{};
  };

  explicit Operand(const Graph& graph) : graph_(&graph) {}
  explicit Operand(Open open) : open_(std::move(open)) {}
  Operand(Open open, Traits traits) : open_(std::move(open)), traits_(std::move(traits)) {}

  /// The machines will use these ids for the operand's own letters 0, 1, 2, ...
  void renumber_letters(Array<Id> to_shared) { to_shared_ = std::move(to_shared); }

  [[nodiscard]] MachinePtr open() const { return in_shared_letters(open_own()); }

  /// Opens it with the silent moves and the choices that decide where it is quiescent.
  [[nodiscard]] MachinePtr open_system() const {
    return traits_.open_system ? in_shared_letters(traits_.open_system()) : open();
  }

  /// Whether any state may be asked for its returns on any top. An implicit automaton is promised that it is asked only
  /// about configurations that some run reaches.
  [[nodiscard]] bool is_safe_to_explore_blindly() const { return is_stored() || traits_.is_safe_to_explore_blindly; }
  [[nodiscard]] bool is_stored() const { return graph_ != nullptr; }

  /// Whether it is known to be deterministic, silent moves allowed. Linear.
  [[nodiscard]] bool is_deterministic() const {
    return graph_ == nullptr ? traits_.is_plain : detail::is_deterministic(*graph_);
  }

  /// Removes the silent moves, if it is stored, calling `tick` for each move that this writes.
  [[nodiscard]] MachinePtr open_without_silent_moves(FunctionRef<void> tick) const {
    if (graph_ == nullptr || !graph_->has_silent_moves()) return open();
    return in_shared_letters(make_machine<Stored>(without_silent_moves(*graph_, tick)));
  }

  /// Opens it without silent moves if it is deterministic, so that a product or completion of it is too.
  [[nodiscard]] MachinePtr open_keeping_determinism() const {
    if (graph_ == nullptr || !has_silent_chains(*graph_)) return open();
    return in_shared_letters(make_machine<Stored>(without_silent_chains(*graph_)));
  }

  /// A deterministic machine without silent moves. It is determinized, lazily, only if it has to be.
  [[nodiscard]] MachinePtr open_deterministic() const {
    return is_deterministic() ? open_keeping_determinism() : open_determinized();
  }

  /// Likewise, but in constant time, for those who will visit little of it.
  [[nodiscard]] MachinePtr open_determinized() const {
    return in_shared_letters(make_machine<Determinized>(open_own()));
  }

  /// States and moves together, or 0 if that is not known.
  [[nodiscard]] std::size_t size() const {
    return graph_ == nullptr ? traits_.size : graph_->state_count() + graph_->edge_count();
  }

 private:
  [[nodiscard]] MachinePtr open_own() const { return graph_ != nullptr ? make_machine<Stored>(*graph_) : open_(); }

  [[nodiscard]] MachinePtr in_shared_letters(MachinePtr machine) const {
    for (Id letter = 0; letter < to_shared_.size(); ++letter) {
      if (to_shared_[letter] != letter) return make_machine<Relettered>(std::move(machine), to_shared_);
    }
    return machine;
  }

  const Graph* graph_ = nullptr;
  Open open_;
  Traits traits_;
  Array<Id> to_shared_;
};

/// An automaton as an operand over its own alphabet.
template <Automaton A>
Operand operand_of(const A& automaton) {
  if constexpr (StoredModel<A>) {
    return Operand(Access::graph(automaton));
  } else if constexpr (std::convertible_to<const A&, Operand>) {
    return automaton;
  } else {
    return Operand([&automaton] { return make_machine<Implicit<A>>(automaton); });
  }
}

}  // namespace vconf::detail
