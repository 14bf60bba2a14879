#pragma once

// Version 1 of .vpa takes almost any run of characters as a name, so a habit from another notation, such as `Z;` or
// `a/push(Z)`, is read without complaint and changes the model. This warns of such names, and gives the right spelling.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "vconf/detail/graph.hpp"
#include "vconf/io/detail/formats/vpa_name.hpp"
#include "vconf/io/detail/text/scanner.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

enum class NameSort : std::uint8_t { state, letter, symbol };

inline bool is_among(std::string_view name, std::initializer_list<std::string_view> words) {
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) { return is_keyword(name, word); });
}

/// The name without any of the marks at either end.
inline std::string_view stripped_of(std::initializer_list<std::string_view> marks, std::string_view name) {
  for (const std::string_view mark : marks) {
    if (name.starts_with(mark)) name.remove_prefix(mark.size());
    if (name.ends_with(mark)) name.remove_suffix(mark.size());
  }
  return name;
}

/// Whether other notations write the silent move so.
inline bool resembles_silent(std::string_view name) {
  return is_among(name, {"epsilon", "lambda", "\\epsilon", "\\varepsilon", "\\lambda", "\\tau", "\xCE\xBB", "\xC9\x9B",
                         "\xF0\x9D\x9C\x80", "\xF0\x9D\x9C\x8F"});
}

// Each of the next functions says what is amiss with a bare name and what to write, or gives "" if nothing is.

inline std::string stack_action_slip(std::string_view letter) {
  const std::size_t slash = letter.rfind('/');
  if (slash == 0 || slash == std::string_view::npos) return "";
  std::string_view symbol = letter.substr(slash + 1);
  const auto cut = [&](std::string_view start, std::string_view end) {
    const bool fits = symbol.size() > start.size() + end.size() && is_keyword(symbol.substr(0, start.size()), start) &&
                      symbol.ends_with(end);
    if (fits) symbol = symbol.substr(start.size(), symbol.size() - start.size() - end.size());
    return fits;
  };
  const bool pushes = cut("push(", ")") || cut("", "+") || cut("+", "");
  if (!pushes && !cut("pop(", ")") && !cut("", "-") && !cut("-", "") && !cut("", "\xE2\x88\x92") &&
      !means_bottom(symbol)) {
    return "";
  }
  return fmt::format("leaves the stack alone; write {}",
                     in_quotes(fmt::format("{} {} {}", letter.substr(0, slash), pushes ? "push" : "pop", symbol)));
}

inline std::string punctuation_slip(std::string_view name) {
  constexpr std::size_t absent = std::string_view::npos;
  if (name.find("//") != absent || name.starts_with("/*")) return "is not a comment; a comment starts with '#'";
  if (name.size() > 1 && name.find(';') != absent) {
    return "has the ';' in its name; write " + in_quotes(name.substr(0, name.find(';'))) + " without it";
  }
  const std::initializer_list<std::string_view> quotes{
      "'", "`", "\xE2\x80\x98", "\xE2\x80\x99", "\xE2\x80\x9C", "\xE2\x80\x9D", "\xE2\x80\x9E", "\xC2\xAB", "\xC2\xBB"};
  // A mark at the end alone is a prime, and a mark by itself is a token of some language.
  const auto opens = [&](std::string_view quote) { return name.starts_with(quote) && name != quote; };
  if (std::none_of(quotes.begin(), quotes.end(), opens)) return "";
  return fmt::format("has the quotes in its name; write \"{}\", with straight double quotes",
                     printable(stripped_of(quotes, name).substr(0, 60)));
}

/// Takes time in proportion to the name.
inline std::string name_slip(std::string_view name, NameSort sort) {
  if (std::string slip = punctuation_slip(name); !slip.empty()) return slip;
  if (sort == NameSort::state) {
    if (name == ";") return "is a name; a line needs no ';'";
    return name == "--" || name == "%" ? "is not a comment; a comment starts with '#'" : "";
  }
  if (sort == NameSort::symbol ? name == "_" : name == "else") {
    return "stands only for itself in version 1; start the file with the line 'version: 2'";
  }
  if (sort == NameSort::symbol) {
    return is_among(name, {"_|_", "\\bot", "\xE2\x9F\x82"}) ? "is not the empty stack; write 'bottom'" : "";
  }
  return resembles_silent(name) ? "is not silent; write 'eps' or 'tau'" : stack_action_slip(name);
}

