// Bounds and estimates for a finite, non-singular system, each in O(n^2).
#pragma once

#include <span>
#include <vector>

#include "oracle/system.hpp"
#include "oracle/wide.hpp"

namespace trisafe::oracle {

using WideVector = std::vector<WideComplex>;

/// M^-1 b by substitution with 53 digits and no overflow.
WideVector rough_solution(const System& system, std::span<const Complex> b);

Wide one_norm(const WideVector& x);

/// Bounds the 1-norm of the x that any backward-stable substitution computes, lucky cancellation or not.
/// This one takes a singular system too, with 1 at each zero pivot.
Wide comparison_bound(const Problem& problem, const System& system);

/// The largest of the manual's bounds M(j) and G(j). The manual solves without protection if it is below
/// Omega.
Wide growth_bound(const Problem& problem, const System& system);

/// Estimates Skeel's condition number || |M^-1| (|M||x| + |b|) || / ||x|| by Hager's method.
Wide condition_estimate(const System& system, std::span<const Complex> b, const WideVector& x);

}  // namespace trisafe::oracle
