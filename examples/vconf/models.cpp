#include "models.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <future>
#include <utility>

#include "system/output.hpp"
#include "vconf/io/read_model.hpp"

namespace program {
namespace {

void refuse_if_warned(const Session& session, const std::vector<std::vector<vconf::Warning>>& warnings) {
  for (const std::vector<vconf::Warning>& of_file : warnings) {
    if (of_file.empty()) continue;
    // A refusal always gives its cause.
    if (session.options().quiet) print_note(of_file.front().text());
    throw vconf::Error(of_file.front().file + " has a warning, which --strict makes an error");
  }
}

vconf::Definitions definitions_in(const std::vector<std::string>& arguments) {
  vconf::Definitions definitions;
  for (const std::string& argument : arguments) {
    const std::size_t equals = argument.find('=');
    const std::string name = argument.substr(0, argument.find_first_of("= "));
    if (equals == std::string::npos || argument.find_first_not_of(' ', name.size()) != equals) {
      throw vconf::Error("--define takes NAME=VALUE, such as top=3 or 'Name={a, b}', not " +
                         vconf::detail::in_quotes(argument));
    }
    definitions[name] = argument.substr(equals + 1);
  }
  return definitions;
}

/// Work grows with the product of the types' sizes, so after a limit a wide one is the first thing to look at.
void advise_narrower_types(Session& session, const std::vector<vconf::detail::ModelFile>& files) {
  constexpr std::uint64_t wide = 8;
  for (const vconf::detail::ModelFile& file : files) {
    const vconf::detail::Type* const widest = file.rules ? vconf::detail::widest_finite_type(*file.rules) : nullptr;
    if (widest == nullptr || widest->last_index() < wide) continue;
    session.set_advice("Work also grows with the number of values; " + vconf::detail::narrowing_advice(*widest) + ".");
  }
}

std::vector<vconf::detail::ModelFile> load_files(Session& session, const std::vector<std::string>& paths) {
  if (std::ranges::count(paths, "-") > 1) throw vconf::Error("only one model can come from standard input");
  session.start_reading(paths);
  const CommonOptions& common = session.options();
  const bool wants_warnings = !common.quiet || common.json || common.strict;
  const vconf::Definitions definitions = definitions_in(common.definitions);
  // Warnings are held back, so that they come in the order of the files whichever thread is first.
  std::vector<std::vector<vconf::Warning>> warnings(paths.size());
  const auto read = [&](std::size_t index) {
    vconf::ReadOptions options{.format = vconf::detail::format_named(common.format), .definitions = definitions};
    if (!common.silent_labels.empty()) options.silent_labels = common.silent_labels;
    if (wants_warnings) {
      options.on_warning = [&warnings, index](const vconf::Warning& warning) { warnings[index].push_back(warning); };
    }
    return vconf::detail::read_model_file(paths[index], options);
  };
  std::vector<std::future<vconf::detail::ModelFile>> readers;
  readers.reserve(paths.size());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    // The first is read on this thread, and so is any other for which no thread can be had.
    const auto policy = index == 0 ? std::launch::deferred : std::launch::async | std::launch::deferred;
    readers.push_back(std::async(policy, read, index));
  }
  std::vector<vconf::detail::ModelFile> files;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    files.push_back(readers[index].get());
    for (const vconf::Warning& warning : warnings[index]) session.warn(warning);
  }
  if (common.strict) refuse_if_warned(session, warnings);
  const auto warn = [&session](const vconf::Warning& warning) { session.warn(warning); };
  vconf::detail::require_use_of_definitions(files, definitions);
  vconf::detail::match_letters(files, {.on_warning = warn});
  advise_narrower_types(session, files);
  session.finish_reading();
  return files;
}

}  // namespace

std::vector<vconf::LazyModel> load_lazy_models(Session& session, const std::vector<std::string>& paths) {
  std::vector<vconf::LazyModel> models;
  for (auto& file : load_files(session, paths)) models.push_back(vconf::detail::lazy_model_of(std::move(file)));
  return models;
}

std::vector<vconf::Model<>> load_models(Session& session, const std::vector<std::string>& paths) {
  std::vector<vconf::Model<>> models;
  for (auto& file : load_files(session, paths)) {
    models.push_back(vconf::detail::written_out(std::move(file), session.limits()));
  }
  return models;
}

}  // namespace program
