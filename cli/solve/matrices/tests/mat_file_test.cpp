#include <zlib.h>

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

/// An element of a little-endian file of version 5.
std::string element(std::uint32_t type, std::string data) {
  const std::array tag{type, static_cast<std::uint32_t>(data.size())};
  if (type != MAT_T_COMPRESSED) data.resize((data.size() + 7) / 8 * 8);
  return std::string(reinterpret_cast<const char*>(tag.data()), sizeof tag) + data;
}

std::string scalar(char kind, const std::string& name, const std::string& rest) {
  return element(MAT_T_MATRIX, element(MAT_T_UINT32, kind + std::string(7, '\0')) +
                                   element(MAT_T_INT32, {1, 0, 0, 0, 1, 0, 0, 0}) +
                                   element(MAT_T_INT8, name) + rest);
}

std::string compressed(const std::string& bytes) {
  std::string packed(2 * bytes.size() + 64, '\0');
  uLongf size = packed.size();
  compress(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
           bytes.size());
  return element(MAT_T_COMPRESSED, packed.substr(0, size));
}

TEST(MatFile, AnObjectDoesNotHideTheArraysBesideIt) {
  const auto seven = [](const std::string& name) {
    return scalar(MAT_C_DOUBLE, name, element(MAT_T_UINT8, {7}));
  };
  const auto field = [](char letter) {
    return std::string{5, 0, 4, 0, 8, 0, 0, 0} + element(MAT_T_INT8, letter + std::string(7, '\0'));
  };
  const std::string object = scalar(MAT_C_OBJECT, "", element(MAT_T_INT8, "inline") + field('v') + seven(""));
  const std::string header = std::string(124, ' ') + std::string{0, 1, 'I', 'M'};
  const std::string holder = compressed(scalar(MAT_C_STRUCT, "P", field('f') + object));
  const std::string a = compressed(seven("A"));
  for (const std::string& variables : {holder + a, a + holder}) {
    EXPECT_EQ(dense(read_bytes(header + variables, "A")), Dense{7});
    EXPECT_THAT(error_of([&] { read_bytes(header + variables, "P.f.v"); }),
                HasSubstr("in a file of its own"));
  }
}

}  // namespace
}  // namespace trisafe::test
