// Calls of the routines that do not go through the dynamic linker, so that nobody can stand in them.
#pragma once

#include "suites/linking/elf_file.hpp"

namespace trisafe::linking {

struct HiddenCalls {
  enum class Way { static_copy, other_names, own_binding };

  Way way;
  std::string_view symbol = {};  ///< One of the other names. It lies in the file.
  /// False for a library that has none of LAPACK's callers, such as our drop-in, and may make no call at all.
  bool has_callers = true;
};

/// For a file that exports none of the routines.
std::optional<HiddenCalls> hidden_copy(const ElfFile& file);

/// For a file that exports some.
std::optional<HiddenCalls> own_calls(const ElfFile& file);

}  // namespace trisafe::linking
