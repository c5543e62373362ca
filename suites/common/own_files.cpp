#include "suites/common/own_files.hpp"

#include <unistd.h>

#include "io/files.hpp"
#include "io/json.hpp"
#include "subjects/host/code_files.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

constexpr io::StoredFormat kFilesFormat{"trisafe-files", 1};

/// A link that leads nowhere counts.
bool is_there(const fs::path& path) {
  std::error_code absent;
  return exists(symlink_status(path, absent));
}

/// The folder may be a stranger's.
bool stays_inside(const fs::path& name) {
  return name.is_relative() && name.has_filename() && std::ranges::count(name, "..") == 0;
}

std::string set_aside_name(std::string name) { return name.append(OwnFiles::kEarlier); }

}  // namespace

OwnFiles::OwnFiles(fs::path folder, std::string_view owner)
    : folder_(std::move(folder)),
      list_(folder_ / fmt::format(".trisafe-{}-files", owner)),
      has_list_(is_there(list_)) {
  if (!has_list_) return;
  try {
    std::string bytes = io::read_file(list_, std::uint64_t{1} << 28);
    io::in_file(list_, [&] {
      io::field(io::parse_document(std::move(bytes), kFilesFormat), "files").get_to(hashes_);
    });
    std::erase_if(hashes_, [](const auto& entry) { return !stays_inside(entry.first); });
  } catch (const Error& error) {
    hashes_.clear();
    warn(fmt::format("{}; the files beside it are taken to be yours", error.what()));
  }
}

bool OwnFiles::owns(const std::string& name) const {
  const auto entry =
      hashes_.find(name.substr(0, name.size() - (name.ends_with(kEarlier) ? kEarlier.size() : 0)));
  const fs::path path = folder_ / name;
  std::error_code absent;
  if (entry == hashes_.end()) return false;
  return is_symlink(path, absent) || (is_regular_file(path, absent) && access(path.c_str(), R_OK) == 0 &&
                                      entry->second.contains(subjects::sha256_of_file(path)));
}

void OwnFiles::adopt(const std::string& name) {
  for (const fs::path& path : {folder_ / name, folder_ / set_aside_name(name)}) {
    if (!stays_inside(name) || !is_there(path)) continue;
    std::set<std::string>& hashes = hashes_[name];
    if (is_regular_file(symlink_status(path))) hashes.insert(subjects::sha256_of_file(path));
  }
}

void OwnFiles::disown(const std::string& name) {
  if (hashes_.erase(name) > 0) save();
}

void OwnFiles::make_way(const std::string& name) const {
  const fs::path path = folder_ / name;
  if (!is_there(path) || owns(name)) return;
  std::string kept = path.string() + ".kept";
  for (int k = 2; is_there(kept); ++k) kept = fmt::format("{}.kept-{}", path.string(), k);
  if (std::rename(path.c_str(), kept.c_str()) != 0) throw write_error(path, errno);
  warn(fmt::format("{} is not as trisafe wrote it, so it is kept as {}", path.string(), kept));
}

void OwnFiles::replace(const std::map<std::string, std::string>& new_hashes,
                       const std::function<void()>& change) {
  bool had_others = false;
  for (const auto& [name, hash] : new_hashes) {
    // A file that has the new contents already is no loss, and a link is written through.
    hashes_[name].insert(hash);
    had_others |= hashes_[name].size() > 1;
    make_way(name);
  }
  save();
  change();
  for (const auto& [name, hash] : new_hashes) {
    if (owns(set_aside_name(name))) remove(folder_ / set_aside_name(name));
    hashes_[name] = {hash};
  }
  if (had_others) save();
}

void OwnFiles::write(const std::vector<File>& files) {
  std::map<std::string, std::string> hashes;
  for (const File& file : files) hashes[file.name] = subjects::sha256(file.contents);
  replace(hashes, [&] {
    for (const File& file : files) io::write_file(folder_ / file.name, file.contents);
  });
}

void OwnFiles::announce(const std::string& name) {
  if (lists(name)) return;
  make_way(name);
  hashes_[name];
  save();
}

void OwnFiles::move_in(const fs::path& partial, const std::string& name) {
  replace({{name, subjects::sha256_of_file(partial)}}, [&] { io::move_into_place(partial, folder_ / name); });
}

void OwnFiles::set_aside(const std::string& name) const {
  if (!owns(name)) return make_way(name);
  make_way(set_aside_name(name));
  if (std::rename((folder_ / name).c_str(), (folder_ / set_aside_name(name)).c_str()) != 0)
    throw write_error(folder_ / name, errno);
}

void OwnFiles::remove_if(const std::function<bool(const std::string&)>& is_chosen) {
  remove_partial_files();
  const std::size_t removed = std::erase_if(hashes_, [&](const auto& entry) {
    if (!is_chosen(entry.first)) return false;
    for (const std::string& name : {entry.first, set_aside_name(entry.first)}) {
      if (owns(name)) remove(folder_ / name);
    }
    if (const fs::path inner = fs::path(entry.first).parent_path(); !inner.empty())
      rmdir((folder_ / inner).c_str());
    return true;
  });
  if (removed > 0) save();
}

void OwnFiles::remove_partial_files() const {
  std::set<fs::path> folders{""};
  for (const auto& entry : hashes_) folders.insert(fs::path(entry.first).parent_path());
  for (const fs::path& inner : folders) {
    std::error_code absent;
    for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(folder_ / inner, absent), {})) {
      const std::string name = (inner / file.filename()).string();
      const std::string finished = io::finished_name(name);
      if (finished != name && (lists(finished) || finished == list_.filename())) remove(file);
    }
  }
}

void OwnFiles::save() {
  has_list_ = !hashes_.empty();
  if (!has_list_) {
    remove(list_);
    return;
  }
  io::Json json = io::new_document(kFilesFormat);
  json["files"] = hashes_;
  io::write_file(list_, io::to_text(json));
}

}  // namespace trisafe::suites
