#include "suites/watch/run.hpp"

#include <cxxabi.h>
#include <fmt/format.h>

#include <utility>

#include "io/installation.hpp"
#include "io/text.hpp"
#include "suites/linking/elf_file.hpp"

namespace trisafe::watch {
namespace {

using results::Campaign;

std::string caller_at(const Directory& directory, const Site& site) {
  const std::filesystem::path path = path_of(directory, site.caller.file);
  if (path.empty()) return "code outside any file";
  const std::string function(linking::ElfFile(path.c_str()).function_at(site.caller.offset - 1));
  const std::string file = path.filename();
  return io::printable(function.empty() ? file : fmt::format("{} in {}", readable(function), file));
}

std::vector<CallCounts> count_calls(const Directory& directory, const Libraries& libraries,
                                    const Ledger& ledger) {
  std::map<std::tuple<oracle::Routine, std::string, std::size_t>, CallCounts> groups;
  std::map<std::uint32_t, CallCounts*> by_site;
  for (const auto& [number, library] : libraries.by_site) {
    const Site& site = directory.sites[number];
    const CallCounts none{.routine = directory.names.at(site.name).routine,
                          .caller = caller_at(directory, site),
                          .library = library};
    CallCounts& counts = groups.try_emplace({none.routine, none.caller, library}, none).first->second;
    counts.calls += site.calls;
    counts.judged += ledger.judged_at(number);
    counts.illegal += site.illegal;
    counts.too_large += site.too_large;
    counts.parts += site.parts;
    counts.unkept_breaches += site.unkept_breaches;
    counts.unkept_doubts += site.unkept_doubts;
    by_site[number] = &counts;
  }
  for (const JudgedCall& call : ledger.listed()) by_site.at(call.site)->listed.push_back(&call);
  std::vector<CallCounts> counts;
  counts.reserve(groups.size());
  for (auto& [key, group] : groups) counts.push_back(std::move(group));
  return counts;
}

template <class Item>
std::size_t place_among(std::vector<Item>& items, const Item& item) {
  const auto place = static_cast<std::size_t>(std::find(items.begin(), items.end(), item) - items.begin());
  if (place == items.size()) items.push_back(item);
  return place;
}

void add_group(const CallCounts& counts, Campaign& campaign) {
  results::Selection& selection = campaign.selection;
  place_among(selection.routines, counts.routine);
  selection.cases += counts.listed.size();
  campaign.watched.calls += counts.calls;
  campaign.watched.groups.push_back({.routine = counts.routine,
                                     .place = place_among(selection.families, counts.caller),
                                     .cases = counts.listed.size(),
                                     .calls = counts.calls});
  for (const auto& [count, is_breach] :
       {std::pair{counts.unkept_breaches, true}, {counts.unkept_doubts, false}}) {
    if (count == 0) continue;
    campaign.watched.remarks.push_back(
        {.subject = counts.library,
         .is_breach = is_breach,
         .text = fmt::format(
             "A finite system gave a NaN or an infinity in {} of {} from {}, too large to keep.{}",
             io::counted(count, "call", "calls"), counts.routine.name(), counts.caller,
             is_breach ? " That is a breach." : " That may be the caller's doing.")});
  }
}

}  // namespace

std::string readable(const std::string& symbol) {
  const std::unique_ptr<char, void (*)(void*)> demangled(
      symbol.starts_with("_Z") ? abi::__cxa_demangle(symbol.c_str(), nullptr, nullptr, nullptr) : nullptr,
      std::free);
  const std::string_view name = demangled ? demangled.get() : std::string_view(symbol);
  return std::string(name.substr(0, std::min<std::size_t>(name.rfind('('), 80)));
}

Campaign empty_campaign(const std::string& program) {
  Campaign campaign;
  campaign.command = results::Command::watch;
  campaign.contract = oracle::Contract::documented;
  const auto routines = oracle::all_routines();
  campaign.selection.routines.assign(routines.begin(), routines.end());
  campaign.batch_size = 10'000;
  campaign.patience = INT64_MAX;
  campaign.timeout_ms = static_cast<std::uint64_t>(subjects::kDefaultTimeout * 1000);
  campaign.trisafe_version = io::program_version();
  campaign.watched.program = program;
  results::SubjectInfo& nobody = campaign.subjects.emplace_back();
  nobody.name = "none";
  nobody.version = "no library answered";
  return campaign;
}

Run make_run(const std::string& program, const Directory& directory, const Libraries& libraries,
             const Ledger& ledger) {
  Run run{.campaign = empty_campaign(program), .counts = count_calls(directory, libraries, ledger)};
  if (run.counts.empty()) return run;
  Campaign& campaign = run.campaign;
  campaign.subjects.clear();
  campaign.selection.routines.clear();
  for (const Library& library : libraries.all) campaign.subjects.push_back(library.subject.info);
  for (const CallCounts& counts : run.counts) add_group(counts, campaign);
  campaign.groups = campaign.selection.families;
  campaign.watched.calls += directory.unlisted;
  return run;
}

void Run::for_each_batch(const std::function<void(std::uint64_t, std::vector<results::Record>)>& take) const {
  take(0, {});  // The corpus's.
  std::vector<results::Record> records;
  std::uint64_t batch = 1;
  std::uint64_t number = 0;
  for (const CallCounts& group : counts) {
    for (const JudgedCall* call : group.listed) {
      results::Record& record = records.emplace_back(call->record);
      record.number = number++;
      record.results.assign(campaign.subjects.size(), {.ending = oracle::Ending::lacking, .verdicts = {}});
      record.results[group.library] = call->record.results.front();
      if (number == campaign.batch_start(batch + 1)) take(batch++, std::exchange(records, {}));
    }
  }
}

}  // namespace trisafe::watch
