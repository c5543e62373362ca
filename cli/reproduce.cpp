// `shrink` and `reproduce`: from a failing case to a smaller one, and to a bug report.
#include <fmt/ranges.h>

#include <regex>

#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "reports/bug_report.hpp"
#include "reports/commands.hpp"
#include "reports/evidence_text.hpp"
#include "reports/faults.hpp"
#include "reports/reproducer.hpp"
#include "reports/terminal.hpp"
#include "subjects/common/archive.hpp"
#include "subjects/host/vendors.hpp"
#include "subjects/programs/requests.hpp"
#include "suites/common/corpus.hpp"
#include "suites/common/evidence.hpp"
#include "suites/common/jobs.hpp"
#include "suites/common/own_files.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;
using oracle::Case;

constexpr std::string_view kFromCorpus = "the corpus's ";

/// A case file may come from a stranger, so it may choose among installed code, and name no other path to
/// run.
bool names_installed_code(const std::string& argument) {
  const std::string system_library = R"((/usr|/usr/local)?/lib(64)?(/\w[\w.+-]*)+)";
  std::string names = "trisafe|trisafe-classic|" + system_library;
  for (const subjects::Vendor& vendor : subjects::known_vendors()) names.append("|").append(vendor.name);
  const std::regex harmless("(" + names + ")(,(ftz|blas=(netlib|openblas|atlas|blis|" + system_library +
                            ")|" +
                            R"(symbol=\w*(\{routine\}|[sdcz]lat[prb]s)\w*|)"
                            R"((target|integer-bits|name|env=(OPENBLAS|BLIS)_[A-Z0-9_]+)=[\w.+-]+))*)");
  return argument.size() < 500 && std::regex_match(argument, harmless);
}

/// The one that was named, or else the first that the case says has failed on it.
subjects::Subject subject_for(Options options, const Case& stored) {
  if (options.subjects.size() > 1) throw Error("one --subject is enough");
  if (options.subjects.empty() && stored.failed.empty())
    throw Error("the case names no library that fails on it; give --subject");
  const bool is_recorded = options.subjects.empty();
  if (is_recorded)
    options.subjects = {stored.failed.front().setup ? stored.failed.front().setup->argument
                                                    : stored.failed.front().subject};
  if (is_recorded && !names_installed_code(options.subjects.front()))
    throw Error(
        "a {} on a file's word; if you trust it, give --subject {}",
        oracle::names_program(options.subjects.front()) ? "command is not run" : "library is not loaded",
        io::shell_quote(options.subjects.front()));
  subjects::Subject subject =
      open_subjects(single_subject_request(options), {.routines = {stored.problem.routine}}).front();
  if (is_recorded) subject.info.name = stored.failed.front().subject;
  return subject;
}

struct Shown {
  Case start;
  oracle::FindingKind kind;
};

/// A case of the corpus on which the subject shows the same known fault in the same routine: the smallest
/// with the same symptom, or else with another. Nothing if `stored` is in the corpus itself. A given CNORM
/// convinces nobody where the user's case has none.
std::optional<Shown> twin_in_corpus(subjects::Worker& worker, const subjects::Subject& subject,
                                    const Case& stored, const oracle::FindingKind& kind) {
  const oracle::KnownFault* fault = known_fault(kind.cause);
  if (fault == nullptr) return std::nullopt;
  std::vector<suites::StoredCase> corpus;
  try {
    corpus = suites::read_corpus();
  } catch (const Error& error) {
    warn(fmt::format("the corpus is not tried: {}", error.what()));
  }
  const std::string own_bytes = subjects::to_bytes(stored.problem);
  std::optional<Shown> best;
  std::tuple<bool, std::size_t, bool> best_rank;
  for (suites::StoredCase& candidate : corpus) {
    Case& twin = candidate.contents;
    const bool is_the_catalogues = candidate.name() == fault->corpus_case;
    if (twin.problem.routine != kind.routine || (is_large(twin.problem) && !is_the_catalogues)) continue;
    if (subjects::to_bytes(twin.problem) == own_bytes) return std::nullopt;
    if (twin.problem.norms_given() && !stored.problem.norms_given()) continue;
    if (twin.symptom && !fault->symptoms.has(*twin.symptom)) continue;
    const oracle::Judge judge(twin.problem);
    const oracle::Answer answer = worker.replay(twin, oracle::Contract::documented);
    twin.origin = std::string(kFromCorpus) + candidate.name();
    for (const oracle::FindingKind& shown :
         subject.diagnoser.kinds_of(judge, answer, judge.decide(answer), oracle::Contract::documented)) {
      const std::tuple rank(shown.symptom != kind.symptom, twin.problem.size(), !is_the_catalogues);
      if (shown.cause != kind.cause || (best && best_rank <= rank)) continue;
      best = {twin, shown};
      best_rank = rank;
    }
  }
  return best;
}

