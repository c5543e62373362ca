// The exact solution and its tolerance, as a reproducer carries them for the clause `forward`.
#pragma once

#include "oracle/judge.hpp"
#include "reports/literals.hpp"
#include "reports/template.hpp"

namespace trisafe::reports {

/// Adds `discs`, and `anchor` for a null vector. False where the clause says nothing about this system.
bool add_enclosure(const oracle::Judge& judge, const Language& language, kainjow::mustache::object& values);

}  // namespace trisafe::reports
