#include "cli/solve/matrices/sparse_npz.hpp"

#include <algorithm>

#include "cli/solve/matrices/matrix_builder.hpp"
#include "cli/solve/matrices/npy.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

using Indices = std::vector<std::int32_t>;

const Member* find_npy(std::span<const Member> members, const std::string& name) {
  const auto found = std::find_if(members.begin(), members.end(),
                                  [&](const Member& member) { return member.source.name == name + ".npy"; });
  return found == members.end() ? nullptr : &*found;
}

class SparseReader {
 public:
  explicit SparseReader(std::span<const Member> members)
      : members_(members),
        shape_(read_shape()),
        data_(open("data")),
        builder_(rows(), columns(), data_.count(), data_.type()) {}

  Matrix read() {
    const std::string format = read_npy_word(open("format"));
    const std::size_t dimensions = format == "bsr" ? 3 : format == "dia" ? 2 : 1;
    require(data_.shape().size() == dimensions, "'data' has the wrong number of dimensions");
    if (format == "csr" || format == "csc" || format == "bsr") {
      read_compressed(format == "csc");
    } else if (format == "coo") {
      read_coordinates();
    } else if (format == "dia") {
      read_diagonals();
    } else {
      throw Error("the sparse format '{}' is not supported; save A.tocsr()", format);
    }
    data_.expect_end();
    builder_.note_long_integers(data_.long_integers());
    return builder_.finish();
  }

 private:
  static void require(bool holds, std::string_view flaw) {
    if (!holds) throw Error("the sparse matrix is broken: {}", flaw);
  }

  [[nodiscard]] std::size_t rows() const { return static_cast<std::size_t>(shape_[0]); }
  [[nodiscard]] std::size_t columns() const { return static_cast<std::size_t>(shape_[1]); }

  [[nodiscard]] Stream open(const std::string& name) const {
    const Member* const member = find_npy(members_, name);
    require(member != nullptr, fmt::format("'{}' is missing", name));
    return member->source.open();
  }

  [[nodiscard]] Indices read_indices(const std::string& name, std::int32_t least = 0) const {
    NpyReader array(open(name));
    Indices indices;
    for (std::uint64_t k = 0; k < array.count(); ++k) {
      const double index = array.next().real();
      if (!(index >= least && index <= INT32_MAX) || index != std::floor(index))
        require(false, fmt::format("'{}' holds {}", name, index));
      indices.push_back(static_cast<std::int32_t>(index));
    }
    array.expect_end();
    return indices;
  }

  [[nodiscard]] Indices read_shape() const {
    Indices shape = read_indices("shape");
    if (shape.size() != 2) throw Error("the sparse array has {} dimensions; it must have 2", shape.size());
    return shape;
  }

  /// The subscripts of the kth stored value of 'data', padded with zeros.
  [[nodiscard]] std::array<std::size_t, 3> subscripts(std::size_t k) const {
    std::array<std::size_t, 3> place{};
    const std::vector<std::uint64_t>& extents = data_.shape();
    for (std::size_t step = 0; step < extents.size(); ++step) {
      const std::size_t axis = data_.in_column_order() ? step : extents.size() - 1 - step;
      place[axis] = k % extents[axis];
      k /= extents[axis];
    }
    return place;
  }

  /// CSR is BSR with blocks of 1 by 1, and CSC is its transpose.
  void read_compressed(bool by_columns) {
    const bool has_blocks = data_.shape().size() == 3;
    const std::size_t height = has_blocks ? data_.shape()[1] : 1;
    const std::size_t width = has_blocks ? data_.shape()[2] : 1;
    const Indices starts = read_indices("indptr");
    const Indices indices = read_indices("indices");
    require(indices.size() == data_.shape()[0], "'indices' and 'data' differ in length");
    require(!starts.empty() && (starts.size() - 1) * height == (by_columns ? columns() : rows()),
            "'indptr' does not fit the shape");
    require(starts.front() == 0 && std::is_sorted(starts.begin(), starts.end()) &&
                static_cast<std::size_t>(starts.back()) <= indices.size(),
            "'indptr' does not rise from 0 to the number of entries");
    for (std::size_t k = 0; k < data_.count(); ++k) {
      const auto [block, down, across] = subscripts(k);
      const oracle::Complex value = data_.next();
      // SciPy may keep spare room after the last entry.
      const auto after = std::upper_bound(starts.begin(), starts.end(), static_cast<std::int32_t>(block));
      if (after == starts.end()) continue;
      const std::size_t major = static_cast<std::size_t>(after - starts.begin() - 1) * height + down;
      const std::size_t minor = static_cast<std::size_t>(indices[block]) * width + across;
      builder_.add(by_columns ? minor : major, by_columns ? major : minor, value);
    }
  }

  void read_coordinates() {
    const Indices row = read_indices("row");
    const Indices column = read_indices("col");
    require(row.size() == data_.count() && column.size() == data_.count(),
            "'row', 'col' and 'data' differ in length");
    for (std::size_t k = 0; k < row.size(); ++k)
      builder_.add(static_cast<std::size_t>(row[k]), static_cast<std::size_t>(column[k]), data_.next());
  }

  /// data[d, j] is A[j - offsets[d], j]. Places outside the matrix are padding.
  void read_diagonals() {
    const Indices offsets = read_indices("offsets", -INT32_MAX);
    require(offsets.size() == data_.shape()[0], "'offsets' and 'data' differ in length");
    for (std::size_t k = 0; k < data_.count(); ++k) {
      const auto [diagonal, column, unused] = subscripts(k);
      const std::int64_t row = static_cast<std::int64_t>(column) - offsets[diagonal];
      const oracle::Complex value = data_.next();
      if (row >= 0 && row < shape_[0] && column < columns())
        builder_.add(static_cast<std::size_t>(row), column, value);
    }
  }

  std::span<const Member> members_;
  Indices shape_;
  NpyReader data_;
  MatrixBuilder builder_;
};

}  // namespace

bool is_sparse_npz(std::span<const Member> members) {
  return find_npy(members, "format") != nullptr && find_npy(members, "shape") != nullptr &&
         find_npy(members, "data") != nullptr;
}

Matrix read_sparse_npz(std::span<const Member> members) { return SparseReader(members).read(); }

}  // namespace trisafe::matrices
