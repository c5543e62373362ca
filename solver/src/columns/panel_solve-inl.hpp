// A panel of right-hand sides, each in one frame of its own. It has no general path: a column with an
// entry that the acceptance test refuses is left as it came. A must be finite, with no zero pivot.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_PANEL_SOLVE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_PANEL_SOLVE_INL
#undef TRISAFE_PANEL_SOLVE_INL
#else
#define TRISAFE_PANEL_SOLVE_INL
#endif

#include <hwy/highway.h>

#include "columns/triangle-inl.hpp"
#include "sweep/solve-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T>
class PanelSolve {
 public:
  PanelSolve(const System<T>& system, const Columns<T>& x, std::byte* workspace)
      : system_(system),
        x_(x),
        workspace_(workspace),
        space_(workspace, system.n, x.count),
        copier_(system, PanelSpace<T>::depth(system.n)),
        tile_size_(PanelSpace<T>::depth(system.n) * kTileLines),
        strip_count_((x.count + kStripColumns - 1) / kStripColumns) {}

  void run(Form form) {
    choose_frames();
    for (std::size_t first = 0; first < system_.n && list_live_strips(); first += kBlockRows) {
      const Range rows{first, std::min(first + kBlockRows, system_.n)};
      std::fill_n(space_.sums, strip_count_ * kBlockLines * kStripLines, 0.0);
      for (std::size_t k = 0; k < first; k += kBlockDepth)
        add_block(rows, {k, std::min(k + kBlockDepth, first)});
      solve_rows(rows);
    }
    for (std::size_t column = 0; column < x_.count; ++column)
      space_.columns->exponents[column] = store(column, form);
  }

 private:
  static constexpr std::size_t kRows = kTileRows<T>;
  static constexpr std::size_t kBlockRows = kBlockLines / kParts<T>;
  static constexpr std::size_t kStripColumns = kStripLines / kParts<T>;

  /// A column's place in PanelColumns.
  static std::size_t lane_of(std::size_t column) {
    return column / kStripColumns * kStripLines + column % kStripColumns;
  }
  [[nodiscard]] T* column_of_x(std::size_t column) const {
    return x_.entries.data() + column * x_.leading_dimension;
  }
  [[nodiscard]] double* row_of(std::size_t strip, std::size_t step) const {
    return space_.strips + (strip * system_.n + step) * kStripLines;
  }
  [[nodiscard]] double* sums_of(std::size_t strip, std::size_t tile) const {
    return space_.sums + (strip * kBlockLines + tile * kTileLines) * kStripLines;
  }
  [[nodiscard]] std::span<const std::uint8_t> live_strips() const { return {live_, live_count_}; }

  /// Lanes with no column count as refused.
  void choose_frames() {
    PanelColumns& columns = *space_.columns;
    std::fill_n(columns.factors, strip_count_ * kStripLines, 0.0);
    std::fill_n(columns.norms, strip_count_ * kStripLines, kNotANumber);
    for (std::size_t column = 0; column < x_.count; ++column) {
      const double factor = power_of_two(first_frame(system_, column_of_x(column)).exponent);
      const std::size_t lane = lane_of(column);
      columns.norms[lane] = 0;
      columns.factors[lane] = factor;
      if constexpr (kIsComplex<T>) columns.factors[lane + kLanes] = system_.conjugated ? -factor : factor;
    }
  }

  bool list_live_strips() {
    live_count_ = 0;
    for (std::size_t strip = 0; strip < strip_count_; ++strip) {
      const double* const norms = space_.columns->norms + strip * kStripLines;
      if (std::any_of(norms, norms + kStripColumns, [](double norm) { return norm >= 0; }))
        live_[live_count_++] = static_cast<std::uint8_t>(strip);
    }
    return live_count_ > 0;
  }

  /// The strip's part stays in the first cache while the block passes it from the second.
  void add_block(Range rows, Range solved) {
    copier_.copy(rows, solved, space_.block);
    for (const std::size_t strip : live_strips()) {
      for (std::size_t tile = 0; rows.first + tile * kRows < rows.last; ++tile) {
        add_products(space_.block + tile * tile_size_, row_of(strip, solved.first),
                     solved.last - solved.first, sums_of(strip, tile));
      }
    }
  }

