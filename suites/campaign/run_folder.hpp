// A run on disk. docs/formats.md lists its files.
#pragma once

#include <filesystem>
#include <fstream>
#include <functional>

#include "io/interrupt.hpp"
#include "reports/report.hpp"
#include "results/fold.hpp"
#include "suites/campaign/host_facts.hpp"
#include "suites/campaign/request.hpp"
#include "suites/common/own_files.hpp"

namespace trisafe::suites {

class RunFolder {
 public:
  static constexpr const char* kSample = "sample.tsv";

  /// Opens a stored run.
  static RunFolder open(const std::filesystem::path& path);
  /// Makes the folder and locks it against other writers. `baseline` is that file's text, or empty.
  static RunFolder create(const std::filesystem::path& path, const results::Campaign& campaign,
                          results::Shard shard, const std::string& baseline, Reuse reuse);
  static bool holds_run(const std::filesystem::path& path);
  /// Renames a stored run's reports, which CI would take for those of a run that is about to start. It leaves
  /// a folder alone that another trisafe is writing to.
  static void set_result_aside(const std::filesystem::path& path);
  /// A file that the user names as the baseline is the user's, even if it began as the run's copy.
  static void leave_to_user(const std::filesystem::path& path, const std::filesystem::path& baseline);

  /// For a watch, which learns its campaign after it has claimed the folder. Throws an Error if the program
  /// has written a file there under one of the run's names.
  void replace_campaign(const results::Campaign& campaign);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const results::Campaign& campaign() const { return campaign_; }
  [[nodiscard]] results::Shard shard() const { return shard_; }
  /// What can be written or deleted here, besides campaign.json and the records.
  [[nodiscard]] OwnFiles own_files() const;
  /// Whether its reports were written, though a later command may have set them aside.
  [[nodiscard]] bool is_finished() const;
  [[nodiscard]] bool is_set_aside() const;
  /// How to get what the folder lacks, as the end of an error.
  [[nodiscard]] std::string advice_to_finish() const;
  /// Whether it has cases.csv, whole or begun.
  [[nodiscard]] bool has_csv() const;
  void announce_csv() const;
  /// For a run with a baseline. Throws an Error if the copy is not the file that the run had.
  [[nodiscard]] std::filesystem::path baseline_copy() const;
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
  void set_campaign(const results::Campaign& campaign);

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
  const RunFolder& folder_;
  std::optional<io::ScratchFile> partial_;
  std::ofstream out_;
};

}  // namespace trisafe::suites
