#pragma once

// Inputs and outputs travel on separate pipes, so an output that the tester hears after sending an input may have left
// the system before that input arrived. This follows the specification along every order that the system may have seen.

#include <algorithm>
#include <concepts>
#include <cstddef>

#include "vconf/detail/array.hpp"
#include "vconf/testing/detail/run/positions.hpp"

namespace vconf::detail::runner {

/// Keeps *readings* of the dialogue so far. Each has taken all the outputs, and some of the inputs. One that has taken
/// all of those is *current*; any other lags, and is kept only while it could explain the next output. If no input is
/// sent while an output is allowed, there is just one.
class Crossings {
 public:
  explicit Crossings(Positions& positions) : positions_(&positions) {
    current_.push_back(reading_at(positions.start(), 0, none));
  }

  /// The position of the reading that is nearest to the order in which the tester saw things.
  [[nodiscard]] Id position() const { return current_[0].position; }
  [[nodiscard]] std::size_t current_count() const { return current_.size(); }
  [[nodiscard]] bool has_lagging() const { return !lagging_.empty(); }
  /// Whether an output could ever be put before an input that was sent earlier.
  [[nodiscard]] bool has_crossed() const { return has_crossed_; }
  /// Whether some reading has met an input that the specification leaves open, after which anything is right.
  [[nodiscard]] bool is_open() const { return is_open_; }
  /// Whether the last output fitted a reading that is not open.
  [[nodiscard]] bool has_fitted() const { return has_fitted_; }

  [[nodiscard]] bool may_speak() const {
    return std::any_of(current_.begin(), current_.end(), [](const Reading& one) { return one.voice.may_speak; });
  }
  [[nodiscard]] bool must_speak() const {
    return std::all_of(current_.begin(), current_.end(), [](const Reading& one) { return one.voice.must_speak(); });
  }
  [[nodiscard]] bool may_rest() const {
    return std::any_of(current_.begin(), current_.end(), [](const Reading& one) { return one.voice.may_rest; });
  }

  [[nodiscard]] bool allows_input(Id input) const {
    return std::all_of(current_.begin(), current_.end(),
                       [&](const Reading& one) { return positions_->after(one.position, input) != none; });
  }

  /// Visits the position of each reading.
  template <std::invocable<Id> Visit>
  void for_each(Visit visit) const {
    for (const Reading& reading : current_) visit(reading.position);
    for (const Reading& reading : lagging_) visit(reading.position);
  }

  /// `may_cross` is false if no output can be on its way. If the input is not allowed, it gives false.
  bool send(Id input, bool may_cross) {
    next_.clear();
    for (const Reading& reading : current_) {
      const Id position = positions_->after(reading.position, input);
      if (position == none) return false;
      add_once(next_, reading_at(position, reading.inputs + 1, link(reading.last, input)));
      if (reading.voice.may_speak) lagging_.push_back(reading);
    }
    if (!may_cross) lagging_.clear();
    inputs_.push_back(input);
    current_.swap(next_);
    return true;
  }

  /// The output came before the last `unread` inputs. If no reading allows it, nothing changes and it gives false.
  bool hear(Id output, std::size_t unread) {
    Array<Reading>& heard = next_;
    heard.clear();
    const auto try_after = [&](const Reading& reading) {
      const Id position =
          reading.inputs + unread <= inputs_.size() ? positions_->after(reading.position, output) : none;
      if (position != none) heard.push_back(reading_at(position, reading.inputs, link(reading.last, output)));
    };
    for (const Reading& reading : lagging_) try_after(reading);
    has_crossed_ = has_crossed_ || !heard.empty();
    for (const Reading& reading : current_) try_after(reading);
    if (heard.empty()) return false;
    catch_up(heard);
    return true;
  }

  /// The system has taken all its inputs and has nothing to say. Needs a reading that allows that.
  void hear_silence() {
    next_.clear();
    for (const Reading& reading : current_) {
      if (reading.voice.must_speak()) continue;
      // Endless silent moves look like silence from outside.
      const Id position = reading.voice.may_rest ? positions_->after(reading.position, quiet_step) : reading.position;
      add_once(next_, reading_at(position, reading.inputs, reading.last));
    }
    current_.swap(next_);
    lagging_.clear();
  }

  /// The letters so far, in an order that the specification allows.
  [[nodiscard]] Array<Id> word() const {
    Array<Id> letters;
    for (Id at = current_[0].last; at != none; at = links_[at].first) letters.push_back(links_[at].second);
    std::reverse(letters.begin(), letters.end());
    return letters;
  }

 private:
  /// Beyond this many readings of one length, the dialogue counts as open.
  static constexpr std::size_t most_readings = 1024;

  struct Reading {
    Id position;
    /// How many inputs it has taken.
    std::size_t inputs;
    /// The link of its last letter.
    Id last;
    Voice voice;
  };

  [[nodiscard]] Reading reading_at(Id position, std::size_t inputs, Id last) const {
    return {position, inputs, last, positions_->voice(position)};
  }

  Id link(Id previous, Id letter) {
    links_.push_back({previous, letter});
    return next_id(links_.size() - 1);
  }

  static void add_once(Array<Reading>& readings, const Reading& reading) {
    const auto is_same = [&](const Reading& other) { return other.position == reading.position; };
    if (std::none_of(readings.begin(), readings.end(), is_same)) readings.push_back(reading);
  }

  /// Lets readings, which are sorted by their inputs, take the inputs that they still lack.
  void catch_up(const Array<Reading>& heard) {
    lagging_.clear();
    behind_.clear();
    const Reading* waiting = heard.begin();
    for (std::size_t inputs = waiting->inputs;; ++inputs) {
      level_.clear();
      for (; waiting != heard.end() && waiting->inputs == inputs; ++waiting) add_once(level_, *waiting);
      for (const Reading& reading : behind_) take_input(reading);
      if (inputs == inputs_.size()) break;
      for (const Reading& reading : level_) {
        if (reading.voice.may_speak) lagging_.push_back(reading);
      }
      behind_.swap(level_);
    }
    has_fitted_ = !level_.empty();
    if (has_fitted_) current_.swap(level_);
  }

  void take_input(const Reading& reading) {
    const Id input = inputs_[reading.inputs];
    const Id position = positions_->after(reading.position, input);
    if (position == none || level_.size() >= most_readings) {
      is_open_ = true;
    } else {
      add_once(level_, reading_at(position, reading.inputs + 1, link(reading.last, input)));
    }
  }

  Positions* positions_;
  Array<Id> inputs_;
  Array<Reading> current_;
  /// In order of the inputs that they have taken.
  Array<Reading> lagging_;
  /// The readings' words, as lists that run backwards: pairs of the link before and a letter.
  Array<IdPair> links_;
  bool has_crossed_ = false;
  bool is_open_ = false;
  bool has_fitted_ = true;
  Array<Reading> next_, level_, behind_;
};

}  // namespace vconf::detail::runner
