// libFuzzer's way into one reader, chosen at build time. A reader may throw Error; anything else is a fault.
#include <cstdlib>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "matrices/matrix_file.hpp"
#include "matrices/matrix_market.hpp"
#include "matrices/npy.hpp"
#include "matrices/octave_text.hpp"
#include "matrices/sparse_npz.hpp"
#include "matrices/table.hpp"

namespace {

using namespace trisafe;

using generators::Stream;

void check(const generators::Matrix& matrix) {
  if (matrix.lines.size() != matrix.entries.size()) std::abort();
  for (const oracle::Entry& entry : matrix.entries) {
    if (entry.row >= matrix.rows || entry.column >= matrix.columns) std::abort();
  }
}

generators::Source source_of(std::string name, std::string bytes) {
  return {std::move(name), std::make_shared<const std::string>(std::move(bytes))};
}

[[maybe_unused]] void fuzz_matrix_market(const std::string& bytes) {
  check(generators::read_matrix_market(decoded(Stream::over(bytes))));
}

[[maybe_unused]] void fuzz_npy(const std::string& bytes) { check(generators::read_npy(Stream::over(bytes))); }

/// A zip's checksums would stop most changes, so the members come as "@@name.npy=contents".
[[maybe_unused]] void fuzz_sparse_npz(const std::string& bytes) {
  std::vector<generators::Member> members;
  for (std::size_t start = bytes.find("@@"); start != std::string::npos;) {
    const std::size_t end = bytes.find("@@", start + 2);
    const std::string piece = bytes.substr(start + 2, end - start - 2);
    members.push_back({source_of(piece.substr(0, piece.find('=')), piece.substr(piece.find('=') + 1)), ""});
    start = end;
  }
  check(generators::read_sparse_npz(members));
}

[[maybe_unused]] void fuzz_table(const std::string& bytes) {
  const std::array<generators::TableHints, 4> hints{{{}, {{}, 2}, {'.', {}}, {',', 3}}};
  check(generators::read_table(decoded(Stream::over(bytes)), hints[bytes.size() % hints.size()]));
}

[[maybe_unused]] void fuzz_octave_text(const std::string& bytes) {
  for (const generators::NamedArray& array : generators::list_octave_text(source_of("", bytes)))
    check(array.read());
}

[[maybe_unused]] void fuzz_any_file(const std::string& bytes) {
  check(generators::read_matrix(source_of("", bytes), bytes.size() % 8 == 0 ? "A" : "", {}));
}

/// What was accepted must be written in a form that is accepted again, and then stays the same.
[[maybe_unused]] void fuzz_case(const std::string& bytes) {
  const oracle::Case stored = generators::parse_case(bytes);
  if (stored.problem.size() > 100) return;
  const std::string text = generators::case_to_text(stored);
  try {
    if (generators::case_to_text(generators::parse_case(text)) != text) std::abort();
  } catch (const Error&) {
    std::abort();
  }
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
