#include <fmt/format.h>

#include "io/text.hpp"
#include "reports/report.hpp"

namespace trisafe::reports {
namespace {

/// Quoted where needed. An apostrophe goes before what a spreadsheet would run as a formula.
std::string csv_text(std::string_view text) {
  std::string safe = io::printable(text);
  const std::size_t first = safe.find_first_not_of(' ');
  if (first != std::string::npos && first == safe.find_first_of("=+-@")) safe.insert(0, 1, '\'');
  if (safe.find_first_of(",;\" ") == std::string::npos) return safe;
  std::string quoted = "\"";
  for (const char c : safe) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string csv_number(Measure value) { return std::isnan(value) ? "" : fmt::format("{}", value); }

std::string_view csv_verdict(const results::Result& result, oracle::Contract contract) {
  if (!result.was_judged()) return "undecided";
  const oracle::Verdict verdict = result.verdicts.of(contract);
  return verdict == oracle::Verdict::pass ? "pass" : verdict == oracle::Verdict::fail ? "fail" : "undecided";
}

}  // namespace

std::string csv_header() {
  return "routine,family,index,n,options,input,path,unprotected,log2_best_scale,log2_condition,subject,"
         "ending,"
         "documented,strict,symptoms,against_ours,log2_scale,bits_lost,log2_normwise_error,log2_"
         "componentwise_error,"
         "log2_forward_error\n";
}

std::string to_csv(const Campaign& campaign, const std::vector<Record>& records) {
  std::string text;
  for (const Record& record : records) {
    const CaseId id = campaign.identify(record.number);
    const bool generated = !record.options.empty();
    const std::string shared = fmt::format(
        "{},{},{},{},{},{},{},{},{},{}", id.routine.name(), csv_text(id.from_corpus ? kCorpus : id.family),
        id.from_corpus ? csv_text(id.family) : std::to_string(id.index),
        generated ? std::to_string(record.n) : "", csv_text(record.options),
        generated ? name(record.input) : "", name(record.path), name(record.unprotected),
        csv_number(record.best_scale), csv_number(record.condition));
    for (std::size_t k = 0; k < record.results.size(); ++k) {
      const results::Result& result = record.results[k];
      fmt::format_to(std::back_inserter(text), "{},{},{},{},{},{},{},{},{},{},{},{}\n", shared,
                     csv_text(campaign.subjects[k].name), name(result.ending),
                     csv_verdict(result, oracle::Contract::documented),
                     csv_verdict(result, oracle::Contract::strict), csv_text(result.verdicts.describe()),
                     name(result.agreement), csv_number(result.scale), csv_number(bits_lost(record, result)),
                     csv_number(result.normwise), csv_number(result.componentwise),
                     csv_number(result.forward));
    }
  }
  return text;
}

}  // namespace trisafe::reports