/// The case with the fault that this subject shows on it: the stored symptom if that is among them.
std::optional<Case> with_subject(const Options& options, const Case& stored, const subjects::Subject& subject,
                                 suites::Shrinking shrinking, const suites::KeepInterim& keep) {
  const suites::Progress progress(shrinking == suites::Shrinking::none ? "replaying" : "shrinking");
  const bool is_about_quality = stored.clause && !belongs_to(*stored.clause, oracle::Contract::documented);
  const oracle::Contract contract =
      oracle::find_contract(options.contract)
          .value_or(is_about_quality ? oracle::Contract::strict : subject.own_contract());
  subjects::Worker worker(subject.spec, options.timeout.value_or(subjects::kDefaultTimeout));
  const oracle::Judge judge(stored.problem);
  const oracle::Answer answer = worker.replay(stored, contract);
  const oracle::Verdicts verdicts = judge.decide(answer);
  if (verdicts.of(contract) == oracle::Verdict::undecided)
    throw Error("{} got no verdict on this case ({})", subject.info.name, name(answer.ending));
  const std::vector<oracle::FindingKind> kinds =
      subject.diagnoser.kinds_of(judge, answer, verdicts, contract);
  if (kinds.empty()) return std::nullopt;
  const auto as_stored = std::find_if(kinds.begin(), kinds.end(), [&](const oracle::FindingKind& kind) {
    return stored.symptom ? kind.symptom == stored.symptom : info(kind.symptom).clause == stored.clause;
  });
  const oracle::FindingKind kind = as_stored == kinds.end() ? kinds.front() : *as_stored;
  const std::optional<Shown> twin = shrinking == suites::Shrinking::none || options.no_corpus
                                        ? std::nullopt
                                        : twin_in_corpus(worker, subject, stored, kind);
  const Case& start = twin ? twin->start : stored;
  Case example = suites::make_case(worker, subject, {start.problem, start.circumstances}, {},
                                   twin ? twin->kind : kind, shrinking, [&](Case interim) {
                                     interim.origin = start.origin + ", partly shrunk";
                                     keep(std::move(interim));
                                   });
  example.origin =
      start.origin +
      (shrinking == suites::Shrinking::none || start.origin.ends_with("shrunk") ? "" : ", shrunk");
  // A note about the stored values would not fit smaller ones.
  if (example.note.empty() && subjects::to_bytes(example.problem) == subjects::to_bytes(start.problem))
    example.note = start.note;
  return example;
}

/// The library that a file names may be missing here, or mended, and the programs are worth having all the
/// same.
Case case_to_reproduce(const Options& options, Case stored, const suites::KeepInterim& keep) {
  const suites::Shrinking shrinking =
      options.no_shrink ? suites::Shrinking::none : suites::Shrinking::as_far_as_it_goes;
  if (!options.subjects.empty() || (!options.no_shrink && !stored.failed.empty())) {
    try {
      const subjects::Subject subject = subject_for(options, stored);
      if (std::optional<Case> example = with_subject(options, stored, subject, shrinking, keep))
        return std::move(*example);
      throw Error("{} does not fail on this case", subject.info.name);
    } catch (const Error& error) {
      if (!options.subjects.empty()) throw;
      warn(fmt::format("the case is not shrunk, which takes a --subject that fails on it: {}", error.what()));
    }
  }
  const bool sets_up_subject = !subject_request(options).modifiers.empty() || !options.contract.empty();
  if (sets_up_subject && (options.no_shrink || stored.failed.empty()))
    throw Error(
        "no library is loaded here, so the options that set one up would have no effect; give --subject");
  stored.right = oracle::right_answer(stored.problem);
  return stored;
}

/// Whose case it is, and how far it was shrunk.
std::string describe_source(const Case& example, const Case& stored) {
  if (example.origin.starts_with(kFromCorpus) &&
      !example.origin.starts_with(stored.origin.empty() ? "-" : stored.origin))
    return io::wrapped(
        "", fmt::format(
                "This is not your case. The library shows the same fault, {}, on {}, which was taken in its "
                "place, so none of your data is passed on. To shrink your own case, give --no-corpus.",
                example.cause, io::printable(example.origin.substr(0, example.origin.rfind(", shrunk")))));
  if (example.problem.size() == stored.problem.size()) return "";
  return fmt::format("Shrunk from order {} to order {}.\n", stored.problem.size(), example.problem.size());
}

/// What makes a program repeat the case.
std::string requests_for(const Case& example) {
  subjects::Requests requests;
  for (const oracle::Call& earlier : example.circumstances.earlier) {
    requests.set_problem(earlier.problem);
    requests.add_call(earlier.calling);
  }
  requests.set_problem(example.problem);
  if (example.circumstances.calling.other_filler)
    requests.add_call(example.circumstances.calling, subjects::Filler::other);
  requests.add_call(example.circumstances.calling);
  return std::string(requests.unsent());
}

void refuse_to_replace(const fs::path& path, const Options& options) {
  if (exists(path) && !io::is_stream(path) && !options.overwrite)
    throw Error("{} exists; choose another --out, or pass --overwrite", path.string());
}

using NamedText = std::pair<std::string, std::string>;

