#pragma once

// The stack symbols of a version 2 file. They are never declared, so the pushes say what values each holds.

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/model_builder.hpp"
#include "vconf/io/detail/rules/letter_shapes.hpp"
#include "vconf/io/detail/rules/name_scope.hpp"

namespace vconf::detail {

class SymbolShapes {
 public:
  SymbolShapes(const Text& text, NameScope& scope)
      : text_(&text), scope_(&scope), fields_(&scope.rules().symbols), names_(text, "stack symbols") {}

  Id add(const Name& name) {
    const Id symbol = names_.add(name);
    if (symbol == uses_.size()) {
      uses_.push_back({});
      fields_->emplace_back();
    }
    return symbol;
  }

  /// `fields` has the type and the name of each of `values`.
  void note_push(const RuleLines& in, Id symbol, const char* at, const std::vector<Typed>& values,
                 const std::vector<Field>& fields) {
    std::vector<Field>& known = (*fields_)[symbol];
    if (uses_[symbol].push == nullptr) {
      uses_[symbol].push = at;
      known = fields;
    }
    require_count(symbol, at, values.size());
    for (std::size_t index = 0; index < values.size(); ++index) {
      if (scope_->sort_of(values[index].type) != scope_->sort_of(known[index].type)) {
        scope_->require(in, values[index], scope_->widest(known[index].type),
                        fmt::format("as line {} pushes", line_of_push(symbol)));
      }
      known[index].type = scope_->joined(known[index].type, values[index].type);
      if (known[index].name.empty()) known[index].name = fields[index].name;
    }
  }

  void note_pop_without_values(Id symbol, const char* at) {
    if (uses_[symbol].bare_pop == nullptr) uses_[symbol].bare_pop = at;
  }

  /// The types for a pop with values. Needs every push to have been noted.
  [[nodiscard]] std::vector<Id> types_to_pop(Id symbol, const char* at) const {
    if (uses_[symbol].push == nullptr) text_->fail(at, never_pushed(symbol));
    std::vector<Id> types;
    for (const Field& field : (*fields_)[symbol]) types.push_back(field.type);
    return types;
  }

  void require_count(Id symbol, const char* at, std::size_t count) const {
    const std::size_t pushed = (*fields_)[symbol].size();
    if (count == pushed) return;
    text_->fail(
        at, fmt::format("the stack symbol {} has {} here, but {} where line {} pushes it", in_quotes(names_[symbol]),
                        values_counted(count), values_counted(pushed), line_of_push(symbol)));
  }

  /// Gives the rules their symbols, and warns of the first that is popped and never pushed.
  void finish(const ReadOptions& options) {
    bool may_warn = static_cast<bool>(options.on_warning);
    for (Id symbol = 0; symbol < uses_.size(); ++symbol) {
      const auto [push, bare_pop] = uses_[symbol];
      if (bare_pop != nullptr) require_count(symbol, bare_pop, 0);
      if (push != nullptr || !std::exchange(may_warn, false)) continue;
      options.on_warning(text_->remark(bare_pop, "this pop can never fire: " + never_pushed(symbol)));
    }
    scope_->rules().symbol_names = names_.release();
  }

 private:
  /// The first of each, or null.
  struct Uses {
    const char* push = nullptr;
    const char* bare_pop = nullptr;
  };

  [[nodiscard]] std::size_t line_of_push(Id symbol) const { return text_->remark(uses_[symbol].push, "").line; }

  [[nodiscard]] std::string never_pushed(Id symbol) const {
    std::vector<std::string_view> pushed{"bottom"};
    for (Id other = 0; other < uses_.size(); ++other) {
      if (uses_[other].push != nullptr) pushed.emplace_back(names_[other]);
    }
    return "no move pushes " + in_quotes(names_[symbol]) + did_you_mean(names_[symbol], pushed);
  }

  const Text* text_;
  NameScope* scope_;
  std::vector<std::vector<Field>>* fields_;
  NameTable names_;
  Array<Uses> uses_;
};

}  // namespace vconf::detail
