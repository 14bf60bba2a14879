#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/nested_word.hpp"
#include "vconf/io/detail/formats/nwa_name.hpp"
#include "vconf/io/detail/formats/pick_automaton.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/io/detail/text/scanner.hpp"

namespace vconf::detail {

/// Reads one of OpenNWA's automata, from the cursor to the end of the file or the next `nwa`.
class NwaReader {
 public:
  explicit NwaReader(Scanner& in) : in_(&in), model_(in.text()) {}

  /// Whether the heading of a block, such as `Q0:`, is under the cursor.
  static bool at_block(Scanner in) {
    const Name key = in.take(keyword);
    in.skip(blanks);
    return in.peek() == ':' && std::any_of(keys.begin(), keys.end(), [&](std::string_view one) { return key.is(one); });
  }

  static bool at_header(Scanner in) { return in.take(keyword).is("nwa"); }

  /// Reads the optional `nwa NAME :` and gives the name, which may be empty.
  std::string_view read_header() {
    static constexpr CharSet title = CharSet::all_but(" \t\v\f\n:{");
    if (!at_header(*in_)) return {};
    in_->skip(keyword);
    in_->skip(white_space);
    const std::string_view name = at_block(*in_) ? std::string_view() : in_->take(title).text;
    in_->skip(white_space);
    accept(':');
    return name;
  }

  Model<> read_body() {
    const bool braced = accept('{');
    while (!in_->at_end() && in_->peek() != '}' && !at_header(*in_)) read_block();
    if (braced) expect('}');
    while (accept('}')) {
    }
    if (!in_->at_end() && !at_header(*in_)) in_->expected("'nwa' or the end of the file");
    add_moves();
    return model_.finish();
  }

 private:
  static constexpr CharSet keyword = CharSet::all_but(" \t\v\f\n:{}(),");
  static constexpr std::array<std::string_view, 7> keys{"Q", "Q0", "Qf", "Sigma", "Delta_i", "Delta_c", "Delta_r"};

  /// `name` is a letter's name, `silent_letter` or `any_letter`.
  struct Move {
    Id source, popped, name, target;
    LetterKind kind;
  };

  bool accept(char c) {
    if (!in_->accept(c)) return false;
    in_->skip(white_space);
    return true;
  }

  void expect(char c) {
    in_->expect(c);
    in_->skip(white_space);
  }

  /// Reads a name, which may be missing, and drops a remark in parentheses after it.
  Name name() {
    static constexpr CharSet within_remark = CharSet::all_but(")\n");
    const char* const start = in_->at();
    const char* const end = end_of_nwa_name(start);
    if (end == nullptr) in_->fail(start, "a bracket in this name is not closed on its line");
    in_->move_to(end);
    const Name found{in_->since(start), start};
    in_->skip(white_space);
    if (in_->accept('(')) {
      in_->skip(within_remark);
      expect(')');
    }
    return found;
  }

  Id state() {
    const Name found = name();
    if (found.missing()) in_->expected("a state");
    return model_.states().add(found);
  }

  Id letter() {
    const Name found = name();
    if (found.missing() || found.text == "*") return silent_letter;
    return found.text == "@" ? any_letter : model_.names().add(found);
  }

  void read_block() {
    const bool known = at_block(*in_);
    const Name key = in_->take(keyword);
    if (!known) {
      in_->expected("Q:, Q0:, Qf:, Sigma:, Delta_i:, Delta_c: or Delta_r:", key, did_you_mean(key.text, keys));
    }
    in_->skip(blanks);
    expect(':');
    const bool braced = accept('{');
    while (!in_->at_end() && in_->peek() != '}' && (braced || !at_block(*in_))) {
      read_item(key);
      if (!accept(',')) break;
    }
    if (braced && !accept('}')) in_->expected("',' or '}'");
  }

  void read_item(const Name& key) {
    if (key.is("Delta_i")) return read_move(LetterKind::internal);
    if (key.is("Delta_c")) return read_move(LetterKind::call);
    if (key.is("Delta_r")) return read_move(LetterKind::return_);
    if (key.is("Sigma")) return static_cast<void>(letter());
    const Id id = state();
    if (key.is("Q0")) model_.graph().add_initial(id);
    if (key.is("Qf")) model_.graph().add_final(id);
  }

  void read_move(LetterKind kind) {
    expect('(');
    Move move{state(), none, none, none, kind};
    expect(',');
    if (kind == LetterKind::return_) {
      move.popped = state();
      expect(',');
    }
    const char* const at = in_->at();
    move.name = letter();
    if (move.name == silent_letter && kind != LetterKind::internal)
      in_->fail(at, "only an internal move can be silent");
    expect(',');
    move.target = state();
    expect(')');
    moves_.push_back(move);
  }

  /// Left to the end, when the initial states and all that `@` stands for are known.
  void add_moves() {
    model_.graph().ensure_states(model_.states().size());
    makes_calls_.resize(model_.states().size(), false);
    for (const Move& move : moves_)
      makes_calls_[move.source] = makes_calls_[move.source] || move.kind == LetterKind::call;
    const Id names = model_.names().size();
    for (const Move& move : moves_) {
      if (move.name == any_letter) {
        for (Id name = 0; name < names; ++name) add(move, model_.add_letter(name, move.kind));
      } else {
        add(move, move.name == silent_letter ? silent_letter : model_.add_letter(move.name, move.kind));
      }
    }
    for (Id name = 0; name < names; ++name) {
      if (model_.role_count(name) == 0) model_.add_letter(name, LetterKind::internal);
    }
  }

  void add(const Move& move, Id letter) {
    Graph& graph = model_.graph();
    if (move.kind != LetterKind::return_) {
      const Id symbol = move.kind == LetterKind::call ? model_.symbol_of(move.source) : none;
      return graph.add_step(move.source, {letter, symbol, move.target});
    }
    const bool on_bottom = graph.is_initial(move.popped);
    if (on_bottom) graph.add_return(move.source, {letter, bottom_symbol, move.target});
    if (on_bottom && !makes_calls_[move.popped]) return;
    graph.add_return(move.source, {letter, model_.symbol_of(move.popped), move.target});
  }

  Scanner* in_;
  NestedWordBuilder model_;
  Array<Move> moves_;
  Array<bool> makes_calls_;
};

/// `wanted` is the automaton's name, or empty if the file should hold only one. One with no name goes by its number.
inline Model<> read_nwa(const Text& text, std::string_view wanted) {
  Scanner in(text);
  in.skip(white_space);
  std::vector<std::string> names;
  Model<> chosen;
  do {
    NwaReader reader(in);
    const std::string_view name = reader.read_header();
    names.push_back(name.empty() ? std::to_string(names.size() + 1) : std::string(name));
    Model<> model = reader.read_body();
    const bool has_number =
        std::to_string(names.size()) == wanted && std::count(names.begin(), names.end(), wanted) == 0;
    if (wanted.empty() || names.back() == wanted || has_number) chosen = std::move(model);
  } while (!in.at_end());
  pick_automaton(text, names, wanted);
  return chosen;
}

}  // namespace vconf::detail
