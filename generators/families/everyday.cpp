// What programs really pass: factors of ordinary matrices, with the right-hand sides of condition estimators.
#include "generators/families/makers.hpp"

namespace trisafe::generators::make {
namespace {

/// A real band matrix, factored in place without pivoting.
class BandFactors {
 public:
  template <class Entry>
  BandFactors(std::size_t n, std::size_t width, const Entry& entry)
      : n_(n), width_(std::min(width, n - 1)), values_(n * (2 * width_ + 1)) {
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = i - std::min(i, width_); j < end(i); ++j) at(i, j) = entry(i, j);
    }
    for (std::size_t k = 0; k < n; ++k) {
      for (std::size_t i = k + 1; i < end(k); ++i) {
        const double multiplier = at(i, k) /= at(k, k);
        for (std::size_t j = k + 1; j < end(k); ++j) at(i, j) -= multiplier * at(k, j);
      }
    }
  }

  [[nodiscard]] std::size_t width() const { return width_; }
  /// L below the diagonal, and U on and above it.
  double& at(std::size_t i, std::size_t j) { return values_[i * (2 * width_ + 1) + width_ + j - i]; }

 private:
  [[nodiscard]] std::size_t end(std::size_t i) const { return std::min(n_, i + width_ + 1); }

  std::size_t n_;
  std::size_t width_;
  std::vector<double> values_;
};

/// Hager's and Higham's: the constant start, a vector of signs, a unit vector, and the alternating last try.
void set_estimators_b(Draft& draft) {
  const auto n = static_cast<double>(draft.n);
  const std::size_t kind = draft.random.below(4);
  const std::size_t column =
      draft.random.pick({std::size_t{0}, draft.n - 1, draft.n / 2, draft.random.below(draft.n)});
  draft.set_all_b([&](std::size_t i) {
    const std::array kinds{1 / n, draft.random.sign(), i == column ? 1.0 : 0.0,
                           (i % 2 == 0 ? 1 : -1) * (1 + static_cast<double>(i) / (n - 1))};
    return kinds[kind];
  });
}

enum class Factorisation { cholesky, lu };

/// Takes one of the factors, or its transpose, for M. With a unit diagonal that is the L of L U or of L D
/// L^T.
Problem from_factors(Draft& draft, std::size_t n, BandFactors factors, Factorisation factorisation) {
  draft.start_as_identity(n, factors.width());
  const auto lower = [&](std::size_t i, std::size_t j) {
    if (draft.call.unit()) return factors.at(i, j);
    return factorisation == Factorisation::lu ? factors.at(j, i)
                                              : factors.at(j, i) / std::sqrt(factors.at(j, j));
  };
  // A transposed solve meets the same entries from the other end.
  const bool backward = draft.random.one_in(2);
  const auto entry = [&](std::size_t i, std::size_t j) {
    return backward ? lower(n - 1 - j, n - 1 - i) : lower(i, j);
  };
  // A constant gauge field makes a Hermitian matrix of a symmetric one, and puts the same phases in its
  // factor.
  const Complex turn = draft.call.routine.is_complex() && draft.random.one_in(2) ? Complex(0.6, 0.8) : 1;
  for (std::size_t i = 0; i < n; ++i) {
    Complex phase = 1;
    for (std::size_t distance = 0; distance <= std::min(i, factors.width()); ++distance) {
      draft.set(i, i - distance, phase * entry(i, i - distance));
      phase = times(phase, turn);
    }
  }
  set_estimators_b(draft);
  return draft.finish();
}

/// 1, or the 1/h^2 of a grid on the unit interval.
double grid_factor(Draft& draft, std::size_t points) {
  return draft.random.one_in(2) ? 1 : static_cast<double>((points + 1) * (points + 1));
}

/// Whether two points of a grid with rows of this length are neighbours.
bool are_neighbours(std::size_t i, std::size_t j, std::size_t side) {
  const auto [low, high] = std::minmax(i, j);
  return high - low == side || (high - low == 1 && high % side != 0);
}

