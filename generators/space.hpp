// The dimensions of a call, the classes of each, and a list of points in which every two classes meet.
// Alignment, whole words and threads are no part of a case: each case of the lists is called in all those
// ways.
#pragma once

#include <array>
#include <span>
#include <string_view>

#include "generators/families.hpp"
#include "generators/random.hpp"

namespace trisafe::generators::space {

enum class Order : std::uint8_t { empty, one, few, tens, past_64, past_256, past_2048, past_65536 };
/// KD. Those from `one` to `past_512` are below n - 1, which is `whole`.
enum class Width : std::uint8_t { no_band, zero, one, few, tens, past_64, past_256, past_512, whole, beyond };
/// LDA or LDAB. The last column of the far ones starts 2^32 bytes, or 2^32 entries, after the first.
enum class Stride : std::uint8_t { packed, least, near, round, twice, far_bytes, far_entries };
enum class Uplo : std::uint8_t { U, L, u, l };
enum class Trans : std::uint8_t { N, T, C, n, t, c };
enum class Diag : std::uint8_t { N, U, n, u };
enum class Normin : std::uint8_t { N, Y, n, y };
/// The first two are what a unit diagonal's places hold. The last four are one pivot among `units`, which are
/// ±1 and ±i.
enum class Pivot : std::uint8_t { unread, poisoned, ones, units, general, tiny, subnormal, huge, zero };
/// Beside the diagonal. `faint` stays within the manual's growth bound, and `plain` does not, though x is
/// small.
enum class Entries : std::uint8_t {
  none,
  faint,
  plain,
  general,
  growing,
  subnormal,
  huge,
  overflowing,
  not_finite
};
/// Which parts of b and of the entries are not zero.
enum class Parts : std::uint8_t { real, imaginary, both };
/// `first` and `lone` have one entry, at the start of the solve or anywhere.
enum class RightSide : std::uint8_t { dense, first, lone, zero, huge, subnormal };
enum class Norms : std::uint8_t { computed, sums, least, loose, huge, infinite };

// The dimensions of revision 4. The first class of each leaves a case as the others make it.

/// What lies just below, or just above, the largest number.
enum class Limit : std::uint8_t {
  none,
  solution_below,
  solution_above,
  product_below,
  product_above,
  sum_below,
  sum_above
};
/// What every row is multiplied by: a number at 45 degrees, at any angle, or of size 1 by one of three
/// sizings.
enum class Slant : std::uint8_t { none, diagonal, any, larger_part_one, modulus_one, sum_one };
/// NRHS, LDX and LWORK. The other lengths of the workspace are ways of calling.
enum class Count : std::uint8_t { absent, zero, one, few, tens, past_64, past_256, past_1024 };
enum class XStride : std::uint8_t { absent, least, near, round, twice };
enum class Work : std::uint8_t { absent, exact, generous };

struct Dimension {
  std::string_view name;
  std::uint8_t classes;
};

inline constexpr Dimension kDimensions[]{{"order", 8},  {"bandwidth", 10}, {"leading dimension", 7},
                                         {"UPLO", 4},   {"TRANS", 6},      {"DIAG", 4},
                                         {"NORMIN", 4}, {"pivots", 9},     {"entries", 9},
                                         {"parts", 3},  {"b", 6},          {"CNORM", 6},
                                         {"edge", 7},   {"angle", 6},      {"NRHS", 8},
                                         {"LDX", 5},    {"LWORK", 3}};
inline constexpr std::size_t kDimensionCount = std::size(kDimensions);
/// Those of revision 3, which come first.
inline constexpr std::size_t kEarlierDimensions = 12;

/// The place of a class's dimension in kDimensions.
template <class Class>
constexpr std::size_t dimension_of() {
  constexpr std::array<bool, kDimensionCount> kIs{
      std::is_same_v<Class, Order>,   std::is_same_v<Class, Width>,     std::is_same_v<Class, Stride>,
      std::is_same_v<Class, Uplo>,    std::is_same_v<Class, Trans>,     std::is_same_v<Class, Diag>,
      std::is_same_v<Class, Normin>,  std::is_same_v<Class, Pivot>,     std::is_same_v<Class, Entries>,
      std::is_same_v<Class, Parts>,   std::is_same_v<Class, RightSide>, std::is_same_v<Class, Norms>,
      std::is_same_v<Class, Limit>,   std::is_same_v<Class, Slant>,     std::is_same_v<Class, Count>,
      std::is_same_v<Class, XStride>, std::is_same_v<Class, Work>};
  return static_cast<std::size_t>(std::find(kIs.begin(), kIs.end(), true) - kIs.begin());
}

/// A class in each dimension, or in some of them.
struct Point {
  static constexpr std::uint8_t kOpen = 0xff;

  /// The first `open` dimensions are open, and the rest have their first class.
  explicit Point(std::size_t open = kEarlierDimensions) { std::fill_n(classes.begin(), open, kOpen); }

  template <class Class>
  [[nodiscard]] Class get() const {
    return static_cast<Class>(std::get<dimension_of<Class>()>(classes));
  }
  template <class... Class>
  Point& set(Class... chosen) {
    ((std::get<dimension_of<Class>()>(classes) = static_cast<std::uint8_t>(chosen)), ...);
    return *this;
  }
  template <class Class, class... Same>
  [[nodiscard]] bool is(Class first, Same... others) const {
    return ((get<Class>() == first) || ... || (get<Class>() == others));
  }
  /// Whether the dimension is open, or has one of these classes.
  template <class Class, class... Same>
  [[nodiscard]] bool may_be(Class first, Same... others) const {
    return is(static_cast<Class>(kOpen), first, others...);
  }

  std::array<std::uint8_t, kDimensionCount> classes{};
};

SizeRange orders_of(Order order);
/// For the classes from `zero` to `past_512`.
SizeRange bandwidths_of(Width width);

/// For the classes from `zero` on.
SizeRange counts_of(Count count);

/// Whether the classes that the point has can be in one call of the routine.
bool is_possible(const Point& point, oracle::Routine routine);

/// Whether the point puts its classes in these two dimensions to the test. With b = 0, say, nearly any solver
/// is right, so such a point says something about b alone.
bool tests_pair(const Point& point, std::size_t first, std::size_t second);

/// Draws the open dimensions of a possible point.
Point completed(const Point& start, oracle::Routine routine, Random& random);

/// Points that hold every possible pair of classes in the earlier dimensions, and test it unless the pair
/// itself rules that out. The routine is one for a single right-hand side.
std::span<const Point> covering_points(oracle::Routine routine);
/// The same for the pairs that have a class of a later dimension, other than its first.
std::span<const Point> later_covering_points(oracle::Routine routine);

}  // namespace trisafe::generators::space
