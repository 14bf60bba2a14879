#pragma once

// The slow, obvious meaning of a model with data. It tries every move on whole configurations, and `clear` really
// empties their stacks.

#include <algorithm>
#include <compare>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/random_rules.hpp"
#include "support/reference.hpp"

namespace support::data {

/// A letter or a stack symbol: its name, then its values.
using Row = std::vector<std::string>;

inline std::string text_of(const Row& row) {
  std::string text;
  for (const std::string& part : row) text += (text.empty() ? "" : " ") + part;
  return text;
}

/// Every letter with every choice of values.
inline Word every_letter() {
  Word all;
  for (const auto& [name, letter] : letters()) {
    Word texts{name};
    for (const char sort : letter.sorts) {
      for (const std::string& start : std::exchange(texts, {})) {
        for (const std::string& value : type_of(sort)) texts.push_back(text_of(Row{start, value}));
      }
    }
    all.insert(all.end(), texts.begin(), texts.end());
  }
  return all;
}

struct Configuration {
  std::string place;
  Names values;
  std::vector<Row> stack{};
  std::vector<Row> owed{};

  friend auto operator<=>(const Configuration&, const Configuration&) = default;
};

/// Where a word may have led.
struct Reached {
  std::set<Configuration> configurations{};
  /// Whether a move on the way was an error of the model.
  bool has_failed = false;
};

class Meaning {
 public:
  explicit Meaning(Rules rules) : rules_(std::move(rules)) {}

  [[nodiscard]] Reached start() const {
    Reached reached;
    for (const std::string& place : rules_.initial) reached.configurations.insert({place, first_values()});
    return closed(reached);
  }

  [[nodiscard]] Reached after(const Reached& from, const std::string& letter) const {
    return closed(step(from, word(letter)));
  }

  [[nodiscard]] Reached after(const Word& letters) const {
    Reached now = start();
    for (const std::string& letter : letters) now = after(now, letter);
    return now;
  }

  [[nodiscard]] bool accepts(const Reached& now) const {
    return std::ranges::any_of(now.configurations, [&](const Configuration& each) {
      return rules_.kind != vconf::ModelKind::vpa ||
             (each.owed.empty() && std::ranges::count(rules_.final, each.place) > 0);
    });
  }

 private:
  [[nodiscard]] Reached closed(Reached now) const {
    for (std::size_t before = 0; before != now.configurations.size();) {
      before = now.configurations.size();
      Reached next = step(now, {"tau"});
      now.configurations.merge(next.configurations);
      now.has_failed = next.has_failed;
    }
    return now;
  }

  [[nodiscard]] Reached step(const Reached& from, const Row& letter) const {
    Reached to{.has_failed = from.has_failed};
    for (Configuration each : from.configurations) {
      if (each.owed.empty()) {
        const bool has_else =
            letter[0] != "tau" && (rules_.kind != vconf::ModelKind::iovpts || shapes_.at(letter[0]).is_input);
        if (!try_moves(letter[0], each, letter, to) && has_else) try_moves("else", each, letter, to);
      } else if (each.owed.front() == letter) {
        each.owed.erase(each.owed.begin());
        to.configurations.insert(each);
      }
    }
    return to;
  }

  bool try_moves(const std::string& name, const Configuration& from, const Row& letter, Reached& to) const {
    bool is_enabled = false;
    for (const Move& move : rules_.moves) {
      if (move.source == from.place && move.letter == name && try_move(move, from, letter, to)) is_enabled = true;
    }
    return is_enabled;
  }

  static bool fits_top(const Move& move, const Configuration& from) {
    if (!move.pop) return true;
    if (from.stack.empty()) return move.pop == "bottom";
    return move.pop == "_" || move.pop == from.stack.back()[0];
  }

  /// Binds the new names, and adds to the guard what the other arguments demand.
  static void match(const std::vector<Argument>& arguments, const Row& row, Names& names, Formula& guard) {
    for (std::size_t at = 0; at < arguments.size(); ++at) {
      names[arguments[at].name] = row[at + 1];
      if (arguments[at].name.empty())
        guard = joined(guard, "and", joined(arguments[at].formula, "==", literal(row[at + 1])));
    }
  }

  static Row row_of(const Built& built, const Names& names, bool& has_failed) {
    Row row{built.name};
    for (const Formula& formula : built.values) {
      row.push_back(formula.value(names).value_or(""));
      has_failed = has_failed || row.back().empty();
    }
    return row;
  }

  bool try_move(const Move& move, const Configuration& from, const Row& letter, Reached& to) const {
    if (!fits_top(move, from)) return false;
    Names names = from.values;
    Formula guard = move.guard.value_or(literal("true"));
    match(move.arguments, letter, names, guard);
    if (!move.popped.empty()) match(move.popped, from.stack.back(), names, guard);
    if (guard.value(names) == "false") return false;
    bool has_failed = !guard.value(names);
    Configuration next{move.target, from.values, from.stack};
    for (const Built& output : move.outputs) {
      const Row row = row_of(output, names, has_failed);
      if (!has_failed && row.size() > 1 && std::ranges::count(type_of('n'), row[1]) == 0) return false;
      next.owed.push_back(row);
    }
    const vconf::LetterKind kind = letter[0] == "tau" ? vconf::LetterKind::internal : shapes_.at(letter[0]).kind;
    if (kind == vconf::LetterKind::call)
      next.stack.push_back(row_of(move.push.value_or(Built{"else"}), names, has_failed));
    if (kind == vconf::LetterKind::return_ && !next.stack.empty()) next.stack.pop_back();
    if (move.clears) next.stack.clear();
    for (const auto& [name, formula] : move.assignments) {
      next.values[name] = formula.value(names).value_or("");
      has_failed = has_failed || std::ranges::count(type_of(variables().at(name)), next.values[name]) == 0;
    }
    to.has_failed = to.has_failed || has_failed;
    if (!has_failed) to.configurations.insert(next);
    return true;
  }

  Rules rules_;
  std::map<std::string, Letter> shapes_ = letters();
};

}  // namespace support::data
