#include "page/page.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "page/embedded.hpp"
#include "vconf/io/detail/text/markup.hpp"

namespace program {

std::string page_html(const Page& page) {
  using vconf::detail::xml_text;
  std::string facts;
  for (const auto& [term, value] : page.facts) {
    facts += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>\n", xml_text(term), xml_text(value));
  }
  const std::string& text = page.summary;
  const std::size_t end = std::min(text.find_first_of(":,"), text.size());
  const std::string data = page.data.dump(-1, ' ', false, Json::error_handler_t::replace);
  return fmt::format(embedded::page_html, fmt::arg("classes", page.classes),
                     fmt::arg("outcome", xml_text(text.substr(0, end))),
                     fmt::arg("reason", xml_text(text.substr(std::min(end + 2, text.size())))),
                     fmt::arg("explanation", xml_text(page.explanation)), fmt::arg("facts", facts),
                     fmt::arg("list_title", page.list_title), fmt::arg("sections", page.sections),
                     fmt::arg("data", vconf::detail::script_json(data)), fmt::arg("style", embedded::page_css),
                     fmt::arg("graph", embedded::graph_js), fmt::arg("panel", embedded::panel_js),
                     fmt::arg("stepper", embedded::stepper_js), fmt::arg("start", page.script));
}

std::string model_section(std::string_view id, std::string_view role, std::string_view name) {
  return fmt::format(embedded::model_html, fmt::arg("id", id), fmt::arg("role", role),
                     fmt::arg("name", vconf::detail::xml_text(name)));
}

}  // namespace program
