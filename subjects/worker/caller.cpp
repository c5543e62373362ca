#include "subjects/worker/caller.hpp"

#include <bit>
#include <limits>
#include <utility>

#include "oracle/case.hpp"
#include "subjects/layout.hpp"
#include "subjects/worker/fortran_call.hpp"
#include "subjects/worker/scalar_arguments.hpp"
#include "subjects/worker/xerbla.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Argument;
using oracle::Complex;
using oracle::Event;
using oracle::Problem;

static_assert(std::endian::native == std::endian::little,
              "integers are passed in slots that suit both widths");

static_assert(oracle::kAtEnd == GuardedArray::kAtEnd);

constexpr double kPoison = std::numeric_limits<double>::quiet_NaN();
/// No routine returns this scale or this INFO by chance.
constexpr double kUnwrittenScale = -0x1.5a5a5ap+77;
constexpr std::int64_t kUnwrittenInfo = 0x5a5a5a5a5a5a5a5a;

/// Fills the places outside the triangle or band.
void fill_unreferenced(const Problem& problem, const Scalars& matrix, Complex filler) {
  const std::size_t n = problem.size();
  const std::size_t width = problem.routine.storage == oracle::Storage::band
                                ? static_cast<std::size_t>(std::max<std::int64_t>(problem.bandwidth + 1, 0))
                                : n;
  std::size_t next = 0;
  for (std::size_t j = 0; j < n && width > 0; ++j) {
    const std::size_t count = std::min(width, problem.upper() ? j + 1 : n - j);
    const std::size_t first = stored_place(problem, problem.upper() ? j + 1 - count : j, j);
    for (; next < first; ++next) matrix.set(next, filler);
    next = first + count;
  }
  for (const std::size_t end = problem.storage_size(); next < end; ++next) matrix.set(next, filler);
}

/// Into zeros. A large matrix keeps its untouched zero pages in place of a filler.
void lay_out_matrix(const Problem& problem, bool other_filler, const Scalars& matrix) {
  if (problem.routine.storage != oracle::Storage::packed && !is_large(problem))
    fill_unreferenced(problem, matrix, other_filler ? 1 : Complex(kPoison, kPoison));
  for (const oracle::Entry& entry : problem.entries)
    matrix.set(stored_place(problem, entry.row, entry.column), entry.value);
  if (!other_filler || !problem.unit()) return;
  for (std::size_t j = 0; j < problem.size(); ++j) {
    const std::size_t pivot = stored_place(problem, j, j);
    matrix.set(pivot, oracle::is_finite(matrix.get(pivot)) ? kPoison : 1);
  }
}

void read_info(std::int64_t slot, int integer_bits, Answer& answer) {
  const bool wrote_high_half = slot >> 32 != kUnwrittenInfo >> 32;
  answer.info = integer_bits == 64 ? slot : static_cast<std::int32_t>(slot);
  answer.observed.events.add_if(slot == kUnwrittenInfo, Event::info_unwritten);
  answer.observed.events.add_if(wrote_high_half && integer_bits != 64, Event::wrote_wide_info);
  if (wrote_high_half && integer_bits == 32) answer.observed.overrun = Argument::info;
}

}  // namespace

