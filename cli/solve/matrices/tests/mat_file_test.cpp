#include "cli/solve/matrices/matio_library.hpp"
#include "cli/solve/matrices/tests/matrix_support.hpp"

namespace trisafe::test {
namespace {

/// SuiteSparse's layout: a structure Problem with a sparse complex A, a single b and a title. SciPy cannot
/// write version 7.3, so matio does.
std::string problem_file(mat_ft version) {
  const Scratch scratch;
  std::array<std::size_t, 2> one{1, 1};
  std::array<std::size_t, 2> square{2, 2};
  std::array<std::size_t, 2> column{2, 1};
  std::array<mat_uint32_t, 3> rows{0, 1, 1};
  std::array<mat_uint32_t, 3> starts{0, 2, 3};
  std::array real{2.0, 0.1, 4.0};
  std::array imaginary{0.0, -1.0, 0.0};
  std::array b{1.5F, 2.5F};
  char title = 't';
  mat_complex_split_t parts{real.data(), imaginary.data()};
  mat_sparse_t a{3, rows.data(), 3, starts.data(), 3, 3, &parts};
  matvar_t* fields[]{Mat_VarCreate("title", MAT_C_CHAR, MAT_T_UINT8, 2, one.data(), &title, 0),
                     Mat_VarCreate("A", MAT_C_SPARSE, MAT_T_DOUBLE, 2, square.data(), &a, MAT_F_COMPLEX),
                     Mat_VarCreate("b", MAT_C_SINGLE, MAT_T_SINGLE, 2, column.data(), b.data(), 0), nullptr};
  matvar_t* const problem = Mat_VarCreate("Problem", MAT_C_STRUCT, MAT_T_STRUCT, 2, one.data(), fields, 0);
  mat_t* const file = Mat_CreateVer((scratch / "p.mat").c_str(), nullptr, version);
  EXPECT_EQ(Mat_VarWrite(file, problem, MAT_COMPRESSION_ZLIB), 0);
  Mat_VarFree(problem);
  Mat_Close(file);
  return scratch.read("p.mat");
}

TEST(MatFile, ReadsSuiteSparsesProblemInVersions7And73) {
  for (const mat_ft version : {MAT_FT_MAT5, MAT_FT_MAT73}) {
    const std::string bytes = problem_file(version);
    const matrices::Matrix a = read_bytes(bytes);
    EXPECT_EQ(dense(a), (Dense{2, 0, {0.1, -1}, 4}));
    EXPECT_THAT(a.notes, testing::ElementsAre("A is Problem.A; its right-hand side is file:Problem.b"));
    const matrices::Matrix b = read_bytes(bytes, "Problem.b");
    EXPECT_EQ(dense(b), (Dense{1.5, 2.5}));
    EXPECT_TRUE(b.type.is_single);
    EXPECT_THAT(error_of([&] { read_bytes(bytes.substr(0, bytes.size() * 3 / 4)); }), HasSubstr("truncated"));
  }
}

TEST(MatFile, ADamagedCompressedVariableIsNeverMisread) {
  const std::string good = problem_file(MAT_FT_MAT5);
  const Dense right = dense(read_bytes(good));
  std::size_t refused = 0;
  for (std::size_t k = 128; k < good.size(); k += 7) {
    std::string bytes = good;
    bytes[k] = static_cast<char>(bytes[k] ^ 0x10);
    if (error_of([&] { EXPECT_EQ(dense(read_bytes(bytes)), right) << k; }) != "no error") ++refused;
  }
  EXPECT_GT(refused, 10);
}

TEST(MatFile, ReadsOctavesFileButNotItsMislabelledLogicalSparseMatrix) {
  EXPECT_EQ(dense(read_seed("mat/octave.mat", "S")), (Dense{2, 0, 0.1, 4}));
  EXPECT_THAT(error_of([] { read_seed("mat/octave.mat", "SL"); }), HasSubstr("save double(A)"));
}

}  // namespace
}  // namespace trisafe::test
