#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "vconf/detail/bit_matrix.hpp"
#include "vconf/detail/graph.hpp"
#include "vconf/detail/owned.hpp"
#include "vconf/detail/silent_closure.hpp"
#include "vconf/search/detail/blind_search.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/shortcuts/predecessors.hpp"
#include "vconf/search/detail/shortcuts/preorder.hpp"
#include "vconf/search/detail/shortcuts/simulation.hpp"
#include "vconf/search/detail/shortcuts/symbol_guesses.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/determinized.hpp"
#include "vconf/view/detail/filtered.hpp"
#include "vconf/view/detail/guided.hpp"
#include "vconf/view/detail/operand.hpp"
#include "vconf/view/detail/product.hpp"
#include "vconf/view/detail/stored.hpp"

namespace vconf::detail {

/// What simulations show about the words of a left graph that a right graph lacks. At best they prove that there are
/// none. Otherwise they shrink the search for one, after Abdulla, Chen, Holík, Mayr and Vojnar (2010): a set of right
/// states keeps only those that no other is above, sets are compared under that preorder, and the search does not go on
/// from a left state that has a state of its set above it.
class SimulatedPair {
 public:
  /// The stages of the work, in order.
  enum class Stage : std::uint8_t { guessing_symbols, across, within_right, assigning_symbols, given_up, proved };

  /// Stores both operands, which must be safe to explore blindly.
  [[gnu::cold]] SimulatedPair(const Operand& left, const Operand& right, Guard& guard)
      : left_(store_blindly(*left.open(), guard)),
        right_(stored_without_silent_moves(right, guard)),
        left_index_(left_, guard),
        right_index_(right_, guard) {}

  SimulatedPair(const SimulatedPair&) = delete;
  SimulatedPair& operator=(const SimulatedPair&) = delete;

  [[nodiscard]] Stage stage() const { return stage_; }

  /// Works until the stage changes. If the guard interrupts it, the next call goes on from there.
  [[gnu::cold]] void advance(Guard& guard) {
    if (stage_ == Stage::guessing_symbols) {
      across_ = Simulation(left_index_, right_index_, symbols_of_one_colour(left_, right_, guard), guard);
      stage_ = Stage::across;
    } else if (stage_ == Stage::across) {
      across_.refine(guard);
      stage_ = across_.covers_start() ? Stage::proved : Stage::within_right;
    } else if (stage_ == Stage::within_right) {
      order_right(guard);
      stage_ = left_.symbol_count() > 0 ? Stage::assigning_symbols : Stage::given_up;
    } else if (stage_ == Stage::assigning_symbols) {
      if (!assignment_) assignment_.reset(new SymbolAssignment(left_index_, right_index_, guard));
      stage_ = assignment_->find(guard) ? Stage::proved : Stage::given_up;
      assignment_.reset();
    }
  }

  /// The work of the stage `within_right`.
  [[gnu::cold]] void order_right(Guard& guard) {
    if (!preorder_) preorder_.reset(new Preorder(right_index_, guard));
    preorder_->refine(guard);
    if (simplified_.state_count() == 0) simplified_ = preorder_->simplified(guard);
    below_ = preorder_->below(guard);
    preorder_.reset();
  }

  /// The left graph's words that the right one lacks. Needs the stage `within_right` to be over. This must outlive it.
  [[gnu::cold]] MachinePtr open(const Kinds& kinds, bool is_guided) const {
    MachinePtr left = make_machine<Stored>(left_);
    if (is_guided) left = make_machine<Guided>(std::move(left));
    auto* const sets = new Determinized(make_machine<Stored>(simplified_), &below_);
    MachinePtr missing = complement_of(MachinePtr(sets), kinds);
    return make_machine<Undecided>(intersection_of(std::move(left), std::move(missing)), *sets, *this, is_guided);
  }

 private:
  static Graph stored_without_silent_moves(const Operand& operand, Guard& guard) {
    Graph graph = store_blindly(*operand.open(), guard);
    if (graph.has_silent_moves()) graph = without_silent_moves(graph, [&] { guard.tick(2); });
    return graph;
  }

  /// The product without the states that have no word for sure. Under a pending call that would depend on the stack, so
  /// `across_` is asked only when the stack is empty.
  class Undecided final : public Filtered {
   public:
    Undecided(MachinePtr product, Determinized& sets, const SimulatedPair& pair, bool is_guided)
        : Filtered(std::move(product)),
          product_(static_cast<Product*>(&inner())),
          sets_(&sets),
          pair_(&pair),
          is_guided_(is_guided) {}

    Order& order() override { return product_->order(); }

   private:
    void offer(const Edge& edge, Array<Edge>& kept) override {
      const auto [lead, right] = product_->state_parts(edge.target);
      const Id left = is_guided_ ? Guided::inner_state(lead) : lead;
      if (!pair_->left_index_.is_live(left)) return;
      const Id relation = Completed::inner_id(right);
      if (relation != none && sets_->has_on_empty_stack(relation, pair_->across_.states().row(left))) return;
      kept.push_back(edge);
    }

    Product* product_;
    Determinized* sets_;
    const SimulatedPair* pair_;
    bool is_guided_;
  };

  Graph left_;
  Graph right_;
  Predecessors left_index_;
  Predecessors right_index_;
  Simulation across_;
  Stage stage_ = Stage::guessing_symbols;
  Owned<Preorder> preorder_;
  Graph simplified_;
  BitMatrix below_;
  Owned<SymbolAssignment> assignment_;
};

}  // namespace vconf::detail