  void solve_rows(Range rows) {
    Pivot pivots[kBlockRows];
    for (std::size_t step = rows.first; step < rows.last; ++step)
      pivots[step - rows.first] = prepared<T>(system_.pivot(system_.unknown(step)));
    for (std::size_t first = rows.first; first < rows.last; first += kRows) {
      const Range own{first, std::min(first + kRows, rows.last)};
      double* const tile = space_.block + (first - rows.first) / kRows * tile_size_;
      copier_.copy(own, {rows.first, first}, tile);
      copier_.copy_below_diagonal(own, own, tile + (first - rows.first) * kTileLines);
    }
    for (const std::size_t strip : live_strips()) {
      load_right_sides(strip, rows);
      for (std::size_t done = 0; rows.first + done < rows.last; done += kRows) {
        const double* const tile = space_.block + done / kRows * tile_size_;
        double* const sums = sums_of(strip, done / kRows);
        add_products(tile, row_of(strip, rows.first), done, sums);
        solve_tile_triangle<T>({.rows = std::min(kRows, rows.last - rows.first - done),
                                .coefficients = tile + done * kTileLines,
                                .pivots = pivots + done,
                                .sums = sums,
                                .strip = row_of(strip, rows.first + done),
                                .factors = space_.columns->factors + strip * kStripLines,
                                .norms = space_.columns->norms + strip * kStripLines});
      }
    }
  }

  void load_right_sides(std::size_t strip, Range steps) {
    const std::ptrdiff_t down = system_.forward() ? 1 : -1;
    const T* b[kStripColumns];
    // A lane with no column repeats the last one, and its factor is zero.
    for (std::size_t lane = 0; lane < kStripColumns; ++lane)
      b[lane] = column_of_x(std::min(strip * kStripColumns + lane, x_.count - 1)) + system_.unknown(0);
    for (std::size_t step = steps.first; step < steps.last; ++step) {
      double* __restrict const row = row_of(strip, step);
      TRISAFE_UNROLL_TILE
      for (std::size_t lane = 0; lane < kStripColumns; ++lane) {
        const T& entry = b[lane][static_cast<std::ptrdiff_t>(step) * down];
        row[lane] = std::real(entry);
        if constexpr (kIsComplex<T>) row[lane + kLanes] = entry.imag();
      }
    }
  }

  /// An accepted column is a working vector that never left its first frame, and ends as one does.
  std::optional<std::int64_t> store(std::size_t column, Form form) {
    const double norm = space_.columns->norms[lane_of(column)];
    if (std::isnan(norm)) return std::nullopt;
    T* const x = column_of_x(column);
    WorkingVector<T> work(system_, x, workspace_);
    work.frame.exponent = binary_exponent(space_.columns->factors[lane_of(column)]);
    work.open_norm = norm;
    const double* __restrict const lane = row_of(column / kStripColumns, 0) + column % kStripColumns;
    Value<T>* __restrict const first = work.values + system_.unknown(0);
    const std::ptrdiff_t down = system_.forward() ? 1 : -1;
    TRISAFE_UNROLL
    for (std::size_t step = 0; step < system_.n; ++step) {
      Value<T>& value = first[static_cast<std::ptrdiff_t>(step) * down];
      if constexpr (kIsComplex<T>) {
        value = {lane[step * kStripLines], lane[step * kStripLines + kLanes]};
      } else {
        value = lane[step * kStripLines];
      }
    }
    if constexpr (kChecked) {
      check_solved(work, {0, system_.n});
      check_outcome(work, true);
      check_norm(work, extend(0.0));
    }
    const std::int64_t exponent = final_exponent(work, extend(0.0), form);
    store_open(work, exponent, x);
    return exponent;
  }

  const System<T> system_;
  const Columns<T> x_;
  std::byte* workspace_;
  PanelSpace<T> space_;
  TileCopier<T> copier_;
  std::size_t tile_size_;
  std::size_t strip_count_;
  std::uint8_t live_[kPanelLines / kStripLines];  ///< The strips that have a column which is not refused.
  std::size_t live_count_ = 0;
};

template <class T>
void solve_panel(const System<T>& system, const Columns<T>& x, std::byte* workspace, Form form) {
  PanelSolve<T>(system, x, workspace).run(form);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#undef TRISAFE_INSTANTIATE_PANEL
#define TRISAFE_INSTANTIATE_PANEL(T) \
  template void solve_panel(const System<T>&, const Columns<T>&, std::byte*, Form);
// NOLINTEND(bugprone-macro-parentheses)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE_PANEL)

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
