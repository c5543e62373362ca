// The vector targets that the default method is compiled for, and the choice among them.
#pragma once

#include <tuple>

#include "common/methods.hpp"

namespace trisafe::detail {

/// As default_method(), with a workspace and in default arithmetic.
template <class T>
using Solve = ExponentResult (*)(const System<T>& system, T* x, Real<T>* norms, std::byte* workspace,
                                 Form form);

/// As panel_method(), in default arithmetic.
template <class T>
using SolvePanel = void (*)(const System<T>& system, const Columns<T>& x, std::byte* workspace, Form form);

template <template <class> class Function>
using ForEachType = std::tuple<Function<float>, Function<double>, Function<std::complex<float>>,
                               Function<std::complex<double>>>;

struct Target {
  const char* (*name)();
  ForEachType<Solve> solves;
  ForEachType<SolvePanel> panels;
};

/// Those that this processor can run, from the widest on. Null after the last.
const Target* runnable_target(std::size_t index);

}  // namespace trisafe::detail