/// Whether a name in a list looks like a piece of `{p, q}`, `[p]` or `(p)`. Letters are often brackets themselves.
inline bool looks_bracketed(std::string_view name, NameSort sort) {
  const bool is_state = sort == NameSort::state;
  if (name.size() < (is_state ? 1U : 2U)) return false;
  const std::size_t opening = name.find_first_of(is_state ? "{[(" : "{");
  const bool closes = std::string_view(is_state ? "}])" : "}").find(name.back()) != std::string_view::npos;
  return opening == 0 || (closes && opening == std::string_view::npos) || name == "\xE2\x88\x85";
}

/// A name as the writer spells it: in quotes also where a bare one might draw a warning.
template <NameSort sort>
std::string unmistakable_name(std::string_view name) {
  std::string text = vpa_name(name);
  const bool is_doubtful =
      !name_slip(name, sort).empty() || looks_bracketed(name, sort) || (sort == NameSort::state && name.ends_with('-'));
  return is_doubtful && !text.starts_with('"') ? quoted_vpa_name(name) : text;
}

/// Looks over each name where a file first has it.
class VpaSlips {
 public:
  VpaSlips(const Text& text, const ReadOptions& options) : text_(&text), options_(&options) {}

  [[gnu::noinline]] void look_at(const Name& name, NameSort sort) {
    if (name.quoted || !options_->on_warning) return;
    // Nearly all of a large file's names are such states and symbols, which no slip resembles.
    bool is_plain = sort != NameSort::letter && name.text.size() > 1;
    for (const char c : name.text) is_plain = is_plain && word_characters(c);
    if (!is_plain) warn(name, sort, name_slip(name.text, sort));
  }

  /// Needs the states of a move. Only one that touches the arrow can have taken a piece of it.
  void look_at_arrow(const Name& source, const Name& target) {
    if (source.quoted || target.quoted || !options_->on_warning) return;
    const char* const after = source.at + source.text.size();
    const bool took_tail = (after[-1] == '-' || after[-1] == '<' || after[-1] == '=') && !blanks(*after);
    const bool took_head = *target.at == '>' && !blanks(target.at[-1]);
    if (took_tail || took_head) [[unlikely]]
      warn(took_tail ? source : target, NameSort::state, "has a piece of the arrow in its name; write '->'");
  }

  /// For a name that a list is the first to have. `{p}` is a fine name if a move has it, so this waits for finish().
  void look_at_listed(const Name& name, NameSort sort, Id id) {
    if (!name.quoted && options_->on_warning && looks_bracketed(name.text, sort))
      bracketed_.push_back({name, sort, id});
  }

  void finish(const Graph& graph) {
    if (!bracketed_.empty()) warn_of_brackets(graph);
    if (count_ <= most_warnings) return;
    options_->on_warning({text_->name(), 0, 0, fmt::format("{} more names look like slips", count_ - most_warnings)});
  }

 private:
  static constexpr std::size_t most_warnings = 10;

  struct Listed {
    Name name;
    NameSort sort;
    Id id;
  };

  void warn(const Name& name, NameSort sort, std::string_view slip) {
    if (slip.empty() || ++count_ > most_warnings) return;
    constexpr std::array<std::string_view, 3> sorts{"state", "letter", "stack symbol"};
    options_->on_warning(
        text_->remark(name.at, fmt::format("the {} {} {}, or put the name in double quotes if it is meant",
                                           sorts.at(static_cast<std::size_t>(sort)), in_quotes(name.text), slip)));
  }

  void warn_of_brackets(const Graph& graph) {
    Array<bool> states;
    Array<bool> letters;
    graph.for_each_edge([&](Id source, const Edge& edge, bool) {
      states.grow_to(source, false) = true;
      states.grow_to(edge.target, false) = true;
      if (edge.letter != silent_letter) letters.grow_to(edge.letter, false) = true;
    });
    for (const auto& [name, sort, id] : bracketed_) {
      if ((sort == NameSort::state ? states : letters).grow_to(id, false)) continue;
      warn(name, sort, "is in no move, and a list takes no brackets; write its names alone, as in 'p, q'");
    }
  }

  const Text* text_;
  const ReadOptions* options_;
  std::vector<Listed> bracketed_;
  std::size_t count_ = 0;
};

}  // namespace vconf::detail
