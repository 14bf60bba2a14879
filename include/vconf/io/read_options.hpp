#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "vconf/io/file_format.hpp"
#include "vconf/io/parse_error.hpp"

namespace vconf {

/// Names of a model's constants and types, each with the text that replaces it: `{{"top", "1"}, {"Name", "{a, b}"}}`.
using Definitions = std::map<std::string, std::string>;

struct ReadOptions {
  /// Without one, the file's extension decides, and then its content.
  std::optional<FileFormat> format{};
  /// Called on the reading thread for each likely slip. Without it, none is looked for.
  std::function<void(const Warning&)> on_warning{};
  /// The labels of a .aut file that are silent. Without the list `tau` is, and with a warning so are `i` and `Tau`.
  std::optional<std::vector<std::string>> silent_labels{};
  /// For models with data. It is a ParseError if no file that is read has one of the names.
  Definitions definitions{};
};

}  // namespace vconf
