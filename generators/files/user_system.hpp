// Turns the user's matrix and vector files into a problem.
#pragma once

#include "generators/files/matrix_file.hpp"

namespace trisafe::generators {

struct SystemRequest {
  std::filesystem::path matrix;
  std::filesystem::path vector;  ///< Empty for a b of ones.
  oracle::Routine routine;
  std::optional<char> uplo;  ///< Needed unless the matrix is triangular.
  char trans = 'N';
  char diag = 'N';
};

struct UserSystem {
  oracle::Problem problem;
  std::vector<std::string> notes;  ///< What was inferred, assumed or left out.
  std::vector<std::string> warnings;
};

UserSystem read_system(const SystemRequest& request);

}  // namespace trisafe::generators
