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
#include "reports/input_text.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "reports/unchecked.hpp"
#include "reports/wrong_entry.hpp"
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

/// What one subject made of a case.
struct Attempt {
  std::string subject;
  std::string verdict;
  oracle::Answer answer;                   ///< If it fails, the one that shows `symptom`.
  std::optional<oracle::Symptom> symptom;  ///< The case's own, if that is among those shown.
  std::size_t column = 0;                  ///< Of X, in which it shows.
};

Attempt attempt(const oracle::Case& example, const oracle::Judge& judge, const subjects::Subject& subject,
                subjects::Worker& worker, oracle::Contract contract, Replayed& replayed) {
  const suites::Progress progress("replaying");
  const oracle::Answer answer = worker.replay(example, contract);
  const bool is_blind = example.symptom && belongs_to(*example.symptom, contract) &&
                        subject.info.unchecked.has(*example.symptom);
  std::string verdict = score_answer(judge, answer, contract, is_blind, replayed);
  const oracle::Symptoms symptoms = judge.decide(answer).symptoms(contract);
  if (symptoms.empty()) return {subject.info.name, verdict, answer, std::nullopt};
  const oracle::Symptom symptom =
      example.symptom && symptoms.has(*example.symptom) ? *example.symptom : *symptoms.begin();
  const oracle::Answer& culprit = *judge.culprit(answer, symptom);
  if (const oracle::Cause cause = subject.diagnoser.diagnose(judge, culprit, symptom);
      cause != oracle::Cause::not_sought)
    verdict += "; " + reports::fault_title({example.problem.routine, symptom, cause});
  return {subject.info.name, verdict, culprit, symptom, judge.column_showing(culprit, symptom)};
}

std::string replay_text(const suites::StoredCase& stored, std::vector<Attempt> attempts) {
  oracle::Case example = stored.contents;
  const auto failed =
      std::ranges::find_if(attempts, [](const Attempt& one) { return one.symptom.has_value(); });
  const std::size_t column = failed != attempts.end() ? failed->column : example.problem.sides.focus;
  std::vector<oracle::Answer> answers;
  for (Attempt& one : attempts) {
    if (one.symptom && !example.clause) example.clause = info(*one.symptom).clause;
    answers.push_back(focused(std::move(one.answer), example.problem, column));
  }
  example.problem = focused(example.problem, column);
  // The oracle's own answer, because a file may have been edited by hand.
  const std::optional<oracle::Answer> right = oracle::right_answer(example.problem);
  reports::Focus focus = reports::find_focus(example, right, answers);
  std::vector<reports::WrongEntry> wrong(attempts.size());
  for (std::size_t k = 0; k < attempts.size(); ++k) {
    const std::optional<oracle::Symptom> symptom = attempts[k].symptom;
    if (symptom && attempts[k].column == column)
      wrong[k] = reports::find_wrong_entry(example.problem, *symptom, answers[k], right);
    focus.include(wrong[k].x);
  }
  reports::Table table{{{"right", right ? reports::describe_answer(*right, example, focus) : "undecided"}},
                       2};
  if (example.problem.sides.count > 1) table.rows[0][1] += fmt::format(", in column {} of X", column + 1);
  for (std::size_t k = 0; k < attempts.size(); ++k) {
    table.rows.push_back(
        {attempts[k].subject,
         fmt::format("{}  [{}]", reports::describe_answer(answers[k], example, focus), attempts[k].verdict)});
    if (!wrong[k].sentence.empty() && (k == 0 || wrong[k].sentence != wrong[k - 1].sentence))
      table.rows.push_back({"", wrong[k].sentence});
  }
  const std::string circumstances = reports::describe_circumstances(example.circumstances);
  return '\n' +
         io::wrapped("", io::printable(stored.name() + (example.note.empty() ? "" : ": ") + example.note)) +
         reports::input_text("  ", example.problem, io::line_width()) +
         (circumstances.empty() ? "" : io::wrapped("  with ", circumstances)) +
         table.to_text(io::line_width());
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
    const oracle::Judge judge(stored.contents.problem);
    std::vector<Attempt> attempts;
    for (std::size_t k = 0; k < subjects.size(); ++k)
      attempts.push_back(
          attempt(stored.contents, judge, subjects[k], workers[k], contract_for(subjects[k]), scores[k]));
    print(replay_text(stored, std::move(attempts)));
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
  print('\n' + totals.to_text(io::line_width()));
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    const std::string clauses = reports::unchecked_clauses(subjects[k].info, contract_for(subjects[k]));
    const std::size_t count = scores[k].not_checked;
    if (!clauses.empty())
      print(io::wrapped("",
                        fmt::format("{}: {}{}", io::printable(subjects[k].info.name), clauses,
                                    count == 0 ? ""
                                               : fmt::format(" {} not checked.",
                                                             io::counted(count, "case was", "cases were")))));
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
