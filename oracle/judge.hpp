// Decides every clause for the answers to one problem.
#pragma once

#include <array>
#include <limits>
#include <memory>

#include "oracle/answer.hpp"
#include "oracle/column_norms.hpp"
#include "oracle/system.hpp"

namespace trisafe::oracle {

inline constexpr double kNotMeasured = std::numeric_limits<double>::quiet_NaN();

enum class Input : std::uint8_t {
  regular,
  singular,
  non_finite,       ///< In A or b.
  infinite_norms,   ///< A and b are finite, but the given CNORM is not.
  norms_too_small,  ///< The caller broke the manual's rule for CNORM, so no value can be judged.
  illegal_argument,
  no_columns,  ///< NRHS = 0, so there is nothing to solve.
};

/// Whether the clauses on x, s and CNORM speak of such input.
inline bool is_legal_and_finite(Input input) { return input == Input::regular || input == Input::singular; }

bool speaks_of(Clause clause, Input input);

enum class Arithmetic { filtered, rational_only };

struct Judgement {
  Verdicts verdicts;
  /// How near each clause came to failing, in bits: higher is nearer, and -Inf where there is no such
  /// measure.
  std::array<double, kMostClauses> margins;
  /// log2 of the backward errors in units of u, with the clause's underflow term in the denominator.
  /// +Inf for an answer that is not finite.
  double normwise = kNotMeasured;
  double componentwise = kNotMeasured;
};

/// It remembers what its answers have in common, so one Judge serves one thread.
class Judge {
 public:
  /// Keeps a reference to `problem`.
  explicit Judge(const Problem& problem, Revision revision = kLatestRevision,
                 Arithmetic arithmetic = Arithmetic::filtered);
  explicit Judge(Problem&& problem, Revision revision = kLatestRevision,
                 Arithmetic arithmetic = Arithmetic::filtered) = delete;

  /// For a problem that differs from the other judge's in its right-hand sides alone.
  Judge(const Problem& problem, const Judge& other);

  /// The verdicts on an answer and its others together, with the measurements of the first.
  [[nodiscard]] Judgement operator()(const Answer& answer) const;
  /// The same verdicts alone, several times as quickly.
  [[nodiscard]] Verdicts decide(const Answer& answer) const;
  /// The one among `answer` and its others that shows the symptom, or null.
  [[nodiscard]] const Answer* culprit(const Answer& answer, Symptom symptom) const;
  /// A column of X in which this one answer shows the symptom: the one in focus, unless only others do.
  [[nodiscard]] std::size_t column_showing(const Answer& answer, Symptom symptom) const;
  /// The `residual` clause alone, for finite input and finite values.
  [[nodiscard]] bool residual_holds(const Answer& answer) const;

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] const System& system() const { return matrix_->system; }
  [[nodiscard]] const Columns& columns() const { return matrix_->columns; }
  [[nodiscard]] Input input() const { return input_; }
  [[nodiscard]] Revision revision() const { return revision_; }
  [[nodiscard]] Arithmetic arithmetic() const { return arithmetic_; }
  /// For a regular system: whether a normal s is sure to be enough.
  [[nodiscard]] bool normal_scale_would_do() const;
  /// Whether x = 0 with s = 0 is an answer. xLATRS3's manual allows it for a solution that cannot be
  /// represented.
  [[nodiscard]] bool may_give_up() const;

 private:
  /// What does not depend on b.
  struct Matrix {
    explicit Matrix(const Problem& problem);
    System system;
    Columns columns;
    Input input;  ///< With a finite b.
  };

  const Problem& problem_;
  std::shared_ptr<const Matrix> matrix_;
  Revision revision_;
  Arithmetic arithmetic_;
  Input input_;
  mutable std::optional<bool> normal_scale_would_do_;
};

/// Whether x and s are finite, s >= 0 and s was written.
bool has_finite_values(const Answer& answer);

}  // namespace trisafe::oracle
