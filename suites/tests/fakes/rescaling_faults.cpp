// The faults of a solver that works in doubles, in blocks, and rescales when an entry leaves 2^+-700. Each
// needs a history of rescalings, so only a solution that travels far and comes back shows it.
#include <optional>

#include "call.hpp"
#include "oracle/wide.hpp"

namespace fake {
namespace {

using trisafe::oracle::Wide;
using trisafe::oracle::WideComplex;

enum class Slip {
  /// Remembers that the rows beyond the next block hold nothing, and so leaves them out of the next
  /// rescaling. It
  /// forgets to look at the updates of the very block that made it remember.
  stale_far_rows,
  /// Multiplies a row by its pivot's conjugate, and takes a product that underflowed for a sum that
  /// cancelled.
  conjugate_underflows,
};

/// Holds true values in unlimited range, and follows what the frame of such a solver would be.
class Rescaler {
 public:
  Rescaler(const Call& call, int width, Slip slip)
      : call_(call),
        width_(width),
        slip_(slip),
        transposed_(std::toupper(call.trans) != 'N'),
        forward_((std::toupper(call.uplo) == 'U') == transposed_) {
    for (int i = 0; i < call.n; ++i) b_.emplace_back(call.x[place(i)]);
    x_.resize(b_.size());
  }

  /// Whether the slip changed anything.
  bool solve() {
    for (int first = 0; first < call_.n; first += width_) {
      const int end = std::min(first + width_, call_.n);
      for (int j = first; j < end; ++j) {
        if (!solve_entry(j)) return false;
        update(j, j + 1, end);
      }
      const bool was_remembered = far_rows_are_empty_;
      rescale(first, end);
      bool reached_far = false;
      for (int j = first; j < end; ++j) {
        update(j, end, std::min(end + width_, call_.n));
        reached_far |= update(j, end + width_, call_.n);
      }
      if (reached_far && was_remembered) far_rows_are_empty_ = false;
    }
    return slipped_;
  }

  void store() const {
    Wide norm;
    for (const WideComplex& entry : x_) norm += magnitude(entry);
    const Wide scale(1, std::min<std::int64_t>(0, 126 - norm.exponent()));
    call_.scale = static_cast<float>(scale.to_double());
    for (int i = 0; i < call_.n; ++i) {
      const WideComplex entry = x_[i] * scale;
      call_.x[place(i)] = {static_cast<float>(entry.re.to_double()),
                           static_cast<float>(entry.im.to_double())};
    }
  }

 private:
  [[nodiscard]] int place(int step) const { return forward_ ? step : call_.n - 1 - step; }
  [[nodiscard]] Complex m(int i, int j) const {
    if (i == j && std::toupper(call_.diag) == 'U') return 1;
    const Complex a =
        transposed_ ? call_.at(call_.ap, place(j), place(i)) : call_.at(call_.ap, place(i), place(j));
    return std::toupper(call_.trans) == 'C' ? std::conj(a) : a;
  }

  bool solve_entry(int j) {
    if (m(j, j) == 0.0F) return false;
    const WideComplex sum = b_[j] - x_[j];
    const WideComplex pivot(m(j, j));
    const Wide framed = magnitude(sum) * Wide(1, frame_);
    const bool vanishes = slip_ == Slip::conjugate_underflows && Wide(1, -950) < framed &&
                          framed * magnitude(pivot) < Wide(1, -1075);
    x_[j] = vanishes ? WideComplex() : sum / pivot;
    slipped_ |= vanishes;
    return true;
  }

  /// Until a row is solved, x holds its products. Returns whether column j has an entry in these rows.
  bool update(int j, int first, int end) {
    bool any = false;
    for (int i = first; i < end; ++i) {
      if (m(i, j) == 0.0F) continue;
      x_[i] = x_[i] - WideComplex(-m(i, j)) * x_[j];
      any = true;
    }
    return any;
  }

  /// Leaves most of the room on the side that x is moving to.
  void rescale(int first, int end) {
    std::optional<std::int64_t> next;
    for (int j = first; j < end; ++j) {
      const Wide size = magnitude(x_[j]);
      if (!size.is_zero() && std::abs(size.exponent() + frame_) > 700)
        next = (size.exponent() + frame_ < 0 ? 612 : -612) - size.exponent();
    }
    if (!next) return;
    bool are_empty = true;
    for (int i = end + width_; i < call_.n && slip_ == Slip::stale_far_rows; ++i) {
      if (magnitude(x_[i]).is_zero()) continue;
      are_empty = false;
      if (far_rows_are_empty_) x_[i] = x_[i] * Wide(1, frame_ - *next);
      slipped_ |= far_rows_are_empty_;
    }
    far_rows_are_empty_ = (far_rows_are_empty_ || are_empty) && call_.n - end - width_ >= 48;
    frame_ = *next;
  }

  const Call& call_;
  int width_;
  Slip slip_;
  bool transposed_;
  bool forward_;
  std::vector<WideComplex> b_;
  std::vector<WideComplex> x_;
  std::int64_t frame_ = 0;
  bool far_rows_are_empty_ = false;
  bool slipped_ = false;
};

void solve_with(Call c, int width, Slip slip) {
  Rescaler rescaler(c, width, slip);
  if (!c.solved() || std::isnan(c.x[0].real())) return;
  // Only an untransposed solve updates the rows ahead.
  if (slip == Slip::stale_far_rows && std::toupper(c.trans) != 'N') return;
  if (rescaler.solve()) rescaler.store();
}

}  // namespace

Faults faults_of_rescaling() {
  return {FAULT("stale-far-rows-by-4", solve_with(c, 4, Slip::stale_far_rows)),
          FAULT("stale-far-rows-by-8", solve_with(c, 8, Slip::stale_far_rows)),
          FAULT("conjugate-underflows", solve_with(c, 1, Slip::conjugate_underflows))};
}

}  // namespace fake
