#include "oracle/clauses.hpp"

namespace trisafe::oracle {

std::optional<Clause> find_clause(std::string_view name) {
  for (const ClauseInfo& entry : kClauses) {
    if (entry.name == name) return entry.clause;
  }
  return std::nullopt;
}

std::optional<Symptom> find_symptom(std::string_view name) {
  for (const SymptomInfo& entry : kSymptoms) {
    if (entry.name == name) return entry.symptom;
  }
  return std::nullopt;
}

std::string_view name(Contract contract) { return contract == Contract::strict ? "strict" : "documented"; }

std::optional<Contract> find_contract(std::string_view name) {
  if (name != "strict" && name != "documented") return std::nullopt;
  return name == "strict" ? Contract::strict : Contract::documented;
}

std::string label(Symptom symptom) {
  return std::string(info(info(symptom).clause).name).append("/").append(info(symptom).name);
}

}  // namespace trisafe::oracle
