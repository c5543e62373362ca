// The benchmark's systems, in the arrays that a routine takes.
#pragma once

#include <optional>
#include <vector>

#include "subjects/common/shared_file.hpp"
#include "suites/bench/request.hpp"

namespace trisafe::bench {

/// The vectors are plain memory for values of the routine's type.
class BenchArrays {
 public:
  /// The matrix is built again only if the request needs another. Workers that share it must all be asked
  /// for the same ones, in the same order.
  void prepare(const TimeRequest& request);

  /// Reads every entry of the matrix once, as fast as this code can: the limit for any solver.
  [[nodiscard]] std::uint64_t read_matrix() const;

  void* matrix = nullptr;
  std::int64_t leading_dimension = 0;
  std::vector<double> b;
  std::vector<double> x;
  std::vector<double> column_norms;

 private:
  void build_matrix(const TimeRequest& request);

  TimeRequest built_;
  std::size_t bytes_ = 0;
  std::optional<subjects::SharedFile> storage_;
};

}  // namespace trisafe::bench
