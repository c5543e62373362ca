#include "suites/watch/remedy.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "io/text.hpp"
#include "io/wrap.hpp"
#include "reports/commands.hpp"
#include "suites/linking/elf_file.hpp"

namespace trisafe::watch {
namespace {

namespace fs = std::filesystem;
using io::shell_quote;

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
      advice_line("So the drop-in is not enough: use another BLAS, or another version of this one.");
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

/// The drop-in that exports the name which the site's caller asked for.
std::optional<fs::path> drop_in_for(const Site& site, const Libraries& libraries, std::uint32_t number,
                                    const Directory& directory) {
  const Name& name = directory.names.at(site.asked_name);
  const std::string symbol = name.text.data();
  if (symbol == name.routine.name() + "_64_") return io::drop_in_library(32);
  if (symbol != name.routine.name() + '_') return std::nullopt;
  return io::drop_in_library(site.integer_bits != 0 ? static_cast<int>(site.integer_bits)
                                                    : libraries.at_site(number).integer_bits);
}

/// A library's own scope is itself and what it links, in order. So one that has nothing of its own puts the
/// drop-in first.
std::string wrapper_advice(const fs::path& library, const fs::path& drop_in) {
  return advice_line(fmt::format("Where the program opens {}, have it open this in its place:",
                                 library.filename().string())) +
         command_line(fmt::format("cc -shared -o lapack-with-trisafe.so -Wl,--no-as-needed {} {} {}",
                                  shell_quote(drop_in.native()), shell_quote(library.native()),
                                  shell_quote(fmt::format("-Wl,-rpath,{}:{}", drop_in.parent_path().native(),
                                                          library.parent_path().native()))));
}

/// Why preloading would not take the site's calls, and what would help. Empty if it would take them.
std::string preloading_obstacle(const Site& site, const std::optional<fs::path>& drop_in,
                                const Directory& directory) {
  const std::string symbol = directory.names.at(site.asked_name).text.data();
  const auto missed = [](const std::string& why) {
    return advice_line("Preloading the drop-in would not take these calls: " + why + '.');
  };
  if (!drop_in) return missed("it has no symbol " + symbol) + advice_line(kAnotherLapack);
  const fs::path library = path_of(directory, site.asked_library);
  const fs::path caller = path_of(directory, site.caller.file);
  const auto relink = [&](const fs::path& file) {
    return advice_line(
        fmt::format("Link {} with {} ahead of LAPACK.", file.filename().string(), drop_in->string()));
  };
  switch (site.binding) {
    case Binding::ordinary:
      break;
    case Binding::dlsym:
      return advice_line(fmt::format("The program finds {} with dlsym, and on a library's handle that passes "
                                     "a preloaded drop-in by.",
                                     symbol)) +
             wrapper_advice(library, *drop_in);
    case Binding::from_own_scope:
      return missed(fmt::format("{} looks in its own libraries first, as RTLD_DEEPBIND makes it",
                                caller.filename().string())) +
             (caller == library ? wrapper_advice(library, *drop_in) : relink(caller));
    case Binding::into_own_scope:
      // A caller that does not ask for the name got the address from a library that does.
      if (linking::ElfFile(caller.c_str()).looks_up([&](std::string_view name) { return name == symbol; }))
        break;
      return missed(fmt::format("{} was opened with RTLD_DEEPBIND", library.filename().string())) +
             advice_line(kAnotherLapack);
    case Binding::in_program:
      return missed("the routine is part of the program itself") + relink(library);
    default:
      return advice_line(
                 "This C library does not tell whether preloading the drop-in would take these calls.") +
             advice_line(kAnotherLapack);
  }
  if (site.has_other_preloads)
    return advice_line(
        fmt::format("The program sets LD_PRELOAD itself. Put {} first there.", drop_in->string()));
  return "";
}

/// One drop-in takes every call by a plain name, so those must all have one width.
bool mixes_widths(const Libraries& libraries, const Directory& directory) {
  std::set<fs::path> needed;
  for (const auto& [number, library] : libraries.by_site) {
    const Site& site = directory.sites[number];
    const Name& name = directory.names.at(site.asked_name);
    if (name.text.data() == name.routine.name() + '_')
      needed.insert(drop_in_for(site, libraries, number, directory).value_or(""));
  }
  return needed.size() > 1;
}

std::string drop_in_advice(const std::set<std::uint32_t>& sites, const Run& run, const Libraries& libraries,
                           const Directory& directory) {
  std::set<std::string> obstacles;
  std::set<fs::path> drop_ins;
  for (const std::uint32_t site : sites) {
    const std::optional<fs::path> drop_in = drop_in_for(directory.sites[site], libraries, site, directory);
    if (drop_in) drop_ins.insert(*drop_in);
    obstacles.insert(preloading_obstacle(directory.sites[site], drop_in, directory));
  }
  obstacles.erase("");
  if (!obstacles.empty()) return fmt::format("{}", fmt::join(obstacles, ""));
  if (drop_ins.size() != 1 || mixes_widths(libraries, directory))
    return advice_line(
               "The program calls with integers of both widths, and one preloaded drop-in cannot serve "
               "both.") +
           advice_line(kAnotherLapack);
  return advice_line("trisafe's drop-in is right on this call, and would take it:") +
         command_line(reports::preloading_command(*drop_ins.begin(), run.campaign.watched.program));
}

}  // namespace

Remedy find_remedy(const reports::Fault& fault, const Run& run, const Libraries& libraries,
                   const Directory& directory) {
  const reports::Evidence& first = *fault.evidence.front();
  Remedy remedy{blas_advice(first, libraries.all[first.subject])};
  remedy.blames_blas = !remedy.text.empty();
  const std::set<std::uint32_t> sites = sites_with(fault, run);
  // LAPACK's callers use the same kernels on the same data, so the drop-in would hide their errors from us
  // and leave them.
  if (remedy.blames_blas &&
      std::ranges::any_of(sites, [&](std::uint32_t site) { return directory.sites[site].is_from_lapack; }))
    return remedy;
  const bool is_mended = std::ranges::all_of(fault.evidence, [](const reports::Evidence* evidence) {
    return is_right_in("trisafe", evidence->example) == true;
  });
  remedy.text += is_mended ? drop_in_advice(sites, run, libraries, directory) : advice_line(kAnotherLapack);
  return remedy;
}

}  // namespace trisafe::watch