std::vector<NamedText> files_for(const Case& example, const Case& stored, const Options& options) {
  const std::optional<std::string> fortran = reports::fortran_reproducer(example);
  const bool is_program = oracle::names_program(reports::setup_of(example).argument);
  std::vector<NamedText> texts{{"reproducer.c", reports::c_reproducer(example)}};
  if (fortran) texts.emplace_back("reproducer.f90", *fortran);
  texts.emplace_back("bug-report.md", reports::bug_report(example, fortran.has_value(), options.timeout));
  if (is_program || subjects::to_bytes(example.problem) != subjects::to_bytes(stored.problem))
    texts.emplace_back(reports::kCaseForProgram, generators::case_to_text(example));
  if (is_program)
    texts.insert(texts.end(),
                 {{"input.txt", reports::input_listing(example)}, {"requests.txt", requests_for(example)}});
  return texts;
}

/// What is left of an earlier report goes, unless it is the case file that was read.
void replace_files(suites::OwnFiles& own, const fs::path& folder, const std::vector<NamedText>& texts,
                   const fs::path& input) {
  const io::Uninterrupted uninterrupted;
  std::vector<suites::OwnFiles::File> files;
  std::vector<std::string> paths;
  for (const auto& [name, text] : texts) {
    files.push_back({name, text});
    paths.push_back(io::printable((folder / name).string()));
  }
  own.write(files);
  own.remove_if([&](const std::string& name) {
    return std::ranges::count(texts, name, &NamedText::first) == 0 &&
           !io::is_same_output(folder / name, input);
  });
  io::set_interrupt_notice(fmt::format("what was written is kept: {}", fmt::join(paths, ", ")));
}

}  // namespace

int shrink_command(const Options& options) {
  const fs::path file = options.paths.front();
  fs::path out = options.out.empty() ? file.parent_path() : fs::path(options.out);
  if (options.out.empty() || is_directory(out)) out /= file.stem().string() + "-shrunk.json";
  io::check_writable(out);
  refuse_to_replace(out, options);
  yield_standard_output_to(out);
  const Case stored = generators::read_case(file);
  const subjects::Subject subject = subject_for(options, stored);
  const bool takes_interim = !io::is_stream(out) && !io::is_same_output(out, file);
  const std::optional<Case> example =
      with_subject(options, stored, subject, suites::Shrinking::as_far_as_it_goes, [&](const Case& interim) {
        if (takes_interim) write_output(out, generators::case_to_text(interim));
      });
  if (!example)
    throw Error(
        "{} does not fail on this case, so there is nothing to shrink; --contract strict counts shortfalls "
        "too",
        subject.info.name);
  write_output(out, generators::case_to_text(*example));
  const oracle::FindingKind kind{example->problem.routine, example->symptom.value(),
                                 oracle::find_cause(example->cause).value_or(oracle::Cause::not_sought)};
  const oracle::KnownFault* known = known_fault(kind.cause);
  print(
      reports::fault_heading(kind, known == nullptr ? "" : reach_of(*known),
                             fmt::format("{} in {}", label(kind.symptom), io::printable(subject.info.name))) +
      reports::case_lines(*example) + reports::manual_line(kind) + '\n' + describe_source(*example, stored) +
      fmt::format("Wrote {}\n", io::printable(out.string())));
  if (!io::is_stream(out))
    print(fmt::format("For a bug report: {}\n",
                      reports::case_command("reproduce", {subject.info.argument, options.timeout}, out)));
  return 0;
}

int reproduce_command(const Options& options) {
  const fs::path file = options.paths.front();
  const fs::path folder = options.out.empty() ? file.stem() : fs::path(options.out);
  for (const char* name : {"reproducer.c", "reproducer.f90", "bug-report.md", reports::kCaseForProgram}) {
    refuse_to_replace(folder / name, options);
    io::check_writable(folder / name);
  }
  const Case stored = generators::read_case(file);
  suites::OwnFiles own(folder, "reproduce");
  const bool starts_from_own = io::is_same_output(file, folder / reports::kCaseForProgram);
  const Case example = case_to_reproduce(options, stored, [&](const Case& interim) {
    if (!starts_from_own)
      replace_files(own, folder, {{reports::kCaseForProgram, generators::case_to_text(interim)}}, file);
  });
  const bool is_program = oracle::names_program(reports::setup_of(example).argument);
  const std::vector<NamedText> texts = files_for(example, stored, options);
  for (const auto& [name, text] : texts) {
    if (name != reports::kCaseForProgram) refuse_to_replace(folder / name, options);
  }
  print(describe_source(example, stored));
  replace_files(own, folder, texts, file);
  for (const auto& [name, text] : texts)
    print(fmt::format("Wrote {}\n", io::printable((folder / name).string())));
  if (is_program) {
    print(fmt::format("To run it: {}\n",
                      reports::replay_command({reports::setup_of(example).argument, options.timeout},
                                              folder / reports::kCaseForProgram,
                                              example.symptom.value_or(oracle::Symptom::crash))));
    return 0;
  }
  print(fmt::format("To run it: cd {} && {}\n", reports::path_argument(folder),
                    reports::reproducer_commands(example, false)));
  return 0;
}

}  // namespace trisafe::cli
