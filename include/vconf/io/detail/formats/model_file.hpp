#pragma once

// From a path to a model: opens the file, hands it to the reader of its format, and looks for likely slips.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/align_letters.hpp"
#include "vconf/io/detail/formats/ats_reader.hpp"
#include "vconf/io/detail/formats/aut_reader.hpp"
#include "vconf/io/detail/formats/dot/dot_reader.hpp"
#include "vconf/io/detail/formats/empty_stack.hpp"
#include "vconf/io/detail/formats/guess_format.hpp"
#include "vconf/io/detail/formats/mata_reader.hpp"
#include "vconf/io/detail/formats/nwa_reader.hpp"
#include "vconf/io/detail/formats/slips.hpp"
#include "vconf/io/detail/formats/txt_reader.hpp"
#include "vconf/io/detail/formats/vpa_habits.hpp"
#include "vconf/io/detail/formats/vpa_reader.hpp"
#include "vconf/io/detail/rules/lacks_version_line.hpp"
#include "vconf/io/detail/rules/rules_files.hpp"
#include "vconf/io/detail/rules/rules_reader.hpp"
#include "vconf/io/detail/text/file.hpp"
#include "vconf/io/detail/text/text.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/io/parse_error.hpp"
#include "vconf/io/read_options.hpp"
#include "vconf/model/model.hpp"

namespace vconf::detail {

/// A file, and which of its automata is wanted if it may hold several.
struct ModelPath {
  std::string file;
  std::string automaton{};
};

inline ModelPath split_at_last_colon(const std::string& path) {
  const std::size_t colon = path.rfind(':');
  if (colon == std::string::npos || colon == 0 || colon + 1 == path.size()) return {path};
  return {path.substr(0, colon), path.substr(colon + 1)};
}

inline ModelFile read_vpa(const Text& text, const ReadOptions& options) {
  const bool has_rules = is_version_2(text);
  try {
    if (has_rules) return {.model = {}, .rules = RulesReader(text, options).read()};
    return {VpaReader(text, options).read()};
  } catch (const ParseError& error) {
    explain_habit(text, error);
    if (has_rules) throw;
    explain_version_1_error(text, error);
  }
}

inline ModelFile read_as(FileFormat format, const Text& text, std::string_view automaton, const ReadOptions& options) {
  if (!may_hold_several(format) && !automaton.empty() && automaton != "1") {
    throw ParseError(text.name(), fmt::format("a .{} file holds one model, so there is no {} to pick", name_of(format),
                                              in_quotes(automaton)));
  }
  if (format == FileFormat::mata) {
    MataReader reader(text, options);
    return {.model = reader.read(automaton), .format = format, .bits = reader.bits()};
  }
  if (format == FileFormat::ats) return {AtsReader(text, options).read(automaton), format};
  if (format == FileFormat::nwa) return {read_nwa(text, automaton), format};
  if (format == FileFormat::dot) return read_dot(text, automaton, options);
  if (format == FileFormat::aut) return {AutReader(text, options).read(), format};
  return format == FileFormat::txt ? ModelFile{read_txt(text, options), format} : read_vpa(text, options);
}

inline ModelFile read_text(const Text& text, const std::string& automaton, const ReadOptions& options) {
  if (std::all_of(text.view().begin(), text.view().end(), [](char c) { return white_space(c); })) {
    throw ParseError(text.name(), 1, 1, "the file is empty");
  }
  const FileFormat format = options.format ? *options.format : guess_format(text);
  ModelFile file = read_as(format, text, automaton, options);
  file.model.set_name(automaton.empty() ? text.name() : text.name() + ":" + automaton);
  return file;
}

/// What is left to do once the text has been freed. Slips are looked for in the model as its author drew it.
inline void finish_reading(ModelFile& file, const ReadOptions& options) {
  if (file.rules) return;
  // Programs write .ats and .nwa files, with many returns that cannot fire, so a search for those would be noise.
  // A .mata file has no stack, so it needs none.
  const bool may_search = !file.has_roles() && file.format != FileFormat::mata;
  if (options.on_warning) warn_of_slips(file.model, may_search, options.on_warning);
  if (file.needs_empty_stack) file.model = accepting_on_empty_stack(file.model);
  Access::graph(file.model).sort_edges();
}

/// A file whose own name holds a colon comes before `FILE:NAME`.
inline ModelFile read_model_file(const std::string& path, const ReadOptions& options) {
  ModelPath parts{path};
  InputFile input = try_to_open(path);
  if (!input) {
    parts = split_at_last_colon(path);
    input = try_to_open(parts.file);
  }
  if (!input) fail_to_read(format_of(parts.file) ? parts.file : path);
  ModelFile file = read_text(Text(input.get(), input_name(parts.file)), parts.automaton, options);
  finish_reading(file, options);
  return file;
}

/// For the bytes of a file that is used alone. `name` stands for its path.
inline ModelFile parse_model_file(std::string_view text, const std::string& name, const ReadOptions& options) {
  ModelPath parts = split_at_last_colon(name);
  const auto format = options.format ? options.format : format_of(parts.file);
  if (!format || !may_hold_several(*format)) parts = {name};
  ModelFile file = read_text(Text(text, parts.file), parts.automaton, options);
  finish_reading(file, options);
  require_use_of_definitions({&file, 1}, options.definitions);
  return file;
}

/// Aligns the letters of files that are used together, and warns of those that only one has.
inline void match_letters(std::vector<ModelFile>& files, const ReadOptions& options) {
  if (files.size() < 2) return;
  bool are_all_listed = true;
  std::vector<const Model<>*> models;
  for (ModelFile& file : files) {
    if (file.rules && !list_letters_if_few(file)) are_all_listed = false;
    models.push_back(&file.model);
  }
  align_letters(files);
  if (options.on_warning && are_all_listed) warn_of_lone_letters(models, options.on_warning);
}

/// The files' models, written out, with their letters matched.
inline std::vector<Model<>> joined(std::vector<ModelFile> files, const ReadOptions& options) {
  require_use_of_definitions(files, options.definitions);
  match_letters(files, options);
  std::vector<Model<>> models;
  models.reserve(files.size());
  for (ModelFile& file : files) models.push_back(written_out(std::move(file)));
  return models;
}

}  // namespace vconf::detail
