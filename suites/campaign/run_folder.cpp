#include "suites/campaign/run_folder.hpp"

#include <dirent.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <cstring>
#include <fstream>
#include <regex>

#include "io/files.hpp"
#include "io/json.hpp"
#include "reports/commands.hpp"
#include "subjects/host/code_files.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using io::Json;

/// A run is written as the earliest version that can hold it, which more readers take.
constexpr io::StoredFormat kRunFormat{"trisafe-run", 4};
constexpr io::StoredFormat kHostFormat{"trisafe-host", 1};
constexpr std::uint64_t kLargestRunFile = std::uint64_t{1} << 30;

/// What marks a finished run comes first.
constexpr std::array kReports{"summary.json", "junit.xml", "summary.md", "report.html"};
/// The second is for a folder in which the first is the user's.
constexpr std::array kBaselineCopies{"baseline.json", "run-baseline.json"};
constexpr const char* kCsv = "cases.csv";
constexpr const char* kHosts = "host.json";

fs::path earlier_summary(const fs::path& path) { return (path / "summary.json").concat(OwnFiles::kEarlier); }

/// A folder has no list if release 1.2 or an earlier one wrote it, or if it was copied without its hidden
/// files. Its baseline.json may be the user's.
void adopt_unlisted(const fs::path& path, OwnFiles& files) {
  for (const char* name : kReports) files.adopt(name);
  for (const char* name : {kCsv, kHosts, RunFolder::kSample}) files.adopt(name);
  static const std::regex finding(R"(findings/[\w-]+\.json)");
  for (const fs::path& summary : {path / "summary.json", earlier_summary(path)}) {
    const std::string text = is_regular_file(summary) ? io::read_file(summary, kLargestRunFile) : "";
    for (std::sregex_iterator name(text.begin(), text.end(), finding), end; name != end; ++name)
      files.adopt(name->str());
  }
}

OwnFiles files_of_run(const fs::path& path) {
  OwnFiles files(path, "run");
  if (!files.has_list() && RunFolder::holds_run(path)) adopt_unlisted(path, files);
  return files;
}

/// The files of batches, whole or in progress.
std::vector<fs::path> record_files(const fs::path& path) {
  static const std::regex batch(R"(\d{6,}\.tsv)");
  std::error_code absent;
  std::vector<fs::path> files(fs::directory_iterator(path / "records", absent), {});
  std::erase_if(files,
                [](const fs::path& file) { return !regex_match(io::finished_name(file.filename()), batch); });
  return files;
}

/// Removes what a killed run was writing of its campaign and its batches, and with `all` the whole batches
/// too.
void remove_records(const fs::path& path, bool all) {
  for (const fs::path& file : record_files(path)) {
    if (all || file.extension() == io::kPartialSuffix) remove(file);
  }
  for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(path), {})) {
    if (file.extension() == io::kPartialSuffix && io::finished_name(file.filename()) == "campaign.json")
      remove(file);
  }
}

/// Null if another process has it. Some cluster file systems have no locks, which is no reason to stop.
std::shared_ptr<void> try_lock(const fs::path& path) {
  DIR* handle = opendir(path.c_str());
  if (handle == nullptr) throw Error("{}: cannot open the folder: {}", path.string(), std::strerror(errno));
  std::shared_ptr<DIR> lock(handle, closedir);
  if (flock(dirfd(handle), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) lock.reset();
  return lock;
}

void refuse_files_in_the_way(const fs::path& path, const OwnFiles& files) {
  std::vector<std::string> names(kReports.begin(), kReports.end());
  names.insert(names.end(), {kCsv, kHosts});
  for (const fs::path& file : record_files(path)) names.push_back("records" / file.filename());
  for (const std::string& name : names) {
    if (exists(path / name) && !files.owns(name))
      throw Error("{} is in the way, and is not part of a trisafe run; choose another --out",
                  (path / name).string());
  }
}

}  // namespace

bool RunFolder::holds_run(const fs::path& path) { return exists(path / "campaign.json"); }

void RunFolder::set_result_aside(const fs::path& path) {
  std::error_code absent;
  const fs::path marker = path / "campaign.json";
  if (!is_regular_file(marker, absent) ||
      io::decode_text(io::read_file(marker, kLargestRunFile)).find(kRunFormat.name) == std::string::npos)
    return;
  const std::shared_ptr<void> lock = try_lock(path);
  if (!lock) return;
  const OwnFiles files = files_of_run(path);
  const io::Uninterrupted uninterrupted;
  for (const char* name : kReports) files.set_aside(name);
  io::set_interrupt_notice(
      fmt::format("no case was run. The earlier run in {} is kept, with its reports renamed to *{}.",
                  io::printable(path.string()), OwnFiles::kEarlier));
}

