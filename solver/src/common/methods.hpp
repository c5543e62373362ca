// The two methods, as the C and C++ interfaces call them once the arguments are known to be legal.
// Each sets the floating-point mode that it needs, and restores the caller's.
#pragma once

#include "common/results.hpp"

namespace trisafe::detail {

/// All but the exponent form give a scale, which never scales up.
enum class Form {
  scale,
  exponent,
  drop_in,  ///< Input that is not finite leaves b in x, for another library to take.
};

/// Writes the column norms unless `norms` is null, and finds its own workspace if `workspace` is.
template <class T>
ExponentResult default_method(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace, Form form);

/// Solves those of a panel's columns that stay in their first frame, and says which in its PanelSpace.
template <class T>
void panel_method(const System<T>& system, const Columns<T>& x, std::byte* workspace, Form form);

/// With no `norms`, it sums each column when it needs the norm.
template <class T>
ExponentResult classic_method(const System<T>& system, T* x, Real<T>* norms, Norms source);

template <class R>
bool has_finite_norm(const R* norms, std::size_t j) {
  return norms != nullptr && std::isfinite(norms[j]);
}

}  // namespace trisafe::detail
