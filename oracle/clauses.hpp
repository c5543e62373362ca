// The contract: its clauses, and the distinct ways in which each can be broken.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace trisafe::oracle {

/// The strict contract includes the documented one.
enum class Contract : std::uint8_t { documented, strict };

enum class Clause : std::uint8_t {
  returns,
  arguments,
  memory,
  finite,
  singular,
  nontrivial,
  residual,
  cnorm,
  componentwise,
  ceiling,
  tight,
  nonzero_scale,
  propagation,
};

/// Findings are grouped by symptom, and baselines list them by symptom.
enum class Symptom : std::uint8_t {
  crash,
  hang,
  exit,
  illegal_accepted,
  legal_refused,
  matrix_changed,
  stray_access,
  unreferenced_used,
  scale_unwritten,
  scale_not_finite,
  scale_negative,
  x_not_finite,
  singular_missed,
  zero_vector,
  zero_solution,
  wrong_solution,
  wrong_null_vector,
  wrong_norm,
  norm_not_finite,
  given_norm_changed,
  row_error,
  scale_above_one,
  scale_not_power,
  norm_too_large,
  needless_scaling,
  excess_scaling,
  scale_lost,
  non_finite_hidden,
};

struct ClauseInfo {
  Clause clause;
  std::string_view name;
  Contract contract;
  std::string_view holds_when;
};

struct SymptomInfo {
  Symptom symptom;
  Clause clause;
  std::string_view name;
  std::string_view sentence;  ///< What went wrong.
};

inline constexpr std::size_t kClauseCount = static_cast<std::size_t>(Clause::propagation) + 1;
inline constexpr std::size_t kSymptomCount = static_cast<std::size_t>(Symptom::non_finite_hidden) + 1;

std::span<const ClauseInfo> all_clauses();
std::span<const SymptomInfo> all_symptoms();
const ClauseInfo& info(Clause clause);
const SymptomInfo& info(Symptom symptom);
std::optional<Clause> find_clause(std::string_view name);
std::optional<Symptom> find_symptom(std::string_view name);
std::string_view name(Contract contract);
std::optional<Contract> find_contract(std::string_view name);

inline bool belongs_to(Clause clause, Contract contract) { return info(clause).contract <= contract; }
inline bool belongs_to(Symptom symptom, Contract contract) {
  return belongs_to(info(symptom).clause, contract);
}

/// Such as "finite/scale-unwritten".
std::string label(Symptom symptom);

enum class Verdict : std::uint8_t { pass, fail, undecided };

/// What the oracle found against one answer. A clause that is named by neither set holds, or does not speak
/// of this input.
class Verdicts {
 public:
  void add(Symptom symptom) { symptoms_.set(static_cast<std::size_t>(symptom)); }
  void leave_undecided(Clause clause) { undecided_.set(static_cast<std::size_t>(clause)); }

  [[nodiscard]] bool shows(Symptom symptom) const {
    return symptoms_.test(static_cast<std::size_t>(symptom));
  }
  [[nodiscard]] bool is_undecided(Clause clause) const {
    return undecided_.test(static_cast<std::size_t>(clause));
  }
  [[nodiscard]] bool all_pass() const { return symptoms_.none() && undecided_.none(); }
  [[nodiscard]] Verdict of(Clause clause) const;
  /// Fail if any of its clauses fails, else undecided if any is.
  [[nodiscard]] Verdict of(Contract contract) const;
  /// The labels of the symptoms and undecided clauses within `contract`, comma-separated.
  [[nodiscard]] std::string describe(Contract contract = Contract::strict) const;
  bool operator==(const Verdicts&) const = default;

 private:
  std::bitset<kSymptomCount> symptoms_;
  std::bitset<kClauseCount> undecided_;
};

}  // namespace trisafe::oracle
