// The routines, families and subjects that a request names. A name that stands for nothing is an Error.
#pragma once

#include "generators/families.hpp"
#include "subjects/host/subject.hpp"

namespace trisafe::suites {

struct RoutineChoice {
  std::vector<oracle::Routine> routines = {};  ///< In the order of all_routines(). Empty if none was named.
  /// Those that only "all" asks for, and that older libraries are without. No subject lacks one of these.
  std::vector<oracle::Routine> optional = {};

  [[nodiscard]] bool is_optional(oracle::Routine routine) const;
  [[nodiscard]] std::vector<oracle::Routine> or_else(const std::vector<oracle::Routine>& fallback = {
                                                         oracle::Routine{}}) const;
};

/// A name is a routine's, a stem such as "latrs", or "all", in either case.
RoutineChoice choose_routines(const std::vector<std::string>& names);

/// What is asked of the generated cases. Whatever is left out has a default.
struct CaseRequest {
  RoutineChoice routines = {};
  std::vector<std::string> families = {};  ///< Names of families and of groups, "corpus", or "all".
  std::optional<generators::SizeRange> sizes = {};
  std::optional<std::uint64_t> count = {};
  std::optional<std::uint64_t> seed = {};

  [[nodiscard]] bool names(std::string_view family_or_group) const;
};

/// Families and groups by name, in the order of all_families(); with no names, those that run by default.
/// Leaves out those that have no case within `sizes`.
std::vector<const generators::Family*> choose_families(const std::vector<std::string>& names,
                                                       const std::optional<generators::SizeRange>& sizes);

/// LAPACKE's matrices, if one of the families needs them.
generators::ConditionedMatrix matrices_for(const std::vector<const generators::Family*>& families);

struct SubjectRequest {
  /// As parse_subject() takes them. With none, our own two solvers, the active environment's
  /// libraries and the vendors that are installed.
  std::vector<std::string> names = {};
  std::vector<std::string> modifiers = {};  ///< Such as "blas=openblas", for each of them.
  std::optional<double> timeout = {};

  [[nodiscard]] double seconds_for_a_call() const { return timeout.value_or(subjects::kDefaultTimeout); }
};

/// For a subject as the user typed it. An environment's folder or a Python interpreter stands for its
/// libraries, and anything else for itself.
std::vector<std::string> resolve_subject(const std::string& text, std::span<const std::string> modifiers);

std::vector<subjects::SubjectSpec> parse_subjects(const SubjectRequest& request);

std::vector<subjects::Subject> open_subjects(const SubjectRequest& request, const RoutineChoice& choice,
                                             oracle::Revision revision = oracle::kLatestRevision);

}  // namespace trisafe::suites
