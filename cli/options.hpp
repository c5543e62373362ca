// The command line as it was typed. An option means the same in every command that takes it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace trisafe::cli {

struct Options {
  std::string command_line;  ///< For the record, quoted for a shell.

  // Who is judged.
  std::vector<std::string> subjects;
  std::string blas;
  std::vector<std::string> environment;
  std::string symbol;
  std::string integer_bits;
  bool flush_to_zero = false;
  std::optional<double> timeout;
  std::optional<std::uint64_t> patience;

  // On what.
  std::vector<std::string> routines;
  std::vector<std::string> families;
  std::string sizes;
  std::optional<std::uint64_t> cases;
  std::optional<std::uint64_t> seed;
  std::optional<double> seconds;
  bool no_corpus = false;
  bool large = false;
  bool everyday = false;

  // Against what.
  std::string contract;
  std::string against;
  std::string baseline;
  bool update_baseline = false;
  bool allow_fixed = false;
  bool fail_fast = false;

  // Where and how.
  std::vector<std::string> paths;
  std::string out;
  std::string shard;
  unsigned jobs = 1;
  bool resume = false;
  bool overwrite = false;
  bool csv = false;
  bool verbose = false;
  bool no_shrink = false;

  // solve
  std::string uplo;
  std::string trans = "N";
  std::string diag = "N";
  std::string decimal;
  std::string output;
  std::string save_case;

  // watch and run
  std::vector<std::string> program;  ///< With its arguments.
  bool every_call = false;

  // corpus add
  std::string name;
  std::string note;

  // bench
  unsigned rounds = 7;
  bool extended = false;
  bool every_cell = false;
  bool callers = false;
  std::vector<std::string> systems;
  std::optional<unsigned> bandwidth;
  std::optional<unsigned> columns;
};

// Each returns the exit status, or throws an Error for status 2.
int audit_command(const Options& options);
int gate_command(const Options& options);
int report_command(const Options& options);
int hunt_command(const Options& options);
int replay_command(const Options& options);
int shrink_command(const Options& options);
int reproduce_command(const Options& options);
int corpus_add_command(const Options& options);
int solve_command(const Options& options);
int watch_command(const Options& options);
int run_command(const Options& options);
int bench_command(const Options& options);
int list_command(const Options& options);

}  // namespace trisafe::cli
