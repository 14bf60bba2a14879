#pragma once

#include <string>
#include <vector>

#include "session.hpp"
#include "vconf/io/write_model.hpp"
#include "vconf/model/model.hpp"
#include "vconf/rules/lazy_model.hpp"

namespace program {

/// The models of one command, in the order of their paths, each read on a thread of its own.
std::vector<vconf::LazyModel> load_lazy_models(Session& session, const std::vector<std::string>& paths);
/// The same, with those that have data written out.
std::vector<vconf::Model<>> load_models(Session& session, const std::vector<std::string>& paths);

/// Writes a model as the result of a command, in the format that the path's extension names, or else as .vpa.
template <vconf::StoredModel M>
Exit deliver_model(Session& session, const std::string& path, const M& model) {
  const std::string text = vconf::write_model(model, vconf::format_of(path).value_or(vconf::FileFormat::vpa));
  return session.deliver(path, text, {{"states", model.states().size()}, {"transitions", model.transition_count()}});
}

}  // namespace program
