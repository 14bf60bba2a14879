#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>

#include "vconf/detail/array.hpp"
#include "vconf/search/detail/tracker.hpp"
#include "vconf/view/detail/completed.hpp"
#include "vconf/view/detail/determinized.hpp"

namespace vconf::detail {

/// Follows an endless word through any machine. Determinization remembers every set of states that it meets, so this
/// starts it afresh, from the present configuration, whenever it has grown by a budget.
class BoundedTracker {
 public:
  static constexpr std::size_t usual_budget = std::size_t{8} << 20U;

  BoundedTracker(MachinePtr machine, Kinds kinds, std::size_t budget = usual_budget)
      : BoundedTracker(std::make_unique<Determinized>(std::move(machine)), std::move(kinds), budget) {}

  void reset() { tracker_.reset(); }
  [[nodiscard]] bool has_started() const { return tracker_.has_started(); }
  [[nodiscard]] bool accepts() const { return tracker_.accepts(); }
  [[nodiscard]] std::size_t depth() const { return tracker_.depth(); }

  bool can_take(Id letter) {
    return metered([&] { return tracker_.can_take(letter, kinds_[letter]); });
  }
  bool accepts_after(Id letter) {
    return metered([&] { return tracker_.accepts_after(letter, kinds_[letter]); });
  }
  bool take(Id letter) {
    return metered([&] { return tracker_.take(letter, kinds_[letter]); });
  }
  /// Replaces the contents of `letters` with those that take() would read now, in order of id.
  void list_allowed(Array<Id>& letters) {
    metered([&] {
      letters = tracker_.allowed();
      return true;
    });
  }

 private:
  BoundedTracker(std::unique_ptr<Determinized> machine, Kinds kinds, std::size_t budget)
      : machine_(machine.get()),
        tracker_(std::move(machine)),
        kinds_(std::move(kinds)),
        budget_(static_cast<std::ptrdiff_t>(budget)),
        room_(budget_) {}

  template <std::invocable Work>
  bool metered(Work work) {
    if (room_ < 0) [[unlikely]]
      forget();
    const std::ptrdiff_t before = block_bytes();
    const bool result = work();
    room_ -= block_bytes() - before;
    return result;
  }

  void forget() {
    tracker_.change_machine([this](Id& state, std::span<Id> stack) {
      const std::ptrdiff_t before = block_bytes();
      auto successor = std::make_unique<Determinized>(*machine_, state, stack);
      machine_ = successor.get();
      // Room in proportion to what was copied keeps the copying amortized constant.
      room_ = budget_ + (block_bytes() - before) + static_cast<std::ptrdiff_t>(stack.size_bytes());
      return successor;
    });
  }

  /// The tracker's own.
  Determinized* machine_;
  Tracker tracker_;
  Kinds kinds_;
  std::ptrdiff_t budget_;
  std::ptrdiff_t room_;
};

}  // namespace vconf::detail
