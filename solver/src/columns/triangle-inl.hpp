// The triangle at the end of a tile's rows, for a strip of columns at once. Every entry meets the acceptance
// test. Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_TRIANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_TRIANGLE_INL
#undef TRISAFE_TRIANGLE_INL
#else
#define TRISAFE_TRIANGLE_INL
#endif

#include <hwy/highway.h>

#include "columns/tile-inl.hpp"
#include "sweep/acceptance-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// A real quotient is sum / divisor, and a complex one sum * factor / divisor, with the terms that
/// Chain::quotient() has and frames/bounds.hpp allows for.
struct Pivot {
  Pair factor;
  double divisor;
  Pair pivot;
};

template <class T>
Pivot prepared(Value<T> pivot) {
  if constexpr (kIsComplex<T>) {
    const std::uint64_t exponent = std::bit_cast<std::uint64_t>(magnitude(pivot)) & kExponentBits;
    const double g = kIsDouble<T> ? std::bit_cast<double>(kExponentBits - exponent) : 1;
    const Pair unit = pivot * g;
    return {{unit.re, -unit.im}, unit.re * pivot.re + unit.im * pivot.im, pivot};
  } else {
    return {{1, 0}, pivot, {}};
  }
}

/// Where a tile and a strip meet.
struct TileTriangle {
  std::size_t rows;
  const double* coefficients;  ///< The tile, from the triangle's first column on.
  const Pivot* pivots;
  const double* sums;
  double* strip;          ///< From the tile's first row on.
  const double* factors;  ///< As in PanelColumns, by lane. So are the norms.
  double* norms;
};

template <class T>
HWY_NOINLINE void solve_tile_triangle(const TileTriangle& at) {
  const StripTag d;
  const auto load = [&](const double* lines, std::size_t vector)
                        HWY_ATTR { return hn::Load(d, lines + vector * kLanes); };
  StripVector norms[2] = {load(at.norms, 0), load(at.norms, 1)};
  StripVector x[kTileRows<T>][2];
  TRISAFE_UNROLL_TILE
  for (std::size_t i = 0; i < kTileRows<T>; ++i) {
    if (i == at.rows) break;
    double* const row = at.strip + i * kStripLines;
    const StripVector given[2] = {load(row, 0), load(row, 1)};
    const StripVector start[2] = {hn::Mul(given[0], load(at.factors, 0)),
                                  hn::Mul(given[1], load(at.factors, 1))};
    const double* const products = at.sums + i * kParts<T> * kStripLines;
    StripVector sum[2] = {hn::Sub(start[0], load(products, 0)), hn::Sub(start[1], load(products, 1))};
    if constexpr (kIsComplex<T>) {
      sum[0] = hn::Add(sum[0], load(products, 3));
      sum[1] = hn::Sub(sum[1], load(products, 2));
    }
    TRISAFE_UNROLL_TILE
    for (std::size_t k = 0; k < i; ++k) {
      const double* const a = at.coefficients + k * kTileLines + i * kParts<T>;
      sum[0] = hn::NegMulAdd(hn::Set(d, a[0]), x[k][0], sum[0]);
      sum[1] = hn::NegMulAdd(hn::Set(d, a[0]), x[k][1], sum[1]);
      if constexpr (kIsComplex<T>) {
        sum[0] = hn::MulAdd(hn::Set(d, a[1]), x[k][1], sum[0]);
        sum[1] = hn::NegMulAdd(hn::Set(d, a[1]), x[k][0], sum[1]);
      }
    }
    const auto left = [&](std::size_t v) HWY_ATTR {
      return residue<T>(hn::Abs(sum[v]), hn::Abs(start[v]), hn::Abs(given[v]));
    };
    // An entry that is refused stays out of the strip, where a subnormal number would slow every later row.
    const auto keep = [&](std::size_t v, StripVector own_residue, StripVector& norm) HWY_ATTR {
      const auto accepted = accepts<T>(hn::Abs(x[i][v]), own_residue);
      norm = hn::IfThenElse(accepted, hn::Add(norm, hn::Abs(x[i][v])), hn::Set(d, kNotANumber));
      hn::Store(hn::IfThenElseZero(accepted, x[i][v]), d, row + v * kLanes);
    };
    const StripVector divisor = hn::Set(d, at.pivots[i].divisor);
    if constexpr (kIsComplex<T>) {
      // Not fused, so that a / a is real.
      const StripVector re = hn::Set(d, at.pivots[i].factor.re);
      const StripVector im = hn::Set(d, at.pivots[i].factor.im);
      x[i][0] = hn::Div(hn::Sub(hn::Mul(sum[0], re), hn::Mul(sum[1], im)), divisor);
      x[i][1] = hn::Div(hn::Add(hn::Mul(sum[0], im), hn::Mul(sum[1], re)), divisor);
      keep(0, mixed_residue<T>(left(0), left(1), hn::Abs(x[i][1]), at.pivots[i].pivot), norms[0]);
      keep(1, mixed_residue<T>(left(1), left(0), hn::Abs(x[i][0]), at.pivots[i].pivot), norms[0]);
    } else {
      TRISAFE_UNROLL_TILE
      for (std::size_t v = 0; v < 2; ++v) {
        x[i][v] = hn::Div(sum[v], divisor);
        keep(v, left(v), norms[v]);
      }
    }
  }
  hn::Store(norms[0], d, at.norms);
  hn::Store(norms[1], d, at.norms + kLanes);
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
