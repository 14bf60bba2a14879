#include "support/random_rules.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/catch.hpp"
#include "support/lazy_models.hpp"
#include "support/rules_reference.hpp"
#include "support/witnesses.hpp"
#include "vconf/conformance/check_conformance.hpp"
#include "vconf/conformance/inclusion.hpp"
#include "vconf/conformance/ioco.hpp"
#include "vconf/testing/monitor.hpp"

namespace {

namespace data = support::data;

vconf::ModelKind any_kind(support::Random& random) {
  return random.pick<vconf::ModelKind>({vconf::ModelKind::vpa, vconf::ModelKind::vpts, vconf::ModelKind::iovpts});
}

/// The letters on which some run goes on, or meets an error.
std::set<std::string> readable(const data::Meaning& meaning, const data::Reached& now) {
  std::set<std::string> letters;
  for (const std::string& letter : data::every_letter()) {
    const data::Reached next = meaning.after(now, letter);
    if (!next.configurations.empty() || next.has_failed) letters.insert(letter);
  }
  return letters;
}

/// Walks at random, and requires that the tracker and the written-out model agree with the reference at every step.
void require_same_walk(const data::Meaning& meaning, const vconf::LazyModel& lazy, const support::Reference& written,
                       support::Random& random) {
  vconf::detail::RuleTracker tracker(lazy.rules());
  support::Word word;
  support::Reference::Configurations flat = written.start();
  for (data::Reached now = meaning.start(); word.size() < 12 && now.configurations.size() < 40;) {
    CAPTURE(word);
    REQUIRE(tracker.accepts() == meaning.accepts(now));
    REQUIRE(written.accepting(flat) == meaning.accepts(now));
    const std::set<std::string> letters = readable(meaning, now);
    const support::Word listed = vconf::detail::next_letters(tracker);
    REQUIRE(std::set(listed.begin(), listed.end()) == letters);
    for (const std::string& letter : data::every_letter()) {
      REQUIRE(tracker.can_take(letter) == letters.contains(letter));
      REQUIRE(written.step(flat, letter).empty() != letters.contains(letter));
    }
    if (letters.empty()) return;
    word.push_back(random.pick(listed));
    now = meaning.after(now, word.back());
    flat = written.after(flat, word.back());
    REQUIRE(tracker.accepts_after(word.back()) == meaning.accepts(now));
    REQUIRE(tracker.take(word.back()));
  }
}

/// The first word, of at most `max_length` letters, after which the reference is as wanted.
template <class Wanted>
std::optional<std::size_t> first_length(const data::Meaning& first, const data::Meaning& second, std::size_t max_length,
                                        Wanted is_wanted) {
  using Pair = std::pair<data::Reached, data::Reached>;
  std::vector<Pair> level{{first.start(), second.start()}};
  std::set<std::pair<std::set<data::Configuration>, std::set<data::Configuration>>> seen;
  for (std::size_t length = 0; length <= max_length; ++length) {
    for (const auto& [left, right] : std::exchange(level, {})) {
      if (is_wanted(left, right)) return length;
      if (length == max_length || left.configurations.empty()) continue;
      if (!seen.emplace(left.configurations, right.configurations).second) continue;
      for (const std::string& letter : data::every_letter()) {
        level.emplace_back(first.after(left, letter), second.after(right, letter));
      }
    }
  }
  return std::nullopt;
}

std::optional<vconf::Witness<>> word_to_error(const vconf::LazyModel& lazy) {
  try {
    static_cast<void>(lazy.written_out());
    return std::nullopt;
  } catch (const vconf::EvaluationError& error) {
    REQUIRE(error.witness());
    return error.witness();
  }
}

/// The same model with one move replaced, so that the two differ late or not at all.
data::Rules mutant_of(data::Rules rules, support::Random& random) {
  rules.moves[1 + random.below(rules.moves.size() - 1)] = data::RulesMaker(random, false).move();
  return rules;
}

/// Nondeterministic pairs can be very hard, and those are not the point here.
const vconf::CheckOptions& modest_effort() {
  static const vconf::CheckOptions options{.limits = {.max_memory = 2'000'000}};
  return options;
}

std::uint64_t length_of(const vconf::Verdict<>& verdict) { return verdict.witness ? verdict.witness->length() : 0; }

}  // namespace

