#include "io/installation.hpp"

#include <cstdlib>

namespace trisafe::io {
namespace {

std::filesystem::path beside_program(const char* relative) {
  return (own_program().parent_path() / relative).lexically_normal();
}

}  // namespace

std::filesystem::path own_program() {
  static const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  return program;
}

std::filesystem::path worker_program() { return beside_program(TRISAFE_WORKER_FROM_BIN); }

std::filesystem::path recorder_library() { return worker_program().replace_filename("trisafe-recorder.so"); }

std::filesystem::path replacer_library() { return worker_program().replace_filename("trisafe-replacer.so"); }

std::filesystem::path drop_in_library(int integer_bits) {
  const char* name = integer_bits == 64 ? "libtrisafe_lapack64.so.1" : "libtrisafe_lapack.so.1";
  const std::filesystem::path installed = beside_program(TRISAFE_LIBRARIES_FROM_BIN) / name;
  // A build tree has no folder for the architecture.
  return exists(installed) ? installed : beside_program("../lib") / name;
}

std::filesystem::path corpus_folder() {
  const char* chosen = std::getenv("TRISAFE_CORPUS");
  return chosen != nullptr && *chosen != '\0' ? chosen : beside_program(TRISAFE_CORPUS_FROM_BIN);
}

std::filesystem::path manual_folder() { return beside_program(TRISAFE_MANUAL_FROM_BIN); }

std::string_view program_version() { return TRISAFE_VERSION; }

}  // namespace trisafe::io
