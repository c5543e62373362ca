#include "subjects/worker/caller.hpp"

#include <bit>
#include <utility>

#include "oracle/case.hpp"
#include "oracle/focus.hpp"
#include "subjects/common/layout.hpp"
#include "subjects/worker/fortran_call.hpp"
#include "subjects/worker/scalar_arguments.hpp"
#include "subjects/worker/xerbla.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;
using oracle::Argument;
using oracle::Complex;
using oracle::Event;
using oracle::Problem;

static_assert(std::endian::native == std::endian::little,
              "integers are passed in slots that suit both widths");

static_assert(oracle::kAtEnd == GuardedArray::kAtEnd);

/// No routine returns this INFO by chance.
constexpr std::int64_t kUnwrittenInfo = 0x5a5a5a5a5a5a5a5a;

void lay_out_matrix(const Problem& problem, Filler filler, const Scalars& matrix, bool is_all_zero) {
  std::size_t next = 0;
  const auto put = [&](std::size_t count, Complex value) {
    if (!is_all_zero || !oracle::is_blank(value)) matrix.fill(next, count, value);
    next += count;
  };
  walk_columns(problem, filler, put, [&](const StoredColumn& column) {
    if (!is_all_zero && column.entries.size() < column.count) matrix.clear(next, column.count);
    const std::size_t row_zero = next - column.first;
    for (const oracle::Entry& entry : column.entries) matrix.set(row_zero + entry.row, entry.value);
    if (column.pivot) matrix.set(row_zero + column.pivot->row, column.pivot->value);
    next += column.count;
  });
}

void read_info(std::int64_t slot, int integer_bits, Answer& answer) {
  const bool wrote_high_half = slot >> 32 != kUnwrittenInfo >> 32;
  answer.info = integer_bits == 64 ? slot : static_cast<std::int32_t>(slot);
  answer.observed.events.add_if(slot == kUnwrittenInfo, Event::info_unwritten);
  answer.observed.events.add_if(wrote_high_half && integer_bits != 64, Event::wrote_wide_info);
  if (wrote_high_half && integer_bits == 32) answer.observed.overrun = Argument::info;
}

}  // namespace

void Caller::call(const oracle::Calling& calling, Answer& answer, Filler filler) {
  const Problem& problem = *problem_;
  if (!problem.routine.has_columns()) return call_once(calling, answer, filler, 0);
  const std::int64_t ample = oracle::ample_workspace(problem.size());
  const std::optional<std::int64_t> asked =
      illegal_arguments(problem).empty() ? ask_for_workspace(calling, filler) : ample;
  call_once(calling, answer, filler, work_length(problem.sides.workspace, asked.value_or(ample)));
  answer.observed.events.add_if(!asked, Event::query_wrong);
}

std::optional<std::int64_t> Caller::ask_for_workspace(const oracle::Calling& calling, Filler filler) {
  const Problem& problem = *problem_;
  call_once(calling, query_, filler, -1);
  bool is_right = query_.info == 0 && !query_.saw(Event::xerbla_called) && first_of_work_ >= 1 &&
                  first_of_work_ <= 0x1p29 && oracle::are_same(query_.x, problem.b);
  for (const Event event : query_.observed.events) is_right &= !info(event).symptom;
  for (std::size_t k = 0; k < query_.columns.size(); ++k)
    is_right &= oracle::are_same(query_.columns[k].x, problem.sides.others[k]);
  return is_right ? std::optional(static_cast<std::int64_t>(first_of_work_)) : std::nullopt;
}

void Caller::place_matrix(Filler filler, int offset) {
  if (laid_out_ == filler && matrix_->move(offset)) return;
  const oracle::Routine routine = problem_->routine;
  const std::size_t bytes = Scalars(nullptr, routine).bytes(problem_->storage_size());
  const bool is_vast = bytes > GuardedArray::kLargestReused;
  matrix_ = is_vast ? &vast_matrix_ : &usual_matrix_;
  laid_out_.reset();
  lay_out_matrix(*problem_, filler, Scalars(matrix_->reset(bytes, offset), routine), is_vast);
  laid_out_ = filler;
}

