// What the oracle found against one answer.
#pragma once

#include "oracle/clauses.hpp"
#include "oracle/enum_set.hpp"

namespace trisafe::oracle {

enum class Verdict : std::uint8_t { pass, fail, undecided };

using Symptoms = EnumSet<Symptom>;

/// A clause with no symptom that is not undecided holds, or does not speak of this input.
class Verdicts {
 public:
  void add(Symptom symptom) { symptoms_.add(symptom); }
  void leave_undecided(Clause clause) { undecided_.add(clause); }
  /// The run's revision of the contract calls this a symptom, but a later one found that unfair.
  void withdraw(Symptom symptom) {
    symptoms_.remove(symptom);
    withdrawn_.add(symptom);
  }
  /// Forgets the clauses and symptoms that came after `revision`.
  void limit_to(Revision revision);
  Verdicts& operator|=(const Verdicts& other);

  [[nodiscard]] bool shows(Symptom symptom) const { return symptoms_.has(symptom); }
  [[nodiscard]] Symptoms symptoms(Contract contract = Contract::strict) const;
  [[nodiscard]] EnumSet<Clause> undecided() const { return undecided_; }
  [[nodiscard]] Symptoms withdrawn() const { return withdrawn_; }
  [[nodiscard]] bool all_pass() const { return symptoms_.empty() && undecided_.empty(); }
  [[nodiscard]] Verdict of(Clause clause) const;
  /// Fail if any of its clauses fails, else undecided if any is.
  [[nodiscard]] Verdict of(Contract contract) const {
    return all_pass() ? Verdict::pass : worst_of(contract);
  }
  /// The labels of the symptoms and undecided clauses within `contract`, comma-separated.
  [[nodiscard]] std::string describe(Contract contract = Contract::strict) const;
  bool operator==(const Verdicts&) const = default;

 private:
  [[nodiscard]] Verdict worst_of(Contract contract) const;

  Symptoms symptoms_;
  Symptoms withdrawn_;
  EnumSet<Clause> undecided_;
};

}  // namespace trisafe::oracle
