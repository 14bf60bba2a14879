#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/detail/hash.hpp"
#include "vconf/detail/pair_table.hpp"
#include "vconf/detail/poll_limits.hpp"
#include "vconf/detail/sequence_table.hpp"
#include "vconf/view/detail/machine.hpp"
#include "vconf/view/detail/set_moves.hpp"

namespace vconf::detail {

/// A deterministic machine without silent moves for any machine, by Alur and Madhusudan's summary sets. It blocks where
/// no run is left.
///
/// A set of states is not enough, since a return must know which call each run came in by. So a state is a *relation*:
/// a row for each *entry*, a state that the last pending call may have led to, with the set of states that the letters
/// since then lead to. On the empty stack there is one row. A stack symbol is a *frame*: for each of the caller's rows,
/// the calls that its states could make. A return joins the two. Fewer states in each row accept fewer words, and that
/// is this machine's order.
class Determinized final : public Machine, private Order {
 public:
  /// `below` may list, for each state of a machine without silent moves, others that accept no more than it does under
  /// any stack. Sets then leave those out, and more of them are within one another. See StateSets.
  [[gnu::cold]] explicit Determinized(MachinePtr inner, const BitMatrix* below = nullptr)
      : moves_(std::move(inner), below) {
    add_row(root_entry, moves_.initial());
    initial_ = finish_relation();
  }

  /// Takes the place of `old`, which must not be used again, and keeps nothing of it but one configuration. That gets
  /// new ids. Linear in the relation and the frames.
  Determinized(Determinized& old, Id& state, std::span<Id> stack) : Determinized(old.moves_.release()) {
    for (const auto [entry, set] : old.relations_[state]) add_row(entry, moves_.copy_set(old.moves_, set));
    state = finish_relation();
    Array<Id> copies;
    for (Id& top : stack) {
      Id& copy = copies.grow_to(top, none);
      if (copy == none) {
        frame_.clear();
        for (const auto [entry, calls] : old.frames_[top])
          frame_.push_back({entry, moves_.copy_calls(old.moves_, calls)});
        copy = frames_.intern(frame_);
      }
      top = copy;
    }
  }

  std::span<const Id> initial() override { return {&initial_, initial_ == none ? 0U : 1U}; }
  [[nodiscard]] bool has_silent_moves() const override { return false; }

  bool is_final(Id state) override {
    bool found = false;
    for (const auto [entry, set] : relations_[state]) found = found || moves_.has_final(set);
    return found;
  }

  Edges steps(Id state, Id letter) override {
    start_afresh();
    if (letter == any_letter) {
      for (const auto [entry, set] : relations_[state]) moves_.add_step_letters(set, letters_);
      letters_.sort_and_deduplicate();
    } else if (letter != silent_letter) {
      letters_.push_back(letter);
    }
    steps_.clear();
    for (const Id each : letters_) {
      const Edge edge = step(state, each);
      if (edge.target != none) steps_.push_back(edge);
    }
    return steps_;
  }

  Edges returns(Id state, Id top, Id letter) override {
    start_afresh();
    if (letter == any_letter) {
      add_return_letters(state, top);
    } else {
      letters_.push_back(letter);
    }
    returns_.clear();
    for (const Id each : letters_) {
      const Id target = after_return(state, top, each);
      if (target != none) returns_.push_back({each, top, target});
    }
    return returns_;
  }

  /// Whether the stack is empty in this state, and its set has one of `states`, which are a row of a BitMatrix.
  bool has_on_empty_stack(Id state, const std::uint64_t* states) {
    return moves_.sets().meets(row_of(state, root_entry), states);
  }

  Order& order() override { return *this; }

 private:
  static constexpr Id root_entry = none;
  /// A row costs a few look-ups in large tables.
  static constexpr std::size_t work_of_a_row = 6;

  Fingerprint fingerprint(Sort sort, Id id) override {
    // No relation or frame is empty, so a signature of 0 is one that is not yet known.
    std::uint64_t& signature = (sort == Sort::state ? relation_signatures_ : frame_signatures_).grow_to(id);
    if (signature != 0) return {0, signature};
    for (const auto [entry, cells] : rows_of(sort, id)) {
      const std::uint64_t bits = sort == Sort::state ? moves_.sets().signature(cells) : signature_of_calls(cells);
      signature |= std::rotl(bits, static_cast<int>(mix(entry) % 64));
    }
    return {0, signature};
  }

  bool is_within(Sort sort, Id part, Id whole) override {
    if (part == whole) return true;
    const Slice<const IdPair> rows = rows_of(sort, whole);
    const IdPair* other = rows.begin();
    for (const auto [entry, cells] : rows_of(sort, part)) {
      while (other != rows.end() && other->first < entry) ++other;
      if (other == rows.end() || other->first != entry) return false;
      const bool is_included =
          sort == Sort::state ? moves_.sets().is_within(cells, other->second) : moves_.are_among(cells, other->second);
      if (!is_included) return false;
    }
    return true;
  }

