// `replay` and `corpus add`: running stored cases, and keeping one for good.
#include <algorithm>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "oracle/focus.hpp"
#include "reports/describe.hpp"

#include "cli/print.hpp"
#include "cli/requests.hpp"
#include "reports/faults.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"
#include "suites/common/corpus.hpp"
#include "suites/common/jobs.hpp"

namespace trisafe::cli {
namespace {

namespace fs = std::filesystem;

/// A very large case runs only with --large, or when its own file is named.
std::vector<suites::StoredCase> cases_to_replay(const Options& options, const suites::RoutineChoice& choice,
                                                std::size_t& left_out) {
  const auto all = oracle::all_routines();
  const std::vector<oracle::Routine> routines = choice.or_else({all.begin(), all.end()});
  std::vector<suites::StoredCase> cases;
  const auto take = [&](std::vector<suites::StoredCase> found, bool even_large) {
    for (suites::StoredCase& stored : found) {
      if (std::count(routines.begin(), routines.end(), stored.contents.problem.routine) == 0) continue;
      if (even_large || !is_slow(stored.contents.problem)) {
        cases.push_back(std::move(stored));
      } else {
        ++left_out;
      }
    }
  };
  if (options.paths.empty()) take(suites::read_corpus(), options.large);
  for (const std::string& path : options.paths)
    take(suites::read_cases(path), options.large || !fs::is_directory(path));
  if (cases.empty()) throw Error("there is no case to replay{}", left_out > 0 ? " without --large" : "");
  return cases;
}

struct Replayed {
  results::Score score;
  std::size_t lacking = 0;
  std::size_t not_checked = 0;
};

/// Counts the answer, and returns its verdict in words. `is_blind`: the subject would not show the case's
/// symptom.
std::string score_answer(const oracle::Judge& judge, const oracle::Answer& answer, oracle::Contract contract,
                         bool is_blind, Replayed& replayed) {
  if (answer.ending == oracle::Ending::lacking) {
    ++replayed.lacking;
    return "-";
  }
  const oracle::Verdicts verdicts = judge.decide(answer);
  if (answer.ending == oracle::Ending::not_checked ||
      (is_blind && verdicts.of(contract) == oracle::Verdict::pass)) {
    ++replayed.not_checked;
    return "not checked";
  }
  replayed.score.add(verdicts.of(contract));
  return reports::describe_verdict(verdicts, contract);
}

}  // namespace

int replay_command(const Options& options) {
  const suites::RoutineChoice choice = suites::choose_routines(options.routines);
  std::size_t left_out = 0;
  const std::vector<suites::StoredCase> cases = cases_to_replay(options, choice, left_out);
  std::vector<oracle::Routine> routines;
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (std::any_of(cases.begin(), cases.end(), [&](const suites::StoredCase& stored) {
          return stored.contents.problem.routine == routine;
        }))
      routines.push_back(routine);
  }
  const std::vector<subjects::Subject> subjects =
      open_subjects(subject_request(options), {routines, choice.optional});
  std::vector<subjects::Worker> workers;
  for (const subjects::Subject& subject : subjects) {
    workers.emplace_back(subject.spec, options.timeout.value_or(subjects::kDefaultTimeout));
    print(reports::subject_lines(subject.info));
  }
  const auto contract_for = [&](const subjects::Subject& subject) {
    return oracle::find_contract(options.contract).value_or(subject.own_contract());
  };

