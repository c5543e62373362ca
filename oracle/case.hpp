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

struct Failure {
  std::string subject;
  std::string version;
  std::optional<Answer> got;
  std::optional<Setup> setup = {};
};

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
};

/// Whether the matrix argument has more than 2^26 entries. Such cases take seconds, so they run on request.
inline bool is_large(const Problem& problem) { return problem.storage_size() > std::size_t{1} << 26; }

}  // namespace trisafe::oracle
