#include "subjects/host/vendors.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <regex>
#include <sstream>

#include "io/error.hpp"
#include "io/files.hpp"

namespace trisafe::subjects {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNetlibBlas = "blas/libblas.so.3";
constexpr std::string_view kCommonLapack = "liblapack.so.3";
constexpr std::array<std::string_view, 4> kMklFronts{"libmkl_rt.so.3", "libmkl_rt.so.2", "libmkl_rt.so.1",
                                                     "libmkl_rt.so"};

/// A list like PATH.
std::string search_path(const Vendor& vendor) {
  if (const char* chosen = std::getenv("TRISAFE_VENDOR_PATH")) return chosen;
  std::string system = "/usr/lib/" TRISAFE_LIBRARY_ARCHITECTURE ":/usr/lib64:/usr/lib";
  if (!vendor.name.starts_with("mkl")) return system;
  std::string path;
  if (const char* root = std::getenv("MKLROOT")) path += fmt::format("{0}/lib:{0}/lib/intel64:", root);
  if (const char* folders = std::getenv("LD_LIBRARY_PATH")) path += fmt::format("{}:", folders);
  if (const char* root = std::getenv("CONDA_PREFIX")) path += fmt::format("{}/lib:", root);
  for (const char* root : {"/opt/intel/oneapi/mkl/latest", "/opt/intel/mkl"})
    path += fmt::format("{0}/lib:{0}/lib/intel64:", root);
  return path + "/usr/local/lib:" + system;
}

std::vector<fs::path> library_folders(const Vendor& vendor) {
  std::istringstream list(search_path(vendor));
  std::vector<fs::path> folders;
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

/// Debian keeps each vendor in a folder of its own. Elsewhere, as in a conda environment, the two common
/// names lie in the library folder itself, and only the file that one leads to tells whose it is.
bool is_netlibs(const fs::path& common_name) {
  std::error_code ignored;
  const fs::path file = canonical(common_name, ignored);
  const std::string folder = file.parent_path().filename();
  return file.filename().native().starts_with(common_name.filename().native()) &&
         !folder.starts_with("openblas") && !folder.starts_with("blis") && folder != "atlas";
}

}  // namespace

std::span<const Vendor> known_vendors() {
  static const decltype(Vendor::places) mkl{
      {kMklFronts[0], ""}, {kMklFronts[1], ""}, {kMklFronts[2], ""}, {kMklFronts[3], ""}};
  static const std::vector<Vendor> vendors{
      {"netlib",
       "liblapack3",
       true,
       {{"lapack/liblapack.so.3", kNetlibBlas}, {kCommonLapack, "libblas.so.3"}, {kCommonLapack, ""}}},
      {"openblas",
       "libopenblas0-pthread",
       true,
       {{"openblas-pthread/liblapack.so.3", ""},
        {"openblas-openmp/liblapack.so.3", ""},
        {"openblas-serial/liblapack.so.3", ""},
        {"libopenblas.so.0", ""}}},
      {"atlas", "libatlas3-base", true, {{"atlas/liblapack.so.3", "atlas/libblas.so.3"}}},
      {"flame", "libflame1", true, {{"libflame.so.1", kNetlibBlas}}},  // It links no BLAS of its own.
      {"netlib-blis",
       "libblis4-serial",
       false,
       {{"lapack/liblapack.so.3", "blis-serial/libblas.so.3"},
        {"lapack/liblapack.so.3", "blis-openmp/libblas.so.3"},
        {"lapack/liblapack.so.3", "blis-pthread/libblas.so.3"}}},
      {"netlib64",
       "liblapack64-3 and libblas64-3",
       false,
       {{"lapack64/liblapack64.so.3", "blas64/libblas64.so.3"}}},
      {"openblas64",
       "libopenblas64-0-pthread",
       false,
       {{"openblas64-pthread/liblapack64.so.3", ""},
        {"openblas64-openmp/liblapack64.so.3", ""},
        {"openblas64-serial/liblapack64.so.3", ""}}},
      {"mkl", "libmkl-rt", true, mkl, {"MKL_THREADING_LAYER=SEQUENTIAL"}},
      // On GCC's OpenMP, which unlike Intel's comes with the system.
      {"mkl-threaded",
       "libmkl-rt",
       false,
       mkl,
       {"MKL_THREADING_LAYER=GNU", "MKL_NUM_THREADS=2", "MKL_DYNAMIC=false"}},
  };
  return vendors;
}

std::optional<LoadRequest> locate(const Vendor& vendor) {
  for (const fs::path& folder : library_folders(vendor)) {
    for (const auto& [lapack, blas] : vendor.places) {
      if (!io::is_present(folder / lapack) || !io::is_present(folder / blas)) continue;
      if (lapack == kCommonLapack &&
          !(is_netlibs(folder / lapack) && (blas.empty() || is_netlibs(folder / blas))))
        continue;
      LoadRequest load;
      load.path = absolute(folder / lapack).string();
      load.blas = blas.empty() ? "" : absolute(folder / blas).string();
      return load;
    }
  }
  return std::nullopt;
}

std::optional<MklFront> front_of_mkl(const fs::path& layer) {
  const std::string name = layer.filename();
  if (!name.starts_with("libmkl_") || name.starts_with("libmkl_rt.")) return std::nullopt;
  if (!std::regex_search(name, std::regex(R"(^libmkl_(intel|gf)_i?lp64\.)")))
    throw Error("{} is a part of MKL that has none of LAPACK's names; give the libmkl_rt.so beside it",
                layer.string());
  const std::string interface =
      fmt::format("MKL_INTERFACE_LAYER={}{}", name.starts_with("libmkl_gf_") ? "GNU," : "",
                  name.find("_ilp64") != std::string::npos ? "ILP64" : "LP64");
  for (const std::string_view front : kMklFronts) {
    if (const fs::path library = layer.parent_path() / front; io::is_present(library))
      return MklFront{library, {interface, "MKL_THREADING_LAYER=SEQUENTIAL"}};
  }
  throw Error("{} is one layer of MKL, which cannot be loaded alone; install libmkl_rt.so beside it",
              layer.string());
}

}  // namespace trisafe::subjects
