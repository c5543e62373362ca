#include "suites/common/evidence.hpp"

#include <unistd.h>

#include <sstream>

#include "io/error.hpp"
#include "io/installation.hpp"
#include "oracle/focus.hpp"
#include "suites/common/host.hpp"

namespace trisafe::suites {
namespace {

/// A reproducer runs in a folder of its own, so the dynamic linker's lists must not lead from this one.
std::string with_absolute_paths(const std::string& setting) {
  const bool lists_folders = setting.starts_with("LD_LIBRARY_PATH=");
  if (!lists_folders && !setting.starts_with("LD_PRELOAD=")) return setting;
  std::string text = setting.substr(0, setting.find('=') + 1);
  std::istringstream list(setting.substr(text.size()));
  for (std::string entry; std::getline(list, entry, ':'); text += list.eof() ? "" : ":") {
    const bool is_path = lists_folders ? !entry.empty() : entry.find('/') != std::string::npos;
    text += is_path && !entry.starts_with('$') ? std::filesystem::absolute(entry).string() : entry;
  }
  return text;
}

/// The subject's own settings, after those of this process that steer a BLAS or the dynamic linker.
std::vector<std::string> steering_environment(const subjects::SubjectSpec& spec) {
  std::vector<std::string> settings;
  for (char** setting = environ; *setting != nullptr; ++setting) {
    const std::string_view text = *setting;
    const std::string_view name = text.substr(0, text.find('=') + 1);
    const bool is_overridden = std::any_of(spec.environment.begin(), spec.environment.end(),
                                           [&](const std::string& own) { return own.starts_with(name); });
    const bool steers = name.starts_with("OPENBLAS_") || name.starts_with("BLIS_") ||
                        name.starts_with("MKL_") || name == "LD_LIBRARY_PATH=" || name == "LD_PRELOAD=";
    if (steers && !is_overridden && !name.ends_with("_NUM_THREADS=")) settings.emplace_back(text);
  }
  std::sort(settings.begin(), settings.end());
  settings.insert(settings.end(), spec.environment.begin(), spec.environment.end());
  std::transform(settings.begin(), settings.end(), settings.begin(), with_absolute_paths);
  return settings;
}

std::string symbol_pattern(std::string symbol, oracle::Routine routine) {
  const std::size_t at = symbol.find(routine.name());
  return at == std::string::npos ? symbol : symbol.replace(at, routine.name().size(), "{routine}");
}

FaultTest fault_test(const subjects::Subject& subject, const oracle::FindingKind& kind) {
  return [revision = subject.spec.load.revision, diagnoser = subject.diagnoser, kind](
             const oracle::Problem& problem, const oracle::Answer& answer) {
    const oracle::Judge judge(problem, revision);
    const oracle::Answer* culprit = judge.culprit(answer, kind.symptom);
    const bool has_its_cause =
        culprit != nullptr && (kind.cause == oracle::Cause::not_sought ||
                               diagnoser.diagnose(judge, *culprit, kind.symptom) == kind.cause);
    return has_its_cause ? culprit : nullptr;
  };
}

}  // namespace

oracle::Failure failure_of(const subjects::Subject& subject, oracle::Routine routine) {
  const std::size_t k = routine.index();
  const subjects::LoadRequest& load = subject.spec.load;
  oracle::Setup setup;
  setup.argument = subject.info.argument;
  setup.flush_to_zero = load.flush_to_zero;
  setup.platform = platform_name();
  setup.trisafe_version = io::program_version();
  setup.integer_bits = load.integer_bits == 64 ? 64 : 32;
  if (load.source == subjects::Source::shared_library) {
    setup.library = load.path;
    setup.blas = subject.loaded.solvers[k].file == subject.loaded.routines[k].file
                     ? load.blas
                     : subject.loaded.solvers[k].file;
    setup.symbol = symbol_pattern(subject.loaded.routines[k].name, routine);
    setup.second_symbol = symbol_pattern(subject.loaded.second_width[k].name, routine);
    setup.environment = steering_environment(subject.spec);
  }
  return {.subject = subject.info.name,
          .version = subject.info.version_and_mode(),
          .got = {},
          .setup = std::move(setup)};
}

oracle::Case case_as_seen(const subjects::Subject& subject, const Script& script,
                          const oracle::FindingKind& kind, const oracle::Answer& answer) {
  oracle::Case example;
  example.problem = script.problem;
  example.circumstances = script.circumstances;
  example.clause = info(kind.symptom).clause;
  example.symptom = kind.symptom;
  example.cause = name(kind.cause);
  example.failed.push_back(failure_of(subject, example.problem.routine));
  if (const oracle::Answer* got = fault_test(subject, kind)(example.problem, answer)) {
    const std::size_t column =
        oracle::Judge(example.problem, subject.spec.load.revision).column_showing(*got, kind.symptom);
    example.failed.back().got = focused(*got, example.problem, column);
    example.problem = focused(example.problem, column);
  } else {
    example.note = std::string(oracle::kDidNotComeBack) +
                   ", so it may depend on chance or on earlier calls, and a replay may pass.";
  }
  example.right = oracle::right_answer(example.problem);
  return example;
}

oracle::Case make_case(subjects::Worker& worker, const subjects::Subject& subject, const Script& start,
                       const History& history, const oracle::FindingKind& kind, Shrinking shrinking,
                       const KeepInterim& keep, const TakeSmaller& is_wanted) {
  const FaultTest test = fault_test(subject, kind);
  std::optional<Script> script = pin(worker, start, history, test);
  auto last_kept = std::chrono::steady_clock::now();
  const auto take = [&](const Script& smaller, const oracle::Answer& answer) {
    if (is_wanted && !is_wanted(smaller, answer)) return false;
    if (keep && std::chrono::steady_clock::now() - last_kept >= std::chrono::seconds(1)) {
      keep(case_as_seen(subject, smaller, kind, answer));
      last_kept = std::chrono::steady_clock::now();
    }
    return true;
  };
  if (script && shrinking != Shrinking::none) script = shrink(worker, *script, test, take);
  const Script& chosen = script ? *script : start;
  return case_as_seen(subject, chosen, kind, worker.call_afresh(chosen.problem, chosen.circumstances));
}

void add_last_words(const std::string& last_words, oracle::Case& example) {
  if (example.did_not_come_back() && !last_words.empty())
    example.note += fmt::format(" In the run, the call ended with: {}", io::printable(last_words));
}

}  // namespace trisafe::suites
