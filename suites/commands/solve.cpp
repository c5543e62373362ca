// `solve`: the user's own system.
#include <algorithm>

#include "generators/files/case_file.hpp"
#include "generators/files/user_system.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "reports/describe.hpp"
#include "reports/table.hpp"
#include "reports/terminal.hpp"
#include "suites/commands/choices.hpp"
#include "suites/runs/jobs.hpp"
#include "suites/runs/verify.hpp"

namespace trisafe::suites {
namespace {

namespace fs = std::filesystem;
using oracle::Answer;
using reports::from_log2;

struct Solution {
  Subject subject;
  Answer answer;
  campaigns::Result result;
};

template <class Work>
auto showing(std::string activity, const Work& work) {
  const Progress progress(std::move(activity));
  return work();
}

generators::UserSystem read_input(const Options& options) {
  const std::vector<oracle::Routine> routines = chosen_routines(options);
  if (routines.size() != 1) throw Error("solve takes one --routine");
  for (const std::string& written : {options.output, options.save_case}) {
    for (const std::string& input : options.paths) {
      std::error_code absent;
      if (fs::equivalent(written, input, absent))
        throw Error("{} is an input file; write to another", written);
    }
  }
  if (!options.output.empty() && !options.save_case.empty() &&
      fs::weakly_canonical(fs::absolute(options.output)) ==
          fs::weakly_canonical(fs::absolute(options.save_case)))
    throw Error("--output and --save-case name the same file");
  generators::SystemRequest request{options.paths.front(), options.paths.size() > 1 ? options.paths[1] : "",
                                    routines.front(),      {},
                                    options.trans.front(), options.diag.front()};
  if (!options.uplo.empty()) request.uplo = options.uplo.front();
  return showing("reading", [&] { return read_system(request); });
}

/// Ours comes first.
std::vector<Subject> solvers(Options options, oracle::Routine routine) {
  const bool named = std::count(options.subjects.begin(), options.subjects.end(), "trisafe") > 0;
  if (!named) options.subjects.insert(options.subjects.begin(), "trisafe");
  std::stable_partition(options.subjects.begin(), options.subjects.end(),
                        [](const std::string& name) { return name == "trisafe"; });
  return chosen_subjects(options, {&routine, 1}, {"trisafe"});
}

std::string describe_truth(const oracle::Judge& judge, const oracle::Truth& truth) {
  if (judge.input() == oracle::Input::non_finite)
    return "The input holds a NaN or an infinity, so there is no solution.\n";
  for (std::size_t i = 0; i < judge.system().size(); ++i) {
    if (judge.system().pivot(i) == 0.0)
      return fmt::format("A({0},{0}) is zero, so A is singular: s = 0, and x is a null vector.\n", i + 1);
  }
  if (truth.undecided)
    return "The reference solution is undecided, so the best scale and the forward error are not known.\n";
  if (!truth.reference) return "";
  return fmt::format("The best possible s is {}, and the condition number is about {}.\n",
                     from_log2(truth.best_scale), from_log2(truth.condition));
}

std::string describe_scale(double scale) {
  int exponent = 0;
  return scale > 0 && scale < 1 && std::frexp(scale, &exponent) == 0.5 ? fmt::format("2^{}", exponent - 1)
                                                                       : fmt::format("{}", scale);
}

reports::Table verdict_table(const std::vector<Solution>& solutions) {
  reports::Table table{
      {{"subject", "s", "verdict", "normwise error / u", "componentwise / u", "forward / u"}}, 3};
  for (const auto& [subject, answer, result] : solutions) {
    const std::string verdict = result.was_judged()
                                    ? reports::describe_verdict(result.verdicts, subject.own_contract())
                                    : std::string(name(result.ending));
    const bool has_scale = answer.ending == oracle::Ending::returned && answer.scale_written;
    table.rows.push_back({subject.info.name, has_scale ? describe_scale(answer.scale) : "-", verdict,
                          from_log2(result.normwise), from_log2(result.componentwise),
                          from_log2(result.forward)});
  }
  return table;
}

std::string describe_x(const Solution& solution, oracle::Routine routine) {
  constexpr std::size_t kShown = 10;
  const auto digits = [&](double part) {
    return routine.is_double() ? fmt::format("{}", part) : fmt::format("{}", static_cast<float>(part));
  };
  const std::vector<oracle::Complex>& x = solution.answer.x;
  std::string text =
      fmt::format("\nx from {}, with op(A) x = s b:\n", io::printable(solution.subject.info.name));
  for (std::size_t i = 0; i < std::min(x.size(), kShown); ++i) {
    text += fmt::format("  x({}) = {}", i + 1, digits(x[i].real()));
    text += routine.is_complex()
                ? fmt::format(" {} {}i\n", x[i].imag() < 0 ? '-' : '+', digits(std::abs(x[i].imag())))
                : "\n";
  }
  return x.size() > kShown ? text + fmt::format("  ... {} more; --output FILE writes them all\n",
                                                io::grouped(x.size() - kShown))
                           : text;
}

void save_case(const Options& options, const oracle::Problem& problem,
               const std::vector<Solution>& solutions) {
  oracle::Case saved{problem, {},
                     {},      oracle::right_answer(problem),
                     {},      fmt::format("solve {}", fs::path(options.paths.front()).filename().string()),
                     {}};
  for (const auto& [subject, answer, result] : solutions) {
    if (result.verdicts.of(subject.own_contract()) != oracle::Verdict::fail) continue;
    saved.failed.push_back({subject.info.name, subject.info.version_and_mode(), answer});
    for (const oracle::SymptomInfo& entry : oracle::all_symptoms()) {
      if (saved.symptom || !result.verdicts.shows(entry.symptom)) continue;
      saved.symptom = entry.symptom;
      saved.clause = entry.clause;
    }
  }
  const std::string text = generators::case_to_text(saved);
  if (text.size() > generators::kLargestCaseFile)
    throw Error("{}: the system is too large for a case file", options.save_case);
  io::write_file(options.save_case, text);
}

void write_x(const fs::path& path, const Answer& answer, oracle::Routine routine) {
  const std::string comment =
      fmt::format("op(A) x = s b with s = {} ({})", answer.scale, io::hex(answer.scale));
  io::write_file(path, io::lowered(path.extension().string()) == ".npy"
                           ? generators::to_npy(answer.x, routine)
                           : generators::to_matrix_market(answer.x, routine, comment));
}

}  // namespace

int solve_command(const Options& options) {
  const generators::UserSystem system = read_input(options);
  const oracle::Problem& problem = system.problem;
  for (const std::string& warning : system.warnings) warn(warning);
  const std::vector<Subject> subjects = solvers(options, problem.routine);
  const oracle::Judge judge(problem);
  const oracle::Truth truth = showing("computing the reference solution", [&] { return find_truth(judge); });
  std::vector<Solution> solutions;
  for (const Subject& subject : subjects) {
    const Progress progress(fmt::format("solving with {}", io::printable(subject.info.name)));
    Answer answer = Worker(subject.spec, options.timeout.value_or(kDefaultTimeout)).call(problem);
    const campaigns::Result result = measure(judge, truth, answer);
    solutions.push_back({subject, std::move(answer), result});
  }

  print(reports::describe_call(problem) + '\n');
  for (const std::string& note : system.notes) print(note + '\n');
  print(describe_truth(judge, truth) + '\n' + verdict_table(solutions).to_text());
  const auto unexplained = [&](const Solution& s) {
    return std::isfinite(s.result.forward) && s.result.forward > truth.condition + 10;
  };
  if (std::any_of(solutions.begin(), solutions.end(), unexplained)) {
    print(
        "A forward error is far larger than the condition number explains. Where the verdict is a pass, an "
        "entry of x\nunderflowed and later steps magnified the loss. A higher precision may help.\n");
  }
  for (const Subject& subject : subjects)
    print(subject.info.promise ? "" : '\n' + reports::subject_lines(subject.info));

  // As in an audit, a vendor's breach is a result, and only our own solvers answer for the exit status.
  campaigns::Score score;
  for (const auto& [subject, answer, result] : solutions) {
    if (result.ending == oracle::Ending::lacking) continue;
    score.add(subject.info.promise ? result.verdicts.of(subject.own_contract()) : oracle::Verdict::pass);
  }
  const campaigns::Outcome outcome = score.outcome();
  if (!options.save_case.empty()) save_case(options, problem, solutions);
  const auto first = std::find_if(solutions.begin(), solutions.end(), [](const Solution& s) {
    return s.answer.ending != oracle::Ending::lacking;
  });
  if (first == solutions.end() || first->answer.ending != oracle::Ending::returned) {
    if (outcome == campaigns::Outcome::fail) return exit_status(outcome);
    if (first == solutions.end()) throw Error("no subject has {}", problem.routine.name());
    throw Error("{} gave no x: {}", first->subject.info.name, reports::describe_answer(first->answer, false));
  }
  if (!options.output.empty()) write_x(options.output, first->answer, problem.routine);
  print(options.output.empty()
            ? describe_x(*first, problem.routine)
            : fmt::format("\nWrote x from {} to {}\n", io::printable(first->subject.info.name),
                          io::printable(options.output)));
  if (!options.save_case.empty())
    print(fmt::format("Saved the system as {}\n", io::printable(options.save_case)));
  return exit_status(outcome);
}

}  // namespace trisafe::suites
