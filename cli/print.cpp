#include "cli/print.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>
#include <set>

#include "io/files.hpp"
#include "io/text.hpp"

namespace trisafe::cli {
namespace {

bool prints_to_standard_error = false;

}  // namespace

void print(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), prints_to_standard_error ? stderr : stdout);
  // An interrupt would lose what waits in the buffer.
  std::fflush(stdout);
}

void write_output(const std::filesystem::path& file, std::string_view contents) {
  if (io::is_stream(file)) return io::write_file(file, contents);
  static std::set<std::string> written;
  const io::Uninterrupted uninterrupted;
  io::write_file(file, contents);
  written.insert(io::printable(file.string()));
  io::set_interrupt_notice(fmt::format("what was written is kept: {}", fmt::join(written, ", ")));
}

void yield_standard_output_to(const std::filesystem::path& file) {
  if (io::is_standard_output(file)) prints_to_standard_error = true;
}

}  // namespace trisafe::cli
