#pragma once

// Finds where a comparison with arithmetic in it turns from false to true, such as 4711 for `2 * n == 9422`, by
// computing it for a few values. It may miss some, and whoever uses a point has to try it.

#include <algorithm>
#include <cstdint>
#include <numeric>

#include "vconf/detail/array.hpp"
#include "vconf/detail/function_ref.hpp"
#include "vconf/rules/detail/expressions.hpp"

namespace vconf::detail::runner {

/// The value that is nearest to 0.
inline Value simplest_in(Interval range) { return std::clamp<Value>(0, range.low, range.high); }

class TurningPoints {
 public:
  /// `scope_with` puts a value in the place of the unknown. It must outlive this.
  TurningPoints(const Expressions& all, Id comparison, FunctionRef<Scope, Value> scope_with)
      : all_(&all), comparison_(comparison), scope_with_(scope_with) {}

  /// Some may lie outside the range.
  void add_to(Array<Value>& points, Interval range) const {
    const Value start = simplest_in(range);
    // A remainder has its points everywhere, and the one next to an end of the range may lie just outside it.
    const bool is_solved = follow_slope(start, points) && range.contains(points.back());
    if (is_solved || follow_slope(std::midpoint(start, range.high), points)) return;
    bisect_towards(start, range.high, points);
    bisect_towards(start, range.low, points);
  }

 private:
  /// The left side less the right.
  [[nodiscard]] Computed gap_at(Value value) const {
    const Scope scope = scope_with_(value);
    const Computed left = all_->compute((*all_)[comparison_].operands[0], scope);
    const Computed right = all_->compute((*all_)[comparison_].operands[1], scope);
    if (left.failed() || right.failed()) return left.failed() ? left : right;
    return arithmetic(Operation::subtract, left.value, right.value);
  }

  /// One step of Newton's method, which solves sums, multiples and remainders. True if it closed the gap.
  bool follow_slope(Value from, Array<Value>& points) const {
    if (from == greatest_value) return false;
    const Computed here = gap_at(from);
    const Computed next = gap_at(from + 1);
    const Computed slope = arithmetic(Operation::subtract, next.value, here.value);
    const Computed distance = arithmetic(Operation::divide, here.value, slope.value);
    const Computed point = arithmetic(Operation::subtract, from, distance.value);
    if (here.failed() || next.failed() || slope.failed() || distance.failed() || point.failed()) return false;
    if (!gap_at(point.value).is(0)) return false;
    points.push_back(point.value);
    return true;
  }

  /// Solves what only rises or only falls, such as a quotient or a square. An overflow counts as beyond the point.
  void bisect_towards(Value near, Value far, Array<Value>& points) const {
    const auto side_of = [this](Value value) {
      const Computed gap = gap_at(value);
      return gap.failed() ? 0 : Orders::of(gap.value, 0);
    };
    // It may divide by the unknown.
    if (near != far && side_of(near) == 0) near += near < far ? 1 : -1;
    const Value side = side_of(near);
    if (side_of(far) == side) return;
    for (Value middle = std::midpoint(near, far); middle != near; middle = std::midpoint(near, far)) {
      (side_of(middle) == side ? near : far) = middle;
    }
    if (side_of(far) != 0) points.push_back(far);
  }

  const Expressions* all_;
  Id comparison_;
  FunctionRef<Scope, Value> scope_with_;
};

}  // namespace vconf::detail::runner
