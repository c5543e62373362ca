#include "reports/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"
#include "oracle/case.hpp"

namespace trisafe::reports {
namespace {

template <class Item, class Describe>
std::string listed(const std::vector<Item>& items, std::size_t most, const Describe& describe) {
  std::vector<std::string> texts;
  for (std::size_t k = 0; k < std::min(items.size(), most); ++k) texts.push_back(describe(items[k]));
  if (items.size() > most) texts.push_back(fmt::format("... {} more", io::grouped(items.size() - most)));
  return fmt::format("{}", fmt::join(texts, ", "));
}

}  // namespace

std::string describe_call(const oracle::Problem& problem) {
  std::string text = fmt::format("{} UPLO={} TRANS={} DIAG={} NORMIN={} n={}", problem.routine.name(),
                                 problem.uplo, problem.trans, problem.diag, problem.normin, problem.n);
  if (problem.routine.storage == oracle::Storage::full)
    text += fmt::format(" LDA={}", problem.leading_dimension);
  if (problem.routine.storage == oracle::Storage::band)
    text += fmt::format(" KD={} LDAB={}", problem.bandwidth, problem.leading_dimension);
  const oracle::RightSides& sides = problem.sides;
  constexpr std::array kWorkLengths{"as-asked", "generous", "0", "-2"};
  if (problem.routine.has_columns())
    text += fmt::format(" NRHS={} LDX={} LWORK={}", sides.count, sides.leading_dimension,
                        kWorkLengths[static_cast<std::size_t>(sides.workspace)]);
  return io::printable(text);
}

std::string describe_verdict(const oracle::Verdicts& verdicts, oracle::Contract contract) {
  const oracle::Verdict verdict = verdicts.of(contract);
  if (verdict == oracle::Verdict::pass)
    return verdicts.all_pass() ? "pass" : fmt::format("pass (strict: {})", verdicts.describe());
  return verdict == oracle::Verdict::fail ? fmt::format("FAIL {}", verdicts.describe(contract)) : "undecided";
}

std::string describe_subject(const SubjectInfo& subject) {
  return fmt::format("{}{}", io::printable(subject.version_and_mode()),
                     subject.integer_bits == 64 && !subject.promise ? ", 64-bit integers" : "");
}

bool is_the_systems(std::string_view path) {
  return path.starts_with("/usr/lib") || path.starts_with("/lib/") || path.starts_with("/lib64/");
}

std::string describe_origin(const SubjectInfo& subject) {
  if (subject.promise || subject.files.empty() || oracle::names_program(subject.argument)) return "";
  const std::string& path = subject.files.front().path;
  const char* owner = subject.name.starts_with("conda/")    ? "your conda environment's, "
                      : subject.name.starts_with("venv/")   ? "your virtual environment's, "
                      : subject.name.starts_with("python/") ? "what your Python loads, "
                      : is_the_systems(path)                ? "the system's, "
                                                            : "";
  return fmt::format("{}from {}", owner, io::printable(path));
}

std::string describe_build(const SubjectInfo& subject) {
  const bool is_a_file = subject.argument.starts_with('/') && !subject.files.empty();
  return (is_a_file ? io::printable(subject.files.front().path) + ": " : "") + describe_subject(subject);
}

std::string describe_cases(const Campaign& campaign, Shard shard, std::uint64_t cases) {
  if (campaign.command == Command::watch)
    return fmt::format("{} of {} by {}", io::grouped(cases),
                       io::counted(campaign.watched.calls, "call", "calls"),
                       io::printable(campaign.watched.program));
  const Selection& selection = campaign.selection;
  std::string text = fmt::format(
      "{} cases of {}{}, seed {}", io::grouped(cases),
      listed(selection.routines, oracle::kRoutineCount, [](oracle::Routine r) { return r.name(); }),
      campaign.everyday_routines.empty()
          ? ""
          : fmt::format(" and, on everyday matrices, {}",
                        io::counted(campaign.everyday_routines.size(), "more routine", "more routines")),
      selection.seed);
  if (!campaign.all_families) {
    text +=
        fmt::format(", from {}", selection.families.empty() ? "the corpus alone"
                                                            : listed(selection.families, 3, io::printable));
  }
  if (selection.sizes)
    text += fmt::format(", n from {} to {}", selection.sizes->first, selection.sizes->second);
  if (shard.count > 1) text += fmt::format(", shard {}/{}", shard.index, shard.count);
  return text;
}

std::string describe_sample(const Summary& summary) {
  if (summary.campaign.sample_every == 1) return "";
  return fmt::format(
      "Every verdict is exact. Errors were measured on a sample of the cases and of the failures, {} in all; "
      "--csv measures every case.",
      io::grouped(summary.measured));
}

std::string in_bits(double bits) { return fmt::format("{:.1f}", bits); }

std::string from_log2(double log2_value) {
  if (std::isnan(log2_value)) return "-";
  if (std::isinf(log2_value)) return log2_value < 0 ? "0" : "not finite";
  if (log2_value < -10 || log2_value > 16) return fmt::format("2^{:.0f}", log2_value);
  const double value = std::exp2(log2_value);
  return value < 100 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value);
}

}  // namespace trisafe::reports
