#include "results/changes.hpp"

#include <set>

#include "oracle/contract.hpp"

namespace trisafe::results {
namespace {

using oracle::Symptom;
using oracle::Symptoms;

void count_fate(Fate fate, const Changes& changes, FateCounts& into) {
  into.mended += fate == Fate::mended ? 1 : 0;
  into.broken += fate == Fate::broken ? 1 : 0;
  into.still_fail += fate == Fate::still_fails ? 1 : 0;
  if (fate != Fate::changed) return;
  ++into.changed;
  into.after_nan += changes.nan_gave_way() ? 1U : 0U;
  into.replaced |= changes.fixed;
}

/// `row_of` gives a symptom's row, by the result that shows it.
template <class Row, class RowOf>
void count_rows(const Changes& changes, const Result& now, const Result* old, const RowOf& row_of,
                std::map<Row, FateCounts>& into) {
  // What has come says most about a row, and what has gone least, so the later lines win.
  std::map<Row, Fate> fates;
  for (const Symptom symptom : old != nullptr ? changes.fixed : Symptoms{})
    fates[row_of(*old, symptom)] = changes.fresh.empty() ? Fate::mended : Fate::changed;
  for (const Symptom symptom : changes.known) fates[row_of(now, symptom)] = Fate::still_fails;
  for (const Symptom symptom : changes.fresh) fates[row_of(now, symptom)] = changes.fate();
  for (const auto& [row, fate] : fates) count_fate(fate, changes, into[row]);
}

}  // namespace

Fate Changes::fate() const {
  if (!fresh.empty()) return known.empty() && fixed.empty() ? Fate::broken : Fate::changed;
  if (!unknown.empty()) return Fate::not_compared;
  if (!known.empty()) return Fate::still_fails;
  return fixed.empty() ? Fate::passes : Fate::mended;
}

bool Changes::nan_gave_way() const {
  const bool was_in_answer = fixed.has(Symptom::scale_not_finite) || fixed.has(Symptom::x_not_finite);
  bool are_lesser = !fresh.empty() && (was_in_answer || fixed.has(Symptom::norm_not_finite));
  for (const Symptom symptom : fresh) {
    const oracle::Clause clause = info(symptom).clause;
    // A wrong solution is no less than a NaN in CNORM alone, which may only be a norm that was not written.
    are_lesser = are_lesser && info(clause).scope != oracle::Scope::any && clause != oracle::Clause::finite &&
                 symptom != Symptom::norm_not_finite && (was_in_answer || clause == oracle::Clause::cnorm);
  }
  return are_lesser;
}

Changes changes_from(oracle::Symptoms listed, const oracle::Verdicts& verdicts, oracle::Contract contract) {
  const oracle::Symptoms shown = verdicts.symptoms(contract);
  Changes changes{.fresh = shown - listed,
                  .known = shown & listed,
                  .fixed = listed - shown - verdicts.withdrawn(),
                  .withdrawn = (listed - shown) & verdicts.withdrawn()};
  // What revision 1 listed as a wrong norm may now be the lesser, strict symptom.
  if (!changes.withdrawn.empty()) changes.fresh.remove(oracle::Symptom::norm_inexact);
  return changes;
}

Changes changes_from(const Result& old, Symptoms unchecked, const oracle::Verdicts& verdicts,
                     oracle::Contract contract) {
  Changes changes = changes_from(old.verdicts.symptoms(contract), verdicts, contract);
  if (old.ending == oracle::Ending::lacking) return changes;
  for (const Symptom symptom : changes.fresh)
    changes.unknown.add_if(
        !old.was_judged() || unchecked.has(symptom) || old.verdicts.undecided().has(info(symptom).clause),
        symptom);
  changes.fresh = changes.fresh - changes.unknown;
  return changes;
}

FateCounts& FateCounts::operator+=(const FateCounts& other) {
  mended += other.mended;
  broken += other.broken;
  changed += other.changed;
  still_fail += other.still_fail;
  after_nan += other.after_nan;
  replaced |= other.replaced;
  return *this;
}

void ChangeCounts::add(const Changes& changes, const Result& now, const Result* old) {
  const Fate fate = changes.fate();
  if (fate == Fate::passes) return;
  not_compared += fate == Fate::not_compared ? 1 : 0;
  count_fate(fate, changes, cases);
  std::set<FaultKey> fresh_faults;
  for (const Symptom symptom : changes.fresh) fresh_faults.emplace(now.cause_of(symptom), symptom);
  for (const FaultKey& key : fresh_faults) count_fate(fate, changes, worse_by_fault[key]);
  count_rows(
      changes, now, old,
      [](const Result& result, Symptom symptom) { return FaultKey(result.cause_of(symptom), symptom); },
      by_fault);
  count_rows(
      changes, now, &now, [](const Result& /*result*/, Symptom symptom) { return info(symptom).clause; },
      by_clause);
}

}  // namespace trisafe::results
