#pragma once

#include <fmt/format.h>

#include <concepts>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/io/detail/formats/ats_writer.hpp"
#include "vconf/io/detail/formats/aut_writer.hpp"
#include "vconf/io/detail/formats/dot/mealy_writer.hpp"
#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/formats/nwa_writer.hpp"
#include "vconf/io/detail/formats/vpa_writer.hpp"
#include "vconf/io/detail/text/input_limits.hpp"
#include "vconf/io/detail/text/texts_of.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/model/model.hpp"

namespace vconf {
namespace detail {

/// The same model with every label turned into its text. Throws ModelError if two print alike.
template <StoredModel M>
Model<> with_text_labels(const M& model) {
  const auto& letters = model.alphabet().letters();
  const Interner<std::string> texts = texts_of(letters, "letters");
  Alphabet<> alphabet;
  for (Id id = 0; id < texts.size(); ++id) {
    if (const auto kind = model.alphabet().kind_of(letters[id])) alphabet.add(texts[id], *kind);
    if (const auto direction = model.alphabet().direction_at(id)) alphabet.add(texts[id], *direction);
  }
  return assemble(model.kind(), std::move(alphabet), texts_of(model.states(), "states"),
                  texts_of(model.stack_symbols(), "stack symbols"), Access::graph(model));
}

inline void require_readable(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (name.size() <= max_name_size) continue;
    throw ModelError(fmt::format("cannot write the model: the name {} is over the limit of {} bytes", in_quotes(name),
                                 max_name_size));
  }
}

inline std::string write_text_model(const Model<>& model, FileFormat format) {
  require_readable(model.alphabet().letters());
  require_readable(model.states());
  require_readable(model.stack_symbols());
  if (format == FileFormat::vpa) return write_vpa(model);
  if (format == FileFormat::ats) return write_ats(model);
  if (format == FileFormat::nwa) return write_nwa(model);
  if (format == FileFormat::aut) return write_aut(model);
  if (format == FileFormat::dot) return MealyWriter(model).write();
  refuse_to_write(format, "that format is only read; .vpa, .ats, .nwa, .aut and .dot are written");
}

}  // namespace detail

/// A stored model whose labels are all enums or have fmt formatters.
template <class M>
concept PrintableModel =
    StoredModel<M> && detail::Printable<LetterOf<M>> && detail::Printable<StateOf<M>> && detail::Printable<StackOf<M>>;

/// The text of a model's file, the same bytes on every run. Linear for .vpa; the others may have to split states.
///
/// A .vpa file reads back as an equal model, but that only an IOVPTS keeps its letters' directions. A .ats, .nwa, .aut
/// or .dot file has the same language, perhaps with other states. Throws ModelError, with the reason, if the format
/// cannot hold the language or two labels print alike.
template <PrintableModel M>
std::string write_model(const M& model, FileFormat format = FileFormat::vpa) {
  if constexpr (std::derived_from<M, Model<>>) {
    return detail::write_text_model(model, format);
  } else {
    return detail::write_text_model(detail::with_text_labels(model), format);
  }
}

}  // namespace vconf
