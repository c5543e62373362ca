// The contract: its clauses, and the distinct ways in which each can be broken. contract.def lists them.
// Code that names one includes contract.hpp, so that a change to the table recompiles only such code.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "oracle/revisions.hpp"

namespace trisafe::oracle {

/// The strict contract includes the documented one.
enum class Contract : std::uint8_t { documented, strict };

enum class Clause : std::uint8_t;
/// Findings are grouped by symptom, and baselines list them by symptom.
enum class Symptom : std::uint8_t;

/// The length of an array that has a place for each clause.
inline constexpr std::size_t kMostClauses = 24;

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

std::span<const ClauseInfo> all_clauses();
std::span<const SymptomInfo> all_symptoms();
const ClauseInfo& info(Clause clause);
const SymptomInfo& info(Symptom symptom);

inline bool belongs_to(Clause clause, Contract contract) {
  return contract == Contract::strict || info(clause).contract == Contract::documented;
}
inline bool belongs_to(Symptom symptom, Contract contract) {
  return belongs_to(info(symptom).clause, contract);
}

std::optional<Clause> find_clause(std::string_view name);
std::optional<Symptom> find_symptom(std::string_view name);
std::string_view name(Contract contract);
std::optional<Contract> find_contract(std::string_view name);

/// Such as "finite/scale-unwritten".
std::string label(Symptom symptom);

}  // namespace trisafe::oracle
