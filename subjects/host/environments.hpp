// The LAPACKs that a user's programs get, from a conda environment or with Python's packages.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace trisafe::subjects {

struct FoundLapack {
  std::string label;  ///< Where it came from, such as "conda/work" or "python/scipy".
  std::filesystem::path library;
  std::filesystem::path blas = {};  ///< What it runs on there. Empty if that is not known.
};

/// A conda environment's, a virtual environment's or any prefix's own, and those of the wheels in it. Nothing
/// is run.
std::vector<FoundLapack> lapacks_in(const std::filesystem::path& folder);

struct Environment {
  std::string description;  ///< Such as "the active conda environment /opt/conda".
  std::vector<FoundLapack> lapacks;
};

/// By CONDA_PREFIX and VIRTUAL_ENV. There are none if TRISAFE_VENDOR_PATH says where to look.
std::vector<Environment> active_environments();

/// If `word` is an environment's folder, an active one's label or a Python interpreter, its libraries;
/// otherwise none. An interpreter is run, and says what its NumPy and SciPy load. Throws an Error if it has
/// none.
std::vector<FoundLapack> lapacks_named_by(const std::string& word);

}  // namespace trisafe::subjects
