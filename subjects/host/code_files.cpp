#include "subjects/host/code_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/sha.h>
#include <unistd.h>

#include <algorithm>
#include <sstream>

#include "io/files.hpp"
#include "subjects/host/spec.hpp"

namespace trisafe::subjects {

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

void record_file(const Symbol& symbol, bool with_name, std::vector<results::LoadedFile>& files) {
  auto file = std::find_if(files.begin(), files.end(),
                           [&](const results::LoadedFile& other) { return other.path == symbol.file; });
  if (file == files.end()) {
    files.push_back({symbol.name, symbol.file, sha256(io::read_file(symbol.file, std::uint64_t{4} << 30))});
  } else if (symbol.name.empty()) {
    return;
  } else if (with_name) {
    file->supplies.append(", ").append(symbol.name);
  } else if (!file->supplies.ends_with("...")) {
    file->supplies += ", ...";
  }
}

void record_command_files(const std::string& command, std::vector<results::LoadedFile>& files) {
  namespace fs = std::filesystem;
  for (const std::string& word : words_of_command(command)) {
    std::istringstream list(word);
    for (std::string file; std::getline(list, file, ':');) {
      std::error_code absent;
      const fs::file_status status = fs::status(file, absent);
      constexpr std::array kScripts{".py", ".jar", ".java", ".js", ".jl", ".wasm", ".sh"};
      const bool is_code =
          (status.permissions() & fs::perms::owner_exec) != fs::perms::none ||
          std::count(kScripts.begin(), kScripts.end(), fs::path(file).extension().string()) > 0;
      if (is_regular_file(status) && is_code && access(file.c_str(), R_OK) == 0)
        record_file({"", file}, false, files);
    }
  }
}

}  // namespace trisafe::subjects
