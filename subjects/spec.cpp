#include "subjects/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "io/error.hpp"
#include "reports/report.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kNetlibBlas = "blas/libblas.so.3";

bool is_present(const fs::path& path) {
  std::error_code ignored;
  return exists(path, ignored);
}

std::vector<fs::path> library_folders() {
  const char* chosen = std::getenv("TRISAFE_VENDOR_PATH");
  std::istringstream list(
      chosen != nullptr ? chosen : "/usr/lib/" TRISAFE_LIBRARY_ARCHITECTURE ":/usr/lib64:/usr/lib");
  std::vector<fs::path> folders;
  for (std::string folder; std::getline(list, folder, ':');) {
    if (!folder.empty()) folders.emplace_back(folder);
  }
  return folders;
}

/// Nothing if `name` is no vendor's.
std::optional<LoadRequest> locate_by_name(std::string_view name) {
  for (const Vendor& vendor : known_vendors()) {
    if (vendor.name != name) continue;
    if (std::optional<LoadRequest> found = locate(vendor)) return found;
    throw Error("{} is not installed; install {}, or give the library's path", name, vendor.package);
  }
  return std::nullopt;
}

std::string locate_blas(const std::string& value) {
  if (const std::optional<LoadRequest> vendor = locate_by_name(value == "blis" ? "netlib-blis" : value)) {
    return vendor->blas.empty() ? vendor->path : vendor->blas;
  }
  if (!is_present(value))
    throw Error("the BLAS {} does not exist; give a path, or netlib, openblas, atlas or blis", value);
  return fs::absolute(value).string();
}

SubjectSpec base_subject(const std::string& text) {
  SubjectSpec spec{.name = text, .argument = text, .load = {}, .environment = {}};
  if (text == "trisafe" || text == "trisafe-classic") {
    spec.load.source = text == "trisafe" ? Source::default_method : Source::classic_method;
  } else if (const std::optional<LoadRequest> vendor = locate_by_name(text)) {
    spec.load = *vendor;
  } else if (is_present(text)) {
    spec.argument = spec.load.path = fs::absolute(text).lexically_normal().string();
    spec.name = fs::path(text).filename().string();
  } else if (text.find_first_of("/.") != std::string::npos) {
    throw Error("{}: no such file; give the path of a shared library", text);
  } else {
    throw Error(
        "unknown subject '{}'; 'trisafe list subjects' shows the names, and a library's path works too",
        text);
  }
  return spec;
}

void apply(const std::string& modifier, SubjectSpec& spec) {
  const std::string key = modifier.substr(0, modifier.find('='));
  std::string value = modifier.substr(std::min(modifier.size(), key.size() + 1));
  const bool ours = spec.load.source != Source::shared_library;
  if (ours ? key == "blas" || key == "symbol" || key == "integer-bits" : key == "target") {
    throw Error("'{}' does not apply to the subject {}", key, spec.name);
  }
  if (value.empty() && key != "ftz") throw Error("'{}=' needs a value", key);
  if (key == "blas") {
    spec.name += '+' + fs::path(value).filename().string();
    value = spec.load.blas = locate_blas(value);
  } else if (key == "env") {
    if (value.find('=') == std::string::npos || value.starts_with('='))
      throw Error("an environment setting is NAME=VALUE, not '{}'", value);
    spec.environment.push_back(value);
    spec.name += '+' + value.substr(value.find('=') + 1, 16);
  } else if (key == "symbol") {
    spec.load.symbol = value;
  } else if (key == "integer-bits") {
    if (value != "32" && value != "64") throw Error("the integer width is 32 or 64, not '{}'", value);
    spec.load.integer_bits = std::stoi(value);
  } else if (key == "target") {
    spec.name += '+' + (spec.load.target = value);
  } else if (key == "name") {
    spec.name = value;
  } else {
    spec.load.flush_to_zero = true;
    spec.name += "+ftz";
  }
  spec.argument += key == "ftz" ? ",ftz" : fmt::format(",{}={}", key, value);
}

/// Splits only at commas that start a modifier, so a path or a value may hold others.
std::vector<std::string> split_modifiers(const std::string& text) {
  std::vector<std::string> parts;
  std::istringstream pieces(text + ',');
  for (std::string piece; std::getline(pieces, piece, ',');) {
    constexpr std::array<std::string_view, 6> kKeys{
        "blas=", "env=", "symbol=", "integer-bits=", "target=", "name="};
    const bool starts = piece == "ftz" || std::any_of(kKeys.begin(), kKeys.end(), [&](std::string_view key) {
                          return piece.starts_with(key);
                        });
    if (parts.empty() || starts) {
      parts.push_back(piece);
    } else {
      parts.back().append(",").append(piece);
    }
  }
  return parts;
}

}  // namespace

std::span<const Vendor> known_vendors() {
  // Debian keeps each in a folder of its own, because they share the names liblapack.so.3 and libblas.so.3.
  static const std::vector<Vendor> vendors{
      {"netlib", "liblapack3", true, {{"lapack/liblapack.so.3", kNetlibBlas}}},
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
  };
  return vendors;
}

std::optional<LoadRequest> locate(const Vendor& vendor) {
  for (const fs::path& folder : library_folders()) {
    for (const auto& [lapack, blas] : vendor.places) {
      if (!is_present(folder / lapack) || !is_present(folder / blas)) continue;
      LoadRequest load;
      load.path = absolute(folder / lapack).string();
      load.blas = blas.empty() ? "" : absolute(folder / blas).string();
      return load;
    }
  }
  return std::nullopt;
}

SubjectSpec parse_subject(const std::string& text, std::span<const std::string> for_libraries) {
  const std::vector<std::string> parts = is_present(text) ? std::vector{text} : split_modifiers(text);
  SubjectSpec spec = base_subject(parts.front());
  for (const std::string& modifier : for_libraries) {
    if (spec.load.source == Source::shared_library || modifier == "ftz") apply(modifier, spec);
  }
  for (std::size_t k = 1; k < parts.size(); ++k) apply(parts[k], spec);
  return spec;
}

void disambiguate(std::vector<SubjectSpec>& specs) {
  const auto count_named = [](std::span<const SubjectSpec> among, const std::string& name) {
    return std::count_if(among.begin(), among.end(), [&](const SubjectSpec& other) {
      return reports::slug(other.name) == reports::slug(name);
    });
  };
  const std::vector<SubjectSpec> original = specs;
  for (std::size_t k = 0; k < specs.size(); ++k) {
    SubjectSpec& spec = specs[k];
    if (count_named(original, spec.name) > 1 && spec.argument.starts_with('/')) {
      spec.name = (fs::path(spec.load.path).parent_path().filename() / spec.name).string();
    }
    while (count_named(std::span(specs).first(k), spec.name) > 0)
      spec.name = fmt::format("{}:{}", k + 1, spec.name);
  }
}

}  // namespace trisafe::suites
