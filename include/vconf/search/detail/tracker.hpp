#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/silent_chains.hpp"
#include "vconf/model/alphabet.hpp"
#include "vconf/search/detail/move_table.hpp"
#include "vconf/view/detail/determinized.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf::detail {

/// Follows a word through an automaton one letter at a time, with a real stack, as accepts() and the monitor do. A
/// nondeterministic automaton is determinized as far as the word goes; a deterministic one may come as a MoveTable,
/// which is faster. The letter `none` stands for any letter outside the alphabet.
class Tracker {
 public:
  /// Determinization remembers every set of states that it meets. So on an endless word it must start afresh, from the
  /// present configuration, whenever it has grown by a budget of bytes.
  static constexpr std::size_t stream_budget = std::size_t{8} << 20U;
  static constexpr std::size_t no_budget = std::numeric_limits<std::ptrdiff_t>::max() / 2;

  /// For any machine. It looks at no more of it than the word reaches.
  Tracker(MachinePtr machine, Kinds kinds, std::size_t budget = no_budget)
      : kinds_(std::move(kinds)),
        machine_(std::make_unique<Determinized>(std::move(machine))),
        budget_(budget),
        room_(static_cast<std::ptrdiff_t>(budget)),
        stack_(1, bottom_symbol) {
    reset();
  }
  Tracker(MoveTable table, Kinds kinds)
      : kinds_(std::move(kinds)), table_(std::move(table)), stack_(1, MoveTable::bottom_top) {
    reset();
  }

  /// Goes back to the empty word.
  void reset() {
    stack_.truncate(1);
    state_ = initial_state();
  }

  /// Whether no run reads the word so far. With no initial state that is so of the empty word too.
  [[nodiscard]] bool is_lost() const { return state_ == lost_state(); }
  [[nodiscard]] bool accepts() const { return !is_lost() && is_final(state_); }
  /// The number of pending calls.
  [[nodiscard]] std::size_t depth() const { return stack_.size() - 1; }

  bool can_take(Id letter) { return move_on(letter).target != none; }
  bool accepts_after(Id letter) {
    const Id target = move_on(letter).target;
    return target != none && is_final(target);
  }

  /// Reads a letter. If the automaton cannot, it gives false and stays where it was.
  [[gnu::always_inline]] bool take(Id letter) {
    if (letter == none) return false;
    if (!table_.is_full()) [[unlikely]]
      return take_without_full_table(letter);
    const LetterKind kind = kinds_[letter];
    return make(table_.full_move(state_, letter, top_for(kind)), kind);
  }

  /// Reads a letter. If the automaton cannot, it is lost until reset().
  void take_or_get_lost(Id letter) {
    if (!take(letter)) state_ = lost_state();
  }

  /// The letters that take() would read now, in order of id. The list lasts until this is next called.
  const Array<Id>& allowed() {
    allowed_.clear();
    if (machine_ && !is_lost()) {
      const Metered metered(*this);
      for (const Edge& edge : machine_->steps(state_, any_letter)) allowed_.push_back(edge.letter);
      for (const Edge& edge : machine_->returns(state_, stack_.back(), any_letter)) allowed_.push_back(edge.letter);
      allowed_.sort_and_deduplicate();
    }
    for (Id letter = 0; !machine_ && letter < kinds_.size(); ++letter) {
      if (can_take(letter)) allowed_.push_back(letter);
    }
    return allowed_;
  }

 private:
  using Move = MoveTable::Move;

  /// Charges the budget for what the determinization allocates while this lasts.
  class Metered {
   public:
    explicit Metered(Tracker& tracker) : tracker_(&tracker) {
      if (tracker.room_ < 0) [[unlikely]]
        tracker.start_afresh();
      tracker.room_ += block_bytes();
    }
    Metered(const Metered&) = delete;
    Metered& operator=(const Metered&) = delete;
    ~Metered() { tracker_->room_ -= block_bytes(); }

   private:
    Tracker* tracker_;
  };

  [[nodiscard]] Id initial_state() const {
    if (!machine_) return table_.initial();
    return machine_->initial().empty() ? none : machine_->initial().front();
  }

