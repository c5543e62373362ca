#include "cli/print.hpp"

#include <cstdio>

#include "io/output.hpp"

namespace trisafe::cli {
namespace {

bool prints_to_standard_error = false;

}  // namespace

void print(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), prints_to_standard_error ? stderr : stdout);
}

void yield_standard_output_to(const std::filesystem::path& file) {
  if (io::is_standard_output(file)) prints_to_standard_error = true;
}

}  // namespace trisafe::cli
