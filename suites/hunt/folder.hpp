// Where a hunt's findings go. Each is saved when it is first seen, and replaced when it has been shrunk.
#pragma once

#include <mutex>

#include "suites/common/own_files.hpp"
#include "suites/hunt/hunt.hpp"

namespace trisafe::suites {

/// Any thread may save. A failure to save does not stop the hunt, whose findings can still be printed.
class HuntFolder {
 public:
  /// Tries the folder for writing. With an empty path, a new one is made for the first finding. With
  /// `overwrite`, an earlier hunt's files are removed.
  HuntFolder(const HuntPlan& plan, std::filesystem::path path, bool overwrite);

  /// Only the first case of a kind is saved.
  void save_unshrunk(const oracle::FindingKind& kind, const oracle::Case& example);
  void save_shrunk(const oracle::FindingKind& kind, const oracle::Case& example, const HuntResult& result);

  /// The finding's case file, if it has one.
  [[nodiscard]] std::optional<std::filesystem::path> file_of(const oracle::FindingKind& kind) const;
  /// Why something could not be saved, or nothing.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  [[nodiscard]] OwnFiles own_files() const;
  void save(const oracle::FindingKind& kind, const std::string& name, const oracle::Case& example);

  const HuntPlan& plan_;
  std::filesystem::path path_;
  std::mutex mutex_;
  std::map<oracle::FindingKind, std::string> saved_;
  std::string failure_;
};

}  // namespace trisafe::suites
