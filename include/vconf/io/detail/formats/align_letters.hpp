#pragma once

// Makes the letters of files that are used together match, where their formats name one letter in different ways.

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "vconf/io/detail/formats/aut_label.hpp"
#include "vconf/io/detail/formats/nested_word.hpp"
#include "vconf/io/file_format.hpp"
#include "vconf/model/detail/access.hpp"
#include "vconf/rules/detail/rules.hpp"

namespace vconf::detail {

/// A model and the format that it was read from.
struct ModelFile {
  Model<> model;
  FileFormat format = FileFormat::vpa;
  /// Whether the model is still as it was drawn, and its tool accepts only on an empty stack.
  bool needs_empty_stack = false;
  /// In a .mata file whose letters are values of bits, the names of those bits.
  std::string bits{};
  /// Of a version 2 file. Then `model` has only a name, and perhaps the letters.
  std::shared_ptr<const Rules> rules{};

  /// Whether a name in this format may have several roles.
  [[nodiscard]] bool has_roles() const { return format == FileFormat::ats || format == FileFormat::nwa; }
};

/// The kind that some file gives a name, among those that have roles or those that do not.
inline std::optional<LetterKind> kind_among(std::span<const ModelFile> files, std::string_view name, bool with_roles) {
  for (const ModelFile& file : files) {
    const auto kind = file.model.alphabet().kind_of(name);
    if (kind && file.has_roles() == with_roles) return kind;
  }
  return std::nullopt;
}

/// Gives every letter the name and kind that `change(letter, name, kind)` leaves in its arguments. Ids stay as they
/// are.
template <std::invocable<Id, std::string&, std::optional<LetterKind>&> Change>
void change_letters(Model<>& model, Change change) {
  const Alphabet<>& old = model.alphabet();
  Alphabet<> alphabet;
  for (Id letter = 0; letter < old.size(); ++letter) {
    std::string name = old.letters()[letter];
    std::optional<LetterKind> kind = old.kind_of(name);
    change(letter, name, kind);
    if (alphabet.contains(name)) {
      throw ParseError(model.name(), "to match the other files, two letters would both be called " + in_quotes(name));
    }
    if (kind) alphabet.add(name, *kind);
    if (const auto direction = old.direction_at(letter)) alphabet.add(name, *direction);
  }
  Access::alphabet(model) = std::move(alphabet);
}

/// A letter that a .nwa file lists and never uses has no role of its own, so it takes one from the other files.
inline void adopt_kinds(ModelFile& file, std::span<const ModelFile> files) {
  const auto other_kind = [&](const std::string& name) -> std::optional<LetterKind> {
    for (const ModelFile& other : files) {
      const auto kind = other.model.alphabet().kind_of(name);
      if (kind.value_or(LetterKind::internal) != LetterKind::internal) return kind;
    }
    return std::nullopt;
  };
  Array<bool> used(file.model.alphabet().size(), false);
  Access::graph(file.model).for_each_edge([&](Id, const Edge& edge, bool) {
    if (edge.letter != silent_letter) used[edge.letter] = true;
  });
  change_letters(file.model, [&](Id letter, const std::string& name, std::optional<LetterKind>& kind) {
    if (!used[letter]) kind = other_kind(name).value_or(LetterKind::internal);
  });
}

/// The names that need role marks in every file: those that some .ats or .nwa file has, and that either have several
/// roles in one file or different roles in two such files.
inline Interner<std::string> names_with_several_roles(std::span<const ModelFile> files) {
  Interner<std::string> names;
  for (const ModelFile& file : files) {
    const Alphabet<>& alphabet = file.model.alphabet();
    for (Id letter = 0; letter < alphabet.size(); ++letter) {
      const std::string& name = alphabet.letters()[letter];
      const auto shared = shared_name(alphabet, letter);
      if (shared && (file.has_roles() || kind_among(files, *shared, true))) names.intern(*shared);
      if (file.has_roles() && kind_among(files, name, true) != alphabet.kind_at(letter)) names.intern(name);
    }
  }
  return names;
}

inline void align_roles(std::span<ModelFile> files) {
  const Interner<std::string> names = names_with_several_roles(files);
  if (names.size() == 0) return;
  // A letter of two kinds in two other files is an error still, so it keeps its name there.
  Interner<std::string> clashes;
  for (const ModelFile& file : files) {
    for (const std::string& name : names.labels()) {
      const auto kind = file.model.alphabet().kind_of(name);
      if (!file.has_roles() && kind && kind != kind_among(files, name, false)) clashes.intern(name);
    }
  }
  for (ModelFile& file : files) {
    change_letters(file.model, [&](Id, std::string& name, const std::optional<LetterKind>& kind) {
      if (kind && names.find(name) != none && (file.has_roles() || clashes.find(name) == none)) {
        name = with_role(name, *kind);
      }
    });
  }
}

inline void align_directions(std::span<ModelFile> files) {
  Interner<std::string> names;
  for (const ModelFile& file : files) {
    if (file.format != FileFormat::aut && file.format != FileFormat::dot) continue;
    for (const std::string& letter : file.model.alphabet().letters()) {
      const std::string_view name = split_aut_label(letter).name;
      if (has_both_directions(file.model.alphabet(), name)) names.intern(name);
    }
  }
  if (names.size() == 0) return;
  for (ModelFile& file : files) {
    change_letters(file.model, [&](Id letter, std::string& name, const std::optional<LetterKind>&) {
      const auto direction = file.model.alphabet().direction_at(letter);
      if (direction && names.find(name) != none) name = with_direction(name, *direction);
    });
  }
}

/// A .aut file's `b|a` is read as `a|b`, so another format's letter `b|a` follows it.
inline void align_multi_actions(std::span<ModelFile> files) {
  Interner<std::string> sorted;
  for (const ModelFile& file : files) {
    if (file.format != FileFormat::aut) continue;
    for (const std::string& letter : file.model.alphabet().letters()) {
      if (letter.find('|') != std::string::npos) sorted.intern(letter);
    }
  }
  if (sorted.size() == 0) return;
  for (ModelFile& file : files) {
    change_letters(file.model, [&](Id, std::string& name, const std::optional<LetterKind>&) {
      if (const Id id = sorted.find(with_actions_sorted(name)); id != none) name = sorted[id];
    });
  }
}

/// A formula that lacks one of another file's bits stands for two of that file's letters, and would match neither.
inline void require_same_bits(std::span<const ModelFile> files) {
  const ModelFile* first = nullptr;
  for (const ModelFile& file : files) {
    if (file.bits.empty()) continue;
    if (first == nullptr) first = &file;
    if (file.bits == first->bits) continue;
    throw ParseError(file.model.name(),
                     fmt::format("its formulas name the bits {}, and those of {} name {}; vconf reads only formulas "
                                 "that give every bit of every file a value",
                                 in_quotes(file.bits), first->model.name(), in_quotes(first->bits)));
  }
}

/// Renames letters so that the models of one command match by name and role. Where one file needs `a<`, `>a` and `a`,
/// or `?a` and `!a`, a plain `a` in another gets the mark of its own role. Without such a file nothing changes.
inline void align_letters(std::span<ModelFile> files) {
  if (files.size() < 2) return;
  require_same_bits(files);
  for (ModelFile& file : files) {
    if (file.format == FileFormat::nwa) adopt_kinds(file, files);
  }
  if (std::any_of(files.begin(), files.end(), [](const ModelFile& file) { return file.has_roles(); }))
    align_roles(files);
  align_multi_actions(files);
  align_directions(files);
}

}  // namespace vconf::detail
