#include "suites/watch/answer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "suites/linking/elf_file.hpp"

namespace trisafe::watch {
namespace {

/// The gravest comes first.
enum class Harm : std::uint8_t { solution, no_return, mode, norm };

Harm harm_of(const oracle::Verdicts& verdicts) {
  Harm gravest = Harm::norm;
  for (const oracle::Symptom symptom : verdicts.symptoms(oracle::Contract::documented)) {
    const oracle::Clause clause = info(symptom).clause;
    gravest = std::min(gravest, clause == oracle::Clause::cnorm     ? Harm::norm
                                : clause == oracle::Clause::state   ? Harm::mode
                                : clause == oracle::Clause::returns ? Harm::no_return
                                                                    : Harm::solution);
  }
  return gravest;
}

/// As a manual spells it: zpbcon for zpbcon_, scipy_zpbcon_64_, ZPBCON and mkl_lapack__zpbcon_.
std::string plain_name(std::string_view symbol) {
  for (const std::string_view prefix : {"scipy_", "mkl_lapack_", "_"}) {
    if (symbol.starts_with(prefix) && !symbol.starts_with("_Z")) symbol.remove_prefix(prefix.size());
  }
  for (const std::string_view suffix : {"_", "64", "_"}) {
    if (symbol.ends_with(suffix)) symbol.remove_suffix(suffix.size());
  }
  const bool is_capitals =
      std::ranges::none_of(symbol, [](char letter) { return letter >= 'a' && letter <= 'z'; });
  return is_capitals ? io::lowered(symbol) : readable(std::string(symbol));
}

std::string entrance_name(const Site& site, Place entrance, const Directory& directory) {
  std::string own = directory.names.at(site.name).routine.name();
  if (!site.is_from_lapack) return own;
  for (const Place place : {entrance, site.caller}) {
    const linking::ElfFile file(place.offset == 0 ? "" : path_of(directory, place.file).c_str());
    if (const std::string_view symbol = file.function_at(place.offset - 1); !symbol.empty())
      return plain_name(symbol);
  }
  return fmt::format("a routine of {} that calls {}",
                     path_of(directory, site.caller.file).filename().string(), own);
}

std::string listed_names(const std::set<std::string>& names) {
  constexpr std::size_t kMostNames = 8;
  std::vector<std::string> shown(names.begin(), names.end());
  if (shown.size() > kMostNames) {
    shown.resize(kMostNames - 1);
    shown.push_back(fmt::format("{} more", names.size() - shown.size()));
  }
  if (shown.size() < 2) return fmt::format("{}", fmt::join(shown, ""));
  return fmt::format("{} and {}", fmt::join(shown.begin(), shown.end() - 1, ", "), shown.back());
}

struct HarmedCalls {
  std::uint64_t count = 0;
  std::set<std::string> routines;
};

}  // namespace

std::string say_affected(const Run& run, const results::Summary& summary, const Libraries& libraries,
                         const Directory& directory, bool blames_blas) {
  std::map<Harm, HarmedCalls> harms;
  std::set<std::pair<std::uint32_t, Place>> routes;
  const auto add = [&](Harm harm, std::uint64_t count, std::uint32_t site, Place entrance) {
    harms[harm].count += count;
    harms[harm].routines.insert(directory.names.at(directory.sites[site].name).routine.name());
    routes.emplace(site, entrance);
  };
  for (const CallCounts& counts : run.counts) {
    for (const JudgedCall* call : counts.listed) {
      const results::Result& result = call->record.results.front();
      if (result.is_breach()) add(harm_of(result.verdicts), 1, call->site, call->entrance);
    }
  }
  for (const auto& [number, library] : libraries.by_site) {
    const Site& site = directory.sites[number];
    if (site.unkept_breaches > 0) add(Harm::solution, site.unkept_breaches, number, site.unkept_entrance);
  }
  std::set<std::string> entrances;
  for (const auto& [site, entrance] : routes)
    entrances.insert(entrance_name(directory.sites[site], entrance, directory));

  constexpr std::array<std::string_view, 4> kWords{"x or s was wrong in {}", "{} did not return",
                                                   "the floating-point mode was left changed by {}",
                                                   "only a column norm was wrong in {}"};
  std::vector<std::string> parts;
  parts.reserve(harms.size());
  for (const auto& [harm, calls] : harms) {
    parts.push_back(fmt::format(
        fmt::runtime(kWords[static_cast<std::size_t>(harm)]),
        fmt::format("{} of {}", io::counted(calls.count, "call", "calls"), listed_names(calls.routines))));
  }
  std::string text =
      fmt::format("Affected, through {}: {}", listed_names(entrances), fmt::join(parts, ", and "));
  if (!harms.contains(Harm::solution) && !harms.contains(Harm::no_return)) {
    const bool is_all_decided = std::ranges::all_of(
        summary.subjects,
        [](const results::SubjectSummary& subject) { return subject.total.undecided == 0; });
    text += is_all_decided ? "; x and s were right in the calls that were judged"
                           : "; x and s are in doubt in some calls";
  }
  return text + (blames_blas ? "; the fault is in the BLAS, which other routines use too." : ".");
}

std::string say_cannot_tell(const results::Summary& summary, const std::vector<Doubt>& doubts) {
  if (!doubts.empty()) return fmt::format("Cannot tell: {}.", doubts.front().reason);
  for (std::size_t k = 0; k < summary.subjects.size(); ++k) {
    if (summary.subjects[k].total.judged == 0 && summary.subjects[k].total.undecided == 0)
      return fmt::format("Cannot tell: none of the calls to {} could be judged.",
                         summary.campaign.subjects[k].name);
  }
  return "Cannot tell: some calls got no verdict, or went wrong in a way that may be the caller's doing.";
}

std::string say_not_affected(const Run& run) {
  std::uint64_t judged = 0;
  for (const CallCounts& counts : run.counts) judged += counts.judged;
  return fmt::format("Not affected, as far as watch saw: no fault in the {} that it judged.",
                     io::counted(judged, "call", "calls"));
}

}  // namespace trisafe::watch