  std::vector<Replayed> scores(subjects.size());
  for (const suites::StoredCase& stored : cases) {
    oracle::Case example = stored.contents;
    const oracle::Judge judge(example.problem);
    std::optional<std::size_t> column_at_fault;
    std::vector<oracle::Answer> shown;
    std::vector<std::string> verdicts;
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      const suites::Progress progress("replaying");
      const oracle::Contract contract = contract_for(subjects[k]);
      const oracle::Answer answer = workers[k].replay(example, contract);
      const bool is_blind = example.symptom && belongs_to(*example.symptom, contract) &&
                            subjects[k].info.unchecked.has(*example.symptom);
      verdicts.push_back(score_answer(judge, answer, contract, is_blind, scores[k]));
      const oracle::Symptoms symptoms = judge.decide(answer).symptoms(contract);
      if (symptoms.empty()) {
        shown.push_back(answer);
        continue;
      }
      const oracle::Symptom symptom =
          example.symptom && symptoms.has(*example.symptom) ? *example.symptom : *symptoms.begin();
      shown.push_back(*judge.culprit(answer, symptom));
      if (!column_at_fault) column_at_fault = judge.column_showing(shown.back(), symptom);
      if (!example.clause) example.clause = info(symptom).clause;
      if (const oracle::Cause cause = subjects[k].diagnoser.diagnose(judge, shown.back(), symptom);
          cause != oracle::Cause::not_sought)
        verdicts.back() +=
            fmt::format("; {}", reports::fault_title({example.problem.routine, symptom, cause}));
    }
    if (column_at_fault) {
      for (oracle::Answer& answer : shown)
        answer = focused(std::move(answer), example.problem, *column_at_fault);
      example.problem = focused(example.problem, *column_at_fault);
    }
    // The oracle's own answer, because a file may have been edited by hand.
    const std::optional<oracle::Answer> right = oracle::right_answer(example.problem);
    const reports::Focus focus = reports::find_focus(example, right, shown);
    reports::Table table{{{"right", right ? reports::describe_answer(*right, example, focus) : "undecided"}},
                         2};
    for (std::size_t k = 0; k < subjects.size(); ++k)
      table.rows.push_back(
          {subjects[k].info.name,
           fmt::format("{}  [{}]", reports::describe_answer(shown[k], example, focus), verdicts[k])});
    print(fmt::format("\n{}{}{}\n  {}: {}\n", io::printable(stored.name()), example.note.empty() ? "" : ": ",
                      io::printable(example.note), reports::describe_call(example.problem),
                      reports::describe_values(example.problem)));
    if (!example.circumstances.is_plain())
      print(fmt::format("  with {}\n", reports::describe_circumstances(example.circumstances)));
    print(table.to_text());
  }

  reports::Table totals{{{"subject", "contract", "pass", "fail", "undecided", "routine lacking"}}, 2};
  results::Score total;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    const auto& [score, lacking, not_checked] = scores[k];
    totals.rows.push_back({subjects[k].info.name, std::string(name(contract_for(subjects[k]))),
                           io::grouped(score.judged - score.faults), io::grouped(score.faults),
                           io::grouped(score.doubts), io::grouped(lacking)});
    total += score;
    const bool named_in_vain = !options.subjects.empty() && lacking + not_checked == cases.size();
    if (named_in_vain) ++total.doubts;
  }
  print('\n' + totals.to_text());
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    const std::string clauses = reports::unchecked_clauses(subjects[k].info, contract_for(subjects[k]));
    const std::size_t count = scores[k].not_checked;
    if (!clauses.empty())
      print(fmt::format(
          "{}: {}{}\n", io::printable(subjects[k].info.name), clauses,
          count == 0 ? "" : fmt::format(" {} not checked.", io::counted(count, "case was", "cases were"))));
  }
  if (left_out > 0)
    print(fmt::format("Very large cases that were not run: {}. --large runs them.\n", left_out));
  return exit_status(total.outcome());
}

int corpus_add_command(const Options& options) {
  const fs::path file = options.paths.front();
  oracle::Case added = generators::read_case(file);
  if (!options.note.empty()) added.note = options.note;
  const fs::path stored = suites::add_to_corpus(
      std::move(added), io::slug(options.name.empty() ? file.stem().string() : options.name));
  print(fmt::format("Added {}\n", io::printable(stored.string())));
  return 0;
}

}  // namespace trisafe::cli
