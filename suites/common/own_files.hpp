// The one place that replaces or deletes files in a folder which a user named. A list in the folder holds the
// hash of each file that trisafe wrote there. Any other file, and one that has been edited, is the user's.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace trisafe::suites {

/// Every name is relative to the folder.
class OwnFiles {
 public:
  struct File {
    std::string name;
    std::string_view contents;
  };

  /// What set_aside() appends to a name.
  static constexpr std::string_view kEarlier = ".earlier";

  /// `owner`, such as "run", keeps the lists of different commands apart.
  OwnFiles(std::filesystem::path folder, std::string_view owner);

  [[nodiscard]] bool has_list() const { return has_list_; }
  [[nodiscard]] bool lists(const std::string& name) const { return hashes_.contains(name); }
  /// Whether the file is there as it was written, also when it is set aside. A link in its place counts.
  [[nodiscard]] bool owns(const std::string& name) const;

  /// Counts a file, set aside or not, that is known to be ours although no list says so.
  void adopt(const std::string& name);
  /// Leaves a file to the user from now on.
  void disown(const std::string& name);

  /// Writes them in order. A user's file of the same name is first renamed to NAME.kept, with a warning.
  void write(const std::vector<File>& files);
  /// Lists a file that is about to be made piece by piece.
  void announce(const std::string& name);
  /// Like write(), for contents that are in the file `partial`.
  void move_in(const std::filesystem::path& partial, const std::string& name);

  /// Renames the file, so that nobody takes it for a later result. Writing the name again removes it.
  void set_aside(const std::string& name) const;
  /// Removes the listed files that are chosen, as far as they are still ours, and what a killed process left
  /// of them.
  void remove_if(const std::function<bool(const std::string&)>& is_chosen);

 private:
  void remove_partial_files() const;
  void make_way(const std::string& name) const;
  /// The list holds both hashes while the files change, so they stay ours wherever that stops.
  void replace(const std::map<std::string, std::string>& new_hashes, const std::function<void()>& change);
  void save();

  std::filesystem::path folder_;
  std::filesystem::path list_;
  bool has_list_ = false;
  std::map<std::string, std::set<std::string>> hashes_;
};

}  // namespace trisafe::suites
