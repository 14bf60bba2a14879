#include "vconf/io/draw.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "commands/commands.hpp"
#include "models.hpp"
#include "vconf/testing/detail/process/process.hpp"

namespace program {
namespace {

struct DrawOptions {
  std::string model;
  std::string output = "-";
  std::string format;
};

std::vector<std::string> picture_formats() { return {"dot", "svg", "png"}; }

std::string picture_format(const DrawOptions& options) {
  if (!options.format.empty()) return options.format;
  const std::string extension = std::filesystem::path(options.output).extension().string();
  if (extension.empty() || vconf::detail::is_keyword(extension, ".gv")) return "dot";
  for (const std::string& format : picture_formats()) {
    if (vconf::detail::is_keyword(extension, "." + format)) return format;
  }
  throw vconf::Error(fmt::format("{} is not a picture format; end the name in .dot, .svg or .png, or give --to",
                                 vconf::detail::in_quotes(extension)));
}

std::string render_with_graphviz(Session& session, const std::string& dot, const std::string& format) {
  try {
    vconf::detail::ProcessResult result = vconf::detail::run_process({"dot", "-T" + format}, dot, session.limits());
    const std::string complaint = result.errors.substr(0, result.errors.find('\n'));
    if (!result.ending.is_success() || result.output.empty()) {
      throw vconf::Error(fmt::format("Graphviz's dot {} and drew nothing{}{}", result.ending.text(),
                                     complaint.empty() ? "" : ": ", complaint));
    }
    if (!complaint.empty()) session.warn(vconf::Warning{.file = "", .cause = "Graphviz: " + complaint});
    return std::move(result.output);
  } catch (const vconf::detail::StartError& error) {
    if (!error.is_missing()) throw;
    throw vconf::Error(fmt::format(
        "a .{} picture needs Graphviz, and its program 'dot' is not on PATH; install it (apt install graphviz), or "
        "write a .dot file",
        format));
  }
}

Exit draw(Session& session, const DrawOptions& options) {
  constexpr std::size_t many_moves = 2000;
  const std::string format = picture_format(options);
  const vconf::LazyModel model = load_lazy_models(session, {options.model}).front();
  session.refuse_to_overwrite_input(options.output);
  session.set_advice("Graphviz is slow on large models; a .dot file is quick.");
  std::string picture = vconf::draw_dot(model);
  if (format != "dot") {
    const std::size_t moves = model.rules() ? model.rules()->all.size() : model.stored()->transition_count();
    if (moves > many_moves) {
      const std::string cause = fmt::format("Graphviz may take very long over {} moves; --timeout bounds it", moves);
      session.warn(vconf::Warning{.file = "", .cause = cause});
    }
    picture = render_with_graphviz(session, picture, format);
  }
  return session.deliver(options.output, picture, {{"format", format}});
}

}  // namespace

void add_draw(CommandLine& line) {
  const auto options = std::make_shared<DrawOptions>();
  Command command = line.add_command("draw", "Draw a model as DOT, or through Graphviz as SVG or PNG",
                                     "vconf draw drinks.vpa -o drinks.svg");
  command.option("model", options->model, "The model, in any format; - is standard input")
      .value_name("MODEL")
      .required();
  command.option("-o,--output", options->output, "Where to write it; by default, to standard output")
      .value_name("FILE");
  command.option("--to", options->format, "The format to write; by default, that of FILE's extension, or else dot")
      .one_of(picture_formats());
  command.action([options](Session& session) { return draw(session, *options); });
}

}  // namespace program
