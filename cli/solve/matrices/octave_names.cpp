#include "cli/solve/matrices/octave_names.hpp"

#include "io/error.hpp"

namespace trisafe::matrices {

std::optional<std::string> OctaveNames::Owner::name_of(const std::string& member) const {
  if (!name || kind == Kind::function) return std::nullopt;
  if (kind == Kind::wrapper) return name;
  if (kind == Kind::cell_array) return fmt::format("{}{{{}}}", *name, seen);
  if (kind != Kind::field_of_array) return fmt::format("{}.{}", *name, member);
  return members == 1 ? fmt::format("{}.{}", *name, field) : fmt::format("{}({}).{}", *name, seen, field);
}

std::optional<std::string> OctaveNames::next(const std::string& name, std::string_view type,
                                             std::uint64_t members) {
  constexpr std::size_t kLongestName = 4096;
  while (!owners_.empty() && owners_.back().seen == owners_.back().members) owners_.pop_back();
  if (!owners_.empty()) ++owners_.back().seen;
  std::optional<std::string> whole = owners_.empty() ? name : owners_.back().name_of(name);
  if (owners_.size() > kLongestName || (whole && whole->size() > kLongestName))
    throw Error("too large: its names are too long, or nested too deeply");

  if (type.starts_with("global ")) type.remove_prefix(type.find(' ') + 1);
  if (type == "cell" && !owners_.empty() && owners_.back().kind == Kind::structure_array) {
    // An array of structures is stored field by field, each as a cell array.
    owners_.push_back({Kind::field_of_array, owners_.back().name, name, members});
  } else if (type == "cell") {
    owners_.push_back({Kind::cell_array, whole, "", members});
  } else if (type == "scalar struct") {
    owners_.push_back({Kind::structure, whole, "", members});
  } else if (type == "struct" || type == "class") {
    owners_.push_back({Kind::structure_array, whole, "", members});
  } else if (type == "lazy_index") {  // What find() returns.
    owners_.push_back({Kind::wrapper, whole, "", 1});
  } else if (type == "function handle") {
    owners_.push_back({Kind::function, whole, "", members});
  }
  return whole;
}

}  // namespace trisafe::matrices
