#include "reports/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"

namespace trisafe::reports {
namespace {

template <class Item, class Describe>
std::string listed(const std::vector<Item>& items, std::size_t most, const Describe& describe) {
  std::vector<std::string> texts;
  for (std::size_t k = 0; k < std::min(items.size(), most); ++k) texts.push_back(describe(items[k]));
  if (items.size() > most) texts.push_back(fmt::format("... {} more", io::grouped(items.size() - most)));
  return fmt::format("{}", fmt::join(texts, ", "));
}

template <class Value>
std::string vector_text(const std::vector<Value>& values, std::size_t most) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i] != 0.0) places.push_back(i);
  }
  if (values.size() > most && 2 * places.size() < values.size()) {
    const auto entry = [&](std::size_t i) { return fmt::format("({}) = {}", i + 1, io::hex(values[i])); };
    return places.empty() ? "0" : "0 but for " + listed(places, most, entry);
  }
  return fmt::format("({})", listed(values, most, [](Value value) { return io::hex(value); }));
}

std::string other_columns_text(const oracle::Problem& problem, std::size_t most) {
  std::vector<std::size_t> columns;
  for (std::size_t k = 0; k < problem.sides.columns(); ++k) {
    if (k != problem.sides.focus && !oracle::is_zero(problem.column(k))) columns.push_back(k);
  }
  const auto column_text = [&](std::size_t k) {
    return fmt::format("{} in column {}", vector_text(problem.column(k), most), k + 1);
  };
  return (columns.empty() ? "" : ", " + listed(columns, 2, column_text)) +
         (columns.size() < problem.sides.others.size() ? ", and 0 in the rest" : "");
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

std::string describe_values(const oracle::Problem& problem, std::size_t most) {
  std::string illegal;
  for (const int position : illegal_arguments(problem))
    illegal += fmt::format("{} is an illegal argument; ",
                           name(problem.routine.info().arguments[static_cast<std::size_t>(position) - 1]));
  if (problem.size() == 0) return illegal + "no entries";
  const auto entry_text = [](const oracle::Entry& entry) {
    return fmt::format("A({},{}) = {}", entry.row + 1, entry.column + 1, io::hex(entry.value));
  };
  std::vector<oracle::Entry> used;
  std::vector<oracle::Entry> unreferenced;
  for (const oracle::Entry& entry : problem.entries)
    (problem.unit() && entry.row == entry.column ? unreferenced : used).push_back(entry);
  std::string text = illegal;
  if (problem.unit() || used.empty())
    text += !problem.unit() ? "A = 0" : used.empty() ? "A = I" : "A = I but for ";
  text += listed(used, most, entry_text);
  if (!unreferenced.empty())
    text += "; stored but unreferenced, " + listed(unreferenced, std::min<std::size_t>(most, 3), entry_text);
  const oracle::RightSides& sides = problem.sides;
  if (sides.count > 0) text += fmt::format("; b = {}", vector_text(problem.b, most));
  if (sides.count > 1)
    text += fmt::format(" in column {}", sides.focus + 1) + other_columns_text(problem, most);
  if (problem.norms_given()) text += fmt::format("; CNORM = {}", vector_text(problem.cnorm, most));
  return text;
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
      "Every verdict is exact. Errors were measured on the failures and a sample of the rest, {} in all; "
      "--csv measures every case.",
      io::grouped(summary.measured));
}

std::string from_log2(double log2_value) {
  if (std::isnan(log2_value)) return "-";
  if (std::isinf(log2_value)) return log2_value < 0 ? "0" : "not finite";
  if (log2_value < -10 || log2_value > 16) return fmt::format("2^{:.0f}", log2_value);
  const double value = std::exp2(log2_value);
  return value < 100 ? fmt::format("{:.3g}", value) : fmt::format("{:.0f}", value);
}

}  // namespace trisafe::reports
