#include "subjects/host/code_files.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <openssl/evp.h>
#include <openssl/sha.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "io/error.hpp"
#include "subjects/host/spec.hpp"

namespace trisafe::subjects {

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::string sha256_of_file(const std::filesystem::path& path) {
  const std::unique_ptr<EVP_MD_CTX, void (*)(EVP_MD_CTX*)> state(EVP_MD_CTX_new(), EVP_MD_CTX_free);
  EVP_DigestInit_ex(state.get(), EVP_sha256(), nullptr);
  std::ifstream file(path, std::ios::binary);
  for (std::vector<char> block(1 << 16); file.read(block.data(), std::ssize(block)).gcount() > 0;)
    EVP_DigestUpdate(state.get(), block.data(), static_cast<std::size_t>(file.gcount()));
  if (!file.eof()) throw Error("{}: cannot read: {}", path.string(), std::strerror(errno));
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  EVP_DigestFinal_ex(state.get(), digest.data(), nullptr);
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

void record_file(const Symbol& symbol, bool with_name, std::vector<results::LoadedFile>& files) {
  auto file = std::find_if(files.begin(), files.end(),
                           [&](const results::LoadedFile& other) { return other.path == symbol.file; });
  if (file == files.end()) {
    files.push_back({symbol.name, symbol.file, sha256_of_file(symbol.file)});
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

void record_late_files(const std::set<std::string>& paths, results::SubjectInfo& subject) {
  for (const std::string& path : paths) {
    const auto is_it = [&](const results::LoadedFile& file) {
      std::error_code gone;
      return std::filesystem::equivalent(file.path, path, gone);
    };
    if (std::ranges::none_of(subject.files, is_it) && access(path.c_str(), R_OK) == 0)
      record_file({"", path}, false, subject.late_files);
  }
}

// That code is hidden, and may be stripped of its symbols, but it names the variables that it reads.
bool has_counters(const results::LoadedFile& file) {
  constexpr std::size_t kOverlap = 32;
  std::ifstream stream(file.path, std::ios::binary);
  std::vector<char> block(kOverlap + (1 << 16));
  while (const auto count = static_cast<std::size_t>(stream.read(&block[kOverlap], 1 << 16).gcount())) {
    for (const std::string_view name : {"GCOV_PREFIX_STRIP", "LLVM_PROFILE_FILE"}) {
      if (memmem(block.data(), kOverlap + count, name.data(), name.size()) != nullptr) return true;
    }
    std::copy_n(&block[count], kOverlap, block.begin());
  }
  return false;
}

std::optional<std::string> changed_file(const results::SubjectInfo& subject, std::time_t hashed_at) {
  // A file server's clock may be behind ours.
  constexpr std::time_t kSlack = 5;
  for (const std::vector<results::LoadedFile>* files : {&subject.files, &subject.late_files}) {
    for (const results::LoadedFile& file : *files) {
      struct stat facts {};
      const bool was_touched = stat(file.path.c_str(), &facts) == 0 && facts.st_ctime + kSlack >= hashed_at;
      if (was_touched && sha256_of_file(file.path) != file.sha256) return file.path;
    }
  }
  return std::nullopt;
}

}  // namespace trisafe::subjects
