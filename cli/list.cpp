#include <algorithm>

#include "cli/options.hpp"
#include "cli/print.hpp"
#include "generators/families.hpp"
#include "io/error.hpp"
#include "io/wrap.hpp"
#include "oracle/faults/catalogue.hpp"
#include "reports/describe.hpp"
#include "reports/manual.hpp"
#include "reports/tables.hpp"
#include "subjects/host/environments.hpp"
#include "subjects/host/vendors.hpp"
#include "subjects/host/worker.hpp"

namespace trisafe::cli {
namespace {

using reports::Table;

Table subject_list() {
  Table table{{{"trisafe", "our default method; promises the strict contract"},
               {"trisafe-classic", "the manual's algorithm; promises the documented contract"}},
              2};
  for (const subjects::Environment& environment : subjects::active_environments()) {
    if (environment.lapacks.empty())
      table.rows.push_back({"", environment.description + " has no LAPACK of its own"});
    for (const subjects::FoundLapack& found : environment.lapacks)
      table.rows.push_back({found.label, fmt::format("{}, from {}", canonical(found.library).string(),
                                                     environment.description)});
  }
  for (const subjects::Vendor& vendor : subjects::known_vendors()) {
    const std::optional<subjects::LoadRequest> found = subjects::locate(vendor);
    std::string about = found ? found->path : fmt::format("not installed (Debian: {})", vendor.package);
    if (found && !found->blas.empty()) about += fmt::format(" on {}", found->blas);
    if (found && reports::is_the_systems(found->path)) about += ", the system's";
    table.rows.push_back(
        {std::string(vendor.name), about + (found && !vendor.by_default ? " (on request)" : "")});
  }
  table.rows.push_back({"PATH", "any shared library"});
  table.rows.push_back({"FOLDER", "the LAPACK of that conda environment or virtual environment"});
  table.rows.push_back({"PYTHON", "the LAPACK that an interpreter's NumPy and SciPy load, as with python3"});
  table.rows.push_back({"exec:COMMAND", "a program that speaks the protocol; see share/trisafe/subject"});
  return table;
}

Table family_list() {
  Table table{{{"group", "family", "aim"}, {"", std::string(results::kCorpus), "the stored cases"}}, 3};
  for (const generators::Family& family : generators::all_families()) {
    const char* use = family.use == generators::Use::needs_library
                          ? " (on request; depends on the installed library)"
                      : family.use == generators::Use::very_large ? " (on request; seconds for each case)"
                                                                  : "";
    table.rows.push_back(
        {std::string(family.group), std::string(family.name),
         std::string(family.description) + use +
             (family.list_length > 0
                  ? fmt::format(" (a list of {})", family.length_under(oracle::kLatestRevision))
                  : "")});
  }
  return table;
}

Table clause_list() {
  Table table = reports::clause_definitions();
  table.rows.erase(table.rows.begin());
  return table;
}

Table fault_list() {
  Table table{{}, 2};
  std::vector faults(oracle::known_faults().begin(), oracle::known_faults().end());
  std::stable_partition(faults.begin(), faults.end(),
                        [](const oracle::KnownFault& fault) { return fault.everyday; });
  for (const oracle::KnownFault& fault : faults) {
    table.rows.push_back({std::string(fault.name), std::string(fault.sentence)});
    table.rows.push_back({"", std::string(fault.cause)});
    table.rows.push_back({"", fmt::format("In {}. {} {}", fault.where, reach_of(fault), fault.upstream)});
    table.rows.push_back({"", fmt::format("To mend it: {}", fault.mending)});
    table.rows.push_back({"", reports::manual_section(fault)});
  }
  return table;
}

Table routine_list() {
  constexpr std::array kStorageNames{"packed", "full", "band"};
  Table table{{}, 3};
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (table.rows.empty() || table.rows.back()[0] != routine.stem())
      table.rows.push_back(
          {std::string(routine.stem()), kStorageNames[static_cast<std::size_t>(routine.storage)], ""});
    table.rows.back()[2] += routine.name() + ' ';
  }
  table.rows.push_back({"all", "", "all of these; the default is clatps"});
  return table;
}

Table target_list() {
  Table table;
  const subjects::Worker worker(subjects::parse_subject("trisafe"));
  for (const std::string& target : worker.loaded().targets) table.rows.push_back({target});
  return table;
}

}  // namespace

int list_command(const Options& options) {
  constexpr std::array<std::pair<std::string_view, Table (*)()>, 6> kLists{{{"subjects", subject_list},
                                                                            {"families", family_list},
                                                                            {"clauses", clause_list},
                                                                            {"faults", fault_list},
                                                                            {"routines", routine_list},
                                                                            {"targets", target_list}}};
  std::string text;
  for (const auto& [title, table] : kLists) {
    if (options.paths.empty() || options.paths.front() == title)
      text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", title, table().to_text(io::line_width()));
  }
  if (text.empty())
    throw Error("there is no list of '{}'; try subjects, families, clauses, faults, routines or targets",
                options.paths.front());
  print(text);
  return 0;
}

}  // namespace trisafe::cli