  [[nodiscard]] Id lost_state() const { return machine_ ? none : table_.dead_end(); }
  [[nodiscard]] bool is_final(Id state) const { return machine_ ? machine_->is_final(state) : table_.is_final(state); }

  [[nodiscard]] Id top_for(LetterKind kind) const {
    return kind == LetterKind::return_ ? stack_.back() : MoveTable::bottom_top;
  }

  [[gnu::always_inline]] bool make(Move move, LetterKind kind) {
    if (move.target == none) [[unlikely]]
      return false;
    if (kind == LetterKind::call) {
      stack_.push_back(move.pushed);
    } else if (kind == LetterKind::return_ && stack_.size() > 1) {
      stack_.pop_back();
    }
    state_ = move.target;
    return true;
  }

  [[gnu::noinline]] bool take_without_full_table(Id letter) { return make(move_on(letter), kinds_[letter]); }

  [[gnu::always_inline]] Move move_on(Id letter) {
    if (letter == none) return {};
    const LetterKind kind = kinds_[letter];
    if (!machine_) {
      return table_.is_full() ? table_.full_move(state_, letter, top_for(kind))
                              : table_.hashed_move(state_, letter, top_for(kind));
    }
    if (state_ == none) return {};
    const Metered metered(*this);
    const Edges moves = kind == LetterKind::return_ ? machine_->returns(state_, stack_.back(), letter)
                                                    : machine_->steps(state_, letter);
    return moves.empty() ? Move{} : Move{moves.front().target, moves.front().symbol};
  }

  [[gnu::noinline]] void start_afresh() {
    const std::span<Id> stack = std::span<Id>(stack_).subspan(1);
    const std::ptrdiff_t before = block_bytes();
    auto successor = std::make_unique<Determinized>(*machine_, state_, stack);
    // Room in proportion to what was copied keeps the copying amortized constant.
    room_ = static_cast<std::ptrdiff_t>(budget_ + stack.size_bytes()) + (block_bytes() - before);
    machine_ = std::move(successor);
  }

  Kinds kinds_;
  MoveTable table_;
  /// Null if the moves come from the table.
  std::unique_ptr<Determinized> machine_;
  std::size_t budget_ = no_budget;
  std::ptrdiff_t room_ = 0;
  Id state_ = none;
  /// Its first entry stands for the empty stack.
  Array<Id> stack_;
  Array<Id> allowed_;
};

/// The quickest tracker for an endless word. It takes linear time to make, and does not refer to the graph.
/// `to_shared` takes the graph's letters to those that `kinds` describes, which are the ones to be read.
inline Tracker stream_tracker(const Graph& graph, const Array<Id>& to_shared, const Kinds& kinds) {
  if (!is_deterministic(graph)) {
    // Some of the tables that determinization starts afresh have an entry for every state.
    const std::size_t budget = Tracker::stream_budget + (std::size_t{16} * graph.state_count());
    return {make_machine<Relettered>(make_machine<Stored>(Graph(graph)), to_shared), kinds, budget};
  }
  if (!graph.has_silent_moves()) return {MoveTable(graph, to_shared, kinds), kinds};
  return {MoveTable(without_silent_chains(graph), to_shared, kinds), kinds};
}

/// Likewise, over the ids of `shared`, which must hold the automaton's letters. It refers to the automaton unless that
/// is stored.
template <Automaton A>
Tracker stream_tracker(const A& automaton, const Alphabet<LetterOf<A>>& shared) {
  Array<Id> to_shared;
  // Named, since an implicit automaton may give its alphabet by value.
  const Alphabet<LetterOf<A>>& own = automaton.alphabet();
  for (const auto& letter : own.letters()) to_shared.push_back(shared.index_of(letter).value_or(none));
  if constexpr (StoredModel<A>) {
    return stream_tracker(Access::graph(automaton), to_shared, kinds_of(shared));
  } else {
    return {make_machine<Relettered>(operand_of(automaton).open(), to_shared), kinds_of(shared),
            Tracker::stream_budget};
  }
}

}  // namespace vconf::detail
