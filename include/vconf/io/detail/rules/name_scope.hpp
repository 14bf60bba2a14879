#pragma once

// What the names in a version 2 file's expressions stand for, and which types fit together.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/detail/interner.hpp"
#include "vconf/io/detail/rules/rule_lines.hpp"
#include "vconf/io/detail/text/did_you_mean.hpp"
#include "vconf/rules/detail/row_text.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// The ids of the three types that every model has: any number, `bool` and `text`.
inline constexpr Id number_type = 0;
inline constexpr Id bool_type = 1;
inline constexpr Id text_type = 2;

/// An expression that has been read.
struct Typed {
  Id id = none;
  Id type = number_type;
  const char* at = nullptr;
};

enum class NameKind : std::uint8_t { constant, member, type, variable, bound };

struct Meaning {
  NameKind kind;
  /// `at` is where the name was declared. A type has no `id`.
  Typed value;
  bool is_used = false;
};

inline std::string_view a_name_kind(NameKind kind) {
  constexpr std::array<std::string_view, 5> texts{"a constant", "a member of an enumeration", "a type", "a variable",
                                                  "a value that this move has read"};
  return texts.at(static_cast<std::size_t>(kind));
}

inline bool is_expression_keyword(const Name& name) {
  constexpr std::array<std::string_view, 12> keywords{"and",  "or",   "not",  "div",   "mod", "if",
                                                      "then", "else", "true", "false", "do",  "_"};
  return std::any_of(keywords.begin(), keywords.end(), [&](std::string_view keyword) { return name.is(keyword); });
}

/// Whether an expression could use this as a name.
inline bool is_identifier(const Name& name) {
  return !name.quoted && !name.missing() && !digits(name.text[0]) && !is_expression_keyword(name);
}

class NameScope {
 public:
  struct Bound {
    std::string_view name;
    Meaning meaning;
  };

  /// The rules must outlive it.
  explicit NameScope(Rules& rules) : rules_(&rules) {
    add_type({});
    add_type({ValueSort::truth, {0, 1}});
    add_type({ValueSort::word});
  }

  [[nodiscard]] Rules& rules() const { return *rules_; }
  /// The names that the move being read has given to values.
  std::vector<Bound>& bound() { return bound_; }

  /// Null for a name that means nothing.
  Meaning* find(std::string_view name) {
    for (Bound& each : bound_) {
      if (each.name == name) return &each.meaning;
    }
    const Id id = names_.find(name);
    return id == none ? nullptr : &meanings_[id];
  }

  void declare(const RuleLines& in, const Name& name, NameKind kind, Typed value) {
    if (const Meaning* const earlier = find(name.text)) {
      in.fail(name.at, fmt::format("{} is already {}, from line {}", in_quotes(name.text), a_name_kind(earlier->kind),
                                   in.text().remark(earlier->value.at, "").line));
    }
    value.at = name.at;
    names_.intern(name.text);
    meanings_.push_back({kind, value});
  }

  /// A "did you mean" among the names of types, or else among all others.
  [[nodiscard]] std::string hint_for(std::string_view name, bool wants_type = false) const {
    std::vector<std::string_view> candidates{wants_type ? "bool" : "true", wants_type ? "text" : "false"};
    for (const Bound& each : bound_) candidates.push_back(each.name);
    for (Id id = 0; id < names_.size(); ++id) {
      if ((meanings_[id].kind == NameKind::type) == wants_type) candidates.emplace_back(names_[id]);
    }
    return did_you_mean(name, candidates);
  }

  Id add_type(Type type) {
    written_members_.push_back(type.members);
    rules_->types.push_back(std::move(type));
    return static_cast<Id>(rules_->types.size() - 1);
  }

  Id copy_type(Id type) {
    const Id copy = add_type(rules_->types[type]);
    written_members_[copy] = written_members_[type];
    return copy;
  }

  [[nodiscard]] ValueSort sort_of(Id type) const { return rules_->types[type].sort; }
  /// The type that holds every value of this one's sort.
  [[nodiscard]] Id widest(Id type) const { return static_cast<Id>(sort_of(type)); }
  /// A type that holds the values of both, which must be of one sort.
  [[nodiscard]] Id joined(Id a, Id b) const { return a == b ? a : widest(a); }

  /// Whether the value may be one of the type's. Enumerations count as the file has them, so that a definition which
  /// drops a member does not make the file wrong.
  [[nodiscard]] bool fits(const Typed& value, Id type) const {
    if (sort_of(value.type) != sort_of(type)) return false;
    const std::vector<Value>& own = written_members_[value.type];
    const std::vector<Value>& wanted = written_members_[type];
    if (value.type == type || own.empty() || wanted.empty()) return true;
    const auto is_wanted = [&](Value word) { return std::binary_search(wanted.begin(), wanted.end(), word); };
    const Expression& expression = rules_->expressions[value.id];
    return expression.operation == Operation::constant ? is_wanted(expression.value)
                                                       : std::any_of(own.begin(), own.end(), is_wanted);
  }

  /// Whether the value is surely one of the type's.
  [[nodiscard]] bool always_fits(const Typed& value, Id type) const {
    const Expression& expression = rules_->expressions[value.id];
    const Type& wanted = rules_->types[type];
    if (expression.operation == Operation::constant) return wanted.contains(expression.value);
    const Type& own = rules_->types[value.type];
    if (own.sort == ValueSort::word) return wanted.is_text() || (value.type == type && !has_lost_members(type));
    return own.range.within(wanted.range) == own.range;
  }

  /// "a number", "true or false", "text" or "one of {red, green}".
  [[nodiscard]] std::string a_value_of(Id id) const {
    const Type& type = rules_->types[id];
    if (type.sort != ValueSort::word) return type.sort == ValueSort::number ? "a number" : "true or false";
    return (type.is_text() ? "" : "one of ") + type_text(type, rules_->words);
  }

  /// `purpose` completes "expected a number ...".
  void require(const RuleLines& in, const Typed& value, Id type, std::string_view purpose) const {
    if (fits(value, type)) return;
    in.fail(value.at, fmt::format("expected {} {}, but this is {}", a_value_of(type), purpose, a_value_of(value.type)));
  }

 private:
  /// A member that a definition has dropped still has this type, and so has a stack symbol that holds it.
  [[nodiscard]] bool has_lost_members(Id type) const {
    const std::vector<Value>& now = rules_->types[type].members;
    return !std::includes(now.begin(), now.end(), written_members_[type].begin(), written_members_[type].end());
  }

  Rules* rules_;
  Interner<std::string> names_;
  std::vector<Meaning> meanings_;
  std::vector<Bound> bound_;
  std::vector<std::vector<Value>> written_members_;
};

}  // namespace vconf::detail
