#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <string>

#include "vconf/construct/grammar.hpp"
#include "vconf/io/formatters.hpp"

namespace vconf::detail {

template <Label State, Label Stack>
std::string non_terminal_text(const NonTerminal<State, Stack>& symbol) {
  return fmt::format("[{}, {}, {}]", name_of_label(symbol.state), symbol.top ? name_of_label(*symbol.top) : "bottom",
                     symbol.exit ? name_of_label(*symbol.exit) : "-");
}

template <Label Letter, Label State, Label Stack>
std::string grammar_text(const Grammar<Letter, State, Stack>& grammar) {
  const auto name = [&](std::uint32_t index) { return non_terminal_text(grammar.non_terminals[index]); };
  std::string text;
  for (const std::uint32_t start : grammar.starts) text += fmt::format("I ::= {}\n", name(start));
  for (const Production& rule : grammar.productions) {
    text += fmt::format("{} ::= ({})", name(rule.head), transition_text(grammar.terminals[rule.terminal]));
    if (rule.first) text += ' ' + name(*rule.first);
    if (rule.second) text += ' ' + name(*rule.second);
    text += '\n';
  }
  return text;
}

}  // namespace vconf::detail

template <vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::NonTerminal<State, Stack>>
    : vconf::detail::TextFormatter<vconf::NonTerminal<State, Stack>, vconf::detail::non_terminal_text> {};

/// A grammar prints one production a line, with `I` for the start symbol and each terminal in parentheses.
template <vconf::Label Letter, vconf::Label State, vconf::Label Stack>
struct fmt::formatter<vconf::Grammar<Letter, State, Stack>>
    : vconf::detail::TextFormatter<vconf::Grammar<Letter, State, Stack>, vconf::detail::grammar_text> {};
