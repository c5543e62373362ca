#include "suites/common/choices.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "subjects/host/lapacke.hpp"
#include "subjects/host/vendors.hpp"

namespace trisafe::suites {
namespace {

using generators::Family;
using oracle::Routine;

constexpr std::size_t kMostSubjects = 16;

/// A group's name picks its ordinary families; one that runs on request must be named itself, or by "all".
bool is_named(const Family& family, std::string_view name) {
  if (name == "all") return family.use != generators::Use::very_large;
  return name == family.name || (name == family.group && family.use == generators::Use::by_default);
}

std::vector<subjects::SubjectSpec> default_subjects(std::span<const std::string> modifiers) {
  std::vector<subjects::SubjectSpec> specs;
  for (const char* name : {"trisafe", "trisafe-classic"})
    specs.push_back(subjects::parse_subject(name, modifiers));
  for (const subjects::Vendor& vendor : subjects::known_vendors()) {
    if (vendor.by_default && subjects::locate(vendor))
      specs.emplace_back(subjects::parse_subject(std::string(vendor.name), modifiers)).discovered = true;
  }
  return specs;
}

}  // namespace

bool RoutineChoice::is_optional(Routine routine) const {
  return std::find(optional.begin(), optional.end(), routine) != optional.end();
}

std::vector<Routine> RoutineChoice::or_else(const std::vector<Routine>& fallback) const {
  return routines.empty() ? fallback : routines;
}

RoutineChoice choose_routines(const std::vector<std::string>& names) {
  bool wants_all = false;
  std::array<bool, oracle::kRoutineCount> is_named{};
  for (const std::string& given : names) {
    const std::string name = io::lowered(given);
    bool is_known = name == "all";
    wants_all |= is_known;
    for (const Routine routine : oracle::all_routines()) {
      if (name == routine.name() || name == routine.stem()) is_known = is_named[routine.index()] = true;
    }
    if (!is_known) throw Error("unknown routine '{}'; 'trisafe list routines' shows them", given);
  }
  RoutineChoice choice;
  for (const Routine routine : oracle::all_routines()) {
    if (wants_all || is_named[routine.index()]) choice.routines.push_back(routine);
    if (wants_all && !is_named[routine.index()] && routine.has_columns()) choice.optional.push_back(routine);
  }
  return choice;
}

bool CaseRequest::names(std::string_view family_or_group) const {
  return std::find(families.begin(), families.end(), family_or_group) != families.end();
}

std::vector<const Family*> choose_families(const std::vector<std::string>& names,
                                           const std::optional<generators::SizeRange>& sizes) {
  const std::span<const Family> all = generators::all_families();
  for (const std::string& name : names) {
    if (name != results::kCorpus &&
        std::none_of(all.begin(), all.end(), [&](const Family& family) { return is_named(family, name); })) {
      throw Error("unknown family '{}'; 'trisafe list families' shows them", name);
    }
  }
  if (sizes && sizes->high > generators::kLargestGeneratedOrder) {
    throw Error("--size goes up to {}; the family huge-order has larger systems",
                generators::kLargestGeneratedOrder);
  }
  std::vector<const Family*> families;
  for (const Family& family : all) {
    const bool wanted = names.empty() ? family.use == generators::Use::by_default
                                      : std::any_of(names.begin(), names.end(), [&](const std::string& name) {
                                          return is_named(family, name);
                                        });
    if (wanted && has_cases(family, sizes)) families.push_back(&family);
  }
  return families;
}

generators::ConditionedMatrix matrices_for(const std::vector<const Family*>& families) {
  for (const Family* family : families) {
    if (family->use != generators::Use::needs_library) continue;
    if (!subjects::has_lapacke())
      throw Error("the family '{}' needs LAPACKE and netlib's LAPACK; install liblapacke and liblapack3",
                  family->name);
    return subjects::conditioned_matrices();
  }
  return {};
}

std::vector<subjects::SubjectSpec> parse_subjects(const SubjectRequest& request) {
  std::vector<subjects::SubjectSpec> specs;
  for (const std::string& name : request.names)
    specs.push_back(subjects::parse_subject(name, request.modifiers));
  if (specs.empty()) specs = default_subjects(request.modifiers);
  // One that is meant for none of them must not be ignored: each now takes it or refuses it.
  for (const std::string& modifier : request.modifiers) {
    if (std::ranges::any_of(specs,
                            [&](const subjects::SubjectSpec& spec) { return is_meant_for(modifier, spec); }))
      continue;
    for (subjects::SubjectSpec& spec : specs) apply_modifier(modifier, spec);
  }
  return specs;
}

std::vector<subjects::Subject> open_subjects(const SubjectRequest& request, const RoutineChoice& choice,
                                             oracle::Revision revision) {
  std::vector<subjects::SubjectSpec> specs = parse_subjects(request);
  if (specs.size() > kMostSubjects) throw Error("one run takes at most {} subjects", kMostSubjects);
  subjects::disambiguate(specs);
  std::vector<subjects::Subject> subjects;
  for (subjects::SubjectSpec& spec : specs) {
    spec.load.revision = revision;
    try {
      subjects.push_back(subjects::open_subject(spec, choice.routines, request.seconds_for_a_call()));
    } catch (const Error& error) {
      if (!spec.discovered) throw;
      warn(fmt::format("{} is left out: {}", spec.name, error.what()));
    }
  }
  for (subjects::Subject& subject : subjects)
    std::erase_if(subject.info.lacking, [&](Routine routine) { return choice.is_optional(routine); });
  return subjects;
}

}  // namespace trisafe::suites
