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
    if (count > 0 && !(is_all_zero && oracle::is_blank(value))) matrix.fill(next, count, value);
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

[[gnu::noinline]] void clear_stack() {
  std::array<char, 1 << 14> below;
  explicit_bzero(below.data(), below.size());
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
  if (!illegal_arguments(problem).empty())
    return call_once(calling, answer, filler, work_length(problem.sides.workspace, ample));
  if (calling.work_length > 0) return call_once(calling, answer, filler, calling.work_length);
  const std::optional<std::int64_t> asked = ask_for_workspace(calling, filler);
  const double optimal = first_of_work_;
  call_once(calling, answer, filler, work_length(problem.sides.workspace, asked.value_or(ample)));
  answer.observed.events.add_if(!asked, Event::query_wrong);
  answer.observed.asked_workspace = asked.value_or(0);
  // With nothing to solve, LAPACK's habit is to return 1 whatever the query said.
  const bool is_empty = problem.size() == 0 || problem.sides.count == 0;
  const bool has_size = first_of_work_ == optimal || (is_empty && first_of_work_ == 1);
  answer.observed.events.add_if(asked && answer.info == 0 && !has_size, Event::size_lost);
}

void Caller::call_on_clean_stack(const oracle::Calling& calling, Answer& answer, Filler filler) {
  clears_stack_ = true;
  call(calling, answer, filler);
  clears_stack_ = false;
}

std::optional<std::int64_t> Caller::ask_for_workspace(const oracle::Calling& calling, Filler filler) {
  const Problem& problem = *problem_;
  call_once(calling, query_, filler, -1);
  bool is_right = query_.info == 0 && !query_.saw(Event::xerbla_called) && first_of_work_ >= 1 &&
                  first_of_work_ <= oracle::kMostWorkspace && oracle::are_same(query_.x, problem.b);
  for (const Event event : query_.observed.events) is_right &= !info(event).symptom;
  for (std::size_t k = 0; k < query_.columns.size(); ++k)
    is_right &= oracle::are_same(query_.columns[k].x, problem.sides.others[k]);
  return is_right ? std::optional(static_cast<std::int64_t>(first_of_work_)) : std::nullopt;
}

void Caller::place_matrix(Filler filler, int offset) {
  if (laid_out_ == filler && matrix_->move(offset)) return;
  const oracle::Routine routine = problem_->routine;
  const std::size_t bytes = routine.scalar_bytes() * problem_->storage_size();
  const bool is_vast = bytes > GuardedArray::kLargestReused;
  matrix_ = is_vast ? &vast_matrix_ : &usual_matrix_;
  laid_out_.reset();
  lay_out_matrix(*problem_, filler, Scalars(matrix_->reset(bytes, offset), routine), is_vast);
  laid_out_ = filler;
}

Arguments Caller::place_apart(const oracle::Calling& calling, Filler filler, std::size_t work_entries) {
  const Problem& problem = *problem_;
  const auto [matrix_offset, x_offset, norms_offset] = calling.offsets.value_or(oracle::kAllAtEnd);
  const std::size_t real_bytes = problem.routine.real_bytes();
  place_matrix(filler, matrix_offset);
  Arguments arguments;
  arguments[Argument::matrix] = matrix_->seen_by_subject();
  arguments[Argument::x] = x_.reset(problem.routine.scalar_bytes() * problem.x_size(), x_offset);
  arguments[Argument::scale] = scale_.reset(real_bytes * problem.sides.columns(), norms_offset);
  arguments[Argument::cnorm] = cnorm_.reset(real_bytes * problem.size(), norms_offset);
  if (work_entries > 0) arguments[Argument::work] = work_.reset(real_bytes * work_entries, norms_offset);
  return arguments;
}

Arguments Caller::place_joined(const oracle::Joining& order, Filler filler, std::size_t work_entries) {
  const Problem& problem = *problem_;
  const std::size_t bytes =
      joined_start(problem, order, Argument::work) + problem.routine.real_bytes() * work_entries;
  char* const start = static_cast<char*>(joined_.reset(bytes, 0));
  Arguments arguments;
  for (const Argument array : order) arguments[array] = start + joined_start(problem, order, array);
  arguments[Argument::work] = start + joined_start(problem, order, Argument::work);
  char* const matrix = start + joined_start(problem, order, Argument::matrix);
  lay_out_matrix(problem, filler, Scalars(matrix, problem.routine), false);
  joined_matrix_.assign(matrix, problem.routine.scalar_bytes() * problem.storage_size());
  return arguments;
}

