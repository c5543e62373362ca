// The calls that one problem gets. The worker makes them, and the program can list them again to pin a fault.
#pragma once

#include "oracle/calling.hpp"
#include "oracle/clauses.hpp"

namespace trisafe::suites {

struct Step {
  oracle::Calling calling;
  /// 0 for the problem itself. Otherwise the number of an estimator's call that leads up to it, on the same
  /// matrix; its answer is not judged.
  std::uint8_t lead_in = 0;
};

/// A pure function of its arguments. `steps` may hold earlier ones, whose memory is used again.
void list_steps(const oracle::Problem& problem, oracle::Revision revision, bool has_second_width,
                std::vector<Step>& steps);

/// The problem that a step passes.
oracle::Problem problem_of(const Step& step, oracle::Problem problem);

/// What a second thread solves meanwhile: a system of the same order that differs in all else.
oracle::Call partner_of(const oracle::Problem& problem);

}  // namespace trisafe::suites
