#include "suites/hunt/folder.hpp"

#include <utility>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "reports/commands.hpp"
#include "suites/campaign/shards.hpp"
#include "suites/common/host.hpp"

namespace trisafe::suites {

HuntFolder::HuntFolder(const HuntPlan& plan, std::filesystem::path path, bool overwrite)
    : plan_(plan), path_(std::move(path)) {
  io::set_interrupt_notice("the hunt had found no breach so far.");
  if (path_.empty()) {
    try {
      io::check_writable(std::filesystem::path(kRunsFolder) / "trial");
    } catch (const Error& error) {
      warn(fmt::format("no finding can be saved without another --out: {}", error.what()));
    }
    return;
  }
  io::check_writable(path_ / "trial");
  if (exists(path_) && !is_empty(path_) && !overwrite)
    throw Error("{} is not empty; choose another --out, or pass --overwrite", path_.string());
  create_directories(path_);
  {
    const io::Uninterrupted uninterrupted;
    own_files().remove_if([](const std::string& /*name*/) { return true; });
  }
  const auto others = std::ranges::count(std::filesystem::directory_iterator(path_), ".json",
                                         [](const std::filesystem::path& file) { return file.extension(); });
  if (others > 0)
    warn(fmt::format("{} holds {} that will stay, and that this hunt did not find", path_.string(),
                     io::counted(static_cast<std::uint64_t>(others), "JSON file", "JSON files")));
}

// Shards may share a folder.
OwnFiles HuntFolder::own_files() const {
  return {path_, plan_.shard.count == 1 ? "hunt" : "hunt-" + rank_folder(plan_.shard)};
}

void HuntFolder::save_unshrunk(const oracle::FindingKind& kind, const oracle::Case& example) {
  const std::lock_guard lock(mutex_);
  // Which causes share a symptom is not known yet.
  if (!saved_.contains(kind)) save(kind, reports::finding_name(plan_.subject.info.name, kind, true), example);
}

void HuntFolder::save_shrunk(const oracle::FindingKind& kind, const oracle::Case& example,
                             const HuntResult& result) {
  const std::lock_guard lock(mutex_);
  save(kind, reports::finding_name(plan_.subject.info.name, kind, result.findings), example);
}

void HuntFolder::save(const oracle::FindingKind& kind, const std::string& name, const oracle::Case& example) {
  const std::string file = name + ".json";
  const std::string text = generators::case_to_text(example);
  const io::Uninterrupted uninterrupted;
  try {
    if (path_.empty()) path_ = fresh_folder("hunt");
    OwnFiles files = own_files();
    files.write({{file, text}});
    const std::string unshrunk = std::exchange(saved_[kind], file);
    if (unshrunk != file) files.remove_if([&](const std::string& other) { return other == unshrunk; });
  } catch (const std::runtime_error& error) {
    if (failure_.empty()) failure_ = error.what();
  }
  if (saved_.empty())
    return io::set_interrupt_notice("a breach was found, but could not be saved: " + io::printable(failure_));
  const auto is_shortfall = [](const auto& entry) {
    return !belongs_to(entry.first.symptom, oracle::Contract::documented);
  };
  const auto shortfall = std::ranges::find_if(saved_, is_shortfall);
  io::set_interrupt_notice(fmt::format(
      "{} kept in {}, perhaps not yet shrunk. To replay: {}",
      io::counted(saved_.size(), "finding is", "findings are"), io::printable(path_.string()),
      reports::replay_command({plan_.subject.info.argument, plan_.timeout}, path_,
                              (shortfall == saved_.end() ? saved_.begin() : shortfall)->first.symptom)));
}

std::optional<std::filesystem::path> HuntFolder::file_of(const oracle::FindingKind& kind) const {
  return saved_.contains(kind) ? std::optional(path_ / saved_.at(kind)) : std::nullopt;
}

}  // namespace trisafe::suites