void Caller::call_once(const oracle::Calling& calling, Answer& answer, Filler filler,
                       std::int64_t work_length) {
  const Problem& problem = *problem_;
  const std::size_t n = problem.size();
  const oracle::Routine routine = problem.routine;
  const auto work_entries =
      static_cast<std::size_t>(routine.has_columns() ? std::max<std::int64_t>(work_length, 1) : 0);
  Arguments arguments = calling.joined ? place_joined(*calling.joined, filler, work_entries)
                                       : place_apart(calling, filler, work_entries);
  const auto output = [&](Argument array) {
    return Scalars(const_cast<void*>(arguments[array]), routine, array != Argument::x);
  };
  const Scalars x = output(Argument::x);
  const Scalars scale = output(Argument::scale);
  const Scalars cnorm = output(Argument::cnorm);
  const Scalars work = output(Argument::work);
  const bool carried = calling.norms_carried && last_norms_.size() == n;
  const std::vector<double>& norms = carried ? last_norms_ : problem.cnorm;
  for (std::size_t j = 0; j < n; ++j) cnorm.set(j, carried || problem.norms_given() ? norms[j] : kPoison);
  std::size_t next = 0;
  walk_right_sides(problem, [&](std::size_t count, Complex value) {
    if (count == 1) x.set(next, value);
    // A stretch of zeros lies between far columns.
    if (count > 1 && value != 0.0) x.fill(next, count, value);
    next += count;
  });
  for (std::size_t k = 0; k < problem.sides.columns(); ++k) scale.set(k, kUnwrittenScale);
  if (work_entries > 0) work.fill(0, std::min<std::size_t>(work_entries, 1 << 16), kPoison);

  std::int64_t info = kUnwrittenInfo;
  const int integer_bits = library_.uses_second_width(routine, calling) ? 64 : library_.integer_bits;
  auto* const scalars =
      static_cast<ScalarArguments*>(scalars_.reset(sizeof(ScalarArguments), GuardedArray::kAtEnd));
  scalars->lay_out(problem, carried ? 'Y' : problem.normin, work_length, calling, integer_bits,
                   static_cast<const ScalarArguments*>(scalars_.seen_by_subject()), arguments);
  arguments[Argument::info] = &info;
  answer.observed = {};
  answer.calling = calling;
  enter_library(routine, calling, arguments, answer.observed);

  if (!take_solutions(problem, answer, [&](std::size_t at) { return x.get(at); }))
    answer.observed.overrun = Argument::x;
  next = 0;
  take_scales(problem, answer, [&] { return scale.get(next++).real(); });
  if (work_entries > 0) first_of_work_ = work.get(0).real();
  answer.cnorm.resize(n);
  bool norms_are_finite = true;
  for (std::size_t j = 0; j < n; ++j) {
    answer.cnorm[j] = cnorm.get(j).real();
    norms_are_finite &= std::isfinite(answer.cnorm[j]);
  }
  last_norms_.assign(answer.cnorm.begin(), norms_are_finite ? answer.cnorm.end() : answer.cnorm.begin());
  read_info(info, integer_bits, answer);
  if (calling.joined) {
    inspect_joined(*calling.joined, answer.observed);
  } else {
    inspect_apart(answer.observed);
  }
  if (scalars_.first_write() >= 0)
    answer.observed.written = ScalarArguments::argument_at(static_cast<std::size_t>(scalars_.first_write()));
  answer.observed.events.add_if(answer.observed.written.has_value(), Event::input_written);
  answer.observed.events.add_if(answer.observed.overrun.has_value(), Event::touched_outside);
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
  if (!calling.joined) matrix_->lock();
  scalars_.lock();
  if (clears_stack_) clear_stack();
  in_library_.store(true, std::memory_order_relaxed);
  library_.mode.enter(calling);
  const bool kept_registers = solve.keeps_registers();
  observed.events = library_.mode.leave(calling);
  in_library_.store(false, std::memory_order_relaxed);
  observed.events.add_if(!kept_registers, Event::registers_clobbered);
}

void Caller::inspect_apart(oracle::Observed& observed) const {
  if (matrix_->was_changed()) {
    observed.events.add(Event::matrix_changed);
  } else if (matrix_->first_write() >= 0) {
    observed.written = Argument::matrix;
  }
  if (problem_->routine.has_columns() && work_.was_overrun() && observed.overrun != Argument::info)
    observed.overrun = Argument::work;
  if (matrix_->was_overrun()) observed.overrun = Argument::matrix;
  if (x_.was_overrun()) observed.overrun = Argument::x;
  if (scale_.was_overrun()) observed.overrun = Argument::scale;
  if (cnorm_.was_overrun()) observed.overrun = Argument::cnorm;
  observed.events.add_if(observed.overrun == Argument::x && x_.was_written_beside(), Event::wrote_outside);
}

// The allocation starts at a forbidden page and ends at a canary, so a read can show only before it.
void Caller::inspect_joined(const oracle::Joining& order, oracle::Observed& observed) const {
  const std::string_view matrix(
      static_cast<const char*>(joined_.seen_by_subject()) + joined_start(*problem_, order, Argument::matrix),
      joined_matrix_.size());
  observed.events.add_if(matrix != joined_matrix_, Event::matrix_changed);
  if (!joined_.was_overrun()) return;
  const Argument last = problem_->routine.has_columns() ? Argument::work : order.back();
  observed.overrun = joined_.was_written_beside() ? last : order.front();
}

}  // namespace trisafe::subjects
