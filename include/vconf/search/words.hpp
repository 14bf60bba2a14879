#pragma once

#include <concepts>
#include <cstddef>
#include <exception>
#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "vconf/model/automaton.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/search/detail/guard.hpp"
#include "vconf/search/detail/reach/usable_part.hpp"
#include "vconf/search/detail/word_search.hpp"
#include "vconf/view/detail/operand.hpp"

namespace vconf {
namespace detail {

/// A word search together with all that it refers to.
class WordSource {
 public:
  template <std::invocable<Guard&> MakeGraph>
  WordSource(Limits limits, MakeGraph make_graph)
      : limits_(std::move(limits)),
        graph_(guard_.run([&] { return make_graph(guard_); })),
        search_(guard_.run([&] { return std::make_unique<WordSearch>(graph_, guard_); })) {}

  /// The next word, which lasts until the next call, or null if none is left.
  const Array<Id>* next() {
    // An interrupted search has lost words, so it must not go on.
    if (interruption_) std::rethrow_exception(interruption_);
    try {
      return guard_.run([&] { return search_->next(word_); }) ? &word_ : nullptr;
    } catch (...) {
      interruption_ = std::current_exception();
      throw;
    }
  }

 private:
  Limits limits_;
  Guard guard_{limits_};
  Graph graph_;
  std::unique_ptr<WordSearch> search_;
  Array<Id> word_;
  std::exception_ptr interruption_;
};

}  // namespace detail

/// A single-pass range of words, each computed when it is asked for. It does not refer to the model that it came from.
/// Asking throws LimitReached if a limit is reached, and from then on.
template <Label Letter = std::string>
class Words {
 public:
  class iterator {
   public:
    using value_type = Word<Letter>;
    using difference_type = std::ptrdiff_t;

    iterator() = default;
    const Word<Letter>& operator*() const { return word_; }
    const Word<Letter>* operator->() const { return &word_; }
    iterator& operator++() {
      if (!words_->read(word_)) words_ = nullptr;
      return *this;
    }
    void operator++(int) { ++*this; }
    bool operator==(std::default_sentinel_t /*end*/) const { return words_ == nullptr; }

   private:
    friend Words;
    explicit iterator(Words& words) : words_(&words) { ++*this; }

    Words* words_ = nullptr;
    Word<Letter> word_;
  };

  /// Starts at the first word that has not been given yet.
  [[nodiscard]] iterator begin() { return iterator(*this); }
  [[nodiscard]] std::default_sentinel_t end() const { return {}; }

  /// The next `count` words, or all that are left if there are fewer.
  std::vector<Word<Letter>> take(std::size_t count) {
    std::vector<Word<Letter>> taken;
    for (Word<Letter> word; taken.size() < count && read(word);) taken.push_back(word);
    return taken;
  }

 private:
  friend struct detail::Access;

  Words(std::unique_ptr<detail::WordSource> source, std::vector<Letter> letters)
      : source_(std::move(source)), letters_(std::move(letters)) {}

  bool read(Word<Letter>& word) {
    const detail::Array<detail::Id>* const ids = source_->next();
    if (ids == nullptr) return false;
    word.clear();
    for (const detail::Id id : *ids) word.push_back(letters_[id]);
    return true;
  }

  std::unique_ptr<detail::WordSource> source_;
  std::vector<Letter> letters_;
};

/// The automaton's words, each once: shorter ones first, and those of one length in the order of its alphabet. The
/// range ends if the language is finite. The automaton must have finitely many reachable states.
///
/// The call costs two summary searches. After that a word takes time polynomial in its length and the number of states,
/// for a nondeterministic automaton too, and memory grows with the letters given so far. Throws LimitReached.
template <Automaton A>
Words<LetterOf<A>> words(const A& automaton, const Limits& limits = {}) {
  const auto make_graph = [&](detail::Guard& guard) {
    return detail::usable_part(*detail::operand_of(automaton).open(), guard);
  };
  return detail::Access::make<Words<LetterOf<A>>>(std::make_unique<detail::WordSource>(limits, make_graph),
                                                  automaton.alphabet().letters());
}

}  // namespace vconf