void RunFolder::leave_to_user(const fs::path& path, const fs::path& baseline) {
  for (const char* name : kBaselineCopies) {
    std::error_code absent;
    if (!path.empty() && equivalent(path / name, baseline, absent)) files_of_run(path).disown(name);
  }
}

OwnFiles RunFolder::own_files() const { return files_of_run(path_); }

bool RunFolder::is_finished() const { return exists(path_ / "summary.json") || is_set_aside(); }

bool RunFolder::is_set_aside() const {
  return !exists(path_ / "summary.json") && exists(earlier_summary(path_));
}

std::string RunFolder::advice_to_finish() const {
  return campaign_.command == results::Command::watch
             ? "watch the program again, with --overwrite"
             : "to finish it: " + reports::resume_command(campaign_, path_);
}

bool RunFolder::has_csv() const {
  return own_files().lists(kCsv) || exists((path_ / kCsv).concat(io::kPartialSuffix));
}

void RunFolder::announce_csv() const { own_files().announce(kCsv); }

RunFolder RunFolder::open(const fs::path& path) {
  if (!holds_run(path)) throw Error("{} is not a run's folder: it has no campaign.json", path.string());
  RunFolder folder;
  folder.path_ = path;
  std::string bytes = io::read_file(path / "campaign.json", kLargestRunFile);
  io::in_file(path / "campaign.json", [&] {
    const Json json = io::parse_document(std::move(bytes), kRunFormat);
    folder.campaign_ = results::read_campaign(io::field(json, "campaign"));
    const std::int64_t count = io::integer_field(json, "shards", 1);
    folder.shard_ = {static_cast<std::uint64_t>(io::integer_field(json, "shard", 1, count)),
                     static_cast<std::uint64_t>(count)};
  });
  return folder;
}

void RunFolder::lock() {
  std::error_code failure;
  create_directories(path_, failure);
  if (failure) throw Error("{}: cannot make the folder: {}", path_.string(), failure.message());
  lock_ = try_lock(path_);
  if (!lock_) throw Error("another trisafe is writing to {}", path_.string());
}

RunFolder RunFolder::create(const fs::path& path, const results::Campaign& campaign, results::Shard shard,
                            const std::string& baseline, Reuse reuse) {
  RunFolder folder;
  folder.path_ = path;
  folder.shard_ = shard;
  folder.lock();
  OwnFiles files = files_of_run(path);
  if (!holds_run(path)) {
    refuse_files_in_the_way(path, files);
  } else if (reuse == Reuse::refuse) {
    throw Error("{} holds an earlier run; choose another --out, or pass --resume or --overwrite",
                path.string());
  } else if (const RunFolder earlier = open(path); reuse == Reuse::resume) {
    if (earlier.shard_ != shard)
      throw Error("cannot resume {}: it holds shard {}/{}", path.string(), earlier.shard_.index,
                  earlier.shard_.count);
    if (const auto difference = first_difference(earlier.campaign_, campaign)) {
      throw Error("cannot resume {}: it is another campaign ({})", path.string(), *difference);
    }
  }
  for (const char* name : {"campaign.json", "records/trial", "findings/trial"})
    io::check_writable(path / name);

  const io::Uninterrupted uninterrupted;
  const bool keeps_results = reuse == Reuse::resume && holds_run(path);
  for (const char* name : kReports) files.set_aside(name);
  if (holds_run(path)) remove((path / kCsv).concat(io::kPartialSuffix));
  files.remove_if([&](const std::string& /*name*/) { return !keeps_results; });
  remove_records(path, !keeps_results);
  // From here on the folder has a list, so nothing is taken for ours by its name.
  files.announce(kHosts);
  if (!baseline.empty()) {
    const bool is_users = exists(path / kBaselineCopies[0]) && !files.owns(kBaselineCopies[0]);
    files.write({{kBaselineCopies[is_users ? 1 : 0], baseline}});
  }
  folder.set_campaign(campaign);
  return folder;
}

void RunFolder::replace_campaign(const results::Campaign& campaign) {
  if (holds_run(path_)) open(path_);
  refuse_files_in_the_way(path_, OwnFiles(path_, "run"));
  set_campaign(campaign);
}

void RunFolder::set_campaign(const results::Campaign& campaign) {
  campaign_ = campaign;
  Json json = io::new_document({kRunFormat.name, campaign.format_version()});
  json["shard"] = shard_.index;
  json["shards"] = shard_.count;
  json["campaign"] = to_json(campaign);
  io::write_file(path_ / "campaign.json", io::to_text(json));
}

