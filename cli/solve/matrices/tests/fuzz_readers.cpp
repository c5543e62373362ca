// libFuzzer's way into one reader, chosen at build time. A reader may throw Error; anything else is a fault.
#include <cstdlib>

#include "cli/solve/matrices/matrix_file.hpp"
#include "cli/solve/matrices/matrix_market.hpp"
#include "cli/solve/matrices/npy.hpp"
#include "cli/solve/matrices/octave_text.hpp"
#include "cli/solve/matrices/sparse_npz.hpp"
#include "cli/solve/matrices/table.hpp"
#include "io/error.hpp"

namespace {

using namespace trisafe;

using matrices::Stream;

void check(const matrices::Matrix& matrix) {
  if (matrix.lines.size() != matrix.entries.size()) std::abort();
  for (const oracle::Entry& entry : matrix.entries) {
    if (entry.row >= matrix.rows || entry.column >= matrix.columns) std::abort();
  }
}

matrices::Source source_of(std::string name, std::string bytes) {
  return {std::move(name), std::make_shared<const std::string>(std::move(bytes))};
}

[[maybe_unused]] void fuzz_matrix_market(const std::string& bytes) {
  check(matrices::read_matrix_market(decoded(Stream::over(bytes))));
}

[[maybe_unused]] void fuzz_npy(const std::string& bytes) { check(matrices::read_npy(Stream::over(bytes))); }

/// A zip's checksums would stop most changes, so the members come as "@@name.npy=contents".
[[maybe_unused]] void fuzz_sparse_npz(const std::string& bytes) {
  std::vector<matrices::Member> members;
  for (std::size_t start = bytes.find("@@"); start != std::string::npos;) {
    const std::size_t end = bytes.find("@@", start + 2);
    const std::string piece = bytes.substr(start + 2, end - start - 2);
    members.push_back({source_of(piece.substr(0, piece.find('=')), piece.substr(piece.find('=') + 1)), ""});
    start = end;
  }
  check(matrices::read_sparse_npz(members));
}

[[maybe_unused]] void fuzz_table(const std::string& bytes) {
  const std::array<matrices::TableHints, 4> hints{{{}, {{}, 2}, {'.', {}}, {',', 3}}};
  check(matrices::read_table(decoded(Stream::over(bytes)), hints[bytes.size() % hints.size()]));
}

[[maybe_unused]] void fuzz_octave_text(const std::string& bytes) {
  for (const matrices::NamedArray& array : matrices::list_octave_text(source_of("", bytes)))
    check(array.read());
}

[[maybe_unused]] void fuzz_any_file(const std::string& bytes) {
  check(matrices::read_matrix(source_of("", bytes), bytes.size() % 8 == 0 ? "A" : "", {}));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  try {
    TRISAFE_FUZZED(std::string(data, size));
  } catch (const trisafe::Error&) {
    return 0;
  }
  return 0;
}