void Caller::call_once(const oracle::Calling& calling, Answer& answer, Filler filler,
                       std::int64_t work_length) {
  const Problem& problem = *problem_;
  const std::size_t n = problem.size();
  const oracle::Routine routine = problem.routine;
  const auto [matrix_offset, x_offset, norms_offset] =
      calling.offsets.value_or(oracle::Offsets{oracle::kAtEnd, oracle::kAtEnd, oracle::kAtEnd});
  const auto place = [&](GuardedArray& array, std::size_t count, bool reals, int offset) {
    return Scalars(array.reset(Scalars(nullptr, routine, reals).bytes(count), offset), routine, reals);
  };
  place_matrix(filler, matrix_offset);
  const Scalars x = place(x_, problem.x_size(), false, x_offset);
  const Scalars scale = place(scale_, problem.sides.columns(), true, norms_offset);
  const Scalars cnorm = place(cnorm_, n, true, norms_offset);
  const bool carried = calling.norms_carried && last_norms_.size() == n;
  const std::vector<double>& norms = carried ? last_norms_ : problem.cnorm;
  for (std::size_t j = 0; j < n; ++j) cnorm.set(j, carried || problem.norms_given() ? norms[j] : kPoison);
  std::size_t next = 0;
  walk_right_sides(problem, [&](std::size_t count, Complex value) {
    // A stretch of zeros lies between far columns.
    for (std::size_t k = 0; k < count && (count == 1 || value != 0.0); ++k) x.set(next + k, value);
    next += count;
  });
  for (std::size_t k = 0; k < problem.sides.columns(); ++k) scale.set(k, kUnwrittenScale);
  const auto work_entries =
      static_cast<std::size_t>(routine.has_columns() ? std::max<std::int64_t>(work_length, 1) : 0);
  const Scalars work = work_entries > 0 ? place(work_, work_entries, true, norms_offset) : scale;
  for (std::size_t k = 0; k < std::min<std::size_t>(work_entries, 1 << 16); ++k) work.set(k, kPoison);

  std::int64_t info = kUnwrittenInfo;
  const int integer_bits = library_.uses_second_width(routine, calling) ? 64 : library_.integer_bits;
  Arguments arguments;
  auto* const scalars =
      static_cast<ScalarArguments*>(scalars_.reset(sizeof(ScalarArguments), GuardedArray::kAtEnd));
  *scalars = {};
  scalars->lay_out(problem, carried ? 'Y' : problem.normin, work_length, calling, integer_bits,
                   static_cast<const ScalarArguments*>(scalars_.seen_by_subject()), arguments);
  arguments[Argument::matrix] = matrix_->seen_by_subject();
  arguments[Argument::x] = x_.seen_by_subject();
  arguments[Argument::scale] = scale_.seen_by_subject();
  arguments[Argument::cnorm] = cnorm_.seen_by_subject();
  arguments[Argument::work] = work_.seen_by_subject();
  arguments[Argument::info] = &info;
  answer.observed = {};
  answer.calling = calling;
  enter_library(routine, calling, arguments, answer.observed);

  if (!take_solutions(problem, answer, [&](std::size_t at) { return x.get(at); }))
    answer.observed.overrun = Argument::x;
  next = 0;
  take_scales(problem, answer, [&] { return scale.get(next++).real(); });
  if (work_entries > 0) first_of_work_ = work.get(0).real();
  if (work_entries > 0 && work_.was_overrun()) answer.observed.overrun = Argument::work;
  answer.cnorm.resize(n);
  bool norms_are_finite = true;
  for (std::size_t j = 0; j < n; ++j) {
    answer.cnorm[j] = cnorm.get(j).real();
    norms_are_finite &= std::isfinite(answer.cnorm[j]);
  }
  last_norms_.assign(answer.cnorm.begin(), norms_are_finite ? answer.cnorm.end() : answer.cnorm.begin());
  read_info(info, integer_bits, answer);
  inspect_memory(answer.observed);
  take_xerbla_call(answer.observed);
  if (answer.info < 0 && library_.has_xerbla && !answer.saw(Event::xerbla_called) &&
      !illegal_arguments(problem).empty())
    answer.observed.events.add(Event::xerbla_missed);
}

void Caller::enter_library(oracle::Routine routine, const oracle::Calling& calling,
                           const Arguments& arguments, oracle::Observed& observed) {
  const bool second = library_.uses_second_width(routine, calling);
  const FortranCall solve = protected_call(
      (second ? library_.second_width : library_.routines)[routine.index()], routine, arguments);
  if (channel_ != nullptr) {
    WorkerStatus& status = channel_->status();
    status.is_first_call.store(!std::exchange(was_called_[2 * routine.index() + (second ? 1 : 0)], true),
                               std::memory_order_relaxed);
    status.calls.store(status.calls.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed);
  }
  matrix_->lock();
  scalars_.lock();
  in_library_.store(true, std::memory_order_relaxed);
  library_.mode.enter(calling);
  const bool kept_registers = solve.keeps_registers();
  observed.events = library_.mode.leave(calling);
  in_library_.store(false, std::memory_order_relaxed);
  observed.events.add_if(!kept_registers, Event::registers_clobbered);
}

void Caller::inspect_memory(oracle::Observed& observed) const {
  if (matrix_->was_changed()) {
    observed.events.add(Event::matrix_changed);
  } else if (matrix_->first_write() >= 0) {
    observed.written = Argument::matrix;
  }
  if (scalars_.first_write() >= 0)
    observed.written = ScalarArguments::argument_at(static_cast<std::size_t>(scalars_.first_write()));
  observed.events.add_if(observed.written.has_value(), Event::input_written);
  if (matrix_->was_overrun()) observed.overrun = Argument::matrix;
  if (x_.was_overrun()) observed.overrun = Argument::x;
  if (scale_.was_overrun()) observed.overrun = Argument::scale;
  if (cnorm_.was_overrun()) observed.overrun = Argument::cnorm;
  observed.events.add_if(observed.overrun.has_value(), Event::touched_outside);
  observed.events.add_if(observed.overrun == Argument::x && x_.was_written_beside(), Event::wrote_outside);
}

}  // namespace trisafe::subjects
