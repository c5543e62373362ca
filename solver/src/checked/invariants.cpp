#include "checked/invariants.hpp"

#include <cstdio>
#include <cstdlib>

namespace trisafe::detail {
namespace {

using Size = Extended<double>;

void require(bool holds, const char* invariant, std::size_t step) {
  if (holds) return;
  if (check_settings().on_failure != nullptr) check_settings().on_failure(invariant, step);
  std::fprintf(stderr, "trisafe: the invariant '%s' is broken at step %zu\n", invariant, step);
  std::abort();
}

/// A sum with the sizes of its terms, which are what its rounding errors are relative to. Each part has its
/// own.
template <class T>
struct Tally {
  Size sums[2] = {extend(0.0), extend(0.0)};
  Size sizes[2] = {extend(0.0), extend(0.0)};
  double terms = 0;
  bool finite = true;

  void add(std::size_t part, Size term) {
    if (term.is_zero()) return;
    sums[part] = sums[part] + term;
    sizes[part] = sizes[part] + magnitude(term);
    terms += 1.0 / kParts<T>;
  }
  /// `x(part)` gives the other factor.
  template <class Factor>
  void add_product(Value<T> a, const Factor& x) {
    finite = finite && is_finite(a);
    for (std::size_t p = 0; finite && p < kParts<T>; ++p) {
      for (std::size_t q = 0; part_of(a, p) != 0 && q < kParts<T>; ++q)
        add(p ^ q, extend(part_of(a, p) * (p + q == 2 ? -1 : 1)) * x(q));
    }
  }
  /// Up to the rounding errors of the solver and of this sum. In single precision the plain sweep vouches
  /// only for both parts together.
  [[nodiscard]] bool vanishes() const {
    const auto is_small = [&](std::size_t part) {
      const Size size = kIsDouble<T> ? sizes[part] : sizes[0] + sizes[1];
      return (size * extend((terms + 4) * 0x1p-51) - magnitude(sums[part])).mantissa >= 0;
    };
    return finite && is_small(0) && is_small(1);
  }
};

/// The products of an equation with the entries of some earlier steps.
template <class T>
Tally<T> products(const WorkingVector<T>& work, std::size_t step, Range earlier) {
  const System<T>& system = work.system;
  Tally<T> tally;
  for (std::size_t other = std::max(earlier.first, system.first_in_reach(step)); other < earlier.last;
       ++other) {
    tally.add_product(system.coefficient(system.unknown(step), system.unknown(other)),
                      [&](std::size_t part) { return work.solved(other, part); });
  }
  return tally;
}

/// Whether `sum`, with these biased exponents, is minus the tally. It may be a NaN or an infinity only if the
/// input is, or if it can overflow.
template <class T>
bool cancels(Tally<T> tally, const double* sum, const std::int64_t* exponents, bool can_overflow) {
  for (std::size_t part = 0; part < kParts<T>; ++part) {
    if (!is_finite(sum[part])) return !tally.finite || (can_overflow && tally.terms > 0);
    tally.add(part, extend(sum[part], exponents[part] - kBias));
  }
  return tally.vanishes();
}

template <class T>
bool is_in_window(Value<T> entry, bool is_graded) {
  const auto holds = [&, window = window_of<T>()](double size) {
    return size == 0 || (size >= power_of_two(is_graded ? kLeastGradedEntry : window.bottom) &&
                         size <= power_of_two(window.top));
  };
  return kIsDouble<T> ? holds(std::abs(part_of(entry, 0))) && holds(std::abs(part_of(entry, 1)))
                      : holds(magnitude(entry));
}

bool is_normalised(double mantissa, std::int64_t exponent) {
  if (mantissa == 0) return exponent == kBiasedZero;
  return std::abs(mantissa) >= power_of_two(kMantissa.bottom) &&
         std::abs(mantissa) < power_of_two(kMantissa.top) &&
         std::abs(exponent - kBias) < std::int64_t{1} << 52;
}

template <class T>
void check_entries(const WorkingVector<T>& work, Range steps) {
  for (std::size_t step = steps.first; step < steps.last; ++step) {
    const std::size_t j = work.system.unknown(step);
    require(step < work.open || is_in_window<T>(work.values[j], work.is_graded()), "window", step);
    for (std::size_t at = kParts<T> * j; step < work.open && at < kParts<T> * (j + 1); ++at)
      require(is_normalised(work.extended.mantissas[at], work.extended.exponents[at]), "lanes", step);
  }
}

template <class T>
bool gives_zero(const WorkingVector<T>& work, Value<T> pivot) {
  return work.system.takes_infinite_pivots && !is_finite(pivot) && magnitude(pivot) == kInfinity;
}

template <class T>
bool meets_equation(const WorkingVector<T>& work, std::size_t step) {
  const System<T>& system = work.system;
  const std::size_t j = system.unknown(step);
  const auto entry = [&](std::size_t part) {
    return part < kParts<T> ? work.solved(step, part) : extend(0.0);
  };
  const Value<T> pivot = system.pivot(j);
  Tally<T> row = products(work, step, {0, step});
  row.add_product(Rescale(system.conjugated, -1)(widen(work.b[j])),
                  [&](std::size_t part) { return extend(work.singular || part == 1 ? 0.0 : 1.0); });
  if (gives_zero(work, pivot)) return row.finite && entry(0).is_zero() && entry(1).is_zero();
  row.add_product(pivot, entry);
  if (magnitude(pivot) != 0) return row.vanishes();
  return work.singular && row.vanishes() && (entry(0) - extend(1.0)).is_zero() && entry(1).is_zero();
}

}  // namespace

CheckSettings& check_settings() {
  thread_local CheckSettings settings;
  return settings;
}

Window narrowed(Window window) {
  const CheckSettings& settings = check_settings();
  const std::int64_t spare = window.top - window.bottom - settings.window_width;
  if (settings.window_width == 0 || spare < 0) return window;
  const std::int64_t bottom = window.bottom + spare * settings.window_place / UINT8_MAX;
  return {bottom, bottom + settings.window_width};
}

template <class T>
void check_rows(const WorkingVector<T>& work, Range steps) {
  const System<T>& system = work.system;
  const std::int64_t in_frame[2] = {kBias - work.frame.exponent, kBias - work.frame.exponent};
  const double zeros[2] = {};
  for (std::size_t step = steps.first; step < steps.last; ++step) {
    const std::size_t at = kParts<T> * system.unknown(step);
    const bool is_parked = step < work.parked_end;
    require(cancels(products(work, step, {0, work.first_in_frame()}),
                    is_parked ? work.extended.mantissas + at : zeros,
                    is_parked ? work.extended.exponents + at : in_frame, false),
            "rows", step);
    // The transposed sweep has the open entries' products in registers. In a graded frame a sum is vouched
    // for only by the test of its entry.
    require(system.transposed || work.is_graded() ||
                cancels(products(work, step, {work.first_in_frame(), steps.first}),
                        reinterpret_cast<const double*>(work.values) + at, in_frame, kIsDouble<T>),
            "rows", step);
  }
}

template <class T>
void check_solved(const WorkingVector<T>& work, Range steps) {
  check_entries(work, {work.system.first_in_reach(steps.first), steps.last});
  for (std::size_t step = steps.first; step < steps.last; ++step)
    require(meets_equation(work, step), "equation", step);
}

template <class T>
void check_outcome(const WorkingVector<T>& work, bool finite) {
  const System<T>& system = work.system;
  bool takes_all = are_finite(work.b, {0, system.n});
  for (std::size_t j = 0; j < system.n; ++j) {
    takes_all = takes_all && are_finite(system.column(j), system.off_diagonal(j)) &&
                (is_finite(system.pivot(j)) || gives_zero(work, system.pivot(j)));
  }
  require(finite == takes_all, "refusal", system.n);
  if (finite) check_entries(work, {0, system.n});
}

template <class T>
void check_norm(const WorkingVector<T>& work, Size closed) {
  const System<T>& system = work.system;
  Tally<double> norm;
  for (std::size_t step = 0; step < system.n; ++step) {
    for (std::size_t part = 0; part < kParts<T>; ++part) norm.add(0, magnitude(work.solved(step, part)));
  }
  norm.add(0, extend(-work.open_norm, -work.frame.exponent) - closed);
  require(norm.vanishes(), "norm", system.n);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE_CHECKS(T)                         \
  template void check_rows(const WorkingVector<T>&, Range);   \
  template void check_solved(const WorkingVector<T>&, Range); \
  template void check_norm(const WorkingVector<T>&, Size);    \
  template void check_outcome(const WorkingVector<T>&, bool);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE_CHECKS)

}  // namespace trisafe::detail
