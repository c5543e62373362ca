// The passages between a frame and extended range, and from extended range to x.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PASSAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PASSAGES_INL
#undef TRISAFE_PASSAGES_INL
#else
#define TRISAFE_PASSAGES_INL
#endif

#include <hwy/highway.h>

#include "general/general_panel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

/// Moves the open frame's products from the rows that are not solved to what is parked for them. If one of
/// those sums has overflowed, or may have underflowed, all are formed again in extended range.
template <class T>
void park_products(WorkingVector<T>& work, Range frame_steps) {
  const System<T>& system = work.system;
  const ExtendedRows<T> parked = work.extended;
  auto* const sums = reinterpret_cast<double*>(work.values);
  const Range steps{frame_steps.last, std::min(system.n, frame_steps.last + system.reach)};
  bool sound = !work.is_graded();
  // Steady decay often comes from a matrix that is zero away from the diagonal, and then parks a few rows.
  Range used{system.n, 0};
  for_rows<T>(system.unknowns(steps), [&](auto d, std::size_t row) HWY_ATTR {
    const auto sum = hn::LoadU(d, sums + kParts<T> * row);
    if (hn::AllTrue(d, hn::Eq(sum, hn::Zero(d)))) return;
    sound &= are_finite_lanes(d, sum);
    used = {std::min(used.first, row), row + hn::MaxLanes(d) / kParts<T>};
  });
  if (used.last > 0) work.park_zeros_before(system.unknowns(used).last);
  for_rows<T>(used, [&, frame = work.frame.exponent](auto d, std::size_t row) HWY_ATTR {
    const auto sum = extended(d, hn::LoadU(d, sums + kParts<T> * row), frame);
    if (sound) store_lanes(d, sum_of(d, {sum, load_lanes(d, parked, row)}), parked, row);
    hn::StoreU(hn::Zero(d), d, sums + kParts<T> * row);
  });
  Block<T> block;
  for (std::size_t step = frame_steps.first; !sound && step < frame_steps.last; step = block.end()) {
    place_columns(block, system, step, block_width(system, step, kWidth<T>), kWidth<T>);
    GeneralPanel<T, false>::run(work, block, {steps.first, system.n}, nullptr);
  }
}

/// Gives each entry that was solved in the frame, before `step`, its own exponent.
template <class T>
void close_frame(WorkingVector<T>& work, std::size_t step) {
  const Range steps{work.open, step};
  const ExtendedRows<T> closed = work.extended;
  const auto* const values = reinterpret_cast<const double*>(work.values);
  for_rows<T>(work.system.unknowns(steps),
              [&, frame = work.frame.exponent](auto d, std::size_t row) HWY_ATTR {
                store_lanes(d, extended(d, hn::LoadU(d, values + kParts<T> * row), frame), closed, row);
              });
  work.close_before(step);
  work.open_norm = 0;
  if (!work.system.transposed && !goes_by_rows(work.system) && steps.first < step) park_products(work, steps);
  work.frame.graded = false;
}

/// Opens a frame for the last `count` entries and those to come, if their sizes suggest one.
template <class T>
bool open_frame(WorkingVector<T>& work, std::size_t count) {
  const System<T>& system = work.system;
  const std::size_t step = work.open;
  Spread spread;
  for (std::size_t back = std::min(step, std::max(count, kLeastWidth)); back > 0; --back) {
    for (std::size_t part = 0; part < kParts<T>; ++part)
      spread.add(work.extended.part(system.unknown(step - back), part));
  }
  const std::optional<std::int64_t> frame =
      next_frame<T>(work.frame.exponent, spread, system.pivot(system.unknown(step)));
  if (!frame) return false;
  work.set_frame({*frame});
  work.open = step - std::min(step, count);
  const Range rows = system.unknowns({work.open, step});
  for (std::size_t j = rows.first; j < rows.last; ++j) {
    work.values[j] = work.extended.value(j, *frame);
    work.open_norm += magnitude(work.values[j]);
  }
  return true;
}

/// The 1-norm of the closed entries.
template <class T>
Extended<double> closed_norm(const WorkingVector<T>& work) {
  using Entry = EntryTag<T>;
  Lanes<GroupTag<T>> whole = extended(GroupTag<T>{}, hn::Zero(GroupTag<T>{}));
  Lanes<Entry> rest = extended(Entry{}, hn::Zero(Entry{}));
  for_rows<T>(work.system.unknowns({work.first_nonzero, work.open}), [&](auto d, std::size_t row) HWY_ATTR {
    const auto x = load_lanes(d, work.extended, row);
    if constexpr (std::is_same_v<decltype(d), Entry>) {
      rest = sum_of(d, {{hn::Abs(x.mantissa), x.exponent}, rest});
    } else {
      whole = sum_of(d, {{hn::Abs(x.mantissa), x.exponent}, whole});
    }
  });
  const auto norm =
      folded<hn::FixedTag<double, 1>>(Entry{}, sum_of(Entry{}, {folded<Entry>(GroupTag<T>{}, whole), rest}));
  return extend(hn::GetLane(norm.mantissa), hn::GetLane(norm.exponent) - kBias);
}

/// x = 2^shift times the closed entries. The first of two factors keeps a mantissa normal, so each part is
/// rounded once.
template <class T>
void store_closed(const WorkingVector<T>& work, std::int64_t shift, T* x) {
  constexpr std::int64_t kFirstReach = 960;
  const ExtendedRows<T> closed = work.extended;
  const Rescale conjugate(work.system.conjugated);
  for_rows<T>(work.system.unknowns({0, work.open}), [&](auto d, std::size_t row) HWY_ATTR {
    const auto entries = load_lanes(d, closed, row);
    const auto at = [&](std::int64_t exponent) HWY_ATTR { return exponents_of(d, kBias - shift + exponent); };
    const auto first = smaller(d, larger(d, entries.exponent, at(-kFirstReach)), at(kFirstReach));
    const auto second = weight(d, entries.exponent, hn::Sub(first, exponents_of(d, 1023)));
    const auto rounded = hn::Mul(hn::Mul(entries.mantissa, weight(d, first, at(-1023))), second);
    store_entries(d, rescaled<T>(d, rounded, conjugate), x + row);
  });
}

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
