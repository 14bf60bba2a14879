#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/model_file.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/io/read_options.hpp"
#include "vconf/model/model.hpp"

namespace vconf {

/// The model in a file of any FileFormat. `-` is standard input, and `FILE:NAME` or `FILE:N` picks one
/// of a file's automata. Throws ParseError. Takes linear time, and leaves nothing for the first query to sort.
/// A model with data is written out, at the cost and with the errors of LazyModel::written_out.
inline Model<> read_model(const std::string& path, const ReadOptions& options = {}) {
  detail::ModelFile file = detail::read_model_file(path, options);
  detail::require_use_of_definitions({&file, 1}, options.definitions);
  return detail::written_out(std::move(file));
}

/// Models that are to be used together, in the order of their paths. Unlike read_model on each, it makes their letters
/// match where one file gives a name several roles (`a<`, `>a` and `a`) and another gives it one. Throws ParseError.
/// Linear.
inline std::vector<Model<>> read_models(const std::vector<std::string>& paths, const ReadOptions& options = {}) {
  std::vector<detail::ModelFile> files;
  files.reserve(paths.size());
  for (const std::string& path : paths) files.push_back(detail::read_model_file(path, options));
  return detail::joined(std::move(files), options);
}

/// As read_model, for a file's bytes. `name` stands for its path.
inline Model<> parse_model(std::string_view text, const std::string& name, const ReadOptions& options = {}) {
  return detail::written_out(detail::parse_model_file(text, name, options));
}

}  // namespace vconf
