// The calls that one problem gets. The worker makes them, and the program can list them again to pin a fault.
#pragma once

#include "generators/families.hpp"
#include "oracle/calling.hpp"
#include "oracle/clauses.hpp"
#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

struct Step {
  oracle::Calling calling;
  /// 0 for the problem itself. Otherwise the number of an estimator's call that leads up to it, on the same
  /// matrix; its answer is not judged.
  std::uint8_t lead_in = 0;
};

/// A pure function of its arguments. `steps` may hold earlier ones, whose memory is used again.
void list_steps(const oracle::Problem& problem, oracle::Revision revision, bool has_second_width,
                std::vector<Step>& steps);

/// Those that the subject can take, less any that would then only repeat an earlier one.
void list_steps(const oracle::Problem& problem, oracle::Revision revision, const Loaded& subject,
                std::vector<Step>& steps);

/// The problem that a step passes.
oracle::Problem problem_of(const Step& step, oracle::Problem problem);

/// What a second thread solves meanwhile, at the same order.
enum class Partner {
  opposite,  ///< It differs in all else.
  twin,      ///< It differs only in its values, and so takes the same way through the library.
};

oracle::Call partner_of(const oracle::Problem& problem, Partner kind);

oracle::Calling calling_with_two_threads(const oracle::Problem& problem);
oracle::Calling calling_in_one_allocation(const oracle::Problem& problem);

/// Tries the LWORKs beside the one that is `asked` for, finds the least that is taken, and tries some
/// between. `is_taken` makes the call, and says whether it was not refused.
void search_workspaces(const oracle::Problem& problem, std::int64_t asked,
                       const std::function<bool(std::int32_t)>& is_taken);

/// The ways of calling that take an exchange of their own, and that not every case can afford.
struct FurtherCalls {
  bool two_threads = false;
  bool repeated = false;
  bool beside_opposite = false;
  bool beside_twin = false;
  bool other_workspaces = false;
  bool joined = false;

  bool operator==(const FurtherCalls&) const = default;

  /// All that a run of this contract and revision can give a case.
  static FurtherCalls all(oracle::Contract contract, oracle::Revision revision);
  /// Those that it gives the case that this recipe has made.
  static FurtherCalls of(const generators::Recipe& recipe, const oracle::Problem& problem,
                         oracle::Contract contract, oracle::Revision revision);
};

}  // namespace trisafe::subjects
