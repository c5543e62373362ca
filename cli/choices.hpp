// From the words on the command line to the things they name. A word that names nothing is an Error.
#pragma once

#include <filesystem>

#include "cli/options.hpp"
#include "cli/print.hpp"
#include "generators/families.hpp"
#include "io/error.hpp"
#include "subjects/host/subject.hpp"

namespace trisafe::cli {

/// Whether only "all" asks for the routine, and older libraries are without it. Nobody then lacks it.
bool is_optional(oracle::Routine routine, const Options& options);

/// In the order of all_routines(). Without --routine, `fallback`.
std::vector<oracle::Routine> chosen_routines(const Options& options,
                                             std::vector<oracle::Routine> fallback = {oracle::Routine{}});

std::optional<generators::SizeRange> chosen_sizes(const Options& options);

/// Families and groups by name, in the order of all_families(); with no names, those that run by default.
/// Leaves out those that have no case within `sizes`.
std::vector<const generators::Family*> chosen_families(const std::vector<std::string>& names,
                                                       const std::optional<generators::SizeRange>& sizes);

/// LAPACKE's matrices, if one of the families needs them.
generators::ConditionedMatrix matrices_for(const std::vector<const generators::Family*>& families);

/// The subjects that were named, or else `fallback` followed by the vendors that are installed.
std::vector<subjects::Subject> chosen_subjects(const Options& options,
                                               std::span<const oracle::Routine> routines,
                                               const std::vector<std::string>& fallback,
                                               oracle::Revision revision = oracle::kLatestRevision);

/// The version and mode of the first subject that was named, as a baseline records them.
std::string version_of_subject(const Options& options);

}  // namespace trisafe::cli
