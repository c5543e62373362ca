// More faults of the library in space_faults.cpp. Each needs a solution at the edge of overflow, a long
// chain, a complex number at an angle, or arrays that touch each other.
#include <cfloat>
#include <cmath>

#include "any_call.hpp"

namespace fake {
namespace {

using Long = std::complex<long double>;

long double larger_part(Long z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }
long double sum_of_parts(Long z) { return std::abs(z.real()) + std::abs(z.imag()); }

/// A plain substitution from step `start` on, in a wider range. Its sizes are in units of the largest number.
struct Substitution {
  explicit Substitution(const AnyCall& c, std::int64_t start = 0) : x(static_cast<std::size_t>(c.n)) {
    const long double unit = c.is_double() ? DBL_MAX : FLT_MAX;
    for (std::int64_t i = start; i < c.n; ++i) {
      Long terms = c.at(c.x, c.unknown(i));
      for (std::int64_t j = std::max(start, i - c.reach()); j < i; ++j) {
        if (c.factor(i, j) == 0.0) continue;
        const Long term = Long(c.factor(i, j)) * x[j];
        product = std::max(product, larger_part(term) / unit);
        terms -= term;
      }
      x[i] = terms / Long(c.factor(i, i));
      sum = std::max(sum, larger_part(terms) / unit);
      solution = std::max(solution, larger_part(x[i]) / unit);
    }
  }

  std::vector<Long> x;
  long double solution = 0;
  long double product = 0;
  long double sum = 0;
};

bool is_legal(AnyCall c) {
  const auto is_among = [](char letter, const char* letters) {
    return letter != 0 && std::strchr(letters, std::toupper(letter)) != nullptr;
  };
  const std::int64_t least = c.name[4] == 'P' ? 1 : c.name[4] == 'R' ? c.n : c.kd + 1;
  return is_among(c.uplo, "UL") && is_among(c.trans, "NTC") && is_among(c.diag, "NU") &&
         is_among(c.normin, "NY") && c.n > 0 && c.kd >= 0 && c.ld >= least;
}

/// Where `is_trusted`, it does without its guards, and so overflows if the substitution does.
void solve_trusting(const AnyCall& c, std::int64_t least_order,
                    const std::function<bool(const Substitution&)>& is_trusted) {
  if (!is_legal(c) || c.n < least_order) return c.solve();
  const Substitution plain(c);
  const bool overflows = std::max({plain.solution, plain.product, plain.sum}) > 1 && is_trusted(plain);
  if (!c.solved() || !overflows) return;
  c.set_real(c.scale, 0, 1);
  c.set_x(c.unknown(c.n - 1), HUGE_VAL);
}

using Size = long double(Long);

/// Whether the manual's bound for a transposed solve, by these sizes and with each step's growth times
/// `share`, stays under LAPACK's threshold.
bool bound_holds(const AnyCall& c, Size* of_entry, Size* of_pivot, long double share) {
  const long double limit = c.is_double() ? 0x1p970L : 0x1p103L;
  long double bound = 1 / limit;
  for (std::int64_t i = 0; i < c.n; ++i) bound = std::max(bound, sum_of_parts(c.at(c.x, i)));
  for (std::int64_t i = 0; i < c.n && bound < limit; ++i) {
    long double norm = 1;
    for (std::int64_t j = std::max<std::int64_t>(0, i - c.reach()); j < i; ++j)
      norm += of_entry(c.factor(i, j));
    if (bound * norm >= limit) return false;
    bound *= std::max(1.0L, share * norm / of_pivot(c.factor(i, i)));
  }
  return bound < limit;
}

void solve_by_bound(const AnyCall& c, Size* of_entry, Size* of_pivot, long double share) {
  solve_trusting(c, 1, [&](const Substitution&) { return bound_holds(c, of_entry, of_pivot, share); });
}

long double modulus(Long z) { return std::abs(z); }

bool is_dominant(const AnyCall& c) {
  for (std::int64_t i = 0; i < c.n; ++i) {
    double sum = 0;
    for (std::int64_t j = std::max<std::int64_t>(0, i - c.reach()); j < i; ++j)
      sum += std::abs(c.factor(i, j));
    if (!(sum < std::abs(c.factor(i, i)))) return false;
  }
  return true;
}

/// A dominant band forgets, so its second half starts from nothing, 256 rows early.
void solve_in_halves(const AnyCall& c) {
  if (!is_legal(c) || c.n < 2048 || c.reach() > 8 || !is_dominant(c)) return c.solve();
  const Substitution second(c, c.n / 2 - 256);
  if (!c.solved() || c.real_at(c.scale, 0) != 1) return;
  for (std::int64_t i = c.n / 2; i < c.n; ++i) c.set_x(c.unknown(i), AnyCall::Value(second.x[i]));
}

/// Takes a last pivot whose size is 1 for one of modulus 1, and multiplies by its conjugate.
void spare_division(const AnyCall& c, Size* size) {
  if (!c.solved()) return;
  const AnyCall::Value pivot = c.factor(c.n - 1, c.n - 1);
  if (size(pivot) == 1) c.set_x(c.unknown(c.n - 1), c.at(c.x, c.unknown(c.n - 1)) * std::norm(pivot));
}

bool follows_x(const AnyCall& c, const void* array) {
  return c.n > 0 && static_cast<const char*>(c.x) + c.x_bytes() == array;
}

}  // namespace

// clang-format off
FaultsOfAnyCall faults_at_edges() {
  return {
      FAULT("solution-limit-doubled", solve_trusting(c, 100, [](const Substitution& s) { return s.solution > 1 && std::max(s.solution, s.sum) < 2; })),
      FAULT("product-limit-doubled", solve_trusting(c, 100, [](const Substitution& s) { return s.solution < 0.5 && s.product > 1 && s.product < 2; })),
      FAULT("sum-by-sixteen-terms", solve_trusting(c, 100, [](const Substitution& s) { return s.solution < 0.5 && 16 * s.product < 1; })),
      FAULT("entries-by-larger-part", solve_by_bound(c, larger_part, modulus, 1)),
      FAULT("bound-loses-a-tenth", solve_by_bound(c, modulus, modulus, 0.9)),
      FAULT("second-half-starts-afresh", solve_in_halves(c)),
      FAULT("unit-by-sum-of-parts", spare_division(c, sum_of_parts)),
      FAULT("touching-counts-as-overlap", if (is_legal(c) && follows_x(c, c.cnorm)) c.refuse(7); else c.solve()),
      FAULT("ends-x-with-a-zero-if-it-can", if (c.solved() && follows_x(c, c.a)) c.set_real(const_cast<void*>(c.a), 0, 0)),
      // Unusual, but right.
      FAULT("bound-by-moduli", solve_by_bound(c, modulus, modulus, 1)),
  };
}
// clang-format on

}  // namespace fake
