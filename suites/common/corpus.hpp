// Folders of case files, the built-in corpus among them.
#pragma once

#include <filesystem>

#include "oracle/case.hpp"

namespace trisafe::suites {

struct StoredCase {
  std::filesystem::path path;
  oracle::Case contents;

  [[nodiscard]] std::string name() const { return path.stem().string(); }
};

/// The file itself, or the .json files of a folder in order of name. A run's folder stands for its findings.
std::vector<StoredCase> read_cases(const std::filesystem::path& path);

/// Throws an Error if the corpus is missing or empty, since a gate without it would be weaker unnoticed.
std::vector<StoredCase> read_corpus();

/// Returns the new file. Refuses a name that is taken, and a case that is there already.
std::filesystem::path add_to_corpus(oracle::Case added, const std::string& name);

}  // namespace trisafe::suites
