// What panel-inl.hpp does, for the target whose one lane cannot hold a complex number.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_SCALAR_PANEL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_SCALAR_PANEL_INL
#undef TRISAFE_SCALAR_PANEL_INL
#else
#define TRISAFE_SCALAR_PANEL_INL
#endif

#include <hwy/highway.h>

#include "sweep/pivot_chain-inl.hpp"

#if HWY_TARGET == HWY_SCALAR
HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T, bool kTransposed, bool kNorms>
class Panel {
 public:
  using Number = typename Chain<T>::Number;
  static constexpr std::size_t kGroupsAtOnce = 1;

  TRISAFE_INLINE Panel(const T* const* columns, Value<T>* values, const Number* factors)
      : columns_(columns), values_(values) {
    if (!kTransposed) std::copy_n(factors, kWidth<T>, factors_);
  }

  template <std::size_t kGroups>
  TRISAFE_INLINE void whole_groups(std::ptrdiff_t row, bool /*forward*/) {
    for (std::ptrdiff_t i = row; i < row + static_cast<std::ptrdiff_t>(kGroups * kWidth<T>); ++i) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth<T>; ++k) use(i, k);
    }
  }

  TRISAFE_INLINE void ragged_group(std::ptrdiff_t row, bool forward, std::ptrdiff_t spare,
                                   std::size_t width) {
    constexpr auto kGroup = static_cast<std::ptrdiff_t>(kWidth<T>);
    for (std::ptrdiff_t place = 0; place < kGroup; ++place) {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kWidth<T>; ++k) {
        const std::ptrdiff_t later = place - static_cast<std::ptrdiff_t>(k);
        if (k < width && (kTransposed ? -later : later) <= spare)
          use(row + (forward ? place : kGroup - 1 - place), k);
      }
    }
  }

  TRISAFE_INLINE void finish(Number* factors, double* norms) const {
    if (kTransposed) std::copy_n(factors_, kWidth<T>, factors);
    for (std::size_t k = 0; kNorms && k < kWidth<T>; ++k) norms[k] += norms_[k];
  }

 private:
  TRISAFE_INLINE void use(std::ptrdiff_t i, std::size_t k) {
    const Value<T> a = widen(columns_[k][i]);
    if (kTransposed) factors_[k] = factors_[k] + a * values_[i];
    if (!kTransposed) values_[i] = values_[i] - a * factors_[k];
    if (kNorms) norms_[k] += magnitude(a);
  }

  const T* const* columns_;
  Value<T>* __restrict values_;
  Value<T> factors_[kWidth<T>] = {};
  double norms_[kWidth<T>] = {};
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#endif
