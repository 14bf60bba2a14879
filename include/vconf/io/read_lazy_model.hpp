#pragma once

#include <string>
#include <utility>

#include "vconf/io/detail/formats/model_file.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/io/read_options.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace vconf {

/// As read_model, but a model with data is not written out, so its types may be of any size. Throws ParseError. Linear
/// in the file.
inline LazyModel read_lazy_model(const std::string& path, const ReadOptions& options = {}) {
  detail::ModelFile file = detail::read_model_file(path, options);
  detail::require_use_of_definitions({&file, 1}, options.definitions);
  return detail::lazy_model_of(std::move(file));
}

}  // namespace vconf
