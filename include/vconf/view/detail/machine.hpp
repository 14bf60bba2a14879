#pragma once

#include <concepts>
#include <memory>
#include <span>
#include <utility>

#include "vconf/detail/edge_table.hpp"
#include "vconf/detail/id.hpp"
#include "vconf/view/detail/order.hpp"

namespace vconf::detail {

/// An automaton over ids, explored on demand: the one thing that searches and constructions work on. Its ids for
/// states, symbols and keys are dense. A span that a function gives lasts until that function is next called.
class Machine {
 public:
  Machine() = default;
  Machine(const Machine&) = delete;
  Machine(Machine&&) = delete;
  Machine& operator=(const Machine&) = delete;
  Machine& operator=(Machine&&) = delete;
  virtual ~Machine() = default;

  virtual std::span<const Id> initial() = 0;
  virtual bool is_final(Id state) = 0;
  /// The calls, internals and silent moves on `letter`, which may be `silent_letter` or `any_letter`.
  virtual Edges steps(Id state, Id letter) = 0;
  /// The returns on `letter`, which may be `any_letter`, that pop `top`, which may be `bottom_symbol`.
  virtual Edges returns(Id state, Id top, Id letter) = 0;
  /// False promises that there are none.
  [[nodiscard]] virtual bool has_silent_moves() const = 0;

  // The rest only makes searches faster, and a new machine may leave it out.

  /// Stack symbols are sorted into groups, each named by a *key*, and a state can pop a symbol only if it lists that
  /// symbol's key. So a search need not try every symbol on every state. By default all symbols share one key.
  virtual Id key_of(Id /*symbol*/) { return 0; }
  virtual std::span<const Id> pop_keys(Id /*state*/) {
    static constexpr Id only_key = 0;
    return {&only_key, 1};
  }

  /// It lasts as long as the machine.
  virtual Order& order() { return equality_order; }
  bool is_ordered() { return &order() != &equality_order; }

  /// A hint that these states are about to be visited. In a large model each costs several cache misses, and asking for
  /// many at once lets those overlap. It may overwrite the ids.
  virtual void prefetch(Array<Id>& /*states*/) {}
};

using MachinePtr = std::unique_ptr<Machine>;

/// std::make_unique would compile a pointer type of its own for each kind of machine.
template <std::derived_from<Machine> M, class... Arguments>
  requires std::constructible_from<M, Arguments...>
MachinePtr make_machine(Arguments&&... arguments) {
  return MachinePtr(static_cast<Machine*>(new M(std::forward<Arguments>(arguments)...)));
}

}  // namespace vconf::detail
