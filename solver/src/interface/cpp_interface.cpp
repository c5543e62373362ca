// The C++ functions: spans are checked against the order, and turned into a view of the system.
#include "columns/columns_method.hpp"
#include "common/methods.hpp"
#include "frames/working_vector.hpp"

namespace trisafe {
namespace {

/// Whether `available` entries reach to place `row` of the last of n columns.
bool holds_columns(std::size_t available, std::size_t n, std::size_t leading_dimension, std::size_t row) {
  std::size_t start = 0;
  return n == 0 || (!__builtin_mul_overflow(n - 1, leading_dimension, &start) && start < available &&
                    row < available - start);
}

template <class T>
bool holds_order(const PackedMatrix<T>& matrix, std::size_t n) {
  std::size_t twice = 0;
  return !__builtin_mul_overflow(n, n + 1, &twice) && twice / 2 <= matrix.entries.size();
}

template <class T>
bool holds_order(const FullMatrix<T>& matrix, std::size_t n) {
  return matrix.leading_dimension >= n &&
         holds_columns(matrix.entries.size(), n, matrix.leading_dimension, n - 1);
}

template <class T>
bool holds_order(const BandMatrix<T>& matrix, std::size_t n) {
  return matrix.leading_dimension > matrix.bandwidth &&
         holds_columns(matrix.entries.size(), n, matrix.leading_dimension,
                       matrix.triangle == Triangle::upper ? matrix.bandwidth : 0);
}

template <class Matrix, class T>
ExponentResult by_default_method(const Matrix& matrix, Operation operation, std::span<T> x,
                                 const Options<T>& options, detail::Form form) {
  const std::size_t n = x.size();
  if (!holds_order(matrix, n) || (!options.column_norms.empty() && options.column_norms.size() < n) ||
      (!options.workspace.empty() && options.workspace.size() < workspace_bytes<T>(n))) {
    return {Status::invalid_argument, 0, 0};
  }
  return detail::default_method(detail::System<T>(matrix, operation, n), x.data(),
                                options.column_norms.empty() ? nullptr : options.column_norms.data(),
                                options.workspace.empty() ? nullptr : options.workspace.data(), form);
}

template <class Matrix, class T>
ExponentResult by_classic_method(const Matrix& matrix, Operation operation, std::span<T> x,
                                 std::span<Real<T>> column_norms, Norms norms) {
  if (!holds_order(matrix, x.size()) || column_norms.size() < x.size())
    return {Status::invalid_argument, 0, 0};
  return detail::classic_method(detail::System<T>(matrix, operation, x.size()), x.data(), column_norms.data(),
                                norms);
}

/// `convert` turns a column's ExponentResult into the caller's kind.
template <class T, class Outcome, class Convert>
Status by_columns(const FullMatrix<T>& matrix, Operation operation, const Columns<T>& x,
                  std::span<Outcome> results, const Options<T>& options, detail::Form form, Convert convert) {
  const std::size_t n = x.rows;
  if (!holds_order(matrix, n) || x.leading_dimension < n || results.size() < x.count ||
      (n > 0 && !holds_columns(x.entries.size(), x.count, x.leading_dimension, n - 1)) ||
      (!options.column_norms.empty() && options.column_norms.size() < n) ||
      (!options.workspace.empty() && options.workspace.size() < workspace_bytes_for_columns<T>(n, x.count))) {
    return Status::invalid_argument;
  }
  Status last = Status::solved;
  const bool solved =
      detail::columns_method(detail::System<T>(matrix, operation, n), x,
                             options.column_norms.empty() ? nullptr : options.column_norms.data(),
                             options.workspace.empty() ? nullptr : options.workspace.data(), form,
                             [&](std::size_t column, const ExponentResult& result) {
                               results[column] = convert(result);
                               last = std::max(last, results[column].status);
                             });
  return solved ? last : Status::out_of_memory;
}

}  // namespace

template <Scalar T>
std::size_t workspace_bytes_for_columns(std::size_t n, std::size_t count) noexcept {
  return detail::PanelSpace<T>::bytes_for(n, count);
}

template <Scalar T>
Status solve_columns(const FullMatrix<T>& matrix, Operation operation,
                     const std::type_identity_t<Columns<T>>& x,
                     std::type_identity_t<std::span<Result<Real<T>>>> results,
                     const Options<T>& options) noexcept {
  return by_columns(matrix, operation, x, results, options, detail::Form::scale, detail::with_scale<Real<T>>);
}

template <Scalar T>
Status solve_columns_with_exponent(const FullMatrix<T>& matrix, Operation operation,
                                   const std::type_identity_t<Columns<T>>& x,
                                   std::span<ExponentResult> results, const Options<T>& options) noexcept {
  return by_columns(matrix, operation, x, results, options, detail::Form::exponent,
                    [](const ExponentResult& result) { return result; });
}

template <Scalar T>
std::size_t workspace_bytes(std::size_t n) noexcept {
  using Work = detail::WorkingVector<T>;
  return Work::bytes_for(n) == Work::bytes_for(SIZE_MAX) ? SIZE_MAX : Work::bytes_for(n);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define TRISAFE_DEFINE_FORMS(Matrix)                                                                        \
  template <Scalar T>                                                                                       \
  Result<Real<T>> solve(const Matrix<T>& matrix, Operation operation, std::type_identity_t<std::span<T>> x, \
                        const Options<T>& options) noexcept {                                               \
    return detail::with_scale<Real<T>>(                                                                     \
        by_default_method(matrix, operation, x, options, detail::Form::scale));                             \
  }                                                                                                         \
  template <Scalar T>                                                                                       \
  ExponentResult solve_with_exponent(const Matrix<T>& matrix, Operation operation,                          \
                                     std::type_identity_t<std::span<T>> x,                                  \
                                     const Options<T>& options) noexcept {                                  \
    return by_default_method(matrix, operation, x, options, detail::Form::exponent);                        \
  }                                                                                                         \
  template <Scalar T>                                                                                       \
  Result<Real<T>> solve_classic(                                                                            \
      const Matrix<T>& matrix, Operation operation, std::type_identity_t<std::span<T>> x,                   \
      std::type_identity_t<std::span<Real<T>>> column_norms, Norms norms) noexcept {                        \
    return detail::with_scale<Real<T>>(by_classic_method(matrix, operation, x, column_norms, norms));       \
  }

#define TRISAFE_INSTANTIATE_FORMS(Matrix, T)                                                                \
  template Result<Real<T>> solve<T>(const Matrix<T>&, Operation, std::span<T>, const Options<T>&) noexcept; \
  template ExponentResult solve_with_exponent<T>(const Matrix<T>&, Operation, std::span<T>,                 \
                                                 const Options<T>&) noexcept;                               \
  template Result<Real<T>> solve_classic<T>(const Matrix<T>&, Operation, std::span<T>, std::span<Real<T>>,  \
                                            Norms) noexcept;

#define TRISAFE_INSTANTIATE(T)                                                                           \
  template std::size_t workspace_bytes<T>(std::size_t) noexcept;                                         \
  template std::size_t workspace_bytes_for_columns<T>(std::size_t, std::size_t) noexcept;                \
  template Status solve_columns<T>(const FullMatrix<T>&, Operation, const Columns<T>&,                   \
                                   std::span<Result<Real<T>>>, const Options<T>&) noexcept;              \
  template Status solve_columns_with_exponent<T>(const FullMatrix<T>&, Operation, const Columns<T>&,     \
                                                 std::span<ExponentResult>, const Options<T>&) noexcept; \
  TRISAFE_INSTANTIATE_FORMS(PackedMatrix, T)                                                             \
  TRISAFE_INSTANTIATE_FORMS(FullMatrix, T)                                                               \
  TRISAFE_INSTANTIATE_FORMS(BandMatrix, T)
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_DEFINE_FORMS(PackedMatrix)
TRISAFE_DEFINE_FORMS(FullMatrix)
TRISAFE_DEFINE_FORMS(BandMatrix)
TRISAFE_FOR_EACH_TYPE(TRISAFE_INSTANTIATE)

}  // namespace trisafe
