// A sparse matrix as scipy.sparse.save_npz writes it: a zip archive of .npy files.
#pragma once

#include "cli/solve/matrices/archive.hpp"
#include "cli/solve/matrices/matrix.hpp"

namespace trisafe::matrices {

bool is_sparse_npz(std::span<const Member> members);

/// Reads the formats CSR, CSC, BSR, COO and DIA.
Matrix read_sparse_npz(std::span<const Member> members);

}  // namespace trisafe::matrices
