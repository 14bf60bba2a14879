#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "command_line.hpp"
#include "session.hpp"
#include "vconf/model/model.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace program {

/// Where a specification, and perhaps an implementation, D and F, come from.
struct ProblemOptions {
  std::string spec;
  std::optional<std::string> impl;
  std::optional<std::string> desirable;
  std::optional<std::string> forbidden;
  std::optional<std::string> desirable_pattern;
  std::optional<std::string> forbidden_pattern;
};

template <vconf::Automaton M>
struct ProblemOf {
  M spec{};
  /// Empty if the command has none.
  M impl{};
  std::optional<M> desirable{};
  std::optional<M> forbidden{};
};

using LazyProblem = ProblemOf<vconf::LazyModel>;
using Problem = ProblemOf<vconf::Model<>>;

void add_spec_option(Command& command, ProblemOptions& options);
void add_impl_option(Command& command, ProblemOptions& options);
/// The options for D and F.
void add_language_options(Command& command, ProblemOptions& options);

/// Whether a pattern may be compiled over every letter with every choice of values, as a check needs.
enum class Values : std::uint8_t { listed, never_listed };

/// Reads the models, and compiles the patterns over the letters of them all.
LazyProblem load_lazy_problem(Session& session, const ProblemOptions& options, Values values = Values::listed);
/// The same, with the models that have data written out.
Problem load_problem(Session& session, const ProblemOptions& options);

}  // namespace program
