#pragma once

#include <optional>
#include <string>
#include <vector>

#include "session.hpp"
#include "vconf/model/alphabet.hpp"

namespace program {

/// What `learn` is told of a program's inputs when it has no specification.
struct InputOptions {
  /// A list of letters, one a line, or a model.
  std::optional<std::string> file;
  std::vector<std::string> calls;
  std::vector<std::string> returns;
};

/// The inputs in the file's order. --call and --return override the kinds that a model gives them. Throws vconf::Error
/// if there is none, or if one of those options names a letter that is no input.
vconf::Alphabet<> load_inputs(Session& session, const InputOptions& options);

}  // namespace program
