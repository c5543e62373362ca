#include "reports/unchecked.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "oracle/case.hpp"

namespace trisafe::reports {
namespace {

using oracle::Routine;

/// Those that were asked for and got no verdict, as in a very short run.
std::vector<Routine> routines_without_a_case(const Summary& summary, std::size_t subject) {
  std::vector<Routine> routines;
  for (const Routine routine : summary.campaign.selection.routines) {
    const Tally& tally = summary.subjects[subject].by_routine.at(routine);
    if (tally.judged == 0 && tally.lacking == 0 && !summary.campaign.subjects[subject].lacks(routine))
      routines.push_back(routine);
  }
  return routines;
}

/// "all", unless that would ask for a routine that every LAPACK has and this subject lacks.
std::string option_for_all(const SubjectInfo& subject, std::span<const Routine> asked) {
  std::vector<Routine> present = subject.left_out;
  std::copy_if(asked.begin(), asked.end(), std::back_inserter(present),
               [&](Routine routine) { return !subject.lacks(routine); });
  std::sort(present.begin(), present.end());
  for (const Routine routine : oracle::all_routines()) {
    if (!std::binary_search(present.begin(), present.end(), Routine(routine.type, routine.storage)))
      return fmt::format("--routine {} (--routine all also asks for those that it lacks)",
                         routine_list(present, ","));
  }
  return "--routine all";
}

bool was_judged(const SubjectSummary& subject, Routine routine) {
  const auto found = subject.by_routine.find(routine);
  return found != subject.by_routine.end() && found->second.judged > 0;
}

bool concerns(const KnownFault& fault, Routine routine) {
  return fault.needs_huge_order ? routine.stem() == fault.corpus_routine().stem()
                                : routine == fault.corpus_routine();
}

bool was_tried(const KnownFault& fault, const Summary& summary, std::size_t subject) {
  const Campaign& campaign = summary.campaign;
  const SubjectSummary& seen = summary.subjects[subject];
  if (seen.by_cause.contains(oracle::find_cause(fault.name).value())) return true;
  if ((fault.symptoms - campaign.subjects[subject].unchecked).empty()) return false;
  for (std::size_t k = 0; fault.needs_huge_order && k < campaign.selection.families.size(); ++k) {
    if (campaign.selection.families[k].starts_with("huge-order") && seen.by_family[k].judged > 0) return true;
  }
  return std::ranges::count(campaign.corpus, fault.corpus_case, &results::CorpusItem::name) > 0 &&
         !seen.missed_corpus.contains(fault.corpus_case);
}

void add_untried_sentences(const Summary& summary, std::size_t subject, std::vector<std::string>& sentences) {
  const std::vector<Routine>& routines = summary.campaign.selection.routines;
  std::vector<std::string_view> others;
  for (const KnownFault* fault : untried_faults(summary, subject)) {
    if (!fault->needs_huge_order || summary.subjects[subject].missed_corpus.contains(fault->corpus_case)) {
      others.push_back(fault->name);
      continue;
    }
    sentences.push_back(fmt::format(
        "The known fault {} was not tried, since it takes a very large case. To try it, use {}.", fault->name,
        std::ranges::count(routines, fault->corpus_routine()) > 0 && !summary.campaign.corpus.empty() &&
                !summary.campaign.selection.sizes
            ? "--large"
            : "--family huge-order in a run of its own"));
  }
  if (!others.empty())
    sentences.push_back(
        fmt::format("Known faults that were not tried on their corpus cases: {}.", fmt::join(others, ", ")));
}

void add_routine_sentences(const Summary& summary, std::size_t subject, std::vector<std::string>& sentences) {
  const Campaign& campaign = summary.campaign;
  const SubjectInfo& about = campaign.subjects[subject];
  if (const std::vector<Routine> missed = routines_without_a_case(summary, subject); !missed.empty())
    sentences.push_back(fmt::format("No case of {} was judged.", routine_list(missed)));
  if (about.left_out.empty()) return;
  const auto is_touched = [&](Routine routine) { return was_judged(summary.subjects[subject], routine); };
  if (std::all_of(about.left_out.begin(), about.left_out.end(), is_touched)) {
    sentences.push_back(
        fmt::format("{} judged on everyday matrices alone: {}. For all cases, use {}.",
                    io::counted(about.left_out.size(), "more routine was", "more routines were"),
                    routine_list(about.left_out), option_for_all(about, campaign.selection.routines)));
    return;
  }
  sentences.push_back(left_out_sentence(about, campaign.selection.routines));
  if (!campaign.baseline_sha256.empty())
    sentences.back().insert(sentences.back().size() - 1, ", and record the baseline with it");
}

}  // namespace

std::string routine_list(std::span<const Routine> routines, std::string_view separator) {
  std::vector<std::string> names;
  for (const Routine routine : routines) names.push_back(routine.name());
  return fmt::format("{}", fmt::join(names, separator));
}

std::vector<Routine> unjudged_routines(const Summary& summary, std::size_t subject) {
  if (summary.campaign.command == Command::watch) return {};
  std::vector<Routine> routines = routines_without_a_case(summary, subject);
  for (const Routine routine : summary.campaign.subjects[subject].left_out) {
    if (!was_judged(summary.subjects[subject], routine)) routines.push_back(routine);
  }
  std::sort(routines.begin(), routines.end());
  return routines;
}

std::vector<const KnownFault*> untried_faults(const Summary& summary, std::size_t subject) {
  if (summary.campaign.command == Command::watch) return {};
  std::vector<const KnownFault*> faults;
  for (const KnownFault& fault : oracle::known_faults()) {
    const auto may_have_it = [&](Routine routine) {
      return concerns(fault, routine) && was_judged(summary.subjects[subject], routine);
    };
    if (std::ranges::any_of(summary.campaign.selection.routines, may_have_it) &&
        !was_tried(fault, summary, subject))
      faults.push_back(&fault);
  }
  return faults;
}

std::string left_out_sentence(const SubjectInfo& subject, std::span<const Routine> asked) {
  if (subject.left_out.empty()) return "";
  const bool is_one = subject.left_out.size() == 1;
  return fmt::format("{} of its routines {} not judged: {}. To judge {}, use {}.", subject.left_out.size(),
                     is_one ? "was" : "were", routine_list(subject.left_out), is_one ? "it" : "them",
                     option_for_all(subject, asked));
}

std::string_view how_far_checked(const SubjectInfo& subject, oracle::Clause clause) {
  bool some_are = false;
  bool some_are_not = false;
  for (const oracle::SymptomInfo& entry : oracle::all_symptoms()) {
    if (entry.clause == clause) (subject.unchecked.has(entry.symptom) ? some_are_not : some_are) = true;
  }
  if (!some_are_not) return "";
  return some_are ? "partly checked" : "not checked";
}

std::string unchecked_symptoms(const SubjectInfo& subject, oracle::Clause clause) {
  std::vector<std::string_view> names;
  for (const oracle::Symptom symptom : subject.unchecked) {
    if (info(symptom).clause == clause) names.push_back(info(symptom).name);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::string unchecked_clauses(const SubjectInfo& subject, oracle::Contract contract) {
  std::vector<std::string> parts;
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    const std::string_view extent = how_far_checked(subject, entry.clause);
    if (extent.empty() || !belongs_to(entry.clause, contract)) continue;
    parts.push_back(extent == "not checked" ? std::string(entry.name)
                                            : fmt::format("part of {} ({})", entry.name,
                                                          unchecked_symptoms(subject, entry.clause)));
  }
  return parts.empty() ? "" : fmt::format("Not checked: {}.", fmt::join(parts, ", "));
}

std::vector<std::string> unchecked_sentences(const Summary& summary, std::size_t subject) {
  std::vector<std::string> sentences;
  std::string clauses = unchecked_clauses(summary.campaign.subjects[subject], summary.campaign.contract);
  if (!clauses.empty()) sentences.push_back(std::move(clauses));
  if (const std::uint64_t count = summary.subjects[subject].total.not_checked; count > 0)
    sentences.push_back(
        fmt::format("{} not checked: {}.", io::counted(count, "case was", "cases were"),
                    oracle::names_program(summary.campaign.subjects[subject].argument)
                        ? "its greeting rules out such illegal arguments or large matrices"
                        : "the system refused the address space for such leading dimensions"));
  add_untried_sentences(summary, subject, sentences);
  if (summary.campaign.command != Command::watch) add_routine_sentences(summary, subject, sentences);
  return sentences;
}

}  // namespace trisafe::reports
