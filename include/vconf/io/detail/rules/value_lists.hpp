#pragma once

// The brackets after a move's letter and after the symbol that it pops. A new name there takes the value, `_` takes
// any, and any other expression must equal it.

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "vconf/io/detail/rules/expression_reader.hpp"
#include "vconf/io/read_options.hpp"

namespace vconf::detail {

/// Where each value in the brackets under the cursor starts; none if there are no brackets. They are read later, since
/// an expression may use a name that is bound to its right.
inline std::vector<const char*> skip_value_list(RuleLines& in) {
  std::vector<const char*> starts;
  const char* const opening = in.at();
  if (!in.sign("(")) return starts;
  if (in.peek() == ')') in.fail(opening, "brackets hold at least one value; a name without values has none");
  starts.push_back(in.at());
  for (std::size_t depth = 1; depth > 0;) {
    if (in.at_line_end()) in.fail(opening, "this bracket is not closed on its line");
    if (depth == 1 && in.sign(",")) {
      in.require_room(starts.size(), max_values_in_list, "values in a list");
      starts.push_back(in.at());
    } else if (in.word().missing()) {
      depth += in.peek() == '(' ? 1U : 0U;
      depth -= in.peek() == ')' ? 1U : 0U;
      in.advance();
    }
  }
  in.skip(blanks);
  return starts;
}

/// The values that one move reads.
class ReadValues {
 public:
  explicit ReadValues(NameScope& scope) : scope_(&scope) {}

  /// Binds the new names of a list. `leaf` says whose values they are, and `types` is as long as `starts`.
  void bind(RuleLines& in, const std::vector<const char*>& starts, Operation leaf, const std::vector<Id>& types) {
    const char* const resume = in.at();
    for (std::size_t index = 0; index < starts.size(); ++index) {
      const Typed value{scope_->rules().expressions.add(leaf, static_cast<Value>(index)), types[index], starts[index]};
      in.move_to(value.at);
      const Name name = in.word();
      const bool is_alone = in.peek() == ',' || in.peek() == ')';
      if (is_alone && is_identifier(name) && scope_->find(name.text) == nullptr) {
        scope_->bound().push_back({name.text, {NameKind::bound, value}});
      } else if (!is_alone || !name.is("_")) {
        fixed_.push_back(value);
      }
    }
    in.move_to(resume);
  }

  /// That each of the other values equals its expression, or `none` if there are no such.
  Id read_conditions(RuleLines& in, const ReadOptions& options) {
    const char* const resume = in.at();
    Expressions& all = scope_->rules().expressions;
    Id conditions = none;
    for (const Typed& value : fixed_) {
      in.move_to(value.at);
      const Typed wanted = ExpressionReader(in, *scope_, ExpressionReader::Place::move).read(value.type, "here");
      if (in.peek() != ',' && in.peek() != ')') in.expected("',' or ')'");
      warn_if_outside(in, wanted, value.type, options);
      conditions = all.both(conditions, all.add(Operation::compare, Orders::equal, value.id, wanted.id));
    }
    in.move_to(resume);
    fixed_.clear();
    return conditions;
  }

  /// Forgets the move's names. One that was never used, and is nearly a declared name, was probably meant to be that.
  /// If it stands where a member would, and is too long for a placeholder, it was probably meant as a member.
  void unbind(const RuleLines& in, const ReadOptions& options) {
    if (scope_->bound().empty()) return;
    for (const auto& [name, meaning] : std::exchange(scope_->bound(), {})) {
      if (meaning.is_used || !options.on_warning || hints_left_ == 0) continue;
      --hints_left_;
      std::string hint = scope_->hint_for(name);
      if (hint.empty() && name.size() > 2 && !scope_->rules().types[meaning.value.type].members.empty()) {
        hint = fmt::format("; it is not {}. For any value, write '_'", scope_->a_value_of(meaning.value.type));
      }
      if (!hint.empty()) {
        options.on_warning(in.text().remark(
            meaning.value.at, fmt::format("{} is a new name, so it takes any value{}", in_quotes(name), hint)));
      }
    }
  }

 private:
  /// A definition may narrow a type on purpose, so this keeps quiet if there is one.
  void warn_if_outside(const RuleLines& in, const Typed& wanted, Id type, const ReadOptions& options) {
    const Rules& rules = scope_->rules();
    if (!options.on_warning || !options.definitions.empty() || hints_left_ == 0) return;
    if (rules.expressions[wanted.id].operation != Operation::constant || scope_->always_fits(wanted, type)) return;
    --hints_left_;
    options.on_warning(in.text().remark(
        wanted.at, "this value is outside " + type_text(rules.types[type], rules.words) + ", so the move never fires"));
  }

  NameScope* scope_;
  std::vector<Typed> fixed_;
  /// Each costs as much as the file, so a huge one is not searched to its end.
  std::size_t hints_left_ = 200;
};

}  // namespace vconf::detail
