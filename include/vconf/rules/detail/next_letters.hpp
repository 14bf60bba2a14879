#pragma once

// What a model with data could read next, for a message.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "vconf/detail/function_ref.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/rules/detail/rule_tracker.hpp"

namespace vconf::detail {

/// Letters that have one name, as one text with `_` for each value in which they differ.
inline std::string outline_of(const std::string& name, const Word<>& letters) {
  std::vector<std::string> parts{name};
  for (const std::string& letter : letters) {
    std::size_t index = 1;
    for (std::size_t at = name.size(); at < letter.size(); ++index) {
      const std::size_t start = at + 1;
      at = end_of_word(letter, start);
      const std::string value = letter.substr(start, at - start);
      if (index == parts.size()) parts.push_back(value);
      if (parts[index] != value) parts[index] = '_';
    }
  }
  return fmt::to_string(fmt::join(parts, " "));
}

/// The letters that the tracker could take and that are wanted, in the order of the alphabet. Where a type is too wide
/// to list, `_` stands for the many values that would do. `is_wanted` may ask the tracker about the letter.
inline Word<> next_letters(RuleTracker& tracker, FunctionRef<bool, const std::string&> is_wanted = {}) {
  constexpr std::size_t few_letters = 16;
  const Rules& rules = tracker.rules();
  std::vector<std::map<std::vector<Value>, std::string>> by_name(rules.letters.size());
  for (Id head = 0; head < tracker.count(); ++head) {
    const auto is_letter = [](Id name) { return name != silent_letter; };
    tracker.lister().each_move(tracker.situation(head), is_letter, [&](const RuleStep& step) {
      by_name[Rules::name_in(step.letter)][{step.letter.begin(), step.letter.end()}] =
          letter_text(rules, step.letter, tracker.words());
      return true;
    });
  }
  Word<> letters;
  for (Id name = 0; name < by_name.size(); ++name) {
    Word<> named;
    for (const auto& [row, text] : by_name[name]) {
      if (!is_wanted || is_wanted(text)) named.push_back(text);
    }
    if (named.size() > few_letters && !MoveLister::samples_every_value(rules, name)) {
      named = {outline_of(rules.letter_names[name], named)};
    }
    letters.insert(letters.end(), named.begin(), named.end());
  }
  return letters;
}

}  // namespace vconf::detail