void Caller::call(const Problem& problem, const oracle::Calling& calling, Answer& answer, Filler filler) {
  const std::size_t n = problem.size();
  const oracle::Routine routine = problem.routine;
  const auto [matrix_offset, x_offset, norms_offset] =
      calling.offsets.value_or(oracle::Offsets{oracle::kAtEnd, oracle::kAtEnd, oracle::kAtEnd});
  const auto place = [&](GuardedArray& array, std::size_t count, bool reals, int offset) {
    return Scalars(array.reset(Scalars(nullptr, routine, reals).bytes(count), offset), routine, reals);
  };
  lay_out_matrix(problem, filler == Filler::other,
                 place(matrix_, problem.storage_size(), false, matrix_offset));
  const Scalars x = place(x_, n, false, x_offset);
  const Scalars scale = place(scale_, 1, true, norms_offset);
  const Scalars cnorm = place(cnorm_, n, true, norms_offset);
  const bool carried = calling.norms_carried && last_norms_.size() == n;
  const std::vector<double>& norms = carried ? last_norms_ : problem.cnorm;
  for (std::size_t j = 0; j < n; ++j) {
    x.set(j, problem.b[j]);
    cnorm.set(j, carried || problem.norms_given() ? norms[j] : kPoison);
  }
  scale.set(0, kUnwrittenScale);

  std::int64_t info = kUnwrittenInfo;
  const int integer_bits = library_.uses_second_width(routine, calling) ? 64 : library_.integer_bits;
  Arguments arguments;
  auto* const scalars =
      static_cast<ScalarArguments*>(scalars_.reset(sizeof(ScalarArguments), GuardedArray::kAtEnd));
  scalars->lay_out(problem, carried ? 'Y' : problem.normin, calling, integer_bits,
                   static_cast<const ScalarArguments*>(scalars_.seen_by_subject()), arguments);
  arguments[Argument::matrix] = matrix_.seen_by_subject();
  arguments[Argument::x] = x_.seen_by_subject();
  arguments[Argument::scale] = scale_.seen_by_subject();
  arguments[Argument::cnorm] = cnorm_.seen_by_subject();
  arguments[Argument::info] = &info;
  answer.observed = {};
  answer.calling = calling;
  enter_library(routine, calling, arguments, answer.observed);

  answer.scale = scale.get(0).real();
  answer.scale_written = answer.scale != kUnwrittenScale;
  answer.x.resize(n);
  answer.cnorm.resize(n);
  bool norms_are_finite = true;
  for (std::size_t j = 0; j < n; ++j) {
    answer.x[j] = x.get(j);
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
  matrix_.lock();
  scalars_.lock();
  in_library_.store(true, std::memory_order_relaxed);
  library_.mode.enter(calling);
  const bool kept_registers = solve.keeps_registers();
  observed.events = library_.mode.leave(calling);
  in_library_.store(false, std::memory_order_relaxed);
  observed.events.add_if(!kept_registers, Event::registers_clobbered);
}

void Caller::inspect_memory(oracle::Observed& observed) const {
  if (matrix_.was_changed()) {
    observed.events.add(Event::matrix_changed);
  } else if (matrix_.first_write() >= 0) {
    observed.written = Argument::matrix;
  }
  if (scalars_.first_write() >= 0)
    observed.written = ScalarArguments::argument_at(static_cast<std::size_t>(scalars_.first_write()));
  observed.events.add_if(observed.written.has_value(), Event::input_written);
  if (matrix_.was_overrun()) observed.overrun = Argument::matrix;
  if (x_.was_overrun()) observed.overrun = Argument::x;
  if (scale_.was_overrun()) observed.overrun = Argument::scale;
  if (cnorm_.was_overrun()) observed.overrun = Argument::cnorm;
  observed.events.add_if(observed.overrun.has_value(), Event::touched_outside);
}

bool has_same_values(const Answer& a, const Answer& b) {
  const auto same_number = [](double p, double q) { return p == q || (std::isnan(p) && std::isnan(q)); };
  const auto same_entry = [&](Complex p, Complex q) {
    return same_number(p.real(), q.real()) && same_number(p.imag(), q.imag());
  };
  return a.info == b.info && same_number(a.scale, b.scale) &&
         std::equal(a.x.begin(), a.x.end(), b.x.begin(), same_entry) &&
         std::equal(a.cnorm.begin(), a.cnorm.end(), b.cnorm.begin(), same_number);
}

void take_values(const Answer& from, Answer& into) {
  into.info = from.info;
  into.scale_written = from.scale_written;
  into.scale = from.scale;
  into.x = from.x;
  into.cnorm = from.cnorm;
}

}  // namespace trisafe::suites
