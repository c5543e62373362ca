#include "subjects/host/environments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <regex>
#include <set>

#include "io/error.hpp"
#include "io/files.hpp"
#include "subjects/host/python.hpp"

namespace trisafe::subjects {
namespace {

namespace fs = std::filesystem;
using io::is_present;

/// In the order of their names. A folder that cannot be read has none.
std::set<fs::path> entries_like(const fs::path& folder, const char* pattern) {
  const std::regex name(pattern);
  std::set<fs::path> found;
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
    if (std::regex_match(entry.path().filename().native(), name)) found.insert(entry.path());
  }
  return found;
}

void add_if_new(FoundLapack lapack, std::vector<FoundLapack>& found) {
  std::error_code ignored;
  const auto is_the_same = [&](const FoundLapack& other) {
    return equivalent(other.library, lapack.library, ignored);
  };
  if (is_present(lapack.library) && std::ranges::none_of(found, is_the_same))
    found.push_back(std::move(lapack));
}

}  // namespace

std::vector<FoundLapack> lapacks_in(const fs::path& folder) {
  const fs::path prefix = (absolute(folder) / "").lexically_normal().parent_path();
  const char* kind = is_present(prefix / "conda-meta")   ? "conda/"
                     : is_present(prefix / "pyvenv.cfg") ? "venv/"
                                                         : "";
  const std::string label = kind + prefix.filename().string();
  const fs::path libraries = prefix / "lib";
  std::vector<FoundLapack> found;
  // conda-forge's packages all link the first name, whichever vendor has it. Anaconda's link the vendor's
  // own.
  const fs::path blas = libraries / "libblas.so.3";
  add_if_new({label, libraries / "liblapack.so.3", is_present(blas) ? blas : ""}, found);
  if (found.empty()) {
    for (const char* vendor : {R"(libmkl_rt\.so(\.\d+)?)", R"(libopenblas\.so\.0)"}) {
      if (const std::set<fs::path> files = entries_like(libraries, vendor); !files.empty())
        add_if_new({found.empty() ? label : label + "/openblas", *files.rbegin()}, found);
    }
  }
  if (is_present(prefix / "bin/julia"))
    add_if_new({label + "/julia", libraries / "libopenblas64_.so"}, found);
  for (const fs::path& python : entries_like(libraries, R"(python\d.*)")) {
    for (const char* package : {"scipy", "numpy"}) {
      for (const fs::path& file : entries_like(python / "site-packages" / fmt::format("{}.libs", package),
                                               R"(lib.*openblas.*\.so.*)"))
        add_if_new({fmt::format("{}/{}", label, package), file}, found);
    }
  }
  return found;
}

std::vector<Environment> active_environments() {
  std::vector<Environment> environments;
  if (std::getenv("TRISAFE_VENDOR_PATH") != nullptr) return environments;
  for (const auto& [variable, kind] : {std::pair{"CONDA_PREFIX", "conda"}, {"VIRTUAL_ENV", "virtual"}}) {
    if (const char* folder = std::getenv(variable); folder != nullptr && *folder != '\0')
      environments.push_back({fmt::format("the active {} environment {}", kind, folder), lapacks_in(folder)});
  }
  return environments;
}

std::vector<FoundLapack> lapacks_named_by(const std::string& word) {
  // The label that `list` shows, unless a file has that name.
  for (const Environment& environment :
       is_present(word) ? std::vector<Environment>{} : active_environments()) {
    for (const FoundLapack& found : environment.lapacks) {
      if (found.label == word) return {found};
    }
  }
  std::error_code ignored;
  const fs::path path = word;
  if (!is_directory(path, ignored)) return names_python(word) ? ask_python(word) : std::vector<FoundLapack>{};
  std::vector<FoundLapack> found = lapacks_in(path);
  if (found.empty() && (is_present(path / "conda-meta") || is_present(path / "pyvenv.cfg")))
    throw Error("the environment {} has no LAPACK of its own{}", word,
                is_present(path / "bin/python")
                    ? fmt::format("; give --subject {} for one that its Python loads from elsewhere",
                                  (path / "bin/python").string())
                    : "");
  return found;
}

}  // namespace trisafe::subjects
