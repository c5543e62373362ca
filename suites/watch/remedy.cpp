#include "suites/watch/remedy.hpp"

#include <fmt/format.h>

#include "io/error.hpp"
#include "io/text.hpp"
#include "io/wrap.hpp"
#include "reports/commands.hpp"

namespace trisafe::watch {
namespace {

constexpr std::string_view kAnotherLapack =
    "A LAPACK without this fault would help, and trisafe gate tells whether one has it.";

std::string advice_line(std::string_view words) { return io::wrapped("      ", io::printable(words)); }
std::string command_line(std::string_view command) {
  return fmt::format("        {}\n", io::printable(command));
}

/// Nothing if the subject cannot be loaded, or gives no verdict.
std::optional<bool> is_right_in(const std::string& subject, const oracle::Case& example) {
  try {
    const oracle::Answer answer =
        subjects::Worker(subjects::parse_subject(subject)).call_exactly(example.problem, {});
    const oracle::Verdict verdict =
        oracle::Judge(example.problem).decide(answer).of(oracle::Contract::documented);
    if (verdict != oracle::Verdict::undecided) return verdict == oracle::Verdict::pass;
  } catch (const Error&) {
    return std::nullopt;
  }
  return std::nullopt;
}

/// By the catalogue, or else by whether the fault goes with the BLAS. Empty if the BLAS is not at fault.
std::string blas_advice(const reports::Evidence& evidence, const Library& library) {
  const oracle::KnownFault* known = known_fault(evidence.kind.cause);
  if (known != nullptr && known->blas_kernel.empty()) return "";
  const std::string& subject = library.subject.info.argument;
  const auto is_mended_by = [&](const char* setting) {
    return library.can_be_called && is_right_in(subject + setting, evidence.example) == true &&
           is_right_in(subject, evidence.example) == false;
  };
  const bool is_mended_by_netlib = library.subject.info.integer_bits == 32 && is_mended_by(",blas=netlib");
  if (known == nullptr && !is_mended_by_netlib) return "";
  std::string text =
      advice_line(fmt::format("The BLAS is at fault, in {}.",
                              (library.blas.empty() ? library.path : library.blas).string())) +
      advice_line(known != nullptr ? known->blas_kernel : "Other routines may call the same kernel.") +
      advice_line("So trisafe run is not enough: use another BLAS, or another version of this one.");
  if (known != nullptr) text += advice_line(known->upstream);
  if (is_mended_by_netlib) text += advice_line("On the reference BLAS, this call is right.");
  if (library.subject.info.version.find("OpenBLAS") != std::string::npos &&
      is_mended_by(",env=OPENBLAS_CORETYPE=Haswell"))
    text += advice_line("With OPENBLAS_CORETYPE=Haswell in the program's environment, this call is right.");
  return text;
}

std::set<std::uint32_t> sites_with(const reports::Fault& fault, const Run& run) {
  std::set<std::uint32_t> sites;
  for (const reports::Evidence* evidence : fault.evidence) {
    const std::pair wanted{evidence->kind.symptom, evidence->kind.cause};
    for (const CallCounts& counts : run.counts) {
      if (counts.library != evidence->subject || counts.routine != evidence->kind.routine) continue;
      for (const JudgedCall* call : counts.listed) {
        if (std::ranges::count(call->record.results.front().causes, wanted) > 0) sites.insert(call->site);
      }
    }
  }
  return sites;
}

/// `run` stands in the same calls as the recorder, and learns their width as it does: from INFO.
std::string run_advice(const Run& run, const Library& library) {
  if (library.integer_bits == 0)
    return advice_line(
               "trisafe run would leave these calls alone, since the width of their integers is not known.") +
           advice_line(kAnotherLapack);
  return advice_line("trisafe's routines are right on this call. To run the program with them:") +
         command_line(fmt::format("{} run -- {}", reports::program_word(), run.campaign.watched.program));
}

}  // namespace

Remedy find_remedy(const reports::Fault& fault, const Run& run, const Libraries& libraries,
                   const Directory& directory) {
  const reports::Evidence& first = *fault.evidence.front();
  Remedy remedy{blas_advice(first, libraries.all[first.subject])};
  remedy.blames_blas = !remedy.text.empty();
  const std::set<std::uint32_t> sites = sites_with(fault, run);
  // LAPACK's callers use the same kernels on the same data, so our routines would hide their errors from us
  // and leave them.
  if (remedy.blames_blas &&
      std::ranges::any_of(sites, [&](std::uint32_t site) { return directory.sites[site].is_from_lapack; }))
    return remedy;
  const bool is_mended = std::ranges::all_of(fault.evidence, [](const reports::Evidence* evidence) {
    return is_right_in("trisafe", evidence->example) == true;
  });
  remedy.text += is_mended ? run_advice(run, libraries.all[first.subject]) : advice_line(kAnotherLapack);
  return remedy;
}

}  // namespace trisafe::watch
