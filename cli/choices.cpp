#include "cli/choices.hpp"

#include <algorithm>
#include <cstdio>

#include "io/error.hpp"
#include "io/output.hpp"
#include "io/text.hpp"
#include "subjects/host/lapacke.hpp"
#include "subjects/host/vendors.hpp"

namespace trisafe::cli {
namespace {

using generators::Family;
using oracle::Routine;

constexpr std::size_t kMostSubjects = 16;

std::vector<std::string> shared_modifiers(const Options& options) {
  std::vector<std::string> modifiers;
  if (!options.blas.empty()) modifiers.push_back("blas=" + options.blas);
  for (const std::string& setting : options.environment) modifiers.push_back("env=" + setting);
  if (!options.symbol.empty()) modifiers.push_back("symbol=" + options.symbol);
  if (!options.integer_bits.empty()) modifiers.push_back("integer-bits=" + options.integer_bits);
  if (options.flush_to_zero) modifiers.emplace_back("ftz");
  return modifiers;
}

/// A group's name picks its ordinary families; one that runs on request must be named itself, or by "all".
bool is_named(const Family& family, std::string_view name) {
  if (name == "all") return family.use != generators::Use::very_large;
  return name == family.name || (name == family.group && family.use == generators::Use::by_default);
}

}  // namespace

std::vector<Routine> chosen_routines(const Options& options, std::vector<Routine> fallback) {
  if (options.routines.empty()) return fallback;
  std::vector<Routine> routines;
  for (const std::string& given : options.routines) {
    const std::string name = io::lowered(given);
    const std::size_t before = routines.size();
    for (const Routine routine : oracle::all_routines()) {
      if (name == "all" || name == routine.name() || name == routine.name().substr(1))
        routines.push_back(routine);
    }
    if (routines.size() == before)
      throw Error("unknown routine '{}'; 'trisafe list routines' shows them", given);
  }
  std::sort(routines.begin(), routines.end());
  routines.erase(std::unique(routines.begin(), routines.end()), routines.end());
  return routines;
}

bool is_optional(Routine routine, const Options& options) {
  std::vector<std::string> names;
  std::transform(options.routines.begin(), options.routines.end(), std::back_inserter(names), io::lowered);
  const auto is_named = [&](std::string_view name) {
    return std::count(names.begin(), names.end(), name) > 0;
  };
  return routine.has_columns() && is_named("all") && !is_named(routine.name()) && !is_named(routine.stem());
}

std::optional<generators::SizeRange> chosen_sizes(const Options& options) {
  const std::string_view text = options.sizes;
  if (text.empty()) return std::nullopt;
  const auto order = [](std::string_view digits) {
    return io::parse_plain<std::size_t>(digits).value_or(SIZE_MAX);
  };
  const generators::SizeRange sizes{order(text.substr(0, text.find(':'))),
                                    order(text.substr(text.find(':') + 1))};
  if (sizes.low > sizes.high || sizes.high == SIZE_MAX)
    throw Error("--size must be LO:HI with LO <= HI, or one order, not '{}'", text);
  return sizes;
}

std::vector<const Family*> chosen_families(const std::vector<std::string>& names,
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

std::vector<subjects::Subject> chosen_subjects(const Options& options, std::span<const Routine> routines,
                                               const std::vector<std::string>& fallback,
                                               oracle::Revision revision) {
  const std::vector<std::string> modifiers = shared_modifiers(options);
  std::vector<subjects::SubjectSpec> specs;
  for (const std::string& text : options.subjects.empty() ? fallback : options.subjects)
    specs.push_back(subjects::parse_subject(text, modifiers));
  for (const subjects::Vendor& vendor : subjects::known_vendors()) {
    if (!options.subjects.empty() || !vendor.by_default || !subjects::locate(vendor)) continue;
    specs.emplace_back(subjects::parse_subject(std::string(vendor.name), modifiers)).discovered = true;
  }
  if (specs.size() > kMostSubjects) throw Error("one run takes at most {} subjects", kMostSubjects);
  subjects::disambiguate(specs);
  std::vector<subjects::Subject> subjects;
  for (subjects::SubjectSpec& spec : specs) {
    spec.load.revision = revision;
    try {
      subjects.push_back(
          subjects::open_subject(spec, routines, options.timeout.value_or(subjects::kDefaultTimeout)));
    } catch (const Error& error) {
      if (!spec.discovered) throw;
      warn(fmt::format("{} is left out: {}", spec.name, error.what()));
    }
  }
  for (subjects::Subject& subject : subjects)
    std::erase_if(subject.info.lacking, [&](Routine routine) { return is_optional(routine, options); });
  return subjects;
}

std::string version_of_subject(const Options& options) {
  const subjects::SubjectSpec spec =
      subjects::parse_subject(options.subjects.front(), shared_modifiers(options));
  const subjects::Loaded loaded = subjects::Worker(spec).loaded();
  results::SubjectInfo info;
  info.version = loaded.version;
  info.flush_to_zero = spec.load.flush_to_zero || loaded.flushes_on_load;
  return info.version_and_mode();
}

}  // namespace trisafe::cli
