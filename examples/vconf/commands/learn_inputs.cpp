#include "commands/learn_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "models.hpp"
#include "vconf/io/detail/formats/guess_format.hpp"
#include "vconf/io/detail/formats/log_reader.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/read_model.hpp"

namespace program {
namespace {

vconf::Alphabet<> letters_in_list(const vconf::detail::Text& text) {
  std::string bytes(text.view());
  const vconf::detail::InputFile file(::fmemopen(bytes.data(), bytes.size(), "r"));
  if (!file) vconf::detail::fail_to_read(text.name());
  vconf::detail::LogReader reader(file.get(), text.name(), [](std::string_view) { return false; });
  vconf::Alphabet<> letters;
  while (const std::optional<std::string_view> letter = reader.next()) letters.add(*letter, vconf::Direction::input);
  return letters;
}

/// The file is a model if its name, its first word or --format says so, and otherwise a list.
vconf::Alphabet<> letters_in_file(Session& session, const std::string& path) {
  const auto of_model = [&] { return vconf::Alphabet<>(load_lazy_models(session, {path}).front().alphabet()); };
  std::error_code unreadable;
  // What is no file may be `FILE:NAME`.
  const bool is_missing = path != "-" && !std::filesystem::exists(path, unreadable);
  const bool is_named_as_model = vconf::format_of(path).value_or(vconf::FileFormat::txt) != vconf::FileFormat::txt;
  if (is_missing || is_named_as_model || !session.options().format.empty()) return of_model();

  session.start_reading({path});
  const vconf::detail::Text text(vconf::detail::open_input(path).get(), vconf::detail::input_name(path));
  session.finish_reading();
  if (!vconf::detail::format_by_opening(text)) return letters_in_list(text);
  if (path != "-" && std::filesystem::is_regular_file(path, unreadable)) return of_model();
  // A pipe cannot be read twice.
  return vconf::parse_model(text.view(), text.name()).alphabet();
}

void require_inputs(const vconf::Alphabet<>& inputs, std::string_view option, const std::vector<std::string>& named) {
  for (const std::string& letter : named) {
    if (inputs.contains(letter)) continue;
    throw vconf::Error(fmt::format("{}: {} is not one of the inputs{}", option, vconf::detail::in_quotes(letter),
                                   vconf::detail::did_you_mean(letter, inputs.letters())));
  }
}

}  // namespace

vconf::Alphabet<> load_inputs(Session& session, const InputOptions& options) {
  const std::string path = options.file.value_or("-");
  const vconf::Alphabet<> letters = letters_in_file(session, path);
  vconf::Alphabet<> inputs;
  for (const std::string& letter : letters.letters()) {
    if (letters.direction_of(letter) != vconf::Direction::input) continue;
    inputs.add(letter, vconf::Direction::input);
    const bool is_call = std::ranges::count(options.calls, letter) > 0;
    const bool is_return = std::ranges::count(options.returns, letter) > 0;
    if (is_call) inputs.add(letter, vconf::LetterKind::call);
    if (is_return) inputs.add(letter, vconf::LetterKind::return_);
    if (!is_call && !is_return) inputs.add(letter, letters.kind_of(letter).value_or(vconf::LetterKind::internal));
  }
  if (inputs.size() == 0) {
    throw vconf::Error(vconf::detail::input_name(path) +
                       " has no inputs; --inputs takes a list of letters, one a line, or an iovpts");
  }
  require_inputs(inputs, "--call", options.calls);
  require_inputs(inputs, "--return", options.returns);
  return inputs;
}

}  // namespace program
