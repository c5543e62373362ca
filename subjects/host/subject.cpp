#include "subjects/host/subject.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>

#include "io/error.hpp"
#include "oracle/contract.hpp"
#include "oracle/judge.hpp"
#include "subjects/host/probes.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Routine;

/// The same matrix transposed, with a b so large that the guarded code runs and calls the BLAS's functions.
oracle::Problem guarded_system(Routine routine) {
  oracle::Problem problem = known_system(routine);
  problem.trans = 'C';
  problem.b = {2, 5, 9};
  for (oracle::Complex& entry : problem.b) entry *= routine.format().ceiling / 16;
  return problem;
}

/// Times each routine's first call, in which a library may start up, and allows as much again from then on.
/// False if one did not return.
///
/// With the width unknown, a worker passes 64-bit slots, which read the same in either width, and notes
/// whether the routine's INFO = 0 cleared half of its slot or all. The width stays 0 if the call did not get
/// that far.
bool make_first_calls(Worker& worker, SubjectSpec& spec, std::span<const Routine> routines) {
  for (const Routine routine : routines) {
    const auto start = std::chrono::steady_clock::now();
    const oracle::Answer answer = worker.call_exactly(known_system(routine), {});
    if (answer.ending != oracle::Ending::returned) return false;
    spec.startup = std::max(
        spec.startup, 2 * std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    if (routine == routines.front() && spec.load.integer_bits == 0 && answer.info == 0)
      spec.load.integer_bits = answer.saw(oracle::Event::wrote_wide_info) ? 64 : 32;
  }
  return true;
}

/// Makes the first calls, and records the code that they bring in: MKL loads its kernels only then, and a
/// program's interpreter and libraries are in no word of its command.
void start_up(Subject& subject, std::span<const Routine> routines, double timeout) {
  constexpr double kLongestStartup = 20;
  SubjectSpec patient = subject.spec;
  patient.startup = kLongestStartup;
  Worker worker(patient, timeout);
  std::set<std::string> files = worker.code_files();
  bool is_alive = make_first_calls(worker, subject.spec, routines);
  files.merge(worker.code_files());
  for (const Routine routine : routines)
    is_alive =
        is_alive && worker.call_exactly(guarded_system(routine), {}).ending == oracle::Ending::returned;
  files.merge(worker.code_files());
  // What a worker has with no library in it is ours.
  static const std::set<std::string> ours = Worker(parse_subject("trisafe")).code_files();
  for (const std::string& file : ours) files.erase(file);
  record_late_files(files, subject.info);
  subject.spec.has_counters = std::ranges::any_of(subject.info.files, has_counters) ||
                              std::ranges::any_of(subject.info.late_files, has_counters);
  if (subject.spec.has_counters)
    subject.info.notes.emplace_back(
        "It was built for a coverage tool, and each of its processes adds to the counters.");
}

/// A routine that writes 8 bytes to INFO need not have 64-bit integers.
void doubt_wide_integers(Subject& subject, Routine routine, double timeout) {
  if (!reads_narrow_integers(subject.spec, routine, timeout)) return;
  if (spoils_wide_info(subject.spec, routine, timeout)) {
    subject.spec.load.integer_bits = 32;
    return;
  }
  subject.info.notes.emplace_back(
      "It writes 8 bytes to INFO but reads only 4 of N, and was judged with 64-bit integers. If its integers "
      "have 32 bits, that write is a fault, which --integer-bits 32 shows.");
}

/// Why a library and its BLAS misunderstand each other, if they do. A library that was built for the BLAS's
/// convention solves the guarded systems.
std::optional<std::string> convention_mismatch(Worker& worker, std::span<const Routine> routines) {
  const BlasConvention convention = worker.blas_convention();
  if (!convention.float_as_double && !convention.complex_by_argument) return std::nullopt;
  const auto is_solved = [&](Routine routine) {
    const oracle::Problem problem = guarded_system(routine);
    return oracle::Judge(problem).decide(worker.call_exactly(problem, {})).of(oracle::Contract::documented) ==
           oracle::Verdict::pass;
  };
  if (std::all_of(routines.begin(), routines.end(), is_solved)) return std::nullopt;
  std::vector<std::string_view> habits;
  if (convention.float_as_double) habits.emplace_back("float results as doubles");
  if (convention.complex_by_argument) habits.emplace_back("complex results through a hidden argument");
  return fmt::format("its BLAS returns {}, by f2c's calling convention, and the library expects gfortran's",
                     fmt::join(habits, " and "));
}

/// A wrong answer to the known system is the subject's fault, unless the user's own settings may have caused
/// it.
void check_interface(Worker& worker, Subject& subject, std::span<const Routine> routines, bool has_overrides,
                     double timeout) {
  const bool blas_was_chosen = subject.info.argument.find(",blas=") != std::string::npos;
  if (const std::optional<std::string> mismatch = convention_mismatch(worker, routines)) {
    if (blas_was_chosen && subject.spec.load.revision.has(oracle::Feature::linking_checks))
      throw Error("{} cannot be judged: {}; choose another --blas", subject.spec.argument, *mismatch);
    return subject.info.notes.push_back(fmt::format("It is wrongly linked: {}.", *mismatch));
  }
  const oracle::Problem problem = known_system(routines.front());
  const oracle::Answer answer = worker.call_exactly(problem, {});
  const oracle::Verdicts verdicts = oracle::Judge(problem).decide(answer);
  const auto holds = [&](oracle::Clause clause) { return verdicts.of(clause) == oracle::Verdict::pass; };
  using enum oracle::Clause;
  // A routine that is wider than the user says writes past INFO.
  const bool too_wide = answer.saw(oracle::Event::wrote_wide_info) && subject.spec.load.integer_bits == 32 &&
                        !reads_narrow_integers(subject.spec, routines.front(), timeout);
  if (!too_wide && holds(returns) && !verdicts.shows(oracle::Symptom::legal_refused) && holds(finite) &&
      holds(residual)) {
    const bool sums_as_float =
        !routines.front().is_double() && !worker.loaded().sums[routines.front().index()].name.empty();
    if (!holds(cnorm) && sums_as_float && subject.spec.load.revision.has(oracle::Feature::linking_checks))
      subject.info.notes.emplace_back(
          "Even a known 3 by 3 system gets wrong norms. Its BLAS returns floats by gfortran's calling "
          "convention; does it expect f2c's?");
    return;
  }
  const std::string symptoms = verdicts.describe(oracle::Contract::documented);
  if (has_overrides || blas_was_chosen) {
    throw Error(
        "{} fails a known 3 by 3 system ({}), so it cannot be judged; check its symbol, integer width and "
        "BLAS",
        subject.spec.argument, symptoms);
  }
  subject.info.notes.push_back(
      fmt::format("It fails even a known 3 by 3 system ({}). Is it bound to the right BLAS?", symptoms));
}

/// Each routine is asked, since a port may have wrapped some and not others.
void check_passing(Worker& worker, const Subject& subject, std::span<const Routine> routines) {
  for (const Routine routine : routines) {
    const oracle::Answer answer = worker.call_exactly(known_system(routine), {});
    if (answer.ending == oracle::Ending::returned && answer.info == 0) continue;
    if (const std::optional<std::string> way = other_way_of_passing(worker, routine))
      throw Error(
          "{} cannot be judged: its {} {}. Give it a wrapper that takes every argument by reference, as "
          "LAPACK's routines do",
          subject.spec.argument, subject.loaded.routines[routine.index()].name, *way);
    // One that is simply broken is for the run to show, and each further try may be a hang.
    if (answer.ending == oracle::Ending::hung) return;
  }
}

void note_what_is_called(const Loaded& loaded, Routine first, results::SubjectInfo& info) {
  if (const std::string& twin = loaded.second_width[first.index()].name; !twin.empty())
    info.notes.push_back(fmt::format("It has both integer widths, so every case goes to {} too.", twin));
  if (loaded.own_helpers.empty()) return;
  const std::span shown =
      std::span(loaded.own_helpers).first(std::min<std::size_t>(loaded.own_helpers.size(), 4));
  info.notes.push_back(fmt::format("It keeps its own {}{}, although the BLAS has the same.",
                                   fmt::join(shown, ", "),
                                   shown.size() < loaded.own_helpers.size()
                                       ? fmt::format(" and {} more", loaded.own_helpers.size() - shown.size())
                                       : ""));
}

void open_program(Subject& subject, std::span<const Routine> routines, double timeout) {
  results::SubjectInfo& info = subject.info;
  const Abilities& abilities = subject.loaded.abilities.value();
  std::vector<Routine> present;
  std::vector<std::string> served;
  for (const Routine routine : oracle::all_routines()) {
    const bool is_served = subject.has(routine);
    if (is_served) served.push_back(routine.name());
    if (std::count(routines.begin(), routines.end(), routine) > 0)
      (is_served ? present : info.lacking).push_back(routine);
  }
  if (served.empty()) throw Error("{}: its greeting names no routine that trisafe knows", info.argument);
  if (present.empty())
    throw Error("{} does not serve {}; choose what it has, with --routine {}", info.argument,
                routines.front().name(), fmt::join(served, ","));
  record_command_files(subject.spec.load.path, info.files);
  info.unchecked = abilities.unchecked();
  // A run of an earlier revision stored no such symptom, and must be the same when it is resumed.
  if (!subject.spec.load.revision.has(oracle::Feature::size_after_solve))
    info.unchecked.remove(oracle::Symptom::size_lost);
  start_up(subject, present, timeout);
  if (abilities.sees.has(oracle::Event::wrote_wide_info)) info.integer_bits = subject.spec.load.integer_bits;

  const oracle::Problem problem = known_system(present.front());
  const oracle::Answer answer = Worker(subject.spec, timeout).call_exactly(problem, {});
  const oracle::Verdicts verdicts = oracle::Judge(problem).decide(answer);
  if (verdicts.of(oracle::Contract::documented) != oracle::Verdict::fail) return;
  info.notes.push_back(fmt::format(
      "It fails even a known 3 by 3 system ({}). {}", verdicts.describe(oracle::Contract::documented),
      answer.ending == oracle::Ending::hung ? "Does it flush each reply?"
                                            : "Does it pass the arguments on rightly?"));
}

Subject probe_subject(SubjectSpec spec, std::span<const Routine> routines, double timeout) {
  const Source source = spec.load.source;
  spec.load.both_widths = spec.load.revision.has(oracle::Feature::both_widths) &&
                          spec.load.integer_bits == 0 && spec.load.symbol.empty();
  const Loaded loaded = Worker(spec, timeout).loaded();
  Subject subject{std::move(spec), {}, loaded};
  results::SubjectInfo& info = subject.info;
  LoadRequest& load = subject.spec.load;
  info.name = subject.spec.name;
  info.argument = subject.spec.argument;
  info.version = loaded.version;
  info.version_with_helpers = loaded.version_with_helpers;
  info.flush_to_zero = load.flush_to_zero || loaded.flushes_on_load;
  if (loaded.flushes_on_load)
    info.notes.emplace_back("Loading it turns flush-to-zero on, so it was judged that way.");
  for (const Routine routine : oracle::all_routines()) {
    const bool is_asked = std::count(routines.begin(), routines.end(), routine) > 0;
    if (!is_asked && subject.has(routine) && !load.names_one_symbol()) info.left_out.push_back(routine);
  }
  if (source == Source::program) {
    open_program(subject, routines, timeout);
    return subject;
  }
  if (source != Source::shared_library)
    info.promise = source == Source::default_method ? oracle::Contract::strict : oracle::Contract::documented;
  if (load.names_one_symbol() && routines.size() > 1) {
    throw Error(
        "one symbol cannot be several routines; put {{routine}} where the name goes, or choose one "
        "--routine");
  }

  std::vector<Routine> present;
  for (const Routine routine : routines) {
    const std::size_t k = routine.index();
    if (!subject.has(routine)) {
      info.lacking.push_back(routine);
      continue;
    }
    present.push_back(routine);
    for (const Symbol& symbol : {loaded.routines[k], loaded.solvers[k], loaded.sums[k]}) {
      if (!symbol.name.empty()) record_file(symbol, present.size() == 1, info.files);
    }
  }
  // The code under test may lie in any of these, so a change in one makes it another subject.
  for (const std::string& file : loaded.files) record_file({"", file}, false, info.files);
  if (info.promise) return subject;
  if (present.empty()) {
    const Symbol& symbol = loaded.routines[routines.front().index()];
    if (!symbol.file.empty())
      throw Error("{} does not define {} itself, but takes it from {}; name that file as the subject",
                  load.path, routines.front().name(), symbol.file);
    throw Error("{} exports no {} under {}; give its name with --symbol, or choose another --routine",
                load.path, routines.front().name(),
                load.symbol.empty() ? "any usual name" : fmt::format("the name '{}'", load.symbol));
  }

  const bool has_overrides = load.integer_bits != 0 || !load.symbol.empty();
  if (load.both_widths && names_64_bits(loaded.routines[present.front().index()].name))
    load.integer_bits = 64;
  const bool is_probed = load.integer_bits == 0;
  start_up(subject, present, timeout);
  if (is_probed && load.integer_bits == 64) doubt_wide_integers(subject, present.front(), timeout);
  info.integer_bits = load.integer_bits;
  note_what_is_called(loaded, present.front(), info);
  Worker worker(subject.spec, timeout);
  check_passing(worker, subject, present);
  check_interface(worker, subject, present, has_overrides, timeout);
  if (needs_own_xerbla(worker, subject.spec, present, timeout)) {
    load.keeps_xerbla = true;
    info.notes.emplace_back("It counts on its own XERBLA to stop, so that one is left in place.");
  }
  return subject;
}

}  // namespace

Subject open_subject(SubjectSpec spec, std::span<const Routine> routines, double timeout) {
  Subject subject = probe_subject(std::move(spec), routines, timeout);
  subject.diagnoser = oracle::Diagnoser([probed = subject.spec, timeout] {
    return [worker = std::make_shared<Worker>(probed, timeout)](const oracle::Call& call) {
      return worker->call_exactly(call.problem, {.calling = call.calling, .earlier = {}, .beside = {}});
    };
  });
  return subject;
}

}  // namespace trisafe::subjects
