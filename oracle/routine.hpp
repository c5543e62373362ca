// The routines that can be judged, and the number formats they work in.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace trisafe::oracle {

/// Holds a value of any of the four scalar types exactly, so one harness serves them all.
using Complex = std::complex<double>;

struct Format {
  int digits;        ///< Bits of significand.
  int min_exponent;  ///< The smallest normal number is 2 to this power.
  int max_exponent;  ///< Every finite number is below 2 to this power.
  double unit_roundoff;
  double smallest;  ///< The smallest subnormal, eta.
  double ceiling;   ///< The reciprocal of the smallest normal number, Omega.
  double largest;

  [[nodiscard]] int smallest_exponent() const { return min_exponent - digits + 1; }
  [[nodiscard]] double round(double value) const {
    if (digits != 24) return value;
    // GCC 12.2 drops a pair of such conversions when it vectorises them.
    const volatile auto single = static_cast<float>(value);
    return single;
  }
  /// The neighbour of `value` in this format, in the direction of `toward`.
  [[nodiscard]] double next(double value, double toward) const;
};

inline constexpr Format kSingle{24, -126, 128, 0x1p-24, 0x1p-149, 0x1p126, 0x1.fffffep127};
inline constexpr Format kDouble{53, -1022, 1024, 0x1p-53, 0x1p-1074, 0x1p1022, 0x1.fffffffffffffp1023};

enum class Type { s, d, c, z };
enum class Storage { packed, full, band };

enum class Argument : std::uint8_t {
  uplo,
  trans,
  diag,
  normin,
  n,
  bandwidth,
  matrix,
  leading_dimension,
  x,
  scale,
  cnorm,
  columns,
  x_leading_dimension,
  work,
  work_length,
  info
};

/// Such as "UPLO" or "the matrix".
std::string_view name(Argument argument);
std::optional<Argument> find_argument(std::string_view text);

struct RoutineInfo {
  std::string_view name;
  Type type;
  Storage storage;
  std::span<const Argument> arguments;  ///< In the order of the call, which INFO counts from 1.
  std::string_view unprotected;         ///< The BLAS routine that solves the same system with no scaling.
  std::string_view sum;                 ///< The BLAS routine that its column norms come from.
};

inline constexpr std::array kPackedArguments{
    Argument::uplo,   Argument::trans, Argument::diag,  Argument::normin, Argument::n,
    Argument::matrix, Argument::x,     Argument::scale, Argument::cnorm,  Argument::info};
inline constexpr std::array kFullArguments{Argument::uplo,
                                           Argument::trans,
                                           Argument::diag,
                                           Argument::normin,
                                           Argument::n,
                                           Argument::matrix,
                                           Argument::leading_dimension,
                                           Argument::x,
                                           Argument::scale,
                                           Argument::cnorm,
                                           Argument::info};
inline constexpr std::array kBandArguments{
    Argument::uplo, Argument::trans,     Argument::diag,   Argument::normin,
    Argument::n,    Argument::bandwidth, Argument::matrix, Argument::leading_dimension,
    Argument::x,    Argument::scale,     Argument::cnorm,  Argument::info};

inline constexpr std::array kColumnsArguments{Argument::uplo,   Argument::trans,
                                              Argument::diag,   Argument::normin,
                                              Argument::n,      Argument::columns,
                                              Argument::matrix, Argument::leading_dimension,
                                              Argument::x,      Argument::x_leading_dimension,
                                              Argument::scale,  Argument::cnorm,
                                              Argument::work,   Argument::work_length,
                                              Argument::info};

/// A new row goes at the end: digests in run folders depend on the order.
inline constexpr RoutineInfo kRoutines[]{
    {"slatps", Type::s, Storage::packed, kPackedArguments, "stpsv", "sasum"},
    {"dlatps", Type::d, Storage::packed, kPackedArguments, "dtpsv", "dasum"},
    {"clatps", Type::c, Storage::packed, kPackedArguments, "ctpsv", "scasum"},
    {"zlatps", Type::z, Storage::packed, kPackedArguments, "ztpsv", "dzasum"},
    {"slatrs", Type::s, Storage::full, kFullArguments, "strsv", "sasum"},
    {"dlatrs", Type::d, Storage::full, kFullArguments, "dtrsv", "dasum"},
    {"clatrs", Type::c, Storage::full, kFullArguments, "ctrsv", "scasum"},
    {"zlatrs", Type::z, Storage::full, kFullArguments, "ztrsv", "dzasum"},
    {"slatbs", Type::s, Storage::band, kBandArguments, "stbsv", "sasum"},
    {"dlatbs", Type::d, Storage::band, kBandArguments, "dtbsv", "dasum"},
    {"clatbs", Type::c, Storage::band, kBandArguments, "ctbsv", "scasum"},
    {"zlatbs", Type::z, Storage::band, kBandArguments, "ztbsv", "dzasum"},
    {"slatrs3", Type::s, Storage::full, kColumnsArguments, "strsm", "sasum"},
    {"dlatrs3", Type::d, Storage::full, kColumnsArguments, "dtrsm", "dasum"},
    {"clatrs3", Type::c, Storage::full, kColumnsArguments, "ctrsm", "scasum"},
    {"zlatrs3", Type::z, Storage::full, kColumnsArguments, "ztrsm", "dzasum"},
};

