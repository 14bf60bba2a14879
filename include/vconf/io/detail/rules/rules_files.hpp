#pragma once

// What is done with version 2 files once they have been read, alone or beside files of other formats.

#include <fmt/format.h>

#include <algorithm>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/align_letters.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/read_options.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace vconf::detail {

/// Throws ParseError for a definition that none of the files has a use for.
inline void require_use_of_definitions(std::span<const ModelFile> files, const Definitions& definitions) {
  std::vector<std::string_view> names;
  for (const ModelFile& file : files) {
    if (file.rules) names.insert(names.end(), file.rules->definable.begin(), file.rules->definable.end());
  }
  for (const auto& [name, value] : definitions) {
    if (std::find(names.begin(), names.end(), name) != names.end()) continue;
    throw ParseError("--define", fmt::format("no model has a constant or a type called {}{}", in_quotes(name),
                                             did_you_mean(name, names)));
  }
}

/// Gives a version 2 file's empty model its letters, so that they can be matched with those of other files. False if
/// they are too many to be worth that.
inline bool list_letters_if_few(ModelFile& file) {
  if (!has_few_letters(*file.rules)) return false;
  Access::alphabet(file.model) = ListedLetters(*file.rules).alphabet();
  return true;
}

/// Rules whose letters were renamed to match another file's have to be written out.
inline LazyModel lazy_model_of(ModelFile file) {
  if (!file.rules) return LazyModel(std::move(file.model));
  LazyModel lazy(std::move(file.rules));
  const Alphabet<>& aligned = file.model.alphabet();
  if (aligned.size() == 0 || aligned == lazy.alphabet()) return lazy;
  Model<> model = lazy.written_out();
  Access::alphabet(model) = aligned;
  return LazyModel(std::move(model));
}

inline Model<> written_out(ModelFile file, const Limits& limits = {}) {
  return file.rules ? lazy_model_of(std::move(file)).written_out(limits) : std::move(file.model);
}

}  // namespace vconf::detail
