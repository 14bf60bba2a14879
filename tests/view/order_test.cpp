// The promises of Order, on which all pruning rests.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/random_model.hpp"
#include "vconf/view/views.hpp"

namespace {

/// A deterministic machine and the first few configurations that it reaches.
class OrderedMachine {
  using Id = vconf::detail::Id;
  using Sort = vconf::detail::Sort;
  /// The stack, and then the state.
  using Place = std::vector<Id>;

 public:
  explicit OrderedMachine(const vconf::View<std::string>& view)
      : machine_(vconf::detail::operand_of(view).open()), kinds_(vconf::detail::kinds_of(view.alphabet())) {
    for (const Id state : machine_->initial()) places_.push_back({state});
    for (std::size_t at = 0; at < places_.size() && places_.size() < 40; ++at) {
      for (Id letter = 0; letter < kinds_.size(); ++letter) {
        const std::optional<Place> next = after(places_[at], letter);
        if (next && std::ranges::count(places_, *next) == 0) places_.push_back(*next);
      }
    }
  }

  /// Gives the number of pairs in which one configuration is within the other.
  std::size_t require_promises() {
    std::size_t ordered_pairs = 0;
    for (const Place& part : places_) {
      for (const Place& whole : places_) {
        if (part.size() != whole.size() || part == whole) continue;
        if (part.size() > 1) require_true_stand_in(part.back(), whole.back(), part[part.size() - 2]);
        if (!is_within(part, whole)) continue;
        REQUIRE(has_every_word(whole, part, 2));
        ++ordered_pairs;
      }
    }
    return ordered_pairs;
  }

 private:
  std::optional<Place> after(Place place, Id letter) {
    const Id state = place.back();
    place.pop_back();
    const bool pops = kinds_[letter] == vconf::LetterKind::return_;
    const Id top = place.empty() ? vconf::detail::bottom_symbol : place.back();
    const vconf::detail::Edges edges = pops ? machine_->returns(state, top, letter) : machine_->steps(state, letter);
    if (edges.empty()) return std::nullopt;
    if (pops && !place.empty()) place.pop_back();
    if (kinds_[letter] == vconf::LetterKind::call) place.push_back(edges[0].symbol);
    place.push_back(edges[0].target);
    return place;
  }

  bool is_within(Sort sort, Id part, Id whole) {
    const vconf::detail::Fingerprint lower = machine_->order().fingerprint(sort, part);
    const vconf::detail::Fingerprint upper = machine_->order().fingerprint(sort, whole);
    if (lower.family != upper.family || !machine_->order().is_within(sort, part, whole)) return false;
    if ((lower.signature & ~upper.signature) != 0) FAIL("the signatures deny the order");
    return true;
  }

  bool is_within(const Place& part, const Place& whole) {
    bool holds = is_within(Sort::state, part.back(), whole.back());
    for (std::size_t at = 0; at + 1 < part.size(); ++at) holds = holds && is_within(Sort::symbol, part[at], whole[at]);
    return holds;
  }

  bool has_every_word(const std::optional<Place>& whole, const Place& part, std::size_t max_length) {
    bool holds = !machine_->is_final(part.back()) || (whole && machine_->is_final(whole->back()));
    for (Id letter = 0; holds && max_length > 0 && letter < kinds_.size(); ++letter) {
      const std::optional<Place> next = after(part, letter);
      holds = !next || has_every_word(whole ? after(*whole, letter) : std::nullopt, *next, max_length - 1);
    }
    return holds;
  }

  void require_true_stand_in(Id part, Id whole, Id symbol) {
    const Id stand_in = machine_->order().stand_in_for(symbol);
    for (Id letter = 0; letter < kinds_.size(); ++letter) {
      if (kinds_[letter] != vconf::LetterKind::return_) continue;
      const auto returns_within = [&](Id top) {
        const std::optional<Place> lower = after({top, part}, letter);
        const std::optional<Place> upper = after({top, whole}, letter);
        return !lower || (upper && is_within(*lower, *upper));
      };
      if (returns_within(stand_in) && !returns_within(symbol))
        FAIL("the stand-in hides a difference between two returns");
    }
  }

  vconf::detail::MachinePtr machine_;
  vconf::detail::Kinds kinds_;
  std::vector<Place> places_;
};

}  // namespace

TEST_CASE("A configuration within another has no word that the other lacks, and signatures and stand-ins agree") {
  std::size_t ordered_pairs = 0;
  const auto seeds = support::seeds(100);
  for (const auto seed : seeds) {
    CAPTURE(seed);
    support::Random random(seed);
    const auto a = support::random_model(random, {.max_states = 6, .moves_per_state = 6});
    const auto b = support::random_model(random, {.max_states = 3, .moves_per_state = 6});
    const auto sets = vconf::determinized_view(a);
    const std::vector views{sets, vconf::completed_view(sets), vconf::complement_view(a),
                            vconf::product_view(sets, vconf::complement_view(b))};
    ordered_pairs += OrderedMachine(views[seed % views.size()]).require_promises();
  }
  CHECK(ordered_pairs > 5 * seeds.size());
}
