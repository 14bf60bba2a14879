#pragma once

#include <cstdint>

#include "vconf/detail/id.hpp"

namespace vconf::detail {

/// Which of a machine's two ranges of ids is meant.
enum class Sort : std::uint8_t { state, symbol };

/// Enough of a state or symbol to rule out most comparisons without making them.
struct Fingerprint {
  /// Only those of one family are compared.
  Id family;
  /// If `a` is within `b`, then a's bits are among b's.
  std::uint64_t signature;
};

/// Tells a search which of a machine's states it may skip, because another accepts all that they do. In this base class
/// each state and symbol is within itself alone.
class Order {
 public:
  virtual ~Order() = default;

  /// For two states, or two symbols, of one family. If a configuration's state and each of its symbols are within those
  /// of another, the other accepts every word that it does.
  virtual bool is_within(Sort /*sort*/, Id part, Id whole) { return part == whole; }
  virtual Fingerprint fingerprint(Sort /*sort*/, Id id) { return {id, ~std::uint64_t{0}}; }
  /// A symbol to pop in place of this one, so that returns are compared once for all the symbols that share it. If one
  /// return's target with the stand-in is within another's, the same holds with the symbol. No run pushes a stand-in.
  virtual Id stand_in_for(Id symbol) { return symbol; }
  /// At most the length of any word that the state accepts. It is the same for a whole family, and no move lowers it by
  /// more than its letters. It must be 0 if the state can reach a call.
  virtual Id letters_needed(Id /*state*/) { return 0; }
};

/// The order of a machine that has no better one.
inline Order equality_order;

}  // namespace vconf::detail
