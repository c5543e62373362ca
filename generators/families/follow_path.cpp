// Builds M and b row by row. Each row is solved as it is made, so that its successors aim from where x really
// is.
#include "generators/families/path.hpp"

namespace trisafe::generators {
namespace {

using oracle::Wide;
using oracle::WideComplex;

class Follower {
 public:
  Follower(Draft& draft, const PathStyle& style)
      : draft_(draft),
        random_(draft.random),
        style_(style),
        bottom_(draft.format.smallest_exponent()),
        top_(draft.format.max_exponent - 1 - style.headroom),
        x_(draft.n) {}

  void make_row(std::size_t i, PathStep step, std::span<const std::size_t> far_columns) {
    const std::optional<std::size_t> carrier = choose_carrier(i);
    // b has no part in a null vector.
    const bool is_carried = carrier && (step.source != Source::fresh || null_start_);
    const int ratio = step.exponent - (is_carried ? exponent_of(*carrier) : 0);
    const int pivot = choose_pivot(ratio);
    draft_.set(i, i, value(pivot));
    if (step.source == Source::zero) return fill_over_zeros(i, pivot);

    const int largest = style_.pivots == PivotSizes::level ? std::min(top_, pivot + kLevelRise) : top_;
    if (is_carried) {
      draft_.set(i, *carrier, value(std::clamp(pivot + ratio, bottom_, largest)));
    } else {
      draft_.set_b(i, value(std::clamp(pivot + ratio, bottom_, top_)));
    }
    if (step.source == Source::cancelled && is_carried) cancel(i, *carrier);
    if (step.source != Source::cancelled)
      add_lesser_terms(i, pivot + step.exponent, std::min(largest, pivot));
    for (const std::size_t j : far_columns) add_far_entry(i, j, pivot, step.exponent);

    if (step.source == Source::zero_pivot) {
      draft_.set(i, i, 0);
      null_start_ = i;
      x_[i] = {Wide(1, step.exponent), Wide()};
    } else {
      solve_row(i);
    }
  }

 private:
  [[nodiscard]] bool is_zero(std::size_t j) const { return x_[j].re.is_zero() && x_[j].im.is_zero(); }
  [[nodiscard]] int exponent_of(std::size_t j) const {
    return static_cast<int>(std::max(abs(x_[j].re), abs(x_[j].im)).exponent()) - 1;
  }
  [[nodiscard]] std::size_t first_column(std::size_t i) const {
    return std::max(draft_.first_in_row(i), null_start_.value_or(0));
  }

  Complex value(int exponent) {
    const Complex number = draft_.number(exponent);
    const auto unit = random_.pick<Complex>({1, -1, {0, 1}, {0, -1}});
    if (!style_.powers_of_two) return unit == 1.0 ? number.real() : number;
    return scaled(draft_.call.routine.is_complex() ? unit : unit.real() + unit.imag(), exponent);
  }

  /// The last entry before `end` that is not zero and that row i can reach.
  [[nodiscard]] std::optional<std::size_t> last_known(std::size_t i, std::size_t end) const {
    for (std::size_t j = end; j > first_column(i); --j) {
      if (!is_zero(j - 1)) return j - 1;
    }
    return std::nullopt;
  }

  std::optional<std::size_t> choose_carrier(std::size_t i) {
    const std::size_t skipped = random_.one_in(16) ? random_.below(4) : 0;
    const std::optional<std::size_t> earlier = last_known(i, i - std::min(i, skipped));
    return earlier ? earlier : last_known(i, i);
  }

  /// The exponent of a pivot that leaves room for an entry 2^ratio times its size.
  int choose_pivot(int ratio) {
    if (draft_.call.unit()) return 0;
    if (style_.pivots == PivotSizes::level) return style_.usual_pivot;
    const int subnormal = random_.between(bottom_, draft_.format.min_exponent);
    const int edge = random_.between(0, 3);
    const int any = draft_.any_exponent();
    int wanted = any;
    if (style_.pivots == PivotSizes::few_tiny) wanted = random_.one_in(12) ? subnormal : style_.usual_pivot;
    if (style_.pivots == PivotSizes::at_the_ends)
      wanted = random_.pick({bottom_ + edge, bottom_ + edge, subnormal, subnormal, top_ - edge, any});
    return std::clamp(std::clamp(wanted, bottom_ - ratio, top_ - ratio), bottom_, top_);
  }

