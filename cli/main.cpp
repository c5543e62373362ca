// The command line. It is the only file that knows CLI11.
#include <fmt/format.h>
#include <malloc.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <filesystem>
#include <iostream>

#include "cli/options.hpp"
#include "io/installation.hpp"
#include "io/interrupt.hpp"
#include "io/memory.hpp"
#include "io/text.hpp"
#include "reports/commands.hpp"
#include "suites/campaign/run_folder.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::cli {
namespace {

using Command = int (*)(const Options&);

/// One command's options. Those that several commands share are defined once, in groups.
class CommandLine {
 public:
  CommandLine(CLI::App& parent, const char* name, const char* description, Options& options, Command& chosen,
              Command command)
      : app_(parent.add_subcommand(name, description)), options_(options) {
    app_->callback([&chosen, command] { chosen = command; });
  }

  CLI::Option* flag(const char* name, bool& value, const char* help) {
    return app_->add_flag(name, value, help);
  }

  /// An empty value, as an unset shell variable gives, must not pass for an absent option.
  CLI::Option* text(const char* name, std::string& value, const char* kind, const char* help) {
    return app_->add_option(name, value, help)->type_name(kind)->check(not_empty);
  }

  /// A file that is written.
  CLI::Option* output(const char* name, std::string& value, const char* help) {
    return text(name, value, "FILE", help)->transform([](const std::string& word) {
      return word == "-" ? "/dev/stdout" : word;
    });
  }

  CLI::Option* repeated(const char* name, std::vector<std::string>& values, const char* kind,
                        const char* help) {
    return app_->add_option(name, values, help)->type_name(kind)->allow_extra_args(false)->check(not_empty);
  }

  CLI::Option* paths(const char* name, const char* help) {
    return app_->add_option(name, options_.paths, help)->type_name("")->check(not_empty);
  }

  void footer(const char* text) { app_->footer(text); }

  /// Decimal only, and never negative: CLI11 would read 010 as eight, and -1 as a huge count.
  template <class Number, class Value>
  CLI::Option* number(const char* name, Value& value, Number least, Number most, const char* help) {
    const auto read = [=, &value](const std::string& word) {
      const std::optional<Number> number = io::parse_plain<Number>(word);
      if (!number || !(*number >= least && *number <= most)) {
        throw CLI::ValidationError(
            fmt::format("{} must be a number from {} to {}, not '{}'", name, least, most, word));
      }
      value = *number;
    };
    return app_->add_option_function<std::string>(name, read, help)->type_name("N");
  }

  CLI::Option* subjects(const char* help) {
    CLI::Option* option = repeated("--subject", options_.subjects, "S", help);
    text("--blas", options_.blas, "S", "Load this BLAS first: a path, or netlib, openblas, atlas or blis");
    repeated("--env", options_.environment, "NAME=VALUE", "Set this in each library's environment");
    text("--symbol", options_.symbol, "NAME",
         "The routine's symbol, if unusual; {routine} stands for its name");
    text("--integer-bits", options_.integer_bits, "32|64", "The integer width, instead of probing it");
    flag("--ftz", options_.flush_to_zero, "Call with flush-to-zero and denormals-are-zero on");
    number("--timeout", options_.timeout, 0.01, 1e6, "Seconds after which a small call has hung (default 2)");
    app_->footer(
        "In place of a library's path, --subject takes a conda or virtual environment's folder, or a Python\n"
        "interpreter, such as python3, whose NumPy and SciPy say which library they load.\n"
        "To set up one subject alone, follow it with any of ,blas=S ,env=NAME=VALUE ,symbol=NAME\n"
        ",integer-bits=N ,ftz ,name=LABEL and, for trisafe, ,target=AVX2.");
    return option;
  }

  void routines(const char* help = "clatps (default), another routine, latps, latrs, latbs, latrs3 or all") {
    repeated("--routine", options_.routines, "R", help)->delimiter(',');
  }

  void contract(const char* help) {
    text("--contract", options_.contract, "", help)->check(CLI::IsMember({"documented", "strict"}));
  }

  void generated_cases(const char* count_help) {
    routines();
    repeated("--family", options_.families, "F", "Only this family or group; see 'trisafe list families'")
        ->delimiter(',');
    text("--size", options_.sizes, "LO:HI", "Only orders in this range");
    number<std::uint64_t>("--cases", options_.cases, 0, 1'000'000'000'000, count_help);
    number<std::uint64_t>("--seed", options_.seed, 0, UINT64_MAX, "Picks the cases (default 1)");
    number("--jobs", options_.jobs, 1U, 1024U, "Threads (default: one for each core)");
    text("--shard", options_.shard, "I/N|auto", "Run one part; auto takes it from mpirun or Slurm");
  }

