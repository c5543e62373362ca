#include "suites/installation.hpp"

#include <cstdlib>

namespace trisafe::suites {
namespace {

std::filesystem::path beside_program(const char* relative) {
  static const std::filesystem::path folder = std::filesystem::read_symlink("/proc/self/exe").parent_path();
  return (folder / relative).lexically_normal();
}

}  // namespace

std::filesystem::path worker_program() { return beside_program(TRISAFE_WORKER_FROM_BIN); }

std::filesystem::path corpus_folder() {
  const char* chosen = std::getenv("TRISAFE_CORPUS");
  return chosen != nullptr && *chosen != '\0' ? chosen : beside_program(TRISAFE_CORPUS_FROM_BIN);
}

std::string_view program_version() { return TRISAFE_VERSION; }

}  // namespace trisafe::suites
