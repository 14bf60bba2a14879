#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include "vconf/conformance/detail/fault_model.hpp"
#include "vconf/view/views.hpp"

namespace vconf {
namespace detail {

/// A desirable or forbidden language that a view may refer to.
template <class L>
concept ViewableLanguage = std::is_lvalue_reference_v<L> || Viewable<L> || std::is_empty_v<L>;

/// As held(), but it gives `every_word`, `no_word` or a std::optional too.
template <ViewableLanguage L>
auto held_language(L&& language) {
  using Language = std::remove_cvref_t<L>;
  if constexpr (Automaton<Language>) {
    return held(language);
  } else if constexpr (std::is_empty_v<Language>) {
    return [] { return Language(); };
  } else {
    return [&language, is_set = language.has_value()]() -> const Language& {
      if (language.has_value() == is_set) return language;
      throw ModelError("an optional language has been set or reset since a view of it was made");
    };
  }
}

template <ViewableLanguage L>
std::uint64_t language_revision(L&& language) {
  if constexpr (Automaton<std::remove_cvref_t<L>>) {
    return Access::revision(language);
  } else if constexpr (std::is_empty_v<std::remove_cvref_t<L>>) {
    return 0;
  } else {
    return language ? Access::revision(*language) : 0;
  }
}

inline Operand viewed_suite(FaultModel model, const Kinds& kinds) {
  const auto faults = std::make_shared<const FaultModel>(std::move(model));
  Operand::Traits traits{.size = faults->spec.size(),
                         .is_safe_to_explore_blindly = faults->spec.is_safe_to_explore_blindly()};
  for (const std::optional<Operand>* const language : {&faults->desirable, &faults->forbidden}) {
    if (!*language) continue;
    traits.size += (*language)->size();
    if (!(*language)->is_safe_to_explore_blindly()) traits.is_safe_to_explore_blindly = false;
  }
  return {[faults, kinds] { return lazy_fault_language(*faults, kinds); }, std::move(traits)};
}

}  // namespace detail

/// The words of complete_test_suite(), from a view: nothing is built until it is visited, and no move is ever stored.
/// passes() takes it. Only the specification is determinized, so with a forbidden language or a nondeterministic
/// desirable one the view is nondeterministic. Throws ModelError if a letter has two kinds.
template <Viewable Spec, detail::ViewableLanguage D = EveryWord, detail::ViewableLanguage F = NoWord>
  requires DesirableLanguage<std::remove_cvref_t<D>, LetterOf<ViewOf<Spec>>> &&
           ForbiddenLanguage<std::remove_cvref_t<F>, LetterOf<ViewOf<Spec>>>
ViewOf<Spec> complete_test_suite_view(Spec&& spec, D&& desirable = {}, F&& forbidden = {}) {
  using Letter = LetterOf<ViewOf<Spec>>;
  const auto s = detail::held(spec);
  const auto d = detail::held_language(desirable);
  const auto f = detail::held_language(forbidden);
  const auto make = [=] {
    detail::SharedAlphabet<Letter> shared;
    detail::FaultModel faults = detail::join_fault_model(shared, s(), d(), f());
    return detail::ViewParts<Letter>{detail::with_every_kind(shared.alphabet()),
                                     detail::viewed_suite(std::move(faults), shared.kinds())};
  };
  const auto revision = [=] {
    return detail::Access::revision(s()) + detail::language_revision(d()) + detail::language_revision(f());
  };
  return detail::Access::make<View<Letter>>(std::make_shared<detail::ViewState<Letter>>(make, revision));
}

}  // namespace vconf
