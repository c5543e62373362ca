#include "oracle/verdicts.hpp"

namespace trisafe::oracle {

void Verdicts::limit_to(Revision revision) {
  for (const Symptom symptom : Symptoms(symptoms_)) {
    if (!revision.has(info(symptom).feature)) symptoms_.remove(symptom);
  }
  for (const Clause clause : EnumSet<Clause>(undecided_)) {
    if (!revision.has(info(clause).feature)) undecided_.remove(clause);
  }
}

Verdicts& Verdicts::operator|=(const Verdicts& other) {
  symptoms_ |= other.symptoms_;
  withdrawn_ |= other.withdrawn_;
  undecided_ |= other.undecided_;
  return *this;
}

Symptoms Verdicts::symptoms(Contract contract) const {
  Symptoms within;
  for (const Symptom symptom : symptoms_) within.add_if(belongs_to(symptom, contract), symptom);
  return within;
}

Verdict Verdicts::of(Clause clause) const {
  for (const Symptom symptom : symptoms_) {
    if (info(symptom).clause == clause) return Verdict::fail;
  }
  return undecided_.has(clause) ? Verdict::undecided : Verdict::pass;
}

Verdict Verdicts::worst_of(Contract contract) const {
  if (!symptoms(contract).empty()) return Verdict::fail;
  for (const Clause clause : undecided_) {
    if (belongs_to(clause, contract)) return Verdict::undecided;
  }
  return Verdict::pass;
}

std::string Verdicts::describe(Contract contract) const {
  std::string text;
  const auto append = [&](const std::string& item) { text.append(text.empty() ? "" : ", ").append(item); };
  for (const Symptom symptom : symptoms(contract)) append(label(symptom));
  for (const Clause clause : undecided_) {
    if (belongs_to(clause, contract)) append(std::string(info(clause).name) + " undecided");
  }
  return text;
}

}  // namespace trisafe::oracle