  /// A frame with a row of its own for each call in this one. Any row that a real return gives is a union of those.
  Id stand_in_for(Id symbol) override {
    if (stand_ins_.grow_to(symbol, none) != none) return stand_ins_[symbol];
    gather_calls(symbol);
    for (const IdPair call : calls_) {
      const Id alone = moves_.list_of_one(call);
      rows_.push_back({alone, alone});
    }
    rows_.sort_and_deduplicate();
    stand_ins_[symbol] = frames_.intern(rows_);
    rows_.clear();
    return stand_ins_[symbol];
  }

  [[nodiscard]] Slice<const IdPair> rows_of(Sort sort, Id id) const {
    return sort == Sort::state ? relations_[id] : frames_[id];
  }

  [[nodiscard]] std::uint64_t signature_of_calls(Id calls) const {
    std::uint64_t bits = 0;
    for (const auto [target, symbol] : moves_.calls(calls)) bits |= std::uint64_t{1} << (symbol % 64);
    return bits;
  }

  /// A user's automaton may have thrown in the middle of the last call, and a view or monitor outlives that.
  void start_afresh() {
    letters_.clear();
    rows_.clear();
    moves_.recover();
  }

  void add_row(Id entry, Id set) {
    if (set != StateSets::empty) rows_.push_back({entry, set});
  }

  /// The rows added so far as a state, or `none` if there are none.
  Id finish_relation() {
    poll_limits(work_of_a_row * (1 + rows_.size()));
    const Id state = rows_.empty() ? none : relations_.intern(rows_);
    rows_.clear();
    return state;
  }

  [[nodiscard]] Id row_of(Id state, Id entry) const {
    const Slice<const IdPair> rows = relations_[state];
    const IdPair* row = std::lower_bound(rows.begin(), rows.end(), IdPair{entry, 0});
    return row != rows.end() && row->first == entry ? row->second : StateSets::empty;
  }

  Edge step(Id state, Id letter) {
    Id& index = step_indices_.at(state, letter);
    if (index != none) return known_steps_[index];
    frame_.clear();
    for (const auto [entry, set] : relations_[state]) {
      const SetMoves::Step step = moves_.step(set, letter);
      add_row(entry, step.internal);
      if (step.calls != SetMoves::no_calls) frame_.push_back({entry, step.calls});
    }
    const Id pushed = frame_.empty() ? none : enter_frame();
    known_steps_.push_back({letter, pushed, finish_relation()});
    index = next_id(known_steps_.size() - 1);
    return known_steps_.back();
  }

  /// Fills `calls_` with all the calls of a frame, sorted. Many of its rows usually share one list.
  void gather_calls(Id frame) {
    ids_.clear();
    for (const auto [entry, list] : frames_[frame]) ids_.push_back(list);
    ids_.sort_and_deduplicate();
    calls_.clear();
    for (const Id list : ids_) {
      for (const IdPair call : moves_.calls(list)) calls_.push_back(call);
    }
    if (ids_.size() > 1) calls_.sort_and_deduplicate();
  }

  /// Names the frame in `frame_`, and adds a row for each target of its calls.
  Id enter_frame() {
    const Id frame = frames_.intern(frame_);
    gather_calls(frame);
    for (const auto [target, symbol] : calls_) {
      if (rows_.empty() || rows_.back().first != target) add_row(target, moves_.closure_of(target));
    }
    return frame;
  }

  Id after_return(Id state, Id top, Id letter) {
    if (top == bottom_symbol) {
      add_row(root_entry, moves_.after_return(row_of(state, root_entry), top, letter));
      return finish_relation();
    }
    const Id pop = pops_.intern(state, letter);
    for (const auto [entry, calls] : frames_[top]) add_row(entry, resumed(pop, calls));
    return finish_relation();
  }

  /// Where a caller that made one of `calls` stands after `pop`, which is the callee's relation and a return letter.
  Id resumed(Id pop, Id calls) {
    Id& result = resumed_.at(pop, calls);
    if (result != none) return result;
    const auto [state, letter] = pops_[pop];
    ids_.clear();
    for (const auto [target, symbol] : moves_.calls(calls)) {
      ids_.push_back(moves_.after_return(row_of(state, target), symbol, letter));
    }
    poll_limits(work_of_a_row * (1 + ids_.size()));
    for (const Id set : ids_) moves_.sets().add_all(set);
    result = moves_.sets().finish();
    return result;
  }

  void add_return_letters(Id state, Id top) {
    if (top == bottom_symbol) {
      moves_.add_return_letters(row_of(state, root_entry), top, letters_);
    } else {
      gather_calls(top);
      for (const auto [target, symbol] : calls_) moves_.add_return_letters(row_of(state, target), symbol, letters_);
    }
    letters_.sort_and_deduplicate();
  }

  SetMoves moves_;
  SequenceTable<IdPair> relations_;
  SequenceTable<IdPair> frames_;
  Id initial_ = none;
  PairMap step_indices_;
  Array<Edge> known_steps_;
  PairTable pops_;
  PairMap resumed_;
  Array<Id> stand_ins_;
  Array<std::uint64_t> relation_signatures_;
  Array<std::uint64_t> frame_signatures_;
  Array<IdPair> rows_;
  Array<IdPair> frame_;
  Array<IdPair> calls_;
  Array<Id> ids_;
  Array<Id> letters_;
  Array<Edge> steps_;
  Array<Edge> returns_;
};

}  // namespace vconf::detail
