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

struct Failure {
  std::string subject;
  std::string version;
  std::optional<Answer> got;
};

struct Case {
  Problem problem;
  std::optional<Clause> clause;  ///< The clause that the case is about.
  std::optional<Symptom> symptom;
  std::optional<Answer> right;
  std::vector<Failure> failed;
  std::string origin;
  std::string note;
};

/// Whether the matrix argument has more than 2^26 entries. Such cases take seconds, so they run on request.
inline bool is_large(const Problem& problem) { return problem.storage_size() > std::size_t{1} << 26; }

}  // namespace trisafe::oracle
