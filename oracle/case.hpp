// A problem with its story: what a case file holds, and what a report shows of a finding.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "oracle/answer.hpp"
#include "oracle/problem.hpp"

namespace trisafe::oracle {

/// The largest order of a system that is read from a file.
inline constexpr std::int64_t kLargestOrder = 50'000;
/// The same in band storage, for a case file.
inline constexpr std::int64_t kLargestBandOrder = 200'000;

/// A given CNORM invites the question whether the caller is to blame. So an example without one is the
/// better, unless its order is larger by this much.
inline constexpr std::size_t kOrderWorthGivenNorms = 100;

/// Whether a --subject value is a command. No stored file's word is enough to run one.
inline bool names_program(std::string_view argument) { return argument.starts_with("exec:"); }

/// How to call the very library that failed, from another program.
struct Setup {
  std::string argument;  ///< What to give --subject.
  std::string library;   ///< The file that has the routine; empty if no library has it under a Fortran name.
  std::string blas;      ///< The file that supplied the BLAS, if it is another.
  std::string symbol;    ///< "{routine}" stands for the routine's name.
  std::string second_symbol;  ///< Its 64-bit twin, if there is one.
  int integer_bits = 32;
  std::vector<std::string> environment;  ///< NAME=VALUE, for all that was set or steers the library.
  bool flush_to_zero = false;
  std::string platform;
  std::string trisafe_version;
};

/// How the version of a library starts if it states none.
inline constexpr std::string_view kNoVersion = "version unknown";

struct Failure {
  std::string subject;
  std::string version;
  std::optional<Answer> got;
  std::optional<Setup> setup = {};
};

/// How the note of a case starts if its fault was seen in a run, and not when the case was tried again.
inline constexpr std::string_view kDidNotComeBack = "The fault did not come back in a new process";

struct Case {
  Problem problem;
  std::optional<Clause> clause;  ///< The clause that the case is about.
  std::optional<Symptom> symptom;
  std::optional<Answer> right;
  std::vector<Failure> failed;
  std::string origin;
  std::string note;
  Circumstances circumstances = {};
  std::string cause = {};  ///< The known fault that it shows, "new" for none, or empty.

  /// Whether it holds the wrong answer of the first subject that failed.
  bool has_wrong_answer() const { return !failed.empty() && failed.front().got; }
  bool did_not_come_back() const { return note.starts_with(kDidNotComeBack); }
};

inline constexpr std::size_t kMostTouchedEntries = std::size_t{1} << 26;

/// Whether the matrix argument has so many entries that it lies on untouched pages of zeros.
inline bool is_large(const Problem& problem) { return problem.storage_size() > kMostTouchedEntries; }

/// Whether A or X needs so much address space that the system may refuse it.
inline bool is_far_flung(const Problem& problem) { return is_large(problem) || problem.has_far_columns(); }

/// How many of the matrix argument's entries a call writes or reads.
inline std::size_t footprint(const Problem& problem) {
  return is_large(problem) ? problem.triangle().entries() : problem.storage_size();
}

/// Whether it is large by its triangle, and not only by its leading dimension. Such cases take seconds, so
/// they run on request.
inline bool is_slow(const Problem& problem) {
  return is_large(problem) && footprint(problem) > std::size_t{1} << 24;
}

/// A call of `repeated` has leaked if memory still grows after this many.
inline std::size_t repetitions(const Problem& problem) {
  return std::clamp<std::size_t>((std::size_t{1} << 22) / (footprint(problem) + 1), 127, 4000);
}

}  // namespace trisafe::oracle
