// The contract: its clauses, and the distinct ways in which each can be broken. contract.def lists them.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "oracle/revisions.hpp"

namespace trisafe::oracle {

/// The strict contract includes the documented one.
enum class Contract : std::uint8_t { documented, strict };

enum class Clause : std::uint8_t {
#define TRISAFE_CLAUSE(identifier, ...) identifier,
#define TRISAFE_SYMPTOM(...)
#include "oracle/contract.def"
};

/// Findings are grouped by symptom, and baselines list them by symptom.
enum class Symptom : std::uint8_t {
#define TRISAFE_CLAUSE(...)
#define TRISAFE_SYMPTOM(identifier, ...) identifier,
#include "oracle/contract.def"
};

/// The input that a clause speaks of. All but `any` are legal calls.
enum class Scope : std::uint8_t { any, finite, singular, regular, non_finite };

/// Whether the judge measures how near an answer comes to breaking a clause. The hunt climbs those margins.
enum class Gauge : std::uint8_t { none, margin };

struct ClauseInfo {
  Clause clause;
  std::string_view name;
  Contract contract;
  Feature feature;  ///< A revision without it does not judge this.
  Scope scope;
  Gauge gauge;
  std::string_view holds_when;
};

struct SymptomInfo {
  Symptom symptom;
  Clause clause;
  std::string_view name;
  Feature feature;            ///< A revision without it does not judge this.
  std::string_view sentence;  ///< What went wrong.
};

inline constexpr ClauseInfo kClauses[]{
#define TRISAFE_CLAUSE(identifier, name, contract, feature, scope, gauge, holds_when) \
  {Clause::identifier, name, Contract::contract, Feature::feature, Scope::scope, Gauge::gauge, holds_when},
#define TRISAFE_SYMPTOM(...)
#include "oracle/contract.def"
};

inline constexpr SymptomInfo kSymptoms[]{
#define TRISAFE_CLAUSE(...)
#define TRISAFE_SYMPTOM(identifier, clause, name, feature, sentence) \
  {Symptom::identifier, Clause::clause, name, Feature::feature, sentence},
#include "oracle/contract.def"
};

inline constexpr std::size_t kClauseCount = std::size(kClauses);
inline constexpr std::size_t kSymptomCount = std::size(kSymptoms);

constexpr std::span<const ClauseInfo> all_clauses() { return kClauses; }
constexpr std::span<const SymptomInfo> all_symptoms() { return kSymptoms; }
constexpr const ClauseInfo& info(Clause clause) { return kClauses[static_cast<std::size_t>(clause)]; }
constexpr const SymptomInfo& info(Symptom symptom) { return kSymptoms[static_cast<std::size_t>(symptom)]; }

constexpr bool belongs_to(Clause clause, Contract contract) {
  return contract == Contract::strict || info(clause).contract == Contract::documented;
}
constexpr bool belongs_to(Symptom symptom, Contract contract) {
  return belongs_to(info(symptom).clause, contract);
}

std::optional<Clause> find_clause(std::string_view name);
std::optional<Symptom> find_symptom(std::string_view name);
std::string_view name(Contract contract);
std::optional<Contract> find_contract(std::string_view name);

/// Such as "finite/scale-unwritten".
std::string label(Symptom symptom);

}  // namespace trisafe::oracle
