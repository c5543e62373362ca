// `replay` and `corpus add`: running stored cases, and keeping one for good.
#include <algorithm>

#include "generators/files/case_file.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "reports/describe.hpp"

#include "reports/faults.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "runs/corpus.hpp"
#include "runs/jobs.hpp"
#include "suites/commands/choices.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;

/// A very large case runs only with --large, or when its own file is named.
std::vector<StoredCase> cases_to_replay(const Options& options, std::size_t& left_out) {
  const auto all = oracle::all_routines();
  const std::vector<oracle::Routine> routines = chosen_routines(options, {all.begin(), all.end()});
  std::vector<StoredCase> cases;
  const auto take = [&](std::vector<StoredCase> found, bool even_large) {
    for (StoredCase& stored : found) {
      if (std::count(routines.begin(), routines.end(), stored.contents.problem.routine) == 0) continue;
      if (even_large || !is_large(stored.contents.problem)) {
        cases.push_back(std::move(stored));
      } else {
        ++left_out;
      }
    }
  };
  if (options.paths.empty()) take(read_corpus(), options.large);
  for (const std::string& path : options.paths)
    take(read_cases(path), options.large || !fs::is_directory(path));
  if (cases.empty()) throw Error("there is no case to replay{}", left_out > 0 ? " without --large" : "");
  return cases;
}

struct Replayed {
  campaigns::Score score;
  std::size_t lacking = 0;
};

/// Counts the answer, and returns its verdict in words.
std::string score_answer(const oracle::Judge& judge, const oracle::Answer& answer, oracle::Contract contract,
                         Replayed& replayed) {
  if (answer.ending == oracle::Ending::lacking) {
    ++replayed.lacking;
    return "-";
  }
  const oracle::Verdicts verdicts = judge.decide(answer);
  replayed.score.add(verdicts.of(contract));
  return reports::describe_verdict(verdicts, contract);
}

}  // namespace

int replay_command(const Options& options) {
  std::size_t left_out = 0;
  const std::vector<StoredCase> cases = cases_to_replay(options, left_out);
  std::vector<oracle::Routine> routines;
  for (const oracle::Routine routine : oracle::all_routines()) {
    if (std::any_of(cases.begin(), cases.end(),
                    [&](const StoredCase& stored) { return stored.contents.problem.routine == routine; }))
      routines.push_back(routine);
  }
  const std::vector<Subject> subjects = chosen_subjects(options, routines, {"trisafe", "trisafe-classic"});
  std::vector<Worker> workers;
  for (const Subject& subject : subjects) {
    workers.emplace_back(subject.spec, options.timeout.value_or(kDefaultTimeout));
    print(reports::subject_lines(subject.info));
  }
  const auto contract_for = [&](const Subject& subject) {
    return oracle::find_contract(options.contract).value_or(subject.own_contract());
  };

  std::vector<Replayed> scores(subjects.size());
  for (const StoredCase& stored : cases) {
    oracle::Case example = stored.contents;
    const oracle::Judge judge(example.problem);
    // The oracle's own answer, because a file may have been edited by hand.
    const std::optional<oracle::Answer> right = oracle::right_answer(example.problem);
    std::vector<oracle::Answer> shown;
    std::vector<std::string> verdicts;
    for (std::size_t k = 0; k < subjects.size(); ++k) {
      const Progress progress("replaying");
      const oracle::Contract contract = contract_for(subjects[k]);
      const oracle::Answer answer = workers[k].replay(example, contract);
      verdicts.push_back(score_answer(judge, answer, contract, scores[k]));
      const oracle::Symptoms symptoms = judge.decide(answer).symptoms(contract);
      if (symptoms.empty()) {
        shown.push_back(answer);
        continue;
      }
      const oracle::Symptom symptom =
          example.symptom && symptoms.has(*example.symptom) ? *example.symptom : *symptoms.begin();
      shown.push_back(*judge.culprit(answer, symptom));
      if (!example.clause) example.clause = info(symptom).clause;
      if (const campaigns::Cause cause = campaigns::diagnose(judge, shown.back(), symptom);
          cause != campaigns::Cause::not_sought)
        verdicts.back() +=
            fmt::format("; {}", reports::fault_title({example.problem.routine, symptom, cause}));
    }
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
  campaigns::Score total;
  for (std::size_t k = 0; k < subjects.size(); ++k) {
    const auto& [score, lacking] = scores[k];
    totals.rows.push_back({subjects[k].info.name, std::string(name(contract_for(subjects[k]))),
                           io::grouped(score.judged - score.faults), io::grouped(score.faults),
                           io::grouped(score.doubts), io::grouped(lacking)});
    total += score;
    const bool named_in_vain = !options.subjects.empty() && lacking == cases.size();
    if (named_in_vain) ++total.doubts;
  }
  print('\n' + totals.to_text());
  if (left_out > 0)
    print(fmt::format("Very large cases that were not run: {}. --large runs them.\n", left_out));
  return exit_status(total.outcome());
}

int corpus_add_command(const Options& options) {
  const fs::path file = options.paths.front();
  oracle::Case added = generators::read_case(file);
  if (!options.note.empty()) added.note = options.note;
  const fs::path stored = add_to_corpus(
      std::move(added), reports::slug(options.name.empty() ? file.stem().string() : options.name));
  print(fmt::format("Added {}\n", io::printable(stored.string())));
  return 0;
}

}  // namespace trisafe::suites
