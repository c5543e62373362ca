// Finds out what a subject is before anything is held against it.
#pragma once

#include "oracle/case.hpp"
#include "oracle/faults/diagnoser.hpp"
#include "results/campaign.hpp"
#include "subjects/host/code_files.hpp"
#include "subjects/host/worker.hpp"

namespace trisafe::subjects {

struct Subject {
  SubjectSpec spec;  ///< With the integer width filled in.
  results::SubjectInfo info;
  Loaded loaded = {};
  std::time_t opened_at = std::time(nullptr);  ///< Before its files were hashed.
  oracle::Diagnoser diagnoser = {};

  [[nodiscard]] bool has(oracle::Routine routine) const {
    return !loaded.routines[routine.index()].name.empty();
  }
  [[nodiscard]] oracle::Contract own_contract() const { return info.own_contract(); }
};

/// Loads the subject, probes its integer width, solves a known system and records the files behind it. Throws
/// an Error if it cannot be judged fairly, or if it is a library with none of the routines.
Subject open_subject(SubjectSpec spec, std::span<const oracle::Routine> routines,
                     double timeout = kDefaultTimeout);

}  // namespace trisafe::subjects
