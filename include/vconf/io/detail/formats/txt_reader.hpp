#pragma once

// Reads the format of VConf, the tool of the paper's author. Nothing in such a file says which line is which, so a
// blank line or a title shifts the whole header. A file that cannot be read as it stands is read without them, if that
// can be done in just one way.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

/// How the top of a file is read: as which kind, and with which of the header's lists empty, one bit each.
struct TxtLayout {
  bool is_system;
  unsigned empty_lists;
  /// Where the header starts.
  const char* start;

  [[nodiscard]] unsigned list_count() const { return is_system ? 7 : 6; }
};

/// Fills `items` from the comma-separated line under the cursor, and moves to the next line.
inline void take_txt_line(Scanner& in, std::vector<Name>& items) {
  static constexpr CharSet within_item = CharSet::all_but(",\n");
  items.clear();
  do {
    const std::string_view item = trimmed(in.take(within_item).text);
    if (!item.empty()) items.push_back({item, item.data()});
  } while (in.accept(','));
  in.accept('\n');
}

class TxtReader {
 public:
  TxtReader(const Text& text, TxtLayout layout) : in_(text), model_(text), layout_(layout) {}

  Model<> read() {
    in_.move_to(layout_.start);
    read_header();
    for (next_line("a move or '#'"); items_.size() > 1 || items_[0].text != "#"; next_line("a move or '#'"))
      read_move();
    next_line("the initial state");
    if (items_[0].text != "-" || model_.states.find("-") != none) {
      for (const Name& item : items_) model_.graph.add_initial(declared(model_.states, item, "states"));
      in_.skip(white_space);
      in_.accept('-');
    }
    in_.skip(white_space);
    if (!in_.at_end()) in_.expected("the end of the file");
    return model_.finish(layout_.is_system ? ModelKind::iovpts : ModelKind::vpa);
  }

 private:
  void next_line(std::string_view what) {
    do {
      if (in_.at_end()) in_.expected(what);
      take_txt_line(in_, items_);
    } while (items_.empty());
  }

  /// The header's next list, less the marks `@` and, if asked, `*`.
  const std::vector<Name>& list(bool drop_bottom = false) {
    if (((layout_.empty_lists >> lists_read_++) & 1U) == 0) {
      next_line("a line of the header");
    } else if (take_txt_line(in_, items_); !items_.empty()) {
      in_.expected("a blank line", items_[0]);
    }
    std::erase_if(items_, [&](const Name& item) { return item.text == "@" || (drop_bottom && item.text == "*"); });
    return items_;
  }

  void read_header() {
    for (const LetterKind kind : {LetterKind::call, LetterKind::return_, LetterKind::internal}) {
      for (const Name& item : list()) model_.letters.add(item, kind);
    }
    if (layout_.is_system) read_directions();
    for (const Name& item : list(true)) model_.symbols.add(item);
    for (const Name& item : list()) model_.states.add(item);
    if (layout_.is_system) return;
    for (const Name& item : list()) model_.graph.add_final(declared(model_.states, item, "states"));
  }

  void read_directions() {
    for (const Direction direction : {Direction::input, Direction::output}) {
      for (const Name& item : list()) model_.letters.set_direction(letter(item), direction, item.at);
    }
    for (Id id = 0; id < model_.letters.names().size(); ++id) {
      const LetterTable::Role& role = model_.letters.role(id);
      if (!role.direction) in_.fail(role.at, "this letter is neither an input (line 4) nor an output (line 5)");
    }
  }

  [[nodiscard]] Id declared(const NameTable& names, const Name& item, std::string_view plural) const {
    const Id id = names.find(item.text);
    if (id != none) return id;
    in_.fail(item.at, fmt::format("{} is not among the header's {}{}", in_quotes(item.text), plural,
                                  did_you_mean(item.text, names.all())));
  }

  [[nodiscard]] Id letter(const Name& item) const {
    return declared(model_.letters.names(), item, "calls, returns and internals");
  }

  void read_move() {
    if (items_.size() != 4) in_.fail(items_[0].at, "expected source,letter,symbol,target or '#'");
    const Id source = declared(model_.states, items_[0], "states");
    const Id id = items_[1].text == "@" ? silent_letter : letter(items_[1]);
    const auto kind = id == silent_letter ? LetterKind::internal : model_.letters.role(id).kind;
    const Name& top = items_[2];
    Id symbol = none;
    if (kind == LetterKind::internal) {
      if (top.text != "@") in_.expected("'@', since this move leaves the stack alone", top);
    } else if (kind == LetterKind::return_ && (top.text == "*" || top.text == "\xE2\x8A\xA5")) {
      symbol = bottom_symbol;
    } else {
      symbol = declared(model_.symbols, top, "stack symbols");
    }
    model_.graph.add_edge(source, {id, symbol, declared(model_.states, items_[3], "states")},
                          kind == LetterKind::return_);
  }

  Scanner in_;
  ModelBuilder model_;
  TxtLayout layout_;
  unsigned lists_read_ = 0;
  std::vector<Name> items_;
};

