// libFuzzer's way into the reader of case files. It may throw Error; anything else is a fault.
#include <cstdlib>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"

namespace {

using namespace trisafe;

/// What was accepted must be written in a form that is accepted again, and then stays the same.
void fuzz_case(const std::string& bytes) {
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
    fuzz_case(std::string(data, size));
  } catch (const trisafe::Error&) {
    return 0;
  }
  return 0;
}
