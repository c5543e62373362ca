#include "cli/solve/matrices/mat_variable.hpp"

#include <algorithm>
#include <cerrno>

#include "cli/solve/matrices/matrix_builder.hpp"
#include "io/error.hpp"
#include "oracle/case.hpp"

namespace trisafe::matrices {
namespace {

/// An array in whichever type matio chose for it.
class MatValues {
 public:
  MatValues(const matvar_t& variable, const void* data, MatrixBuilder& builder)
      : type_(variable.data_type), real_(data), builder_(builder) {
    check_matio(data != nullptr);
    if (variable.isComplex == 0) return;
    real_ = static_cast<const mat_complex_split_t*>(data)->Re;
    imaginary_ = static_cast<const mat_complex_split_t*>(data)->Im;
    check_matio(real_ != nullptr && imaginary_ != nullptr);
  }

  oracle::Complex operator[](std::size_t k) const {
    return {part(real_, k), imaginary_ != nullptr ? part(imaginary_, k) : 0};
  }

 private:
  template <class T>
  double widened(const void* values, std::size_t k) const {
    const T value = static_cast<const T*>(values)[k];
    if constexpr (std::is_integral_v<T> && sizeof(T) == 8) {
      const auto word = static_cast<std::uint64_t>(value);
      if (!fits_in_double(value > 0 ? word : 0 - word)) builder_.note_long_integers(1);
    }
    return static_cast<double>(value);
  }

  double part(const void* values, std::size_t k) const {
    switch (type_) {
      case MAT_T_DOUBLE:
        return widened<double>(values, k);
      case MAT_T_SINGLE:
        return widened<float>(values, k);
      case MAT_T_INT8:
        return widened<std::int8_t>(values, k);
      case MAT_T_UINT8:
        return widened<std::uint8_t>(values, k);
      case MAT_T_INT16:
        return widened<std::int16_t>(values, k);
      case MAT_T_UINT16:
        return widened<std::uint16_t>(values, k);
      case MAT_T_INT32:
        return widened<std::int32_t>(values, k);
      case MAT_T_UINT32:
        return widened<std::uint32_t>(values, k);
      case MAT_T_INT64:
        return widened<std::int64_t>(values, k);
      case MAT_T_UINT64:
        return widened<std::uint64_t>(values, k);
      default:
        throw Error("its values have MATLAB's data type {}, which is no number", static_cast<int>(type_));
    }
  }

  matio_types type_;
  const void* real_;
  const void* imaginary_ = nullptr;
  MatrixBuilder& builder_;
};

void add_dense(const matvar_t& variable, MatrixBuilder& builder) {
  const std::size_t rows = variable.dims[0];
  const std::size_t count = rows * variable.dims[1];
  check_matio(variable.nbytes >= count * matio().size_of(variable.data_type));
  const MatValues values(variable, variable.data, builder);
  for (std::size_t k = 0; k < count; ++k) {
    const oracle::Complex value = values[k];
    // Octave 7 marks a logical sparse matrix as dense, so its row indices would pass for its values.
    if (variable.isLogical != 0 && value != 0.0 && value != 1.0)
      throw Error("a logical array holds {}; if Octave saved it from a sparse A, save double(A)",
                  value.real());
    builder.add(k % rows, k / rows, value);
  }
}

void add_sparse(const matvar_t& variable, MatrixBuilder& builder) {
  const auto* const sparse = static_cast<const mat_sparse_t*>(variable.data);
  const std::size_t columns = variable.dims[1];
  check_matio(sparse != nullptr && sparse->jc != nullptr && sparse->njc == columns + 1);
  const std::size_t count = sparse->jc[columns];
  check_matrix_size(variable.dims[0], columns, count);
  if (count == 0) return;
  check_matio(sparse->ir != nullptr && count <= sparse->nir && count <= sparse->ndata && sparse->jc[0] == 0 &&
              std::is_sorted(sparse->jc, sparse->jc + sparse->njc));
  // MATLAB labels the bytes of a logical sparse matrix as doubles. Every stored one is true.
  const bool is_logical = variable.isLogical != 0;
  const MatValues values(variable, sparse->data, builder);
  for (std::size_t j = 0; j < columns; ++j) {
    for (std::size_t k = sparse->jc[j]; k < sparse->jc[j + 1]; ++k)
      builder.add(sparse->ir[k], j, is_logical ? 1 : values[k]);
  }
}

}  // namespace

void check_matio(bool succeeded) {
  const std::string complaint = take_matio_complaint();
  if (succeeded && complaint.empty()) return;
  if (errno == ENOMEM) throw std::bad_alloc();
  throw Error("the MATLAB file is damaged or truncated{}",
              complaint.empty() ? "" : fmt::format(" ({})", complaint));
}

bool is_numeric(const matvar_t& variable) {
  return variable.class_type >= MAT_C_SPARSE && variable.class_type <= MAT_C_UINT64 &&
         variable.dims != nullptr;
}

Matrix read_mat_variable(mat_t* file, matvar_t& variable) {
  if (variable.rank != 2) throw Error("the array has {} dimensions; it must have 1 or 2", variable.rank);
  const bool is_sparse = variable.class_type == MAT_C_SPARSE;
  if (is_sparse) {
    // Until its data is read, nbytes counts a sparse matrix's entries, and in version 4 its size is not yet
    // known.
    if (variable.nbytes > kMostValues || variable.dims[1] > oracle::kLargestOrder)
      check_matrix_size(variable.dims[0], variable.dims[1], variable.nbytes);
  } else {
    check_matrix_size(variable.dims[0], variable.dims[1], variable.dims[0] * variable.dims[1]);
  }
  const bool is_empty = variable.dims[0] == 0 || variable.dims[1] == 0;
  errno = 0;
  if (!is_empty) check_matio(matio().read_data(file, &variable) == MATIO_E_NO_ERROR);
  MatrixBuilder builder(
      variable.dims[0], variable.dims[1], 0,
      {.is_single = variable.class_type == MAT_C_SINGLE, .is_complex = variable.isComplex != 0});
  if (!is_empty) (is_sparse ? add_sparse : add_dense)(variable, builder);
  return builder.finish();
}

}  // namespace trisafe::matrices
