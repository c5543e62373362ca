#include "suites/common/choices.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "subjects/host/environments.hpp"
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

bool finds_its_blas(const subjects::SubjectSpec& spec, const std::filesystem::path& blas) {
  try {
    std::error_code none;
    return std::filesystem::equivalent(subjects::Worker(spec).loaded().solvers.front().file, blas, none);
  } catch (const Error&) {
    return false;
  }
}

/// It names files, so a stored run or a printed command means the same library after the environment is left.
std::string argument_for(const subjects::FoundLapack& found, std::span<const std::string> modifiers) {
  subjects::SubjectSpec spec = subjects::parse_subject(found.library);
  std::error_code none;
  const bool is_settled = found.blas.empty() || equivalent(found.blas, found.library, none) ||
                          std::ranges::any_of(modifiers, [](const std::string& modifier) {
                            return modifier.starts_with("blas=");
                          });
  if (!is_settled && !finds_its_blas(spec, found.blas)) apply_modifier("blas=" + found.blas.string(), spec);
  apply_modifier("name=" + found.label, spec);
  return spec.argument;
}

std::vector<subjects::SubjectSpec> default_subjects(std::span<const std::string> modifiers) {
  std::vector<subjects::SubjectSpec> specs;
  for (const char* name : {"trisafe", "trisafe-classic"})
    specs.push_back(subjects::parse_subject(name, modifiers));
  // The user's own libraries come before the system's. The name mkl may lead to one of them.
  for (const subjects::Environment& environment : subjects::active_environments()) {
    if (environment.lapacks.empty())
      warn(fmt::format("{} has no LAPACK of its own, so none of these libraries is from there",
                       environment.description));
    for (const subjects::FoundLapack& found : environment.lapacks)
      specs.emplace_back(subjects::parse_subject(argument_for(found, modifiers), modifiers)).discovered =
          true;
  }
  for (const subjects::Vendor& vendor : subjects::known_vendors()) {
    const std::optional<subjects::LoadRequest> found = subjects::locate(vendor);
    const auto is_the_same = [&](const subjects::SubjectSpec& spec) {
      std::error_code ours;
      return vendor.name == "mkl" && std::filesystem::equivalent(spec.load.path, found->path, ours);
    };
    if (vendor.by_default && found && std::ranges::none_of(specs, is_the_same))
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

std::vector<std::string> resolve_subject(const std::string& text, std::span<const std::string> modifiers) {
  std::string word = text;
  subjects::take_modifiers(word);
  const bool is_a_name = word == "trisafe" || word == "trisafe-classic";
  if (is_a_name || oracle::names_program(word) ||
      std::ranges::count(subjects::known_vendors(), word, &subjects::Vendor::name) > 0)
    return {text};
  std::vector<std::string> arguments;
  for (const subjects::FoundLapack& found : subjects::lapacks_named_by(word))
    arguments.push_back(argument_for(found, modifiers) + text.substr(word.size()));
  return arguments.empty() ? std::vector{text} : arguments;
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
