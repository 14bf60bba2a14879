#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "vconf/model/error.hpp"
#include "vconf/search/detail/find_word.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/shared_alphabet.hpp"
#include "vconf/view/detail/sum.hpp"

namespace vconf {
namespace detail {

/// The union of one or more operands, as a balanced tree of sums.
inline MachinePtr open_side_by_side(std::span<const Operand> operands) {
  std::vector<MachinePtr> level;
  for (const Operand& operand : operands) level.push_back(operand.open());
  for (std::size_t gap = 1; gap < level.size(); gap *= 2) {
    for (std::size_t at = 0; at + gap < level.size(); at += 2 * gap) {
      level[at] = make_machine<Sum>(std::move(level[at]), std::move(level[at + gap]));
    }
  }
  return std::move(level.front());
}

template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Suite>
Verdict<LetterOf<Impl>> passes_all(const Impl& impl, std::span<const Suite> suite, const CheckOptions& options) {
  if (suite.empty()) throw ModelError("a test suite needs at least one automaton");
  SharedAlphabet<LetterOf<Impl>> shared;
  std::vector<Operand> parts;
  Operands operands;
  for (const Suite& part : suite) {
    parts.push_back(shared.join(part, "the test suite"));
    operands.add(parts.back());
  }
  const Id suite_letters = shared.alphabet().size();
  const Operand subject = shared.join(impl, "the implementation");
  if (shared.alphabet().size() > suite_letters) {
    throw ModelError(
        fmt::format("the implementation's letter '{}' is not in the test suite's alphabet, so the suite cannot judge "
                    "it; declare the letter in the specification and build the suite again",
                    label_text<LetterOf<Impl>>(shared.alphabet().letters()[suite_letters])));
  }
  operands.add(subject);
  const auto open = [&] { return intersection_of(subject.open(), open_side_by_side(parts)); };
  return verdict_of(find_word({open, operands}, options), shared.alphabet());
}

}  // namespace detail

/// Whether no trace of `impl` is in the suite, with a shortest one if there is. It is at most cubic in the product of
/// their sizes. Throws ModelError if a letter has two kinds, or if `impl` has a letter that the suite lacks: the suite
/// would pass every word with that letter unseen.
template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Suite>
Verdict<LetterOf<Impl>> passes(const Impl& impl, const Suite& suite, const CheckOptions& options = {}) {
  return detail::passes_all(impl, std::span(&suite, 1), options);
}

/// Likewise for a suite that is the union of one or more automata.
template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Suite>
Verdict<LetterOf<Impl>> passes(const Impl& impl, const std::vector<Suite>& suite, const CheckOptions& options = {}) {
  return detail::passes_all(impl, std::span(suite), options);
}

}  // namespace vconf