std::size_t grid_side(std::size_t n) { return static_cast<std::size_t>(std::sqrt(static_cast<double>(n))); }

}  // namespace

Problem laplacian_1d(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kEverydayOrders);
  const double size = grid_factor(draft, n);
  return from_factors(draft, n,
                      {n, 1, [&](std::size_t i, std::size_t j) { return i == j ? 2 * size : -size; }},
                      Factorisation::cholesky);
}

Problem laplacian_2d(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kEverydayOrders);
  const std::size_t side = grid_side(n);
  const double size = grid_factor(draft, side);
  const auto entry = [&](std::size_t i, std::size_t j) {
    return i == j ? 4 * size : are_neighbours(i, j, side) ? -size : 0;
  };
  return from_factors(draft, n, {n, side, entry}, Factorisation::cholesky);
}

Problem mass_matrix(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kEverydayOrders);
  // Linear elements on a mesh that is uneven, and sometimes refined toward one end.
  const bool refined = draft.random.one_in(2);
  std::vector<double> lengths(n + 1);
  for (std::size_t k = 0; k <= n; ++k) {
    const double place = refined ? static_cast<double>(k + 1) / static_cast<double>(n) : 1;
    lengths[k] = draft.random.significand() * place * place / static_cast<double>(n);
  }
  const auto entry = [&](std::size_t i, std::size_t j) {
    return i == j ? (lengths[i] + lengths[i + 1]) / 3 : lengths[std::max(i, j)] / 6;
  };
  return from_factors(draft, n, {n, 1, entry}, Factorisation::cholesky);
}

Problem convection(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kEverydayOrders);
  const std::size_t side = draft.random.one_in(2) ? 1 : grid_side(n);
  const double wind = draft.random.pick({0.1, 1.0, 10.0});
  const auto entry = [&](std::size_t i, std::size_t j) {
    if (i == j) return (side == 1 ? 1 : 2) * (2 + wind);
    return are_neighbours(i, j, side) ? -1 - (j < i ? wind : 0) : 0;
  };
  return from_factors(draft, n, {n, side, entry}, Factorisation::lu);
}

Problem kernel_matrix(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kDenseEverydayOrders);
  std::vector<double> points(n);
  for (double& point : points) point = draft.random.significand();
  const double sharpness = draft.random.pick({1.0, 100.0, 10'000.0});
  const double jitter = draft.random.pick({1e-2, 1e-5, 1e-8});
  const auto entry = [&](std::size_t i, std::size_t j) {
    return 1 / (1 + sharpness * (points[i] - points[j]) * (points[i] - points[j])) + (i == j ? jitter : 0);
  };
  return from_factors(draft, n, {n, n, entry}, Factorisation::cholesky);
}

Problem shifted_schur(Draft& draft) {
  const std::size_t n = draft.take_place_in_list(kDenseEverydayOrders);
  draft.start_as_identity(n, n - 1);
  // T - lambda I for an eigenvalue of a larger T, with b the column above it. Eigenvalues are spread out,
  // clustered or repeated, and a pivot that vanishes is raised to the roundoff, as xTREVC does.
  const double spread = draft.random.pick({1.0, 1.0, 1e-3, 0.0});
  const Complex shift = draft.number(-1);
  draft.set_off_diagonal([&](std::size_t, std::size_t) { return draft.number_between(-4, -1); });
  draft.set_pivots([&](std::size_t) {
    const Complex pivot = fit(shift + draft.number_between(-3, 0) * spread, draft.call.routine) - shift;
    return pivot == 0.0 ? 2 * draft.format.unit_roundoff : pivot;
  });
  draft.set_all_b([&](std::size_t) { return draft.number_between(-4, -1); });
  return draft.finish();
}

}  // namespace trisafe::generators::make
