// What --subject can name, and where the known libraries are found.
#pragma once

#include <optional>
#include <span>

#include "subjects/protocol.hpp"

namespace trisafe::suites {

struct SubjectSpec {
  std::string name;
  std::string argument;  ///< The --subject value that gives this spec with no other option.
  LoadRequest load;
  std::vector<std::string> environment;
  double startup =
      0;  ///< Seconds that a routine's first call in a process may take on top of the time limit.
  bool discovered = false;  ///< Nobody asked for it by name.
};

/// A subject is a name or a path, then any of ",blas=", ",env=", ",symbol=", ",integer-bits=", ",ftz",
/// ",target=" and ",name=". `for_libraries` holds more of these, which apply first; of them, our own solvers
/// take "ftz" alone.
SubjectSpec parse_subject(const std::string& text, std::span<const std::string> for_libraries = {});

/// Makes the names distinct, also as parts of file names.
void disambiguate(std::vector<SubjectSpec>& specs);

struct Vendor {
  std::string_view name;
  std::string_view package;  ///< On Debian.
  bool by_default;
  /// Where it may lie under a library folder: pairs of LAPACK and BLAS.
  std::vector<std::pair<std::string_view, std::string_view>> places;
};

std::span<const Vendor> known_vendors();

/// Searches the system's library folders, or those in TRISAFE_VENDOR_PATH if that is set.
std::optional<LoadRequest> locate(const Vendor& vendor);

}  // namespace trisafe::suites
