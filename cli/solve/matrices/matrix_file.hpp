// From a name on the command line to an array: tells a file's format by its contents, and picks among its
// arrays.
#pragma once

#include <filesystem>

#include "cli/solve/matrices/archive.hpp"
#include "cli/solve/matrices/table_dialect.hpp"

namespace trisafe::matrices {

/// FILE, FILE:NAME for one of its arrays, or "-" for standard input.
struct MatrixArgument {
  /// A file whose own name has a colon comes first.
  explicit MatrixArgument(const std::string& text);

  std::filesystem::path path;  ///< /dev/stdin for standard input.
  std::string choice;

  [[nodiscard]] bool is_standard_input() const { return path == "/dev/stdin"; }
  /// For messages.
  [[nodiscard]] std::string name() const;
  /// The file's bytes, as they are.
  [[nodiscard]] Source load() const;
};

/// `choice` is the NAME of FILE:NAME, or empty. Errors give the place and the cause, but not the file.
Matrix read_matrix(const Source& file, std::string_view choice, const TableHints& hints);

}  // namespace trisafe::matrices
