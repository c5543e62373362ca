// Overflow-safe solves of triangular systems in packed, full and band storage, for C++20.
//
// No function here throws, keeps state between calls, or depends on the caller's floating-point mode.
#pragma once

#include <complex>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>

#define TRISAFE_API __attribute__((visibility("default")))

namespace trisafe {

template <class T>
concept Scalar = std::same_as<T, float> || std::same_as<T, double> || std::same_as<T, std::complex<float>> ||
    std::same_as<T, std::complex<double>>;

/// float for float and std::complex<float>, double for the other two.
template <class T>
using Real = decltype(std::real(T{}));

enum class Triangle { upper, lower };
enum class Diagonal { non_unit, unit };
enum class Operation { none, transpose, conjugate_transpose };

/// A triangle stored column by column, as LAPACK packs it. Its order n is the length of the vector solved
/// for.
template <Scalar T>
struct PackedMatrix {
  std::span<const T> entries;  ///< At least n(n+1)/2 of them.
  Triangle triangle = Triangle::upper;
  Diagonal diagonal = Diagonal::non_unit;  ///< A unit diagonal's stored values are never read.
};

/// A triangle of a column-major array: A(i, j) is entries[i + j * leading_dimension]. The other triangle is
/// never read.
template <Scalar T>
struct FullMatrix {
  std::span<const T> entries;     ///< Up to A(n - 1, n - 1) at least.
  std::size_t leading_dimension;  ///< At least n.
  Triangle triangle;
  Diagonal diagonal;

  constexpr FullMatrix(std::span<const T> array, std::size_t leading, Triangle part = Triangle::upper,
                       Diagonal kind = Diagonal::non_unit) noexcept
      : entries(array), leading_dimension(leading), triangle(part), diagonal(kind) {}
};

/// A band in LAPACK's layout: A(i, j) is entries[bandwidth + i - j + j * leading_dimension] in an upper band,
/// and entries[i - j + j * leading_dimension] in a lower one. The array's other values have no effect.
template <Scalar T>
struct BandMatrix {
  std::span<const T> entries;     ///< Up to A(n - 1, n - 1) at least.
  std::size_t bandwidth;          ///< The number of diagonals beside the main one.
  std::size_t leading_dimension;  ///< More than the bandwidth.
  Triangle triangle;
  Diagonal diagonal;

  constexpr BandMatrix(std::span<const T> array, std::size_t off_diagonals, std::size_t leading,
                       Triangle part = Triangle::upper, Diagonal kind = Diagonal::non_unit) noexcept
      : entries(array),
        bandwidth(off_diagonals),
        leading_dimension(leading),
        triangle(part),
        diagonal(kind) {}
};

enum class Status {
  solved,             ///< op(A) x = b.
  scaled,             ///< op(A) x = s b with 0 < s < 1, or = 2^e b with e != 0.
  singular,           ///< A has a zero on its diagonal, and x is a non-zero vector with op(A) x = 0.
  scale_underflowed,  ///< A is not singular but s is too small to represent: s = 0, and op(A) x is nearly 0.
  non_finite_input,   ///< A or b holds a NaN or an infinity. Every entry of x is NaN.
  invalid_argument,   ///< A span or a leading dimension is too short. Nothing was written.
  out_of_memory,      ///< No workspace was given and none could be allocated. Nothing was written.
};

template <class R>
struct Result {
  Status status = Status::solved;
  R scale = 1;
  std::size_t zero_pivot = 0;  ///< If singular: the index, from 0, of the first zero on the diagonal.
};

struct ExponentResult {
  Status status = Status::solved;
  std::int64_t exponent = 0;   ///< 0 unless the status is `scaled`.
  std::size_t zero_pivot = 0;  ///< As in Result.
};

template <Scalar T>
struct Options {
  /// If not empty, receives each column's sum of |Re| + |Im| over its off-diagonal entries.
  std::span<Real<T>> column_norms = {};
  /// If not empty, at least workspace_bytes<T>(n) bytes at any alignment; the solve then allocates nothing.
  std::span<std::byte> workspace = {};
};

/// Enough for any storage.
template <Scalar T>
[[nodiscard]] TRISAFE_API std::size_t workspace_bytes(std::size_t n) noexcept;

/// Overwrites b in `x` with the solution of op(A) x = s b. The scale s is 1 unless the 1-norm of x would
/// reach the reciprocal of the smallest normal number; then it is the power of two that keeps x just below.
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve(const PackedMatrix<T>& matrix, Operation operation,
                                                std::type_identity_t<std::span<T>> x,
                                                const Options<T>& options = {}) noexcept;

/// The same, with room left for a caller that goes on computing with x. x is scaled once its 1-norm reaches
/// 2^96, down to 2^64; where that would make s zero, it may keep up to 2^103. In double precision these are
/// 2^940, 2^512 and 2^970.
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve(const FullMatrix<T>& matrix, Operation operation,
                                                std::type_identity_t<std::span<T>> x,
                                                const Options<T>& options = {}) noexcept;
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve(const BandMatrix<T>& matrix, Operation operation,
                                                std::type_identity_t<std::span<T>> x,
                                                const Options<T>& options = {}) noexcept;

/// Overwrites b in `x` with the solution of op(A) x = 2^e b. The exponent e is 0 if x fits as it is. If x
/// would be too large, or an entry would fall below the normal range, e puts x at the top of the range.
template <Scalar T>
[[nodiscard]] TRISAFE_API ExponentResult solve_with_exponent(const PackedMatrix<T>& matrix,
                                                             Operation operation,
                                                             std::type_identity_t<std::span<T>> x,
                                                             const Options<T>& options = {}) noexcept;
template <Scalar T>
[[nodiscard]] TRISAFE_API ExponentResult solve_with_exponent(const FullMatrix<T>& matrix, Operation operation,
                                                             std::type_identity_t<std::span<T>> x,
                                                             const Options<T>& options = {}) noexcept;
template <Scalar T>
[[nodiscard]] TRISAFE_API ExponentResult solve_with_exponent(const BandMatrix<T>& matrix, Operation operation,
                                                             std::type_identity_t<std::span<T>> x,
                                                             const Options<T>& options = {}) noexcept;

enum class Norms { compute, given };

/// Solves op(A) x = s b in place by the algorithm of LAPACK's manual. It needs no workspace, but is slower
/// and less accurate than solve(), and may scale more than it must. Given norms must bound each column's
/// off-diagonal part: its largest modulus for Operation::none, its sum of moduli otherwise.
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve_classic(const PackedMatrix<T>& matrix, Operation operation,
                                                        std::type_identity_t<std::span<T>> x,
                                                        std::type_identity_t<std::span<Real<T>>> column_norms,
                                                        Norms norms = Norms::compute) noexcept;
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve_classic(const FullMatrix<T>& matrix, Operation operation,
                                                        std::type_identity_t<std::span<T>> x,
                                                        std::type_identity_t<std::span<Real<T>>> column_norms,
                                                        Norms norms = Norms::compute) noexcept;
template <Scalar T>
[[nodiscard]] TRISAFE_API Result<Real<T>> solve_classic(const BandMatrix<T>& matrix, Operation operation,
                                                        std::type_identity_t<std::span<T>> x,
                                                        std::type_identity_t<std::span<Real<T>>> column_norms,
                                                        Norms norms = Norms::compute) noexcept;

}  // namespace trisafe
