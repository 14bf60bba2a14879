#pragma once

// How an error message refers to a model: by its file's name if it has one, and otherwise by its part in the call, such
// as "the specification".

#include <concepts>
#include <string>
#include <string_view>

#include "vconf/model/automaton.hpp"
#include "vconf/model/model.hpp"

namespace vconf::detail {

/// A stored model or a LazyModel, which both have a kind and a name.
template <class A>
concept FileModel = requires(const A& model) {
  { model.kind() } -> std::same_as<ModelKind>;
  { model.name() } -> std::same_as<const std::string&>;
};

/// What messages call an automaton: its name, or else its role.
template <Automaton A>
std::string name_or_role(const A& automaton, std::string_view role) {
  if constexpr (FileModel<A>) {
    if (!automaton.name().empty()) return automaton.name();
  }
  return std::string(role);
}

}  // namespace vconf::detail