TEST_CASE("A random model with data means the same when it is followed, written out and expanded by the reference") {
  for (const std::uint64_t seed : support::seeds(300)) {
    support::Random random(seed);
    const data::Rules rules = data::RulesMaker(random, false).rules(any_kind(random));
    const std::string text = data::text_of(rules);
    CAPTURE(seed, text);
    const vconf::LazyModel lazy = support::lazy_model(text);
    const vconf::Model<> written = lazy.written_out();
    const support::Word letters = data::every_letter();
    REQUIRE(std::ranges::is_permutation(letters, written.alphabet().letters()));
    for (int walk = 0; walk < 2; ++walk)
      require_same_walk(data::Meaning(rules), lazy, support::Reference(written), random);
  }
}

TEST_CASE("A check of random models with data finds the reference's shortest fault") {
  std::size_t faults = 0;
  std::size_t proofs = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    support::Random random(seed);
    const data::Rules spec_rules = data::RulesMaker(random, false).rules(any_kind(random));
    const data::Rules impl_rules = mutant_of(spec_rules, random);
    CAPTURE(seed, data::text_of(spec_rules), data::text_of(impl_rules));
    const vconf::LazyModel spec = support::lazy_model(data::text_of(spec_rules));
    const vconf::LazyModel impl = support::lazy_model(data::text_of(impl_rules));
    const auto verdict = vconf::check_conformance(impl, spec, vconf::every_word, vconf::no_word, modest_effort());
    if (verdict.limit) continue;
    const data::Meaning ours(impl_rules);
    const data::Meaning theirs(spec_rules);
    const auto is_fault = [&](const data::Reached& a, const data::Reached& b) {
      return ours.accepts(a) && !theirs.accepts(b);
    };
    const std::optional<std::size_t> shortest = first_length(ours, theirs, 2, is_fault);
    REQUIRE((shortest ? verdict.witness && length_of(verdict) == *shortest : verdict || length_of(verdict) > 2));
    ++(verdict ? proofs : faults);
    const auto flat = vconf::check_inclusion(impl.written_out(), spec.written_out(), modest_effort());
    if (!flat.limit)
      REQUIRE(std::pair(flat.outcome, length_of(flat)) == std::pair(verdict.outcome, length_of(verdict)));
    if (verdict) continue;
    const support::Word witness = support::letters_of(verdict);
    REQUIRE(is_fault(ours.after(witness), theirs.after(witness)));
    if (verdict.replay) support::require_real_run(verdict.replay->impl_run, impl.written_out(), witness);
  }
  CHECK(faults > 15);
  CHECK(proofs > 15);
}

TEST_CASE("ioco with quiescence judges models with data as it does their written-out twins", "[long]") {
  std::size_t faults = 0;
  for (const std::uint64_t seed : support::seeds(150)) {
    support::Random random(seed);
    const data::Rules rules = data::RulesMaker(random, false).rules(vconf::ModelKind::iovpts);
    const std::string impl_text = data::text_of(mutant_of(rules, random));
    CAPTURE(seed, data::text_of(rules), impl_text);
    const vconf::LazyModel spec = support::lazy_model(data::text_of(rules));
    const vconf::LazyModel impl = support::lazy_model(impl_text);
    const auto lazy = vconf::check_ioco(impl, spec, vconf::Quiescence{}, modest_effort());
    const auto flat = vconf::check_ioco(impl.written_out(), spec.written_out(), vconf::Quiescence{}, modest_effort());
    if (lazy.limit || flat.limit) continue;
    REQUIRE(std::pair(lazy.outcome, length_of(lazy)) == std::pair(flat.outcome, length_of(flat)));
    faults += lazy ? 0U : 1U;
  }
  CHECK(faults > 5);
}

