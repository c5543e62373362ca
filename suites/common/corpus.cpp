#include "suites/common/corpus.hpp"

#include <algorithm>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/installation.hpp"
#include "oracle/truth.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

std::string calls_text(const oracle::Case& stored) {
  oracle::Case bare;
  bare.problem = stored.problem;
  bare.circumstances = stored.circumstances;
  return generators::case_to_text(bare);
}

}  // namespace

std::vector<StoredCase> read_cases(const fs::path& path) {
  if (!is_directory(path)) return {{path, generators::read_case(path)}};
  const fs::path folder = exists(path / "campaign.json") ? path / "findings" : path;
  std::vector<fs::path> files;
  if (exists(folder)) std::copy(fs::directory_iterator(folder), {}, std::back_inserter(files));
  std::sort(files.begin(), files.end());
  std::vector<StoredCase> cases;
  for (const fs::path& file : files) {
    // macOS leaves a "._" file beside each one that it copies.
    if (io::lowered(file.extension().string()) == ".json" && !file.filename().string().starts_with('.'))
      cases.push_back({file, generators::read_case(file)});
  }
  return cases;
}

std::vector<StoredCase> read_corpus() {
  const fs::path folder = io::corpus_folder();
  std::vector<StoredCase> cases = is_directory(folder) ? read_cases(folder) : std::vector<StoredCase>{};
  if (cases.empty())
    throw Error("there is no corpus in {}; reinstall trisafe, or set TRISAFE_CORPUS", folder.string());
  return cases;
}

fs::path add_to_corpus(oracle::Case added, const std::string& name) {
  fs::path file = weakly_canonical(io::corpus_folder()) / (name + ".json");
  if (is_directory(io::corpus_folder())) {
    for (const StoredCase& stored : read_cases(io::corpus_folder())) {
      if (calls_text(stored.contents) == calls_text(added))
        throw Error("the corpus has this case already, as {}", stored.name());
    }
  }
  if (exists(file)) throw Error("{} exists; choose another --name", file.string());
  if (!added.right) added.right = oracle::right_answer(added.problem);
  io::write_file(file, generators::case_to_text(added));
  return file;
}

}  // namespace trisafe::suites
