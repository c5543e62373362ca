#include "suites/subjects/subject.hpp"

#include <fmt/format.h>
#include <openssl/sha.h>

#include <algorithm>

#include "io/error.hpp"
#include "io/files.hpp"
#include "oracle/judge.hpp"

namespace trisafe::suites {
namespace {

using oracle::Routine;

/// An upper triangle of ones and twos, for which x = (1, 2, 3) and every step is exact.
oracle::Problem known_system(Routine routine) {
  oracle::Problem problem;
  problem.routine = routine;
  problem.n = 3;
  problem.bandwidth = routine.storage == oracle::Storage::band ? 2 : 0;
  problem.leading_dimension = problem.least_leading_dimension();
  problem.b = {7, 7, 6};
  problem.entries = {{0, 0, 2}, {0, 1, 1}, {1, 1, 2}, {0, 2, 1}, {1, 2, 1}, {2, 2, 2}};
  return problem;
}

/// With the width unknown, a worker passes 64-bit slots, which read the same in either width, and notes
/// whether the routine's INFO = 0 cleared half of its slot or all. 0 if the call did not get that far.
int probe_width(Worker& worker, Routine routine) {
  const oracle::Answer answer = worker.call(known_system(routine));
  if (answer.ending != oracle::Ending::returned || answer.info != 0) return 0;
  return answer.saw(oracle::Event::wrote_wide_info) ? 64 : 32;
}

/// A wrong answer to the known system is the subject's fault, unless the user's own settings may have caused
/// it.
void check_interface(Subject& subject, Routine routine, double timeout, bool has_overrides) {
  const oracle::Problem problem = known_system(routine);
  const oracle::Answer answer = Worker(subject.spec, timeout).call(problem);
  const oracle::Verdicts verdicts = oracle::Judge(problem)(answer).verdicts;
  const auto holds = [&](oracle::Clause clause) { return verdicts.of(clause) == oracle::Verdict::pass; };
  using enum oracle::Clause;
  // A routine that is wider than the user says writes past INFO.
  const bool too_wide = answer.saw(oracle::Event::wrote_wide_info) && subject.spec.load.integer_bits == 32;
  if (!too_wide && holds(returns) && holds(arguments) && holds(finite) && holds(residual)) return;
  const std::string symptoms = verdicts.describe(oracle::Contract::documented);
  if (has_overrides) {
    throw Error(
        "{} fails a known 3 by 3 system ({}), so it cannot be judged; check its symbol, integer width and "
        "BLAS",
        subject.spec.argument, symptoms);
  }
  subject.info.notes.push_back(
      fmt::format("It fails even a known 3 by 3 system ({}). Is it bound to the right BLAS?", symptoms));
}

void record_file(const Symbol& symbol, bool with_name, std::vector<campaigns::LoadedFile>& files) {
  auto file = std::find_if(files.begin(), files.end(),
                           [&](const campaigns::LoadedFile& other) { return other.path == symbol.file; });
  if (file == files.end()) {
    files.push_back({symbol.name, symbol.file, sha256(io::read_file(symbol.file, std::uint64_t{4} << 30))});
  } else if (symbol.name.empty()) {
    return;
  } else if (with_name) {
    file->supplies.append(", ").append(symbol.name);
  } else if (!file->supplies.ends_with("...")) {
    file->supplies += ", ...";
  }
}

}  // namespace

std::string sha256(std::string_view bytes) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest{};
  SHA256(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size(), digest.data());
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

Subject open_subject(SubjectSpec spec, std::span<const Routine> routines, double timeout) {
  const Source source = spec.load.source;
  Worker worker(spec, timeout);
  const Loaded loaded = worker.loaded();
  Subject subject{std::move(spec), {}};
  campaigns::SubjectInfo& info = subject.info;
  LoadRequest& load = subject.spec.load;
  info.name = subject.spec.name;
  info.argument = subject.spec.argument;
  info.version = loaded.version;
  info.flush_to_zero = load.flush_to_zero || loaded.flushes_on_load;
  if (loaded.flushes_on_load)
    info.notes.emplace_back("Loading it turns flush-to-zero on, so it was judged that way.");
  if (source != Source::shared_library)
    info.promise = source == Source::default_method ? oracle::Contract::strict : oracle::Contract::documented;
  if (!load.symbol.empty() && load.symbol.find("{routine}") == std::string::npos && routines.size() > 1) {
    throw Error(
        "one symbol cannot be several routines; put {{routine}} where the name goes, or choose one "
        "--routine");
  }

  std::optional<Routine> first;
  for (const Routine routine : routines) {
    const std::size_t k = routine.index();
    if (loaded.routines[k].name.empty()) {
      info.lacking.push_back(routine);
      continue;
    }
    if (!first) first = routine;
    for (const Symbol& symbol : {loaded.routines[k], loaded.solvers[k], loaded.sums[k]}) {
      if (!symbol.name.empty()) record_file(symbol, routine == first, info.files);
    }
  }
  // The code under test may lie in any of these, so a change in one makes it another subject.
  for (const std::string& file : loaded.files) record_file({"", file}, false, info.files);
  if (info.promise) return subject;
  if (!first) {
    const Symbol& symbol = loaded.routines[routines.front().index()];
    if (!symbol.file.empty())
      throw Error("{} does not define {} itself, but takes it from {}; name that file as the subject",
                  load.path, routines.front().name(), symbol.file);
    throw Error("{} exports no {} under {}; give its name with --symbol, or choose another --routine",
                load.path, routines.front().name(),
                load.symbol.empty() ? "any usual name" : fmt::format("the name '{}'", load.symbol));
  }

  const bool has_overrides =
      load.integer_bits != 0 || !load.symbol.empty() || info.argument.find(",blas=") != std::string::npos;
  if (load.integer_bits == 0) load.integer_bits = probe_width(worker, *first);
  info.integer_bits = load.integer_bits;
  check_interface(subject, *first, timeout, has_overrides);
  return subject;
}

}  // namespace trisafe::suites
