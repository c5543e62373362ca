#include "subjects/host/connection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <regex>
#include <sstream>

namespace trisafe::subjects {
namespace {

/// What a shell, a runtime or an emulator adds after a program's own message: a backtrace, or its death.
bool is_epilogue(const std::string& line) {
  static const std::regex epilogue(
      R"(\s*(#\d+ +0x.*|at \S+|\d+: \S+|(Error termination\. |stack )?[Bb]acktrace.*|note: run with .*|qemu: uncaught .*|)"
      R"((Aborted|Segmentation fault|Bus error|Illegal instruction|Floating point exception|Killed)( \(core dumped\))?)?)");
  return std::regex_match(line, epilogue);
}

}  // namespace

std::string Exchange::last_words() const {
  constexpr std::size_t kLines = 2;
  std::vector<std::string> lines;
  std::istringstream text(output);
  for (std::string line; std::getline(text, line);) {
    line.resize(std::min<std::size_t>(line.find_last_not_of(" \r") + 1, 200));
    line.erase(0, line.find_first_not_of(" \t"));
    if (!is_epilogue(line) && (lines.empty() || line != lines.back())) lines.push_back(line);
  }
  if (lines.empty()) return cause;
  return fmt::format("{}{}{}", cause, oracle::kPrinted,
                     fmt::join(std::span(lines).last(std::min(lines.size(), kLines)), " | "));
}

}  // namespace trisafe::subjects
