// Asks a Python interpreter which LAPACK its NumPy and its SciPy load.
#pragma once

#include "subjects/host/environments.hpp"

namespace trisafe::subjects {

/// Such as "python3", which is sought in PATH, or "work/bin/python3.13".
bool names_python(const std::string& word);

/// One library if they share it. Throws an Error if there is none.
std::vector<FoundLapack> ask_python(const std::string& interpreter);

}  // namespace trisafe::subjects
