#pragma once

// The work behind check_ioco(): it checks that both models have inputs and outputs, asks ioco as an ordinary
// conformance check, and replays a witness that may hold silences.

#include <fmt/format.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "vconf/conformance/check_conformance.hpp"
#include "vconf/model/detail/name_or_role.hpp"
#include "vconf/search/find_run.hpp"
#include "vconf/view/detail/quiescent.hpp"
#include "vconf/view/detail/then_output.hpp"

namespace vconf::detail {

/// Throws ModelError unless the automaton is a system whose every letter is an input or an output.
template <Automaton A>
void require_inputs_and_outputs(const A& automaton, std::string_view role) {
  constexpr std::string_view advice = "it must be an iovpts, with inputs and outputs";
  const Alphabet<LetterOf<A>>& alphabet = automaton.alphabet();
  for (Id letter = 0; letter < alphabet.size(); ++letter) {
    if (alphabet.direction_at(letter)) continue;
    throw ModelError(fmt::format("the letter '{}' is neither an input nor an output in {}; {}",
                                 label_text<LetterOf<A>>(alphabet.letters()[letter]), name_or_role(automaton, role),
                                 advice));
  }
  if constexpr (FileModel<A>) {
    if (automaton.kind() != ModelKind::vpa) return;
    throw ModelError(fmt::format("{} is a vpa; {}", name_or_role(automaton, role), advice));
  }
}

template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec>
void require_agreeing_directions(const Impl& impl, const Spec& spec) {
  require_inputs_and_outputs(spec, "the specification");
  require_inputs_and_outputs(impl, "the implementation");
  const Alphabet<LetterOf<Impl>>& ours = impl.alphabet();
  const Alphabet<LetterOf<Impl>>& theirs = spec.alphabet();
  for (const LetterOf<Impl>& letter : ours.letters()) {
    if (!theirs.contains(letter) || ours.direction_of(letter) == theirs.direction_of(letter)) continue;
    const bool is_input = ours.direction_of(letter) == Direction::input;
    throw ModelError(fmt::format("the letter '{}' is an {} in {} but an {} in {}", label_text(letter),
                                 is_input ? "input" : "output", name_or_role(impl, "the implementation"),
                                 is_input ? "output" : "input", name_or_role(spec, "the specification")));
  }
}

/// ioco is conformance with D = otr(S)·outputs and no F. D keeps the specification's nondeterminism, which lets the
/// search prune by antichains although a smaller set of its states would leave more inputs open.
inline Answer find_ioco_fault(const Operand& impl, const Operand& spec, const Kinds& kinds, const Outputs& outputs,
                              const CheckOptions& options) {
  const Operand desirable([&] { return std::make_unique<ThenOutput>(spec.open(), kinds, outputs); },
                          {.size = spec.size(), .is_safe_to_explore_blindly = spec.is_safe_to_explore_blindly()});
  return find_fault(impl, {spec, desirable, std::nullopt}, kinds, options).answer;
}

template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec>
ConformanceVerdict<Impl, Spec> ioco_verdict(const Operand& impl, const Operand& spec,
                                            const Alphabet<LetterOf<Impl>>& alphabet, const CheckOptions& options) {
  ConformanceVerdict<Impl, Spec> verdict{
      verdict_of(find_ioco_fault(impl, spec, kinds_of(alphabet), outputs_of(alphabet), options), alphabet)};
  if (verdict.witness) verdict.violation = Violation::desirable;
  return verdict;
}

template <Label Letter>
Alphabet<Letter> with_delta(Alphabet<Letter> alphabet, const Letter& delta) {
  alphabet.add(delta, LetterKind::internal);
  alphabet.add(delta, Direction::output);
  return alphabet;
}

/// A run on a word in which `delta` is quiescence. There the run has a loop that the automaton itself lacks.
template <Automaton A>
std::optional<RunOf<A>> find_quiescent_run(const A& automaton, const Word<LetterOf<A>>& word, const LetterOf<A>& delta,
                                           Guard& guard) {
  const Alphabet<LetterOf<A>> alphabet = with_delta<LetterOf<A>>(automaton.alphabet(), delta);
  LabelledMachine<A> opened(automaton);
  auto owned = std::make_unique<Quiescent>(std::move(opened.machine), outputs_of(alphabet), alphabet.size() - 1);
  const Quiescent& quiescent = *owned;
  Product product(chain_of(word, alphabet), std::move(owned));
  Path path = path_along(product, word.size(), RunEnd::anywhere, guard);
  if (path.start != none) path.start = quiescent.inner_state(path.start);
  for (auto& [edge, is_return] : path.moves) {
    edge.target = quiescent.inner_state(edge.target);
    if (edge.symbol < bottom_symbol) edge.symbol = quiescent.inner_symbol(edge.symbol);
  }
  return opened.run_of(path, alphabet);
}

/// Needs a witness of ioco with quiescence, and the specification with quiescence over the witness's alphabet.
template <Automaton Impl, AutomatonOver<LetterOf<Impl>> Spec>
std::optional<Replay<Impl, Spec>> quiescent_replay(const Impl& impl, const Spec& spec, const Operand& quiescent_spec,
                                                   const Witness<LetterOf<Impl>>& witness, Guard& guard) {
  const Alphabet<LetterOf<Impl>>& alphabet = witness.alphabet();
  Word<LetterOf<Impl>> word = witness.first(witness.length());
  std::optional<RunOf<Impl>> impl_run = find_quiescent_run(impl, word, alphabet.letters().back(), guard);
  if (!impl_run) return std::nullopt;
  word.pop_back();
  Replay<Impl, Spec> result{std::move(*impl_run), find_quiescent_run(spec, word, alphabet.letters().back(), guard)};
  Tracker tracker(quiescent_spec.open(), kinds_of(alphabet));
  result.shared_length = take_all(tracker, alphabet, word, guard);
  for (const Id letter : tracker.allowed()) result.allowed.push_back(alphabet.letters()[letter]);
  return result;
}

}  // namespace vconf::detail
