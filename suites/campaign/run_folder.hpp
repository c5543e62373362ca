// A run on disk. docs/formats.md lists its files.
#pragma once

#include <filesystem>
#include <fstream>
#include <functional>

#include "reports/report.hpp"
#include "results/fold.hpp"
#include "suites/campaign/request.hpp"

namespace trisafe::suites {

/// What is said about one start of the program, as labelled facts.
using HostFacts = std::vector<std::pair<std::string, std::string>>;

class RunFolder {
 public:
  /// Opens a stored run.
  static RunFolder open(const std::filesystem::path& path);
  /// Makes the folder and locks it against other writers. `baseline` is that file's text, or empty.
  static RunFolder create(const std::filesystem::path& path, const results::Campaign& campaign,
                          results::Shard shard, const std::string& baseline, Reuse reuse);
  static bool holds_run(const std::filesystem::path& path);
  /// Renames a stored run's junit.xml and summary.md, which CI would take for a later run's.
  static void set_result_aside(const std::filesystem::path& path) noexcept;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const results::Campaign& campaign() const { return campaign_; }
  [[nodiscard]] results::Shard shard() const { return shard_; }
  /// Whether it has cases.csv, whole or begun.
  [[nodiscard]] bool has_csv() const;
  [[nodiscard]] std::string baseline_text() const;
  [[nodiscard]] results::Baseline baseline() const;

  [[nodiscard]] std::filesystem::path batch_file(std::uint64_t batch) const;
  [[nodiscard]] std::vector<results::Record> read_batch(std::uint64_t batch) const;
  /// A stored batch that a resumed run can keep: it is whole, and has a verdict on every case.
  [[nodiscard]] std::optional<std::vector<results::Record>> settled_batch(std::uint64_t batch) const;

  [[nodiscard]] std::vector<HostFacts> read_hosts() const;
  void write_hosts(const std::vector<HostFacts>& hosts) const;

  /// Writes the findings and the reports, and summary.json last: its presence marks a finished run.
  void write_reports(const reports::Report& report) const;

 private:
  RunFolder() = default;
  void lock();

  std::filesystem::path path_;
  results::Campaign campaign_;
  results::Shard shard_;
  std::shared_ptr<void> lock_;
};

/// cases.csv, which is too large to hold in memory. Like every file of a run, it appears whole or not at all.
class CsvFile {
 public:
  explicit CsvFile(const RunFolder& folder);

  void add(const std::vector<results::Record>& records);
  void finish();

 private:
  const results::Campaign& campaign_;
  std::filesystem::path path_;
  std::filesystem::path partial_;
  std::ofstream out_;
};

/// Keeps a sentence for the reports among the facts of a start, since summary.json must not depend on it.
void add_notice(HostFacts& facts, const std::string& sentence);

/// The hosts' facts as the report lists them, without the notices.
HostFacts flatten(const std::vector<HostFacts>& hosts);

/// Gives the report their facts and their notices.
void describe_hosts(const std::vector<HostFacts>& hosts, reports::Report& report);

}  // namespace trisafe::suites
