// A block of single-precision complex entries as one vector of doubles, on targets whose vectors are that
// wide. Its triangle then takes a third of the instructions.
// Highway includes this file once for each target, hence the guard that toggles.
#if defined(TRISAFE_COMPLEX_BLOCK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TRISAFE_COMPLEX_BLOCK_INL
#undef TRISAFE_COMPLEX_BLOCK_INL
#else
#define TRISAFE_COMPLEX_BLOCK_INL
#endif

#include <hwy/highway.h>

#include "panel/panel-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace trisafe::detail::HWY_NAMESPACE {

template <class T>
inline constexpr bool kBlockIsVector = kIsComplex<T> && !kIsDouble<T> && HWY_LANES(double) == 2 * kWidth<T>;

/// The lanes are in the order of the rows, whichever way the solve goes.
template <class T, bool kTransposed, bool kForward>
struct ComplexBlock {
  static constexpr std::size_t kFull = kWidth<T>;
  using Tag = hn::CappedTag<double, 2 * kFull>;
  using Vector = hn::Vec<Tag>;
  using EntryTag = hn::Rebind<Real<T>, Tag>;
  using Entries = hn::Vec<EntryTag>;

  /// Four rows and columns of op(A), as they are stored: one vector for each step's unknown.
  struct Square {
    Entries of_step[kFull];
  };

  static constexpr std::size_t place(std::size_t k) { return kForward ? k : kFull - 1 - k; }

  static TRISAFE_INLINE Entries entries(const T* first) {
    return hn::LoadU(EntryTag{}, reinterpret_cast<const Real<T>*>(first));
  }
  static TRISAFE_INLINE Vector widened(Entries a) { return hn::PromoteTo(Tag{}, a); }
  static TRISAFE_INLINE Vector sizes(Vector a) { return sum_of_parts(hn::Abs(a)); }

  /// The factors that conjugate.
  static TRISAFE_INLINE Vector signs() {
    static constexpr double kSigns[] = {1, -1, 1, -1, 1, -1, 1, -1};
    return hn::LoadU(Tag{}, kSigns);
  }

  /// The lanes of the steps after step k, or of those before it.
  static TRISAFE_INLINE hn::Mask<EntryTag> beside(std::size_t k, bool after) {
    const auto bits =
        static_cast<std::uint8_t>(after == kForward ? 0xfcU << 2 * place(k) : (1U << 2 * place(k)) - 1);
    const std::uint8_t bytes[8] = {bits};
    return hn::LoadMaskBits(EntryTag{}, bytes);
  }

  /// Column k of A in the block's own rows, which start at `row`. The pivot and what lies beyond it are not
  /// read, and count as zero.
  static TRISAFE_INLINE Entries beside_pivot(const Block<T>& block, std::ptrdiff_t row, std::size_t k) {
    if (k == (kTransposed ? 0 : kFull - 1)) return hn::Zero(EntryTag{});
    return hn::MaskedLoad(beside(k, !kTransposed), EntryTag{},
                          reinterpret_cast<const Real<T>*>(block.columns[k] + row));
  }

