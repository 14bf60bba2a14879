#pragma once

// The last step of every test generator: it turns words of letter ids into a TestSuite, with names that stay the same
// when the model changes elsewhere.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/testing/test_suite.hpp"

namespace vconf::detail {

/// A test over ids. The id after the alphabet's last is silence.
struct Draft {
  Array<Id> steps;
  std::string note;
};

/// An order that does not depend on how the tests were found, so that a small change to a model makes a small diff.
inline void sort_by_steps(std::vector<Draft>& drafts) {
  std::ranges::sort(drafts, [](const Draft& a, const Draft& b) {
    return std::ranges::equal(a.steps, b.steps) ? a.note < b.note
                                                : std::ranges::lexicographical_compare(a.steps, b.steps);
  });
}

/// `prefix`, a hash of the steps' text, and a number if that name is taken.
template <Label Letter>
std::string name_for(const Draft& draft, const Alphabet<Letter>& alphabet, std::string_view prefix,
                     Interner<std::string>& taken) {
  std::string text;
  for (const Id step : draft.steps) {
    if (step < alphabet.size()) {
      text += Printable<Letter> ? label_text<Letter>(alphabet.letters()[step]) : fmt::to_string(step);
    }
    text += '\n';
  }
  const std::string stem =
      fmt::format("{}-{:08x}", prefix, static_cast<std::uint32_t>(hash_bytes(text.data(), text.size())));
  std::string name = stem;
  for (std::size_t number = 2; taken.find(name) != none; ++number) name = fmt::format("{}-{}", stem, number);
  taken.intern(name);
  return name;
}

template <Label Letter>
TestSuite<Letter> suite_of(std::vector<Draft> drafts, const Alphabet<Letter>& alphabet, std::string_view prefix,
                           std::string note, TestKind kind = TestKind::steer) {
  TestSuite<Letter> suite{{}, std::move(note)};
  Interner<std::string> names;
  for (Draft& draft : drafts) {
    TestSteps<Letter> steps;
    steps.reserve(draft.steps.size());
    for (const Id step : draft.steps) steps.push_back(step < alphabet.size() ? letter_at(alphabet, step) : silence);
    suite.tests.push_back({name_for(draft, alphabet, prefix, names), std::move(steps), kind, std::move(draft.note)});
    draft.steps = {};
  }
  return suite;
}

/// A move for a test's note. A symbol that the model lacks is "any".
template <StoredModel M>
std::string move_note(const M& model, Id source, const Edge& edge, bool is_return) {
  const std::string letter =
      edge.letter == silent_letter ? "tau" : label_text<LetterOf<M>>(model.alphabet().letters()[edge.letter]);
  std::string text = fmt::format("{} -> {} : {}", label_text<StateOf<M>>(model.states()[source]),
                                 label_text<StateOf<M>>(model.states()[edge.target]), letter);
  if (edge.symbol == none) return text;
  text += is_return ? " pop " : " push ";
  if (edge.symbol < model.stack_symbols().size()) {
    return text + label_text<StackOf<M>>(model.stack_symbols()[edge.symbol]);
  }
  return text + (is_return ? "bottom" : "any");
}

}  // namespace vconf::detail
