// The default method for several right-hand sides: panels where they pay, and the single-column solver for
// whatever they leave.
#pragma once

#include <cstdlib>

#include "columns/panel_space.hpp"
#include "common/default_arithmetic.hpp"
#include "common/methods.hpp"

namespace trisafe::detail {

template <class T>
Columns<T> part_of(const Columns<T>& x, std::size_t first, std::size_t count) {
  // The caller vouches for the array's length, and an array of no rows may be null.
  T* const start = x.entries.data() + (x.rows == 0 ? 0 : first * x.leading_dimension);
  return {std::span(start, std::size_t{0}), x.rows, count, x.leading_dimension};
}

/// Calls `report(column, result)` once for each column. Writes the norms of A unless `norms` is null, and
/// finds its own workspace if `workspace` is. False, with nothing written, if there is no memory for that.
///
/// Each panel follows a scout: a column that is solved alone, and stayed in its first frame. It shows that A
/// is finite and regular, and saves the panel's time where every column would be refused. The first sums the
/// norms.
template <class T, class Report>
bool columns_method(System<T> system, const Columns<T>& x, Real<T>* norms, std::byte* workspace, Form form,
                    const Report& report) {
  system.has_columns = true;
  const std::size_t bytes = workspace == nullptr ? PanelSpace<T>::bytes_for(system.n, x.count) : SIZE_MAX;
  void* const allocated = bytes < PTRDIFF_MAX ? std::malloc(bytes) : nullptr;
  if (workspace == nullptr && allocated == nullptr) return false;
  if (workspace == nullptr) workspace = static_cast<std::byte*>(allocated);
  if (norms != nullptr && x.count == 0) in_default_arithmetic(compute_column_norms<T>, system, norms);
  for (std::size_t next = 0; next < x.count;) {
    const std::size_t count = std::min(x.count - next - 1, kPanelColumns<T>);
    T* const scout = part_of(x, next, 1).entries.data();
    const ExponentResult result = default_method(system, scout, next == 0 ? norms : nullptr, workspace, form);
    const bool leads_panel = panel_pays<T>(system.n, count) && result.status != Status::non_finite_input &&
                             WorkingVector<T>::stayed_in_frame(workspace);
    report(next++, result);
    if (!leads_panel) continue;
    panel_method(system, part_of(x, next, count), workspace, form);
    const PanelColumns& outcome = *PanelSpace<T>(workspace, system.n, count).columns;
    for (std::size_t k = 0; k < count; ++k, ++next) {
      const std::optional<std::int64_t> exponent = outcome.exponents[k];
      report(next, exponent ? finished(system, false, *exponent)
                            : default_method<T>(system, part_of(x, next, 1).entries.data(), nullptr,
                                                workspace, form));
    }
  }
  std::free(allocated);
  return true;
}

}  // namespace trisafe::detail