  /// Entries that meet only zeros leave a zero.
  void fill_over_zeros(std::size_t i, int pivot) {
    for (std::size_t j = std::max(draft_.first_in_row(i), i - std::min(i, style_.fill)); j < i; ++j) {
      if (is_zero(j)) draft_.set(i, j, value(std::max(bottom_, pivot - 8)));
    }
  }

  /// Terms that together stay below the row's main one, of size 2^main, where the type can hold their
  /// entries.
  void add_lesser_terms(std::size_t i, int main, int largest) {
    const int below = 2 + static_cast<int>(std::bit_width(style_.fill));
    const auto lesser = [&](int known, int most) {
      const int exponent = std::min(main - known - below - random_.between(0, 8), most);
      return exponent < bottom_ ? Complex{} : value(exponent);
    };
    for (std::size_t j = std::max(draft_.first_in_row(i), i - std::min(i, style_.fill)); j < i; ++j) {
      if (draft_.at(i, j) != 0.0) continue;
      const int most = style_.pivots == PivotSizes::level ? largest - below : top_;
      draft_.set(i, j, is_zero(j) ? lesser(main - largest, most) : lesser(exponent_of(j), most));
    }
    if (style_.full_b && draft_.b(i) == 0.0) draft_.set_b(i, lesser(0, top_));
  }

  /// Its term is about as large as the row's main one, or the entry as large as the pivot, whatever that does
  /// to x.
  void add_far_entry(std::size_t i, std::size_t j, int pivot, int target) {
    if (draft_.at(i, j) != 0.0) return;
    const int matching = is_zero(j) || random_.one_in(4) ? pivot : pivot + target - exponent_of(j);
    const int largest = style_.pivots == PivotSizes::level ? pivot : top_;
    draft_.set(i, j, value(std::max(bottom_, std::min(matching, largest) - random_.between(0, 3))));
  }

  /// Takes the carrier's term away again, by b or by another entry, near or far. That is exact in powers of
  /// two.
  void cancel(std::size_t i, std::size_t carrier) {
    const WideComplex term = WideComplex(draft_.at(i, carrier)) * x_[carrier];
    const std::size_t skipped = random_.one_in(2) ? 0 : random_.below(carrier + 1);
    const std::optional<std::size_t> partner = last_known(i, carrier - skipped);
    const auto held = [&](const WideComplex& wanted) -> std::optional<Complex> {
      const std::int64_t exponent = magnitude(wanted).exponent();
      if (exponent <= bottom_ || exponent > top_) return std::nullopt;
      return wanted.to_complex();
    };
    const std::optional<Complex> entry = partner ? held(term / x_[*partner]) : std::nullopt;
    const std::optional<Complex> b = null_start_ ? std::nullopt : held(term);
    if (entry && (!b || random_.one_in(2))) {
      draft_.set(i, *partner, -entry.value_or(0));
    } else if (b) {
      draft_.set_b(i, b.value_or(0));
    }
  }

  void solve_row(std::size_t i) {
    WideComplex sum(null_start_ ? Complex{} : draft_.b(i));
    draft_.visit_row(i, [&, first = first_column(i)](std::size_t j, Complex entry) {
      if (j >= first && j < i && entry != 0.0) sum = sum - WideComplex(entry) * x_[j];
    });
    x_[i] = sum / WideComplex(draft_.at(i, i));
  }

  Draft& draft_;
  Random& random_;
  const PathStyle& style_;
  int bottom_;  ///< The exponents that the type holds.
  int top_;
  std::vector<WideComplex> x_;
  std::optional<std::size_t> null_start_;  ///< The latest zero pivot.
};

}  // namespace

void follow_path(Draft& draft, const Path& path, const PathStyle& style) {
  // An entry beyond the band moves to its edge.
  std::vector<std::vector<std::size_t>> far_columns(draft.n);
  for (auto [row, column] : path.far_entries()) {
    row -= draft.first_in_row(row) - std::min(column, draft.first_in_row(row));
    if (row > column) far_columns[row].push_back(column);
  }
  Follower follower(draft, style);
  for (std::size_t i = 0; i < draft.n; ++i) follower.make_row(i, path.steps()[i], far_columns[i]);
}

}  // namespace trisafe::generators
