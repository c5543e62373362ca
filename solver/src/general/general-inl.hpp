// What the plain sweep asks of the general path, which general_targets.cpp compiles.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_GENERAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_GENERAL_INL
#undef TRISAFE_GENERAL_INL
#else
#define TRISAFE_GENERAL_INL
#endif

#include <hwy/highway.h>

#include "frames/working_vector.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Closes the frame before `step`, and solves from there until it has opened another or reached the end.
/// It moves `step` on. False if A or b is not finite.
template <class T>
bool general_sweep(WorkingVector<T>& work, std::size_t& step, Real<T>* norms);

/// For a transposed block: parks the closed entries' products in its rows, and adds to the columns' norms
/// unless `norms` is null.
template <class T>
void park_closed_products(WorkingVector<T>& work, const Block<T>& block, double* norms);

template <class T>
Extended<double> closed_norm(const WorkingVector<T>& work);

template <class T>
void store_closed(const WorkingVector<T>& work, std::int64_t shift, T* x);

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
