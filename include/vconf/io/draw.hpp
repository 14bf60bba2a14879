#pragma once

#include <concepts>
#include <string>

#include "vconf/io/detail/picture.hpp"
#include "vconf/io/detail/rules/rules_picture.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace vconf {

/// A picture of a model in Graphviz's DOT language, with moves in the paper's notation and one arrow for each pair of
/// states. read_model reads it back. It takes time n log n in the moves. Throws ModelError if two labels print alike.
template <PrintableModel M>
std::string draw_dot(const M& model) {
  if constexpr (std::derived_from<M, Model<>>) {
    return detail::draw_text_model(model);
  } else {
    return detail::draw_text_model(detail::with_text_labels(model));
  }
}

/// Likewise. A model with data shows its moves as they were written, so its types may be of any size.
inline std::string draw_dot(const LazyModel& model) {
  return model.rules() ? detail::draw_rules(*model.rules()) : draw_dot(*model.stored());
}

}  // namespace vconf