/// The layout in which every line from `start` on counts. Line 7 lists a system's states, or else is a VPA's
/// first move, whose source is on line 5.
inline TxtLayout literal_layout(const Text& text, const char* start) {
  Scanner in(text);
  in.move_to(start);
  TxtLayout layout{false, 0, start};
  std::vector<Name> line;
  std::vector<Name> fifth;
  for (unsigned index = 0; index < 7; ++index) {
    take_txt_line(in, line);
    if (index < 6 && line.empty()) layout.empty_lists |= 1U << index;
    if (index == 4) fifth = line;
  }
  const auto is_source = [&](const Name& state) { return state.text == line[0].text; };
  layout.is_system =
      !line.empty() && line[0].text != "#" && (line.size() != 4 || std::none_of(fifth.begin(), fifth.end(), is_source));
  return layout;
}

/// Whether the layout's empty lists fall on blank lines. This rules out most layouts without reading a name.
inline bool fits_blank_lines(const Text& text, TxtLayout layout) {
  constexpr std::size_t absent = std::string_view::npos;
  const std::string_view all = text.view();
  auto at = static_cast<std::size_t>(layout.start - all.data());
  for (unsigned lists = layout.empty_lists; lists != 0; lists >>= 1U) {
    const std::size_t word = all.find_first_not_of(" \t\n,", at);
    const bool is_empty = (lists & 1U) != 0;
    const std::size_t end = all.find('\n', is_empty ? at : word);
    if (end == absent || (is_empty && word < end)) return false;
    at = end + 1;
  }
  return true;
}

inline std::optional<Model<>> read_if_it_fits(const Text& text, TxtLayout layout) {
  if (!fits_blank_lines(text, layout)) return std::nullopt;
  try {
    return TxtReader(text, layout).read();
  } catch (const ParseError&) {
    return std::nullopt;
  }
}

/// The model, if the header can be read in just one way when some of its blank lines are passed over.
inline std::optional<Model<>> read_past_blank_lines(const Text& text, const char* start) {
  std::optional<Model<>> found;
  for (const bool is_system : {false, true}) {
    for (TxtLayout layout{is_system, 0, start}; (layout.empty_lists >> layout.list_count()) == 0;
         ++layout.empty_lists) {
      std::optional<Model<>> model = read_if_it_fits(text, layout);
      if (model && found && *found != *model) return std::nullopt;
      if (model) found = std::move(model);
    }
  }
  return found;
}

/// The model, if it can be read without the first few lines that are not blank. No move needs their words, then.
inline std::optional<Model<>> read_past_title(const Text& text) {
  constexpr std::size_t most_lines = 4;
  std::vector<const char*> starts;
  Scanner in(text);
  for (in.skip(white_space); starts.size() < most_lines && !in.at_end(); in.skip(white_space)) {
    in.skip(within_line);
    in.advance();
    starts.push_back(in.at());
    // A blank line after the title may be the title's, or an empty list.
    if (auto model = read_if_it_fits(text, literal_layout(text, in.at()))) return model;
    if (!in.accept('\n')) continue;
    if (auto model = read_if_it_fits(text, literal_layout(text, in.at()))) return model;
  }
  for (; !starts.empty(); starts.pop_back()) {
    if (auto model = read_past_blank_lines(text, starts.back())) return model;
  }
  return std::nullopt;
}

/// A file that fits as it stands keeps its meaning, although a call with a space in it and no move is likely a title.
inline void warn_of_title_as_call(const Text& text, const Model<>& model, const ReadOptions& options) {
  const Alphabet<>& alphabet = model.alphabet();
  if (!options.on_warning || alphabet.size() == 0 || alphabet.kind_at(0) != LetterKind::call) return;
  bool is_title = alphabet.letters()[0].find(' ') != std::string::npos;
  Access::graph(model).for_each_edge([&](Id, const Edge& edge, bool) { is_title = is_title && edge.letter != 0; });
  if (!is_title) return;
  options.on_warning(
      text.remark(text.view().data(), "this line is read as the calls; if it is a title, make it blank"));
}

inline Model<> read_txt(const Text& text, const ReadOptions& options) {
  const TxtLayout layout = literal_layout(text, text.view().data());
  try {
    Model<> model = TxtReader(text, layout).read();
    warn_of_title_as_call(text, model, options);
    return model;
  } catch (const ParseError& error) {
    if (std::optional<Model<>> model = read_past_title(text)) {
      const char* const title = layout.start + text.view().find_first_not_of(" \t\n");
      if (options.on_warning) options.on_warning(text.remark(title, "this is taken as a title, and skipped"));
      return std::move(*model);
    }
    std::optional<Model<>> model = read_past_blank_lines(text, layout.start);
    if (model && options.on_warning) {
      options.on_warning(
          {text.name(), 0, 0, "a blank line in the header is an empty list; those that cannot be are skipped"});
    }
    if (model) return std::move(*model);
    if (layout.empty_lists == 0 || error.line() > layout.list_count() + 1) throw;
    throw ParseError(error.file(), error.line(), error.column(),
                     error.cause() + " (in the header, a blank line is an empty list)", text.line(error.line()));
  }
}

}  // namespace vconf::detail
