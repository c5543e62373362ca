// What is true of a problem whoever solves it, and how far an answer lies from that.
#pragma once

#include "oracle/judge.hpp"
#include "oracle/reference.hpp"

namespace trisafe::oracle {

/// The branch that the manual's growth bound selects.
enum class Path : std::uint8_t { none, unprotected, guarded };

/// Figures are base-2 logarithms, since many lie outside the range of a double. They are kNotMeasured unless
/// the input is regular and its reference solution was certified.
struct Truth {
  Path path = Path::none;
  std::optional<Reference> reference;
  bool undecided = false;            ///< No precision within the limits could certify a reference.
  double best_scale = kNotMeasured;  ///< min(1, Omega / ||x||_1) for the exact x.
  double condition = kNotMeasured;
};

Truth find_truth(const Judge& judge);

/// log2 of the forward error in units of u, where s > 0; +Inf for an answer that is not finite.
double forward_error(const Judge& judge, const Truth& truth, const Answer& answer);

/// An answer that meets the strict contract, or nothing if the reference is undecided. Other answers may be
/// right too. Its CNORM is empty where no clause speaks of it, and it has the column in focus alone.
std::optional<Answer> right_answer(const Problem& problem);

}  // namespace trisafe::oracle
