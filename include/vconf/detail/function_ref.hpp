#pragma once

#include <concepts>

namespace vconf::detail {

/// Refers to a callable that outlives it, so that a function which takes one need not be a template.
template <class Result, class... Arguments>
class FunctionRef {
 public:
  FunctionRef() = default;

  template <std::invocable<Arguments...> Callable>
    requires(!std::same_as<Callable, FunctionRef>)
  FunctionRef(const Callable& callable) : callable_(&callable), call_(&call<Callable>) {}

  explicit operator bool() const { return call_ != nullptr; }
  Result operator()(Arguments... arguments) const { return call_(callable_, static_cast<Arguments&&>(arguments)...); }

 private:
  template <class Callable>
  static Result call(const void* target, Arguments... arguments) {
    return (*static_cast<const Callable*>(target))(static_cast<Arguments&&>(arguments)...);
  }

  const void* callable_ = nullptr;
  Result (*call_)(const void*, Arguments...) = nullptr;
};

}  // namespace vconf::detail
