#include "suites/campaign/run_folder.hpp"

#include <dirent.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>

#include <cstring>
#include <fstream>

#include "io/files.hpp"
#include "io/json.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using io::Json;

/// A run that needs nothing of version 3 is written as version 2, which more readers take.
constexpr io::StoredFormat kRunFormat{"trisafe-run", 3};
constexpr io::StoredFormat kHostFormat{"trisafe-host", 1};
constexpr std::uint64_t kLargestRunFile = std::uint64_t{1} << 30;

/// In the order of removal: what marks a finished run goes first, and what marks a run at all goes last.
constexpr std::array kOwnFiles{"summary.json", "summary.md", "junit.xml", "report.html",   "cases.csv",
                               "findings",     "records",    "host.json", "baseline.json", "campaign.json"};

constexpr std::array kResultsForCi{"junit.xml", "summary.md"};
constexpr std::string_view kEarlierSuffix = ".earlier";

constexpr std::string_view kNoticeKey = "notice ";

bool is_notice(const HostFacts::value_type& fact) { return fact.first.starts_with(kNoticeKey); }

/// Files that a killed run was writing.
void remove_partial_files(const fs::path& path) {
  for (const fs::path& folder : {path, path / "records", path / "findings"}) {
    if (!is_directory(folder)) continue;
    for (const fs::path& file : std::vector<fs::path>(fs::directory_iterator(folder), {})) {
      if (file.extension() == io::kPartialSuffix) remove(file);
    }
  }
}

}  // namespace

bool RunFolder::holds_run(const fs::path& path) { return exists(path / "campaign.json"); }

void RunFolder::set_result_aside(const fs::path& path) noexcept {
  std::error_code ignored;
  if (!exists(path / "campaign.json", ignored)) return;
  for (const char* name : kResultsForCi) rename(path / name, (path / name).concat(kEarlierSuffix), ignored);
}

bool RunFolder::has_csv() const {
  return exists(path_ / "cases.csv") || exists((path_ / "cases.csv").concat(io::kPartialSuffix));
}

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
  DIR* handle = failure ? nullptr : opendir(path_.c_str());
  if (handle == nullptr)
    throw Error("{}: cannot make the folder: {}", path_.string(),
                failure ? failure.message() : std::strerror(errno));
  lock_ = std::shared_ptr<DIR>(handle, closedir);
  // Some cluster file systems have no locks, which is no reason to stop.
  if (flock(dirfd(handle), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    throw Error("another trisafe is writing to {}", path_.string());
}

RunFolder RunFolder::create(const fs::path& path, const results::Campaign& campaign, results::Shard shard,
                            const std::string& baseline, Reuse reuse) {
  RunFolder folder;
  folder.path_ = path;
  folder.campaign_ = campaign;
  folder.shard_ = shard;
  folder.lock();
  if (!holds_run(path)) {
    for (const char* name : kOwnFiles) {
      if (exists(path / name))
        throw Error("{} is in the way, and is not part of a trisafe run; choose another --out",
                    (path / name).string());
    }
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
  } else {
    for (const char* name : kOwnFiles) remove_all(path / name);
  }
  if (holds_run(path)) remove_partial_files(path);
  set_result_aside(path);

  Json json = io::new_document({kRunFormat.name, campaign.format_version()});
  json["shard"] = shard.index;
  json["shards"] = shard.count;
  json["campaign"] = to_json(campaign);
  io::write_file(path / "campaign.json", io::to_text(json));
  if (!baseline.empty()) io::write_file(path / "baseline.json", baseline);
  return folder;
}

std::string RunFolder::baseline_text() const {
  return campaign_.baseline_sha256.empty() ? "" : io::read_file(path_ / "baseline.json", kLargestRunFile);
}

results::Baseline RunFolder::baseline() const {
  if (campaign_.baseline_sha256.empty()) return {};
  std::string text = baseline_text();
  return io::in_file(path_ / "baseline.json", [&] { return results::Baseline::parse(std::move(text)); });
}

fs::path RunFolder::batch_file(std::uint64_t batch) const {
  return path_ / fmt::format("records/{:06}.tsv", batch);
}

std::vector<results::Record> RunFolder::read_batch(std::uint64_t batch) const {
  const fs::path file = batch_file(batch);
  if (!exists(file))
    throw Error("{} is unfinished: batch {} is missing; run its command again with --resume", path_.string(),
                batch);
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
  const fs::path file = path_ / "host.json";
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
  io::write_file(path_ / "host.json", io::to_text(json));
}

void RunFolder::write_reports(const reports::Report& report) const {
  for (const reports::Evidence& evidence : report.findings)
    io::write_file(path_ / evidence.file, evidence.case_text);
  io::write_file(path_ / "report.html", to_html(report));
  io::write_file(path_ / "summary.md", to_markdown(report));
  io::write_file(path_ / "junit.xml", to_junit(report));
  for (const char* name : kResultsForCi) remove((path_ / name).concat(kEarlierSuffix));
  io::write_file(path_ / "summary.json", reports::to_summary_json(report.summary));
}

CsvFile::CsvFile(const RunFolder& folder)
    : campaign_(folder.campaign()),
      path_(folder.path() / "cases.csv"),
      partial_(path_.string().append(io::kPartialSuffix)),
      out_(partial_) {
  out_ << reports::csv_header();
}

void CsvFile::add(const std::vector<results::Record>& records) {
  out_ << reports::to_csv(campaign_, records);
  if (!out_) throw write_error(path_, errno);
}

void CsvFile::finish() {
  out_.close();
  if (!out_) throw write_error(path_, errno);
  io::move_into_place(partial_, path_);
}

void add_notice(HostFacts& facts, const std::string& sentence) {
  if (sentence.empty()) return;
  const auto number = 1 + std::ranges::count_if(facts, is_notice);
  facts.emplace_back(fmt::format("{}{}", kNoticeKey, number), sentence);
}

void describe_hosts(const std::vector<HostFacts>& hosts, reports::Report& report) {
  report.host = flatten(hosts);
  for (const HostFacts& facts : hosts) {
    for (const auto& fact : facts) {
      if (is_notice(fact) && std::ranges::count(report.host_notices, fact.second) == 0)
        report.host_notices.push_back(fact.second);
    }
  }
}

HostFacts flatten(const std::vector<HostFacts>& hosts) {
  constexpr std::size_t kMostShown = 4;
  std::vector<std::pair<std::string, std::vector<std::string>>> values;
  for (const HostFacts& facts : hosts) {
    for (const auto& fact : facts) {
      if (is_notice(fact)) continue;
      auto known = std::find_if(values.begin(), values.end(),
                                [&](const auto& entry) { return entry.first == fact.first; });
      if (known == values.end()) known = values.insert(known, {fact.first, {}});
      std::vector<std::string>& seen = known->second;
      if (seen.size() > kMostShown || std::count(seen.begin(), seen.end(), fact.second) > 0) continue;
      seen.push_back(seen.size() < kMostShown ? fact.second : "more in host.json");
    }
  }
  HostFacts flat;
  for (const auto& [key, seen] : values) flat.emplace_back(key, fmt::format("{}", fmt::join(seen, "; ")));
  return flat;
}

}  // namespace trisafe::suites
