// The twelve routines that can be judged, and the number formats they work in.
#pragma once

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

struct Routine {
  Type type = Type::c;
  Storage storage = Storage::packed;

  [[nodiscard]] bool is_complex() const { return type == Type::c || type == Type::z; }
  [[nodiscard]] bool is_double() const { return type == Type::d || type == Type::z; }
  [[nodiscard]] const Format& format() const { return is_double() ? kDouble : kSingle; }
  [[nodiscard]] const RoutineInfo& info() const;
  /// From 1, or 0 if the routine has no such argument.
  [[nodiscard]] int position(Argument argument) const;
  /// Such as "clatps".
  [[nodiscard]] std::string name() const;
  /// The place in all_routines().
  [[nodiscard]] std::size_t index() const {
    return static_cast<std::size_t>(storage) * 4 + static_cast<std::size_t>(type);
  }
  bool operator==(const Routine&) const = default;
  bool operator<(const Routine& other) const { return index() < other.index(); }
};

inline constexpr std::size_t kRoutineCount = 12;

std::array<Routine, kRoutineCount> all_routines();
std::optional<Routine> find_routine(std::string_view name);

}  // namespace trisafe::oracle
