#pragma once

// How the end of learning reaches the user: the model's file, and an answer that claims no more than was tested.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "commands/run_answer.hpp"
#include "session.hpp"
#include "vconf/learn/learn_result.hpp"

namespace program {

/// What was learned, and how.
struct LearnSetting {
  /// Its `spec` is the file of inputs if there is no specification.
  RunSetting run;
  std::optional<std::string> output;
  std::uint64_t seed = 0;
  /// How many answers the cache held at the start.
  std::size_t cached = 0;
  vconf::Alphabet<> letters;
  vconf::ChildOptions child;
};

/// What a specification adds to a result.
struct LearnCheck {
  vconf::ConformanceVerdict<vconf::Model<>, vconf::Model<>> verdict;
  /// Why it could not have failed, if that is so.
  std::optional<std::string> vacuity;
};

/// Writes the last whole model and the files of a run, and answers. Gives the exit status.
Exit answer_learning(Session& session, const vconf::LearnResult<>& result, const std::optional<LearnCheck>& check,
                     const LearnSetting& setting);

}  // namespace program
