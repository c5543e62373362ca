#include "suites/watch/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/wrap.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/host.hpp"
#include "suites/linking/launch.hpp"
#include "suites/watch/answer.hpp"
#include "suites/watch/terminal.hpp"

namespace trisafe::watch {
namespace {

using suites::RunFolder;

std::string command_text(const std::vector<std::string>& words) {
  std::vector<std::string> quoted(words.size());
  std::transform(words.begin(), words.end(), quoted.begin(), io::shell_quote);
  return fmt::format("{}", fmt::join(quoted, " "));
}

/// Before the program starts, so that a folder which will not do costs no run.
std::optional<RunFolder> claim_folder(const Options& options, const std::string& program) {
  if (options.out.empty()) return std::nullopt;
  if (RunFolder::holds_run(options.out) && !options.overwrite)
    throw Error("{} holds an earlier run; choose another --out, or pass --overwrite", options.out);
  io::set_interrupt_notice(
      fmt::format("there is no verdict, and {} holds no finished run.", io::printable(options.out)));
  return RunFolder::create(options.out, empty_campaign(program), {}, "", suites::Reuse::overwrite);
}

std::string unconfirmed_file(std::size_t number) {
  return fmt::format("findings/unconfirmed-{}.json", number + 1);
}

/// Those that concern the whole program. The one that says most comes first.
std::vector<Doubt> find_doubts(const Receiver& receiver, const Exit& exit,
                               const std::filesystem::path& program, bool saw_calls) {
  const Directory& directory = receiver.directory();
  const bool is_outlived = receiver.has_recorders() || directory.late > 0;
  std::vector<Doubt> doubts = blind_spots(directory, program, saw_calls);
  if (is_outlived)
    doubts.push_back({"a process outlived the program, and its later calls are not seen",
                      "Have the program wait for its children."});
  if (receiver.damaged() > 0)
    doubts.push_back({fmt::format("the program overwrote {}",
                                  io::counted(receiver.damaged(), "recorded call", "recorded calls"))});
  if (directory.unlisted > 0)
    doubts.push_back({fmt::format("{} calls were not judged: they came from more than {} places",
                                  io::grouped(directory.unlisted), io::grouped(directory.sites.size()))});
  if (directory.cramped > 0)
    doubts.push_back({"a process had no address space for its calls to be recorded in", "Raise ulimit -v."});
  if (exit.failed())
    doubts.push_back({"the program failed: it " + exit.text(),
                      exit.did_not_load() ? explain_failed_start(directory).value_or("") : ""});
  if (doubts.empty() && !saw_calls) doubts.push_back(explain_silence(directory));
  return doubts;
}

/// Those of the whole program go to the first library.
void add_remarks(const std::vector<Doubt>& doubts, const Confirmed& confirmed, bool is_stored,
                 results::Watched& watched) {
  for (const Doubt& doubt : doubts) watched.remarks.push_back({.text = doubt.text()});
  for (std::size_t k = 0; k < confirmed.others.size(); ++k) {
    const Unconfirmed& other = confirmed.others[k];
    watched.remarks.push_back(
        {.subject = other.library,
         .text =
             other.what +
             (is_stored && other.example ? fmt::format(" Its input is in {}.", unconfirmed_file(k)) : "")});
  }
}

/// The finding's own file keeps the program's call.
void add_shrunk_example(const Library& library, reports::Evidence& evidence) {
  const oracle::Problem& problem = evidence.example.problem;
  if (!library.can_be_called || evidence.example.did_not_come_back() || problem.n > oracle::kLargestOrder)
    return;
  subjects::Worker worker(library.subject.spec);
  oracle::Case shrunk = suites::make_case(worker, library.subject, {problem, {}}, {}, evidence.kind,
                                          suites::Shrinking::as_far_as_it_goes);
  if (!shrunk.has_wrong_answer()) return;
  shrunk.origin = evidence.example.origin + ", shrunk";
  evidence.shrunk_text = generators::case_to_text(shrunk);
  evidence.shrunk = std::move(shrunk);
}

reports::Report make_report(const results::Summary& summary, const Confirmed& confirmed,
                            const Libraries& libraries, const std::string& folder) {
  reports::Report report{
      .summary = summary, .findings = reports::plan_evidence(summary), .folder = folder, .host = {}};
  for (reports::Evidence& evidence : report.findings) {
    evidence.example = confirmed.examples.at({evidence.subject, evidence.kind});
    if (!folder.empty()) evidence.case_text = generators::case_to_text(evidence.example);
  }
  choose_examples(summary.campaign, report.findings);
  for (reports::Evidence& evidence : report.findings) {
    if (evidence.is_shown) add_shrunk_example(libraries.all[evidence.subject], evidence);
  }
  return report;
}

void store(const Run& run, const Confirmed& confirmed, const suites::HostFacts& host, RunFolder& folder,
           reports::Report& report) {
  // It is short, and cannot be taken up again.
  const io::Uninterrupted uninterrupted;
  io::set_interrupt_notice(
      fmt::format("the reports and case files are kept in {}.", io::printable(folder.path().string())));
  folder.replace_campaign(run.campaign);
  run.for_each_batch([&](std::uint64_t batch, const std::vector<results::Record>& records) {
    io::write_file(folder.batch_file(batch), results::batch_to_text(batch, records));
  });
  for (std::size_t k = 0; k < confirmed.others.size(); ++k) {
    if (const std::optional<oracle::Case>& example = confirmed.others[k].example)
      folder.own_files().write({{unconfirmed_file(k), generators::case_to_text(*example)}});
  }
  folder.write_hosts({host});
  report.host = host;
  folder.write_reports(report);
}

std::string_view notice_on_data(const Confirmed& confirmed, bool is_stored) {
  if (confirmed.examples.empty() && confirmed.others.empty()) return "";
  return is_stored ? "The case files and reports hold your program's data: its matrices and vectors. "
                     "Read them before you share them."
                   : "--out DIR writes the report, and case files for replay, shrink and reproduce. "
                     "Those hold your program's data.";
}

/// What is printed of the faults, and the last sentence.
Findings explain(const Run& run, const reports::Report& report, const Libraries& libraries,
                 const Directory& directory, const std::vector<Doubt>& doubts) {
  Findings findings;
  bool blames_blas = false;
  for (reports::Fault& fault : fresh_faults(report)) {
    Remedy remedy = find_remedy(fault, run, libraries, directory);
    blames_blas = blames_blas || remedy.blames_blas;
    findings.faults.emplace_back(std::move(fault), std::move(remedy));
  }
  const results::Outcome outcome = conclude(report.summary);
  findings.answer = outcome == results::Outcome::pass ? say_not_affected(run)
                    : outcome == results::Outcome::fail
                        ? say_affected(run, report.summary, libraries, directory, blames_blas)
                        : say_cannot_tell(report.summary, doubts);
  return findings;
}

}  // namespace

int run_command(const Options& options) {
  io::measure_standard_error();
  if (options.program.empty())
    throw Error("name the program after --, as in: trisafe watch -- python3 model.py");
  if (options.overwrite && !options.out.empty()) RunFolder::set_result_aside(options.out);
  const std::filesystem::path file = linking::find_program(options.program.front());
  const std::string command = command_text(options.program);
  const bool is_stored = !options.out.empty();
  Receiver receiver(options.every_call);
  const suites::HostFacts host =
      is_stored ? suites::host_facts(options.command_line, 1) : suites::HostFacts{};
  std::optional<RunFolder> claim = claim_folder(options, command);

  const Directory& directory = receiver.directory();
  Ledger ledger(directory);
  Program program(file, options.program, receiver.address());
  const Exit exit = receiver.follow(program, ledger);

  const std::vector<std::size_t> unfinished = receiver.unfinished();
  const bool needs_all = is_stored || !ledger.examples().empty() || !unfinished.empty();
  const Libraries libraries = open_libraries(directory, needs_all ? Depth::whole : Depth::version);
  const std::vector<Doubt> doubts = find_doubts(receiver, exit, file, !libraries.all.empty());
  const Confirmed confirmed = confirm(receiver, unfinished, exit, libraries, ledger);
  Run run = make_run(command, directory, libraries, ledger);
  add_remarks(doubts, confirmed, is_stored, run.campaign.watched);
  results::Fold fold(run.campaign, {}, {});
  run.for_each_batch(
      [&](std::uint64_t /*batch*/, std::vector<results::Record> records) { fold.add(std::move(records)); });
  reports::Report report = make_report(fold.summary(), confirmed, libraries, options.out);
  Findings findings = explain(run, report, libraries, directory, doubts);
  findings.notice = notice_on_data(confirmed, is_stored);
  findings.is_sampled = !options.every_call;
  // First, so that a full disk does not cost the verdict.
  fmt::print(stderr, "{}", watch::to_terminal(run, report, findings, options.verbose));
  if (claim) store(run, confirmed, host, *claim, report);
  return exit_status(conclude(fold.summary()));
}

}  // namespace trisafe::watch
