// Opening shared libraries and asking what is in them.
#pragma once

#include <set>
#include <string>
#include <vector>

namespace trisafe::subjects {

/// Binds every symbol at once, so that none can be found missing in the middle of a case. Throws an Error
/// with the cause and the remedy.
void* open_library(const std::string& path, bool global);

/// The symbols under which a Fortran routine is commonly exported. Those for `integer_bits` come first.
std::vector<std::string> usual_names(const std::string& name, int integer_bits);

/// The file that supplies xAXPY to this library, which may be the library itself; empty if none does.
std::string blas_file(void* handle);

/// The real path of the file that holds `address`.
std::string file_of(const void* address);

/// The real paths of all libraries in this process, sorted.
std::set<std::string> loaded_files();

/// What the library and its BLAS say of their versions and kernels.
struct LibraryVersion {
  std::string own;
  /// Where the library states no version, that of the LAPACK which supplies its helpers stands in for it.
  std::string with_helpers;
};

LibraryVersion library_version(void* handle, const std::string& own_file);

}  // namespace trisafe::subjects
