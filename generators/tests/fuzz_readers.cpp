// libFuzzer's way into one reader, chosen at build time. A reader may throw Error; anything else is a fault.
#include <cstdlib>

#include "generators/files/case_file.hpp"
#include "generators/files/matrix_file.hpp"
#include "io/error.hpp"

namespace {

using namespace trisafe;

void check(const generators::MatrixFile& file) {
  for (const oracle::Entry& entry : file.entries) {
    if (entry.row >= file.rows || entry.column >= file.columns) std::abort();
  }
}

[[maybe_unused]] void fuzz_matrix_market(const std::string& bytes) {
  check(generators::parse_matrix_market(bytes, oracle::all_routines()[bytes.size() % 4]));
}

[[maybe_unused]] void fuzz_npy(const std::string& bytes) {
  for (const oracle::Type type : {oracle::Type::z, oracle::Type::s})
    check(generators::parse_npy(bytes, {type}));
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
