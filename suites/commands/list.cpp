#include <algorithm>

#include "campaigns/catalogue.hpp"
#include "io/error.hpp"
#include "reports/table.hpp"
#include "suites/commands/choices.hpp"

namespace trisafe::suites {
namespace {

using reports::Table;

Table subject_list() {
  Table table{{{"trisafe", "our default method; promises the strict contract"},
               {"trisafe-classic", "the manual's algorithm; promises the documented contract"}},
              2};
  for (const Vendor& vendor : known_vendors()) {
    const std::optional<LoadRequest> found = locate(vendor);
    std::string about = found ? found->path : fmt::format("not installed (Debian: {})", vendor.package);
    if (found && !found->blas.empty()) about += fmt::format(" on {}", found->blas);
    table.rows.push_back(
        {std::string(vendor.name), about + (found && !vendor.by_default ? " (on request)" : "")});
  }
  table.rows.push_back({"PATH", "any shared library"});
  return table;
}

Table family_list() {
  Table table{{{"group", "family", "aim"}, {"", std::string(campaigns::kCorpus), "the stored cases"}}, 3};
  for (const generators::Family& family : generators::all_families()) {
    const char* use = family.use == generators::Use::needs_library
                          ? " (on request; depends on the installed library)"
                      : family.use == generators::Use::very_large ? " (on request; seconds for each case)"
                                                                  : "";
    table.rows.push_back(
        {std::string(family.group), std::string(family.name),
         std::string(family.description) + use +
             (family.list_length > 0 ? fmt::format(" (a list of {})", family.list_length) : "")});
  }
  return table;
}

Table clause_list() {
  Table table{{}, 3};
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    table.rows.push_back(
        {std::string(entry.name), std::string(name(entry.contract)), std::string(entry.holds_when)});
  }
  return table;
}

Table fault_list() {
  Table table{{}, 2};
  for (const campaigns::KnownFault& fault : campaigns::known_faults()) {
    table.rows.push_back({std::string(fault.name), std::string(fault.sentence)});
    table.rows.push_back({"", std::string(fault.cause)});
    table.rows.push_back(
        {"", fmt::format("In {}. {} {}", fault.where,
                         fault.everyday ? "Everyday input reaches it." : "It needs unusual input.",
                         fault.upstream)});
  }
  return table;
}

Table routine_list() {
  Table table{{{"latps", "packed", ""},
               {"latrs", "full", ""},
               {"latbs", "band", ""},
               {"all", "", "all twelve; the default is clatps"}},
              3};
  for (const oracle::Routine routine : oracle::all_routines())
    table.rows[static_cast<std::size_t>(routine.storage)][2] += routine.name() + ' ';
  return table;
}

Table target_list() {
  Table table;
  const Worker worker(parse_subject("trisafe"));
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
      text += fmt::format("{}{}\n{}", text.empty() ? "" : "\n", title, table().to_text());
  }
  if (text.empty())
    throw Error("there is no list of '{}'; try subjects, families, clauses, faults, routines or targets",
                options.paths.front());
  print(text);
  return 0;
}

}  // namespace trisafe::suites
