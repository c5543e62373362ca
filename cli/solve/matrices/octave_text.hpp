// The text that Octave's `save` writes by default: variables, each under "# name:" and "# type:".
#pragma once

#include "cli/solve/matrices/archive.hpp"
#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

/// `head` is the start of the decoded text.
bool is_octave_text(std::string_view head);

/// The numeric variables, fields and elements, under names such as A, old.A and runs{2}.
std::vector<NamedArray> list_octave_text(const Source& source);

}  // namespace trisafe::matrices
