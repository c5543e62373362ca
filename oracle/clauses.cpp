#include "oracle/clauses.hpp"

namespace trisafe::oracle {
namespace {

// Stored files refer to these names, so none may change.
constexpr std::array<ClauseInfo, kClauseCount> kClauses{{
    {Clause::returns, "returns", Contract::documented, "the call ends: no crash, no hang"},
    {Clause::arguments, "arguments", Contract::documented,
     "an illegal k-th argument gives INFO = -k and a legal call INFO = 0; letters count in either case"},
    {Clause::memory, "memory", Contract::documented,
     "A is unchanged, nothing outside the arrays is touched, and unreferenced entries have no effect"},
    {Clause::finite, "finite", Contract::documented,
     "x and s are finite, s >= 0, and SCALE is written, also for n = 0"},
    {Clause::singular, "singular", Contract::documented, "a zero on the diagonal gives s = 0"},
    {Clause::nontrivial, "nontrivial", Contract::documented, "s = 0 comes with a non-zero x"},
    {Clause::residual, "residual", Contract::documented,
     "||r|| <= 30 n (u (||M|| ||x|| + s ||b||) + eta (1 + ||M|| + ||b||))"},
    {Clause::cnorm, "cnorm", Contract::documented,
     "CNORM holds the off-diagonal column 1-norms, or comes back as given, within 2(n+2)u plus eta"},
    {Clause::componentwise, "componentwise", Contract::strict,
     "in every row |r| <= c u (|M||x| + s|b|) plus an underflow term; c = 2 in single, 2(n+8) in double"},
    {Clause::ceiling, "ceiling", Contract::strict,
     "s is 0, 1 or a power of two below 1, and ||x||_1 <= Omega"},
    {Clause::tight, "tight", Contract::strict, "0 < s < 1 only with ||x||_1 >= Omega/4"},
    {Clause::nonzero_scale, "nonzero-scale", Contract::strict,
     "a non-singular A gives s > 0 wherever a normal s would do"},
    {Clause::propagation, "propagation", Contract::strict,
     "a NaN or Inf in b or in the referenced part of A shows as a NaN or Inf in x"},
}};

constexpr std::array<SymptomInfo, kSymptomCount> kSymptoms{{
    {Symptom::crash, Clause::returns, "crash", "The call crashed."},
    {Symptom::hang, Clause::returns, "hang", "The call did not end."},
    {Symptom::exit, Clause::returns, "exit", "The call ended the whole process."},
    {Symptom::illegal_accepted, Clause::arguments, "illegal-accepted",
     "INFO does not name the illegal argument."},
    {Symptom::legal_refused, Clause::arguments, "legal-refused", "A legal call did not give INFO = 0."},
    {Symptom::matrix_changed, Clause::memory, "matrix-changed", "The call wrote to the matrix."},
    {Symptom::stray_access, Clause::memory, "stray-access", "The call touched memory outside its arrays."},
    {Symptom::unreferenced_used, Clause::memory, "unreferenced-used",
     "The answer depends on stored entries that the routine must not read."},
    {Symptom::scale_unwritten, Clause::finite, "scale-unwritten", "SCALE was not written."},
    {Symptom::scale_not_finite, Clause::finite, "scale-not-finite",
     "Finite input gave a scale that is NaN or infinite."},
    {Symptom::scale_negative, Clause::finite, "scale-negative", "The scale is negative."},
    {Symptom::x_not_finite, Clause::finite, "x-not-finite", "Finite input gave a NaN or an infinity in x."},
    {Symptom::singular_missed, Clause::singular, "singular-missed",
     "A has a zero on its diagonal, yet s is not 0."},
    {Symptom::zero_vector, Clause::nontrivial, "zero-vector",
     "Both s and x are zero, which says nothing about the system."},
    {Symptom::zero_solution, Clause::residual, "zero-solution",
     "x is zero although s b is not, and no underflow excuses it."},
    {Symptom::wrong_solution, Clause::residual, "wrong-solution", "x does not solve op(A) x = s b."},
    {Symptom::wrong_null_vector, Clause::residual, "wrong-null-vector",
     "s is 0, but op(A) x is far from zero."},
    {Symptom::wrong_norm, Clause::cnorm, "wrong-norm", "A returned column norm is wrong."},
    {Symptom::norm_not_finite, Clause::cnorm, "norm-not-finite",
     "A column norm is NaN, or infinite although it does not overflow."},
    {Symptom::given_norm_changed, Clause::cnorm, "given-norm-changed",
     "A column norm that the caller gave came back changed."},
    {Symptom::row_error, Clause::componentwise, "row-error",
     "One equation's residual is large beside its own terms."},
    {Symptom::scale_above_one, Clause::ceiling, "scale-above-one", "The scale is greater than 1."},
    {Symptom::scale_not_power, Clause::ceiling, "scale-not-power",
     "The scale is not a power of two, so undoing it rounds."},
    {Symptom::norm_too_large, Clause::ceiling, "norm-too-large",
     "x is so large that summing or inverting it is unsafe."},
    {Symptom::needless_scaling, Clause::tight, "needless-scaling", "x was scaled although it fits as it is."},
    {Symptom::excess_scaling, Clause::tight, "excess-scaling", "x was scaled further than it needs."},
    {Symptom::scale_lost, Clause::nonzero_scale, "scale-lost",
     "s is 0 although A is not singular and a normal s would do."},
    {Symptom::non_finite_hidden, Clause::propagation, "non-finite-hidden",
     "A NaN or an infinity in the input left no trace in x."},
}};

template <class Table, class Key>
constexpr bool follows_enum(const Table& table, Key Table::value_type::*key) {
  for (std::size_t k = 0; k < table.size(); ++k) {
    if (static_cast<std::size_t>(table[k].*key) != k) return false;
  }
  return true;
}
static_assert(follows_enum(kClauses, &ClauseInfo::clause) && follows_enum(kSymptoms, &SymptomInfo::symptom));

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

Verdict Verdicts::of(Clause clause) const {
  for (const SymptomInfo& entry : kSymptoms) {
    if (entry.clause == clause && shows(entry.symptom)) return Verdict::fail;
  }
  return is_undecided(clause) ? Verdict::undecided : Verdict::pass;
}

Verdict Verdicts::of(Contract contract) const {
  if (all_pass()) return Verdict::pass;
  for (const SymptomInfo& entry : kSymptoms) {
    if (shows(entry.symptom) && belongs_to(entry.clause, contract)) return Verdict::fail;
  }
  for (const ClauseInfo& entry : kClauses) {
    if (is_undecided(entry.clause) && entry.contract <= contract) return Verdict::undecided;
  }
  return Verdict::pass;
}

std::string Verdicts::describe(Contract contract) const {
  std::string text;
  const auto append = [&](const std::string& item) { text.append(text.empty() ? "" : ", ").append(item); };
  for (const SymptomInfo& entry : kSymptoms) {
    if (shows(entry.symptom) && belongs_to(entry.clause, contract)) append(label(entry.symptom));
  }
  for (const ClauseInfo& entry : kClauses) {
    if (is_undecided(entry.clause) && entry.contract <= contract)
      append(std::string(entry.name) + " undecided");
  }
  return text;
}

}  // namespace trisafe::oracle
