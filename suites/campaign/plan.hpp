// A campaign, with all that is needed to run it.
#pragma once

#include "generators/families.hpp"
#include "oracle/case.hpp"
#include "subjects/host/subject.hpp"

namespace trisafe::suites {

struct Plan {
  results::Campaign campaign;
  std::vector<subjects::Subject> subjects;
  std::vector<oracle::Case> corpus;
  std::vector<const generators::Family*> families;  ///< Those of the campaign's selection.
  generators::ConditionedMatrix conditioned;

  [[nodiscard]] oracle::Problem problem(std::uint64_t number) const;
  /// Of a case that is not from the corpus.
  [[nodiscard]] generators::Recipe recipe(std::uint64_t number) const;
  [[nodiscard]] double timeout() const { return static_cast<double>(campaign.timeout_ms) / 1000; }
};

}  // namespace trisafe::suites