  CLI::Option* out(const char* help) {
    flag("--overwrite", options_.overwrite, "Replace what an earlier run wrote there");
    return text("--out", options_.out, "DIR", help);
  }

  void outputs() {
    flag("--csv", options_.csv, "Measure every case, and also write cases.csv");
    flag("--verbose", options_.verbose, "Print every finding and the tables too");
  }

  void campaign(const char* count_help) {
    generated_cases(count_help);
    flag("--no-corpus", options_.no_corpus, "Do not replay the corpus first");
    flag("--large", options_.large, "Replay the corpus's very large cases too");
    flag("--no-shrink", options_.no_shrink,
         "Show the examples as they were found, which saves time on a slow port");
    number<std::uint64_t>("--patience", options_.patience, 1, 1'000'000'000,
                          "Drop a subject after this many strikes: 1 for a crash, 50 for a hang (default 200 "
                          "for each routine)");
    out("Where records and reports go (default: a new folder in trisafe-runs)");
    flag("--resume", options_.resume, "Finish the interrupted run in --out, with its own options")
        ->excludes("--overwrite");
    outputs();
  }

 private:
  static std::string not_empty(const std::string& value) { return value.empty() ? "the value is empty" : ""; }

  CLI::App* app_;
  Options& options_;
};

void define_runs(CLI::App& app, Options& o, Command& chosen) {
  CommandLine audit(app, "audit", "Compare subjects on adversarial cases, and write the reports", o, chosen,
                    audit_command);
  audit.subjects(
      "A name, a library's path or exec:COMMAND; may be repeated (default: ours, the active environment's "
      "and the system's)");
  audit.campaign("Generated cases in all (default: for each routine 100000, and the fixed lists)");
  audit.flag("--everyday", o.everyday,
             "Also give the everyday matrices to the routines that --routine leaves out");

  CommandLine gate(app, "gate", "Pass or fail a library, for CI", o, chosen, gate_command);
  gate.subjects("A name, a library's path or exec:COMMAND; may be repeated (needed unless a run is resumed)");
  gate.contract("What the subject is held to (default documented)");
  CLI::Option* baseline =
      gate.text("--baseline", o.baseline, "FILE",
                "Known faults, or a folder of such files by kernel; options left out take its values");
  gate.text(
          "--against", o.against, "OLD",
          "An older build, written like a subject. The gate then fails only if some case is worse than there")
      ->excludes(baseline);
  CLI::Option* update = gate.flag("--update-baseline", o.update_baseline,
                                  "Write this run's faults to the baseline, and adopt newer checks")
                            ->needs(baseline);
  gate.flag("--allow-fixed", o.allow_fixed, "Pass although a baseline entry no longer fails")
      ->needs(baseline);
  gate.flag("--fail-fast", o.fail_fast, "Stop after the first batch with a fault that counts")
      ->excludes(update);
  gate.campaign("Generated cases in all (default: for each routine 50000, and the fixed lists)");

  CommandLine hunt(app, "hunt", "Search for breaches, and shrink them", o, chosen, hunt_command);
  hunt.subjects("A name, a library's path or exec:COMMAND")->required();
  hunt.contract("What to hunt for (default: strict for trisafe, else documented)");
  hunt.number("--seconds", o.seconds, 0.01, 1e9, "Time budget (default 30, unless --cases is given)");
  hunt.generated_cases("Case budget; on its own, it makes the hunt repeatable");
  hunt.out("Where the case files go (default: a new folder in trisafe-runs)");

  CommandLine watch(app, "watch", "Run a program, and judge its calls to the protected solves", o, chosen,
                    watch_command);
  watch.footer("The options are followed by: -- PROGRAM [ARGUMENT...]");
  watch.flag("--all", o.every_call, "Judge every call, not a sample; the program waits for the oracle");
  watch.flag("--verbose", o.verbose, "Print the tables of calls, scales and residuals too");
  watch.out("Where the reports and case files go; those hold the program's data (default: nowhere)");

  CommandLine replace(app, "run", "Run a program with trisafe's routines in place of its LAPACK's", o, chosen,
                      run_command);
  replace.footer(
      "The command is: trisafe run -- PROGRAM [ARGUMENT...]\n"
      "The program keeps its streams and its exit status, and its children are covered. If some calls\n"
      "cannot be taken, one line on standard error says which.");

  CommandLine report(app, "report", "Merge shards, or redraw a run's reports", o, chosen, report_command);
  report.paths("DIR", "Run folders, or a folder of them")->required();
  report.out("Where the merged run goes; the run's own folder to redraw in place")->required();
  report.outputs();
}

void define_others(CLI::App& app, Options& o, Command& chosen) {
  constexpr const char* kKeepsOwnCase =
      "Keep to your own case, though a corpus case shows the same known fault";
  CommandLine replay(app, "replay", "Run case files, or the built-in corpus", o, chosen, replay_command);
  replay.paths("PATH", "Case files or folders of them (default: the corpus)");
  replay.subjects(
      "A name, a library's path or exec:COMMAND; may be repeated (default: ours, the active environment's "
      "and the system's)");
  replay.contract("What subjects are held to (default: strict for trisafe, else documented)");
  replay.routines("Only the cases of this routine, or of latps, latrs, latbs or latrs3 (default all)");
  replay.flag("--large", o.large, "Run very large cases too");

  CommandLine shrink(app, "shrink", "Make a failing case smaller, with the same fault", o, chosen,
                     shrink_command);
  shrink.paths("CASE", "A case file")->required()->expected(1);
  shrink.subjects("The library that fails on it (default: the one that the file names)");
  shrink.contract("What it is held to (default: by the file's clause, or else as in replay)");
  shrink.flag("--no-corpus", o.no_corpus, kKeepsOwnCase);
  shrink.output("--out", o.out,
                "Where the smaller case goes, or - for standard output (default: CASE-shrunk.json)");
  shrink.flag("--overwrite", o.overwrite, "Replace that file");

  CommandLine reproduce(app, "reproduce", "Write a C program, a Fortran program and a bug report for a case",
                        o, chosen, reproduce_command);
  reproduce.paths("CASE", "A case file")->required()->expected(1);
  reproduce.subjects("The library that fails on it (default: the one that the file names)");
  reproduce.contract("What it is held to (default: by the file's clause, or else as in replay)");
  reproduce.flag("--no-corpus", o.no_corpus, kKeepsOwnCase);
  reproduce.flag("--no-shrink", o.no_shrink,
                 "Keep the case as it is; no library is loaded unless --subject names one");
  reproduce.out("Where they go (default: a folder named after the case)");

  CLI::App* corpus =
      app.add_subcommand("corpus", "Keep a case for good: corpus add CASE")->require_subcommand(1);
  CommandLine add(*corpus, "add", "Copy a case file into the corpus, or into TRISAFE_CORPUS", o, chosen,
                  corpus_add_command);
  add.paths("CASE", "A case file")->required()->expected(1);
  add.text("--name", o.name, "NAME", "Its name in the corpus (default: the file's)");
  add.text("--note", o.note, "TEXT", "What it shows");

  CommandLine solve(app, "solve", "Solve your own system, and judge the answer", o, chosen, solve_command);
  solve
      .paths(
          "FILES",
          "A, and b unless it is all ones: Matrix Market, .npy, .npz, .mat, CSV or text, compressed or not.\n"
          "FILE:NAME picks one of several arrays, and - is standard input")
      ->required()
      ->expected(1, 2);
  const auto letters = [](std::vector<std::string> set) {
    return CLI::IsMember(std::move(set), CLI::ignore_case);
  };
  solve.text("--uplo", o.uplo, "", "The triangle to use; needed unless A is triangular")
      ->transform(letters({"U", "L"}));
  solve.text("--trans", o.trans, "", "Solve with A, its transpose or its conjugate transpose (default N)")
      ->transform(letters({"N", "T", "C"}));
  solve.text("--diag", o.diag, "", "U takes the diagonal as ones (default N)")
      ->transform(letters({"N", "U"}));
  solve.output("--output", o.output,
               "Write x exactly, as .mtx, .npy, .npz, .mat, .csv, .tsv or .txt; - is standard output");
  solve
      .text("--decimal", o.decimal, "", "The decimal mark in CSV and text, where the file leaves it in doubt")
      ->transform(letters({"point", "comma"}));
  solve.output("--save-case", o.save_case, "Write the system as a case file");
  solve.routines(
      "The precision and storage (default clatps). auto, latps, latrs and latbs take the precision from the "
      "data");
  solve.subjects("A library or exec:COMMAND to put beside trisafe; may be repeated");

  CommandLine bench(app, "bench", "Time subjects side by side", o, chosen, bench_command);
  bench.subjects(
      "May be repeated; the rest are compared with the first (default: trisafe, openblas, netlib)");
  bench.routines();
  bench.text("--size", o.sizes, "LO:HI", "Only the grid's orders in this range, or else LO");
  bench.number("--rounds", o.rounds, 1U, 1000U, "Turns for each subject in each cell (default 7)");
  bench.flag("--cells", o.every_cell, "Print every cell, not their means");
  bench
      .repeated("--system", o.systems, "NAME",
                "Only this kind of system, such as tiny, graded or unit-vector")
      ->delimiter(',');
  bench.number("--bandwidth", o.bandwidth, 1U, 20'000U,
               "This one for the band routines (default 1, 4, 16 and 128)");
  bench.number("--columns", o.columns, 1U, 10'000U, "This many for xLATRS3 (default 2, 8, 64 and 500)");
  bench.flag("--extended", o.extended, "Time systems in which a product overflows a double");
  bench.flag("--callers", o.callers,
             "Time a LAPACK's estimators and xTREVC3, with its solves and with ours (default: openblas, all "
             "routines)");

  CommandLine list(app, "list", "Show subjects, families, clauses, known faults, routines and vector targets",
                   o, chosen, list_command);
  list.paths("WHAT", "subjects, families, clauses, faults, routines or targets (default all)")
      ->expected(0, 1);
}

/// CI reads junit.xml whatever the exit status, so a gate that ends with no result must not leave an older
/// one. The words themselves are searched, since the command line may be what is wrong.
void set_earlier_gate_aside(const std::vector<std::string>& words) {
  if (words.empty() || words.front() != "gate" ||
      std::ranges::count(words, "--help") + std::ranges::count(words, "-h") > 0)
    return;
  for (std::size_t k = 1; k < words.size(); ++k) {
    const std::string folder = words[k - 1] == "--out"          ? words[k]
                               : words[k].starts_with("--out=") ? words[k].substr(6)
                                                                : "";
    if (!folder.empty()) suites::RunFolder::set_result_aside(folder);
  }
}

int flushed(int status) {
  std::cout.flush();
  if (!std::cout || std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
    throw std::runtime_error("cannot write to standard output");
  return status;
}

int parse_and_run(int argc, char** argv) {
  set_earlier_gate_aside({argv + 1, argv + argc});
  Options options;
  options.jobs = suites::available_cores();
  options.command_line = reports::program_word();
  for (int k = 1; k < argc; ++k) options.command_line.append(" ").append(io::shell_quote(argv[k]));

  CLI::App app("Judges LAPACK's overflow-safe triangular solvers, and ours, against exact arithmetic.",
               "trisafe");
  app.set_version_flag("--version", fmt::format("trisafe {}", io::program_version()));
  app.footer("Exit status: 0 all is well, 1 the contract is broken, 2 the command could not do its job.");
  app.require_subcommand(0, 1);
  Command chosen = nullptr;
  define_runs(app, options, chosen);
  define_others(app, options, chosen);
  // A program's words are kept from CLI11, which would split one such as [1,2].
  const std::string_view command = argc > 1 ? argv[1] : "";
  const bool takes_a_program = command == "watch" || command == "run";
  if (takes_a_program) {
    char** const dashes = std::find(argv, argv + argc, std::string_view("--"));
    if (dashes != argv + argc) options.program.assign(dashes + 1, argv + argc);
    argc = static_cast<int>(dashes - argv);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return flushed(app.exit(request));
  } catch (const CLI::ParseError& error) {
    // A mistyped option is the cause, also where it leaves a required one missing.
    const std::vector<std::string> unknown = app.remaining(true);
    if (!unknown.empty() && takes_a_program && !unknown.front().starts_with('-'))
      throw std::runtime_error(fmt::format("the program must follow --, as in: trisafe {} -- {}", command,
                                           io::shell_quote(unknown.front())));
    throw std::runtime_error(
        fmt::format("{}; see --help",
                    unknown.empty() ? error.what() : fmt::format("unknown argument '{}'", unknown.front())));
  }
  if (chosen == nullptr) throw std::runtime_error("no command was given; try 'trisafe audit', or see --help");
  return flushed(chosen(options));
}

}  // namespace
}  // namespace trisafe::cli

int main(int argc, char** argv) {
  // A file-size limit should give an error like a full disk's, and a worker's end must be ours to collect.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGCHLD, SIG_DFL);
  trisafe::io::handle_interrupts();
  // Large cases come by the thousand, and fresh pages for each would cost more than judging it.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 128 << 20);
  mallopt(M_TOP_PAD, 64 << 20);
  constexpr const char* kOutOfMemory = "trisafe: out of memory\n";
  trisafe::io::exit_when_out_of_memory(kOutOfMemory, 2);
  try {
    return trisafe::cli::parse_and_run(argc, argv);
  } catch (const std::bad_alloc&) {
    std::fputs(kOutOfMemory, stderr);
  } catch (const std::exception& error) {
    std::fflush(stdout);
    std::fprintf(stderr, "trisafe: %s\n", trisafe::io::printable(error.what()).c_str());
  }
  return 2;
}
