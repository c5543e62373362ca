// One line on standard error for calls that stay their library's. Nothing here allocates, so it may run
// inside a program, and between vfork and exec.
#pragma once

#include <initializer_list>

#include "suites/linking/hidden_calls.hpp"

namespace trisafe::run {

using Phrases = std::initializer_list<std::string_view>;

/// Writes "trisafe run: cannot take WHAT in FILE: WHY."
void say_not_taken(Phrases what, std::string_view file, Phrases why);

void say_hidden(std::string_view file, const linking::HiddenCalls& calls);

/// For a program that is about to start, and that no audit library will get into. A static one without LAPACK
/// in it hides nothing.
void say_if_closed(const char* program);

}  // namespace trisafe::run
