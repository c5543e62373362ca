// Runs a program with our routines in place of its LAPACK's.
#pragma once

#include <string>
#include <vector>

namespace trisafe::run {

/// This process becomes the program, so its streams, signals and status need no passing on. Throws an Error
/// if it cannot.
[[noreturn]] void become(const std::vector<std::string>& program);

}  // namespace trisafe::run
