#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "session.hpp"
#include "vconf/model/model.hpp"
#include "vconf/model/run.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace program {

/// A run that a page steps through. Most of the model is kept round the letter at `focus`.
struct ShownRun {
  vconf::Run<> run;
  std::size_t focus = 0;
};

/// The part of a model that a page may draw: all of a small model, and otherwise the runs and the moves that leave
/// them. With no run, it is the surroundings of the initial states. Those of `missed` that it has are marked.
Json excerpt_of(const vconf::Model<>& model, std::span<const ShownRun> runs,
                std::span<const vconf::Transition<>> missed = {});
/// Likewise. Of a large model with data it builds only what it shows, and gives no counts.
Json excerpt_of(const vconf::LazyModel& model, std::span<const ShownRun> runs);

/// A letter as the scripts take it: its name, its kind and its direction.
Json letter_data(const std::string& letter, const vconf::Alphabet<>& alphabet);

}  // namespace program