TEST_CASE("An error of a random model is reported with a shortest word, and none is made up") {
  std::size_t errors = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    support::Random random(seed);
    const data::Rules rules = data::RulesMaker(random, true).rules(any_kind(random));
    CAPTURE(seed, data::text_of(rules));
    const data::Meaning meaning(rules);
    const std::optional<vconf::Witness<>> witness = word_to_error(support::lazy_model(data::text_of(rules)));
    const auto has_failed = [](const data::Reached& now, const data::Reached&) { return now.has_failed; };
    const std::optional<std::size_t> shortest = first_length(meaning, data::Meaning({}), 2, has_failed);
    REQUIRE((shortest ? witness && witness->length() == *shortest : !witness || witness->length() > 2));
    if (!witness) continue;
    ++errors;
    const support::Word word = witness->first(1000);
    REQUIRE(meaning.after(word).has_failed);
    const vconf::LazyModel lazy = support::lazy_model(data::text_of(rules));
    const auto follow = [&] {
      vconf::detail::RuleTracker tracker(lazy.rules());
      for (const std::string& letter : word) tracker.take(letter);
    };
    REQUIRE_THROWS_AS(follow(), vconf::EvaluationError);
  }
  CHECK(errors > 15);
}

TEST_CASE("A move that is proved never to fail is no error in any situation") {
  std::size_t proved = 0;
  for (const std::uint64_t seed : support::seeds(300)) {
    support::Random random(seed);
    const std::string text = data::text_of(data::RulesMaker(random, true).rules(vconf::ModelKind::vpts));
    CAPTURE(seed, text);
    const vconf::LazyModel lazy = support::lazy_model(text);
    const vconf::detail::Rules& rules = *lazy.rules();
    vconf::detail::MoveLister lister(rules, vconf::detail::Breadth::every_value);
    for (const vconf::detail::Rule& rule : rules.all) {
      if (!vconf::detail::RangeCheck(rules, rule).never_fails()) continue;
      ++proved;
      // The words red and green are 0 and 1.
      for (std::int64_t values = 0; values < 72; ++values) {
        const std::vector<std::int64_t> state{rule.source, (values % 3) - 1, (values / 3) % 2, (values / 6) % 2};
        const std::vector<std::int64_t> top{rule.popped, ((values / 12) % 3) - 1, values / 36};
        const vconf::detail::Id name = rule.letter == vconf::detail::else_letter ? 0 : rule.letter;
        const bool is_safe = lister.each_move_of(
            rule, name, {{state.data(), state.size()}, {top.data(), top.size()}},
            [](const vconf::detail::RuleStep& step) { return step.trouble == vconf::detail::Trouble::no; });
        if (!is_safe) FAIL("line " << rule.line << " fails");
      }
    }
  }
  CHECK(proved > 500);
}

TEST_CASE("A monitor with data in all three languages agrees with one on the written-out models") {
  std::size_t faults = 0;
  for (const std::uint64_t seed : support::seeds(150)) {
    support::Random random(seed);
    const data::Rules rules = data::RulesMaker(random, false).rules(any_kind(random));
    const vconf::LazyModel spec = support::lazy_model(data::text_of(rules));
    const vconf::LazyModel desirable = support::lazy_model(data::text_of(mutant_of(rules, random)));
    const vconf::LazyModel forbidden =
        support::lazy_model(data::text_of(data::RulesMaker(random, false).rules(vconf::ModelKind::vpa)));
    vconf::Monitor lazy(spec, desirable, forbidden);
    vconf::Monitor flat(spec.written_out(), desirable.written_out(), forbidden.written_out());
    for (int step = 0; step < 10 && !flat.fault(); ++step) {
      CAPTURE(seed, step);
      const support::Word allowed = flat.allowed();
      REQUIRE(lazy.allowed() == allowed);
      const std::string letter = random.pick(allowed.empty() || random.one_in(4) ? data::every_letter() : allowed);
      REQUIRE(lazy.observe(letter) == flat.observe(letter));
    }
    REQUIRE(lazy.fault().has_value() == flat.fault().has_value());
    if (!flat.fault()) continue;
    ++faults;
    CHECK(lazy.fault()->violation == flat.fault()->violation);
    CHECK(lazy.fault()->shared_length == flat.fault()->shared_length);
    CHECK(lazy.fault()->allowed == flat.fault()->allowed);
  }
  CHECK(faults > 5);
}
