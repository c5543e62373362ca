// Octave's text lists a structure's fields and a cell array's elements as if they were variables, each after
// its owner. Only the counts tell where an owner ends.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace trisafe::matrices {

class OctaveNames {
 public:
  /// Takes the file's entries in order, and gives each one's name as Octave would have it typed, such as
  /// old.A, runs(2).A or c{3}. `members` counts its fields or elements. What a function has captured has no
  /// name.
  std::optional<std::string> next(const std::string& name, std::string_view type, std::uint64_t members);

 private:
  enum class Kind : std::uint8_t {
    structure,
    structure_array,
    field_of_array,
    cell_array,
    wrapper,
    function
  };

  struct Owner {
    Kind kind;
    std::optional<std::string> name;
    std::string field;  ///< Of a field_of_array, whose name is the array's.
    std::uint64_t members;
    std::uint64_t seen = 0;

    [[nodiscard]] std::optional<std::string> name_of(const std::string& member) const;
  };

  std::vector<Owner> owners_;
};

}  // namespace trisafe::matrices