  /// From a block's columns of A, in the four rows from `row` on.
  static TRISAFE_INLINE Square square(const Block<T>& block, std::ptrdiff_t row, bool on_diagonal) {
    Square result;
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < kFull; ++k)
      result.of_step[k] = on_diagonal ? beside_pivot(block, row, k) : entries(block.columns[k] + row);
    if constexpr (kTransposed) transpose(result);
    return result;
  }

  /// A block's entries: each step's real and imaginary part, in all lanes.
  struct Factors {
    Vector re[kFull];
    Vector im[kFull];

    TRISAFE_INLINE void set(std::size_t k, Vector x) {
      static constexpr std::int64_t kLanes[] = {0, 1, 2, 3, 4, 5, 6, 7};
      // GCC must not see through this, or it keeps all eight in registers and spills the panel's sums
      // instead.
      const std::int64_t* lanes = kLanes;
      asm volatile("" : "+r"(lanes));
      const hn::RebindToSigned<Tag> indices;
      re[k] = hn::TableLookupLanes(x, hn::IndicesFromVec(Tag{}, hn::Set(indices, lanes[2 * place(k)])));
      im[k] = hn::TableLookupLanes(x, hn::IndicesFromVec(Tag{}, hn::Set(indices, lanes[2 * place(k) + 1])));
    }
  };

  /// As in Chain::quotient_after, each row is multiplied by its pivot's conjugate before x is known.
  class Pivots {
   public:
    TRISAFE_INLINE Pivots(const Block<T>& block, std::ptrdiff_t row, bool unit) {
      const Tag d;
      const hn::Half<EntryTag> half;
      const auto in_lane = [&](std::size_t lane) HWY_ATTR {
        return hn::LoadU(hn::Half<decltype(half)>{},
                         reinterpret_cast<const Real<T>*>(block.columns[place(lane)] + row + lane));
      };
      const auto two = [&](std::size_t lane)
                           HWY_ATTR { return hn::Combine(half, in_lane(lane + 1), in_lane(lane)); };
      const Vector pivots = HWY_UNLIKELY(unit) ? hn::OddEven(hn::Zero(d), hn::Set(d, 1.0))
                                               : widened(hn::Combine(EntryTag{}, two(2), two(0)));
      reciprocal_squares_ = hn::Div(hn::Set(d, 1.0), sum_of_parts(hn::Mul(pivots, pivots)));
      direct_ = hn::DupEven(pivots);
      crossed_ = hn::Mul(hn::DupOdd(pivots), signs());
    }

    [[nodiscard]] TRISAFE_INLINE Vector by_conjugates(Vector a) const {
      return hn::MulAdd(hn::Reverse2(Tag{}, a), crossed_, hn::Mul(a, direct_));
    }

    /// By the conjugates: sums - square * x. Only the last step's products wait for the last entry.
    [[nodiscard]] TRISAFE_INLINE Vector minus_products(Vector sums, const Square& square,
                                                       const Factors& x) const {
      constexpr std::size_t kLast = kFull - 1;
      Vector crossed = hn::Zero(Tag{});
      TRISAFE_UNROLL
      for (std::size_t k = 0; k < kLast; ++k) {
        const Vector a = widened(square.of_step[k]);
        sums = hn::NegMulAdd(a, x.re[k], sums);
        crossed = hn::MulAdd(a, x.im[k], crossed);
      }
      sums = by_conjugates(hn::MulAdd(hn::Reverse2(Tag{}, crossed), signs(), sums));
      const Vector a = by_conjugates(widened(square.of_step[kLast]));
      return hn::Add(sums, hn::NegMulAdd(a, x.re[kLast], hn::Mul(times_minus_i(a), x.im[kLast])));
    }

    /// Solves the triangle with no guard, for sums that are multiplied by the conjugates already. They leave
    /// as the numerators.
    TRISAFE_INLINE Vector solve(Vector& sums, const Square& triangle, Factors& x) const {
      TRISAFE_UNROLL
      for (std::size_t k = 0; k + 1 < kFull; ++k) {
        x.set(k, hn::Mul(sums, reciprocal_squares_));
        const Vector a = by_conjugates(widened(triangle.of_step[k]));
        sums = hn::Add(hn::NegMulAdd(a, x.re[k], sums), hn::Mul(times_minus_i(a), x.im[k]));
      }
      const Vector solved = hn::Mul(sums, reciprocal_squares_);
      x.set(kFull - 1, solved);
      return solved;
    }

   private:
    Vector direct_;
    Vector crossed_;
    Vector reciprocal_squares_;
  };

 private:
  static TRISAFE_INLINE Vector sum_of_parts(Vector a) { return hn::Add(a, hn::Reverse2(Tag{}, a)); }

  static TRISAFE_INLINE Vector times_minus_i(Vector a) { return hn::Mul(hn::Reverse2(Tag{}, a), signs()); }

  static TRISAFE_INLINE void transpose(Square& square) {
    const hn::Repartition<double, EntryTag> d;
    const auto at = [&](std::size_t lane) HWY_ATTR { return hn::BitCast(d, square.of_step[place(lane)]); };
    const hn::Vec<decltype(d)> pairs[] = {
        hn::InterleaveLower(d, at(0), at(1)), hn::InterleaveUpper(d, at(0), at(1)),
        hn::InterleaveLower(d, at(2), at(3)), hn::InterleaveUpper(d, at(2), at(3))};
    TRISAFE_UNROLL
    for (std::size_t k = 0; k < 2; ++k) {
      square.of_step[place(k)] = hn::BitCast(EntryTag{}, hn::ConcatLowerLower(d, pairs[k + 2], pairs[k]));
      square.of_step[place(k + 2)] = hn::BitCast(EntryTag{}, hn::ConcatUpperUpper(d, pairs[k + 2], pairs[k]));
    }
  }
};

}  // namespace trisafe::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
