// Makes one call: lays out the arguments, enters the subject, and reads what it left.
#pragma once

#include "subjects/common/layout.hpp"
#include "subjects/worker/channel.hpp"
#include "subjects/worker/fortran_call.hpp"
#include "subjects/worker/guarded_array.hpp"
#include "subjects/worker/library.hpp"

namespace trisafe::subjects {

/// Its arrays keep their places from call to call.
class Caller {
 public:
  /// It counts its calls in the status of `channel`, unless that is null.
  Caller(const Library& library, const Channel* channel) : library_(library), channel_(channel) {}

  /// The calls that follow are of this problem, which must last as long as they do.
  void set_problem(const oracle::Problem& problem) {
    problem_ = &problem;
    laid_out_.reset();
  }
  /// `answer` may hold an earlier one, whose memory is used again.
  void call(const oracle::Calling& calling, oracle::Answer& answer, Filler filler = Filler::own);

  /// The same, but the routine finds its stack cleared. Otherwise a variable that it forgot to set could hold
  /// what laying out the filler left there.
  void call_on_clean_stack(const oracle::Calling& calling, oracle::Answer& answer, Filler filler);

  [[nodiscard]] bool is_in_library() const { return in_library_.load(std::memory_order_relaxed); }

 private:
  void call_once(const oracle::Calling& calling, oracle::Answer& answer, Filler filler,
                 std::int64_t work_length);
  /// What the routine asks for, or nothing if the query goes wrong.
  std::optional<std::int64_t> ask_for_workspace(const oracle::Calling& calling, Filler filler);
  void place_matrix(Filler filler, int offset);
  // Each of these lays the matrix out, and finds a place for every array.
  Arguments place_apart(const oracle::Calling& calling, Filler filler, std::size_t work_entries);
  Arguments place_joined(const oracle::Joining& order, Filler filler, std::size_t work_entries);
  void enter_library(oracle::Routine routine, const oracle::Calling& calling, const Arguments& arguments,
                     oracle::Observed& observed);
  void inspect_apart(oracle::Observed& observed) const;
  void inspect_joined(const oracle::Joining& order, oracle::Observed& observed) const;

  const Library& library_;
  const Channel* channel_;
  const oracle::Problem* problem_ = nullptr;
  std::optional<Filler> laid_out_;  ///< Set while the problem's matrix is in place, to its filler.
  std::array<bool, 2 * oracle::kRoutineCount> was_called_{};
  std::atomic<bool> in_library_ = false;
  bool clears_stack_ = false;
  std::vector<double> last_norms_;  ///< Of the call before; empty unless it returned them all finite.
  GuardedArray scalars_{GuardedArray::Use::input};
  GuardedArray usual_matrix_{GuardedArray::Use::input};
  GuardedArray vast_matrix_{GuardedArray::Use::input};  ///< Apart, so that the other keeps its pages.
  GuardedArray* matrix_ = &usual_matrix_;
  GuardedArray x_;
  GuardedArray scale_;
  GuardedArray cnorm_;
  GuardedArray work_;
  GuardedArray joined_;
  std::string joined_matrix_;  ///< A copy, since no page can protect a matrix that touches its neighbours.
  double first_of_work_ = 0;   ///< As the call before left it.
  oracle::Answer query_;
};

}  // namespace trisafe::subjects
