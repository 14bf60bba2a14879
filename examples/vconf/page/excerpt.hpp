#pragma once

#include <cstddef>

#include "session.hpp"
#include "vconf/model/model.hpp"
#include "vconf/model/run.hpp"

namespace program {

/// The part of a model that a report may draw: all of a small model, and otherwise the run and the moves that leave it,
/// nearest first to where it reads the letter at `focus`. With no run, it is the surroundings of the initial states.
Json excerpt_of(const vconf::Model<>& model, const vconf::Run<>* run, std::size_t focus);

}  // namespace program
