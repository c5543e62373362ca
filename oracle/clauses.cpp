#include "oracle/clauses.hpp"

#include "oracle/contract.hpp"

namespace trisafe::oracle {
namespace {

constexpr ClauseInfo kClauses[]{
#define TRISAFE_CLAUSE(identifier, name, contract, feature, scope, gauge, holds_when) \
  {Clause::identifier, name, Contract::contract, Feature::feature, Scope::scope, Gauge::gauge, holds_when},
#define TRISAFE_SYMPTOM(...)
#include "oracle/contract.def"
};

constexpr SymptomInfo kSymptoms[]{
#define TRISAFE_CLAUSE(...)
#define TRISAFE_SYMPTOM(identifier, clause, name, feature, sentence) \
  {Symptom::identifier, Clause::clause, name, Feature::feature, sentence},
#include "oracle/contract.def"
};

static_assert(std::size(kClauses) <= kMostClauses);
static_assert(std::size(kSymptoms) <= 64, "a set of symptoms is one word");

}  // namespace

std::span<const ClauseInfo> all_clauses() { return kClauses; }
std::span<const SymptomInfo> all_symptoms() { return kSymptoms; }
const ClauseInfo& info(Clause clause) { return kClauses[static_cast<std::size_t>(clause)]; }
const SymptomInfo& info(Symptom symptom) { return kSymptoms[static_cast<std::size_t>(symptom)]; }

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