inline constexpr std::size_t kRoutineCount = std::size(kRoutines);

/// A row of kRoutines. It is plain data, and so can travel through shared memory.
class Routine {
 public:
  static constexpr Routine at(std::size_t row) { return Routine(row); }
  /// The first row of that type and storage, which is the protected solve for one right-hand side.
  constexpr Routine(Type wanted = Type::c, Storage stored = Storage::packed)
      : Routine(first_row(wanted, stored)) {}

  [[nodiscard]] constexpr bool is_complex() const { return type == Type::c || type == Type::z; }
  [[nodiscard]] constexpr bool is_double() const { return type == Type::d || type == Type::z; }
  [[nodiscard]] constexpr std::size_t real_bytes() const { return is_double() ? 8 : 4; }
  [[nodiscard]] constexpr std::size_t scalar_bytes() const { return real_bytes() * (is_complex() ? 2 : 1); }
  [[nodiscard]] constexpr const Format& format() const { return is_double() ? kDouble : kSingle; }
  [[nodiscard]] constexpr const RoutineInfo& info() const { return kRoutines[row_]; }
  /// From 1, or 0 if the routine has no such argument.
  [[nodiscard]] constexpr int position(Argument argument) const {
    const std::span<const Argument> arguments = info().arguments;
    const auto place = std::find(arguments.begin(), arguments.end(), argument);
    return place == arguments.end() ? 0 : static_cast<int>(place - arguments.begin()) + 1;
  }
  /// Whether it is xLATRS3, for several right-hand sides. LAPACK has had that since 3.11 only.
  [[nodiscard]] constexpr bool has_columns() const {
    return info().arguments.data() == kColumnsArguments.data();
  }
  /// Such as "clatps".
  [[nodiscard]] std::string name() const { return std::string(info().name); }
  /// Such as "latps".
  [[nodiscard]] constexpr std::string_view stem() const { return info().name.substr(1); }
  /// The routine of the same stem in another precision, if there is one.
  [[nodiscard]] constexpr std::optional<Routine> with_type(Type other) const {
    for (std::size_t row = 0; row < kRoutineCount; ++row) {
      if (at(row).type == other && at(row).stem() == stem()) return at(row);
    }
    return std::nullopt;
  }
  /// The place in kRoutines and in all_routines().
  [[nodiscard]] constexpr std::size_t index() const { return row_; }
  constexpr bool operator==(const Routine&) const = default;
  constexpr bool operator<(const Routine& other) const { return row_ < other.row_; }

  // The row's, at hand. To change one, take another Routine.
  Type type;
  Storage storage;

 private:
  constexpr explicit Routine(std::size_t row)
      : type(kRoutines[row].type), storage(kRoutines[row].storage), row_(static_cast<std::uint32_t>(row)) {}

  static constexpr std::size_t first_row(Type wanted, Storage stored) {
    std::size_t row = 0;
    while (kRoutines[row].type != wanted || kRoutines[row].storage != stored) ++row;
    return row;
  }

  std::uint32_t row_;
};

constexpr std::array<Routine, kRoutineCount> all_routines() {
  std::array<Routine, kRoutineCount> routines;
  for (std::size_t row = 0; row < kRoutineCount; ++row) routines[row] = Routine::at(row);
  return routines;
}

/// In either case.
constexpr std::optional<Routine> find_routine(std::string_view name) {
  const auto is_same = [](char given, char own) {
    return given == own || (own >= 'a' && given == own - ('a' - 'A'));
  };
  for (const Routine routine : all_routines()) {
    const std::string_view own = routine.info().name;
    if (std::equal(name.begin(), name.end(), own.begin(), own.end(), is_same)) return routine;
  }
  return std::nullopt;
}

}  // namespace trisafe::oracle
