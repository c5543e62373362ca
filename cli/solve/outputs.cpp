#include "cli/solve/outputs.hpp"

#include <algorithm>

#include "cli/print.hpp"
#include "cli/solve/matrices/matrix_file.hpp"
#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "suites/common/evidence.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;

/// An upper bound. It is exact for the entries of A, which are nearly all of a large case.
std::uint64_t case_file_bytes(const oracle::Problem& problem, std::size_t columns, std::size_t subjects) {
  constexpr std::string_view kRealEntry = R"(    [, , ""],)"
                                          "\n";
  constexpr std::string_view kComplexEntry = R"(    [, , ["", ""]],)"
                                             "\n";
  constexpr std::uint64_t kLongestVectorLine = 96;
  constexpr std::uint64_t kRoomForText = 1 << 16;
  const bool is_complex = problem.routine.is_complex();
  // There is B, and an X and a CNORM in the right answer and in each subject's.
  const std::size_t vectors = columns + (columns + 1) * (1 + subjects);
  std::uint64_t bytes = kRoomForText + vectors * problem.size() * kLongestVectorLine;
  for (const oracle::Entry& entry : problem.entries) {
    bytes += std::to_string(entry.row + 1).size() + std::to_string(entry.column + 1).size() +
             io::hex(entry.value.real()).size();
    bytes += is_complex ? kComplexEntry.size() + io::hex(entry.value.imag()).size() : kRealEntry.size();
  }
  return bytes;
}

}  // namespace

void check_output_names(const Options& options) {
  for (const std::string& written : {options.output, options.save_case}) {
    if (written.empty()) continue;
    for (const std::string& input : options.paths) {
      std::error_code absent;
      if (fs::is_regular_file(written, absent) &&
          fs::equivalent(written, matrices::MatrixArgument(input).path, absent))
        throw Error("{} is an input file; write to another", written);
    }
    io::check_writable(written);
    yield_standard_output_to(written);
  }
  if (options.output.empty()) return;
  if (!options.save_case.empty() && io::is_same_output(options.output, options.save_case))
    throw Error("--output and --save-case name the same file");
  matrices::solution_format(options.output);
}

void check_case_size(const Options& options, const oracle::Problem& problem, std::size_t columns,
                     std::size_t subjects) {
  const std::uint64_t bytes = case_file_bytes(problem, columns, subjects);
  if (bytes <= generators::kLargestCaseFile) return;
  throw Error(
      "{}: the system is too large for a case file: its {} entries need up to {} MiB, and the limit is {}; "
      "leave out --save-case",
      options.save_case, io::grouped(problem.entries.size()), (bytes >> 20) + 1,
      generators::kLargestCaseFile >> 20);
}

void write_x(const Options& options, const Solutions& solutions) {
  const matrices::SolutionFormat format = matrices::solution_format(options.output);
  write_output(options.output, format.write(solutions.x));
  print(fmt::format("\nWrote x from {} to {}\n", io::printable(solutions.subjects.front().info.name),
                    io::printable(options.output)));
  const std::vector<double>& scales = solutions.x.scales;
  if (!format.holds_scales &&
      std::any_of(scales.begin(), scales.end(), [](double scale) { return scale != 1; })) {
    warn(
        fmt::format("{}: x is scaled by s, which is not 1 and has no place in this format; .mtx, .npz, .mat "
                    "and .txt hold both",
                    options.output));
  }
}

void save_case(const Options& options, const oracle::Problem& problem, const Solutions& solutions) {
  const std::size_t column = solutions.case_column;
  const std::string which =
      solutions.columns.size() > 1 ? fmt::format(", with column {} of b,", column + 1) : "";
  oracle::Case saved;
  saved.problem = problem;
  if (!solutions.columns[column].reference_undecided) saved.right = oracle::right_answer(problem);
  saved.origin = fmt::format("solve {}", fs::path(options.paths.front()).filename().string());
  for (std::size_t k = 0; k < solutions.subjects.size(); ++k) {
    if (!solutions.fails(k, column)) continue;
    oracle::Failure& failure =
        saved.failed.emplace_back(suites::failure_of(solutions.subjects[k], problem.routine));
    failure.got = solutions.case_answers[k];
    for (const oracle::SymptomInfo& entry : oracle::all_symptoms()) {
      if (saved.symptom || !solutions.columns[column].results[k].verdicts.shows(entry.symptom)) continue;
      saved.symptom = entry.symptom;
      saved.clause = entry.clause;
    }
  }
  const std::string text = generators::case_to_text(saved);
  if (text.size() > generators::kLargestCaseFile)
    throw Error("{}: the system is too large for a case file", options.save_case);
  write_output(options.save_case, text);
  print(fmt::format("Saved the system{} as {}\n", which, io::printable(options.save_case)));
}

}  // namespace trisafe::cli
