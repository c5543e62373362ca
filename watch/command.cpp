// `watch`: runs a program with the recorder, and reports on its calls. Standard output is the program's
// alone.
#include <fmt/format.h>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "runs/host.hpp"
#include "suites/commands/options.hpp"
#include "watch/blind_spots.hpp"
#include "watch/terminal.hpp"

namespace trisafe::watch {
namespace {

using suites::RunFolder;

std::string command_text(const std::vector<std::string>& words) {
  std::vector<std::string> quoted(words.size());
  std::transform(words.begin(), words.end(), quoted.begin(), io::shell_quote);
  return fmt::format("{}", fmt::join(quoted, " "));
}

/// Before the program starts, so that a folder which will not do costs no run.
std::optional<RunFolder> claim_folder(const suites::Options& options, const std::string& program) {
  if (options.out.empty()) return std::nullopt;
  if (RunFolder::holds_run(options.out) && !options.overwrite)
    throw Error("{} holds an earlier run; choose another --out, or pass --overwrite", options.out);
  return RunFolder::create(options.out, empty_campaign(program), {}, "", suites::Reuse::overwrite);
}

std::string unconfirmed_file(std::size_t number) {
  return fmt::format("findings/unconfirmed-{}.json", number + 1);
}

/// Those of the whole program go to the first library.
void add_doubts(const Receiver& receiver, const Exit& exit, const Confirmed& confirmed, bool is_stored,
                campaigns::Watched& watched) {
  const auto doubt = [&](std::string text, std::size_t library = 0) {
    watched.remarks.push_back({.subject = library, .is_breach = false, .text = std::move(text)});
  };
  if (exit.failed()) doubt(fmt::format("The program failed: it {}.", exit.text()));
  if (const auto remedy = exit.did_not_load() ? explain_failed_start(receiver.directory()) : std::nullopt)
    doubt(*remedy);
  for (std::size_t k = 0; k < confirmed.others.size(); ++k) {
    const Unconfirmed& other = confirmed.others[k];
    doubt(other.what +
              (is_stored && other.example ? fmt::format(" Its input is in {}.", unconfirmed_file(k)) : ""),
          other.library);
  }
  const Directory& directory = receiver.directory();
  if (receiver.damaged() > 0)
    doubt(fmt::format("The program overwrote {}.",
                      io::counted(receiver.damaged(), "recorded call", "recorded calls")));
  if (directory.unlisted > 0)
    doubt(fmt::format("{} calls were not judged: they came from more than {} places.",
                      io::grouped(directory.unlisted), io::grouped(directory.sites.size())));
  if (directory.cramped > 0)
    doubt("A process had no address space for its calls to be recorded in; raise ulimit -v.");
}

reports::Report make_report(const campaigns::Summary& summary, const Confirmed& confirmed,
                            const std::string& folder) {
  reports::Report report{
      .summary = summary, .findings = reports::plan_evidence(summary), .folder = folder, .host = {}};
  for (reports::Evidence& evidence : report.findings) {
    evidence.example = confirmed.examples.at({evidence.subject, evidence.kind});
    if (!folder.empty()) evidence.case_text = generators::case_to_text(evidence.example);
  }
  return report;
}

void store(const Run& run, const Confirmed& confirmed, const suites::HostFacts& host,
           reports::Report& report) {
  const RunFolder folder = RunFolder::create(report.folder, run.campaign, {}, "", suites::Reuse::overwrite);
  run.for_each_batch([&](std::uint64_t batch, const std::vector<campaigns::Record>& records) {
    io::write_file(folder.batch_file(batch), campaigns::batch_to_text(batch, records));
  });
  for (std::size_t k = 0; k < confirmed.others.size(); ++k) {
    if (const std::optional<oracle::Case>& example = confirmed.others[k].example)
      io::write_file(folder.path() / unconfirmed_file(k), generators::case_to_text(*example));
  }
  folder.write_hosts({host});
  report.host = host;
  folder.write_reports(report);
}

std::vector<std::string> notices_for(const Directory& directory, const Confirmed& confirmed, bool is_stored) {
  std::vector<std::string> notices = hidden_calls(directory);
  if (confirmed.examples.empty() && confirmed.others.empty()) return notices;
  notices.emplace_back(is_stored
                           ? "The case files and reports hold your program's data: its matrices and vectors. "
                             "Read them before you share them."
                           : "--out DIR writes the report, and case files for replay, shrink and reproduce. "
                             "Those hold your program's data.");
  return notices;
}

}  // namespace
}  // namespace trisafe::watch

int trisafe::suites::watch_command(const Options& options) {
  using namespace watch;
  if (options.program.empty())
    throw Error("name the program after --, as in: trisafe watch -- python3 model.py");
  const std::filesystem::path file = find_program(options.program.front());
  const std::string command = command_text(options.program);
  const bool is_stored = !options.out.empty();
  Receiver receiver(options.every_call);
  const HostFacts host = is_stored ? host_facts(options.command_line, 1) : HostFacts{};
  std::optional<RunFolder> claim = claim_folder(options, command);

  const Directory& directory = receiver.directory();
  Ledger ledger(directory);
  Program program(file, options.program, receiver.address());
  const Exit exit = receiver.follow(program, ledger);

  const std::vector<std::size_t> unfinished = receiver.unfinished();
  const bool needs_all = is_stored || !ledger.examples().empty() || !unfinished.empty();
  const Libraries libraries = open_libraries(directory, needs_all ? Depth::whole : Depth::version);
  const Confirmed confirmed = confirm(receiver, unfinished, exit, libraries, ledger);
  Run run = make_run(command, directory, libraries, ledger);
  add_doubts(receiver, exit, confirmed, is_stored, run.campaign.watched);
  if (run.counts.empty() && !exit.did_not_load()) {
    for (std::string& reason : explain_silence(directory, file))
      run.campaign.watched.remarks.push_back({.text = std::move(reason)});
  }
  campaigns::Fold fold(run.campaign, {}, {});
  run.for_each_batch(
      [&](std::uint64_t /*batch*/, std::vector<campaigns::Record> records) { fold.add(std::move(records)); });
  reports::Report report = make_report(fold.summary(), confirmed, options.out);
  // First, so that a full disk does not cost the verdict.
  fmt::print(stderr, "{}",
             watch::to_terminal(run, report, libraries, notices_for(directory, confirmed, is_stored)));
  claim.reset();
  if (is_stored) store(run, confirmed, host, report);
  return exit_status(conclude(fold.summary()));
}
