#pragma once

// Letters to ids and back, for a system that may say things which no alphabet has.

#include <optional>

#include "vconf/detail/id.hpp"
#include "vconf/detail/interner.hpp"
#include "vconf/model/alphabet.hpp"

namespace vconf::detail::runner {

template <Label Letter>
class Lexicon {
 public:
  Lexicon() = default;
  Lexicon(const Lexicon&) = delete;
  Lexicon(Lexicon&&) = delete;
  Lexicon& operator=(const Lexicon&) = delete;
  Lexicon& operator=(Lexicon&&) = delete;
  virtual ~Lexicon() = default;

  /// Any letter gets an id.
  virtual Id id_of(const Letter& letter) = 0;
  [[nodiscard]] virtual Letter letter_of(Id id) const = 0;
};

/// The letters of an alphabet keep their ids, and all others follow them.
template <Label Letter>
class AlphabetLexicon final : public Lexicon<Letter> {
 public:
  /// The alphabet must outlive it.
  explicit AlphabetLexicon(const Alphabet<Letter>& alphabet) : alphabet_(&alphabet) {}

  Id id_of(const Letter& letter) override {
    const std::optional<Id> known = alphabet_->index_of(letter);
    return known ? *known : alphabet_->size() + strangers_.intern(letter);
  }

  [[nodiscard]] Letter letter_of(Id id) const override {
    return id < alphabet_->size() ? alphabet_->letters()[id] : strangers_[id - alphabet_->size()];
  }

 private:
  const Alphabet<Letter>* alphabet_;
  Interner<Letter> strangers_;
};

}  // namespace vconf::detail::runner
