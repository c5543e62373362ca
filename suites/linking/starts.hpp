// The programs that this process starts. One that an audit library will not get into can tell nobody, so it
// is looked at beforehand.
#pragma once

#include <string_view>

#include "suites/linking/symbols.hpp"

namespace trisafe::linking {

using Environment = char* const*;

/// The value in the setting that begins so, as with "PATH=". Null if there is none.
const char* value_in(Environment environment, std::string_view start);

struct Start {
  const char* file;  ///< It exists, and may be run.
  Environment environment;
  bool takes_a_setting;  ///< False for system() and popen(), which find the environment themselves.
};

/// It may run between vfork and exec. It gives a setting to put in that environment, or null.
using StartHook = const char* (*)(const Start&);

/// For each object that is mapped. It steps in front of the C library's ways to start a program.
void follow_starts(const Symbols& symbols, StartHook hook);

}  // namespace trisafe::linking
