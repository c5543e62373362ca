// The two methods, as the C and C++ interfaces call them once the arguments are known to be legal.
// Each sets the floating-point mode that it needs, and restores the caller's.
#pragma once

#include "common/results.hpp"

namespace trisafe::detail {

/// The scale form never scales up.
enum class Form { scale, exponent };

/// Writes the column norms unless `norms` is null, and finds its own workspace if `workspace` is.
template <class T>
ExponentResult default_method(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace, Form form);

/// The Highway target that default_method() runs on.
const char* default_method_target();

template <class T>
ExponentResult classic_method(const System<T>& system, T* x, Real<T>* norms, Norms source);

}  // namespace trisafe::detail
