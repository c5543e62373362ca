// The libraries that --subject knows by name, and where they are found.
#pragma once

#include <filesystem>
#include <optional>
#include <span>

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

struct Vendor {
  std::string_view name;
  std::string_view package;  ///< On Debian.
  bool by_default;
  /// Where it may lie under a library folder: pairs of LAPACK and BLAS.
  std::vector<std::pair<std::string_view, std::string_view>> places;
  std::vector<std::string> environment = {};  ///< What makes it this subject. A ",env=" overrides it.
};

std::span<const Vendor> known_vendors();

/// Searches the system's library folders, and for MKL first its own; or only those in TRISAFE_VENDOR_PATH.
std::optional<LoadRequest> locate(const Vendor& vendor);

/// MKL is several files, of which only libmkl_rt can be loaded alone.
struct MklFront {
  std::string library;
  std::vector<std::string> environment;  ///< What makes it choose the layer.
};

/// For one of MKL's interface layers, such as libmkl_intel_lp64.so. Throws an Error for its other parts, or
/// if no libmkl_rt lies beside it.
std::optional<MklFront> front_of_mkl(const std::filesystem::path& layer);

}  // namespace trisafe::subjects