fs::path RunFolder::baseline_copy() const {
  for (const char* name : kBaselineCopies) {
    if (is_regular_file(path_ / name) && subjects::sha256_of_file(path_ / name) == campaign_.baseline_sha256)
      return path_ / name;
  }
  throw Error("{} is missing, or is no longer the baseline that the run had; put that one back",
              (path_ / kBaselineCopies[exists(path_ / kBaselineCopies[1]) ? 1 : 0]).string());
}

std::string RunFolder::baseline_text() const {
  return campaign_.baseline_sha256.empty() ? "" : io::read_file(baseline_copy(), kLargestRunFile);
}

results::Baseline RunFolder::baseline() const {
  if (campaign_.baseline_sha256.empty()) return {};
  const fs::path file = baseline_copy();
  std::string text = io::read_file(file, kLargestRunFile);
  return io::in_file(file, [&] { return results::Baseline::parse(std::move(text)); });
}

fs::path RunFolder::batch_file(std::uint64_t batch) const {
  return path_ / fmt::format("records/{:06}.tsv", batch);
}

std::vector<results::Record> RunFolder::read_batch(std::uint64_t batch) const {
  const fs::path file = batch_file(batch);
  if (!exists(file))
    throw Error("{} is unfinished: batch {} is missing; {}", path_.string(), batch, advice_to_finish());
  const std::string text = io::read_file(file, kLargestRunFile);
  return io::in_file(file, [&] { return results::parse_batch(text, campaign_, batch); });
}

std::optional<std::vector<results::Record>> RunFolder::settled_batch(std::uint64_t batch) const {
  // Whatever interrupted a run may have killed its workers first, so such cases are tried again.
  const auto is_settled = [](const results::Record& record) {
    return std::all_of(record.results.begin(), record.results.end(), [](const results::Result& result) {
      return result.was_judged() || result.ending == oracle::Ending::lacking ||
             result.ending == oracle::Ending::not_checked;
    });
  };
  if (!exists(batch_file(batch))) return std::nullopt;
  try {
    std::vector<results::Record> records = read_batch(batch);
    if (std::all_of(records.begin(), records.end(), is_settled)) return records;
  } catch (const Error& damage) {
    warn(fmt::format("{}; running that batch again", damage.what()));
  }
  return std::nullopt;
}

std::vector<HostFacts> RunFolder::read_hosts() const {
  const fs::path file = path_ / kHosts;
  std::vector<HostFacts> hosts;
  if (!exists(file)) return hosts;
  std::string bytes = io::read_file(file, kLargestRunFile);
  io::in_file(file, [&] {
    const Json json = io::parse_document(std::move(bytes), kHostFormat);
    for (const Json& start : io::array_field(json, "starts")) {
      HostFacts& facts = hosts.emplace_back();
      for (const auto& [key, value] : start.items()) facts.emplace_back(key, value.get<std::string>());
    }
  });
  return hosts;
}

void RunFolder::write_hosts(const std::vector<HostFacts>& hosts) const {
  Json json = io::new_document(kHostFormat);
  json["starts"] = Json::array();
  for (const HostFacts& facts : hosts) {
    Json& start = json["starts"].emplace_back(Json::object());
    for (const auto& [key, value] : facts) start[key] = value;
  }
  own_files().write({{kHosts, io::to_text(json)}});
}

void RunFolder::write_reports(const reports::Report& report) const {
  const std::string html = to_html(report);
  const std::string markdown = to_markdown(report);
  const std::string junit = to_junit(report);
  const std::string summary = reports::to_summary_json(report.summary);
  std::vector<OwnFiles::File> files;
  for (const reports::Evidence& evidence : report.findings) {
    files.push_back({evidence.file, evidence.case_text});
    if (evidence.shrunk) files.push_back({evidence.file_in("examples"), evidence.shrunk_text});
    if (shard_.count > 1 && !evidence.unshown_text.empty())
      files.push_back({evidence.file_in("unshrunk"), evidence.unshown_text});
  }
  files.insert(
      files.end(),
      {{"report.html", html}, {"summary.md", markdown}, {"junit.xml", junit}, {"summary.json", summary}});
  own_files().write(files);
}

CsvFile::CsvFile(const RunFolder& folder) : folder_(folder) {
  folder.announce_csv();
  const io::Uninterrupted uninterrupted;
  out_.open(partial_.emplace(io::partial_name(folder.path() / kCsv)).path());
  out_ << reports::csv_header();
}

void CsvFile::add(const std::vector<results::Record>& records) {
  out_ << reports::to_csv(folder_.campaign(), records);
  if (!out_) throw write_error(folder_.path() / kCsv, errno);
}

void CsvFile::finish() {
  out_.close();
  if (!out_) throw write_error(folder_.path() / kCsv, errno);
  folder_.own_files().move_in(partial_.value().path(), kCsv);
}

}  // namespace trisafe::suites
