#include "suites/worker/caller.hpp"

#include <bit>
#include <limits>

#include "oracle/case.hpp"
#include "suites/subjects/layout.hpp"
#include "suites/worker/fortran_call.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Argument;
using oracle::Complex;
using oracle::Event;
using oracle::Problem;

static_assert(std::endian::native == std::endian::little,
              "integers are passed in slots that suit both widths");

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

}  // namespace

void Caller::call(const Problem& problem, int offset, Filler filler, Answer& answer) {
  const std::size_t n = problem.size();
  const auto place = [&](GuardedArray& array, std::size_t count, bool reals) {
    return Scalars(array.reset(Scalars(nullptr, problem.routine, reals).bytes(count), offset),
                   problem.routine, reals);
  };
  lay_out_matrix(problem, filler == Filler::other, place(matrix_, problem.storage_size(), false));
  const Scalars x = place(x_, n, false);
  const Scalars scale = place(scale_, 1, true);
  const Scalars cnorm = place(cnorm_, n, true);
  for (std::size_t j = 0; j < n; ++j) {
    x.set(j, problem.b[j]);
    cnorm.set(j, problem.norms_given() ? problem.cnorm[j] : kPoison);
  }
  scale.set(0, kUnwrittenScale);

  std::array options{problem.uplo, problem.trans, problem.diag, problem.normin};
  std::array integers{problem.n, problem.bandwidth, problem.leading_dimension, kUnwrittenInfo};
  Arguments arguments;
  for (std::size_t k = 0; k < options.size(); ++k) arguments[static_cast<Argument>(k)] = &options[k];
  arguments[Argument::n] = &integers[0];
  arguments[Argument::bandwidth] = &integers[1];
  arguments[Argument::leading_dimension] = &integers[2];
  arguments[Argument::info] = &integers[3];
  const std::array arrays{std::pair{&matrix_, Argument::matrix}, std::pair{&x_, Argument::x},
                          std::pair{&scale_, Argument::scale}, std::pair{&cnorm_, Argument::cnorm}};
  for (const auto& [array, argument] : arrays) arguments[argument] = array->hand_over();
  const FortranCall solve =
      protected_call(library_.routines[problem.routine.index()], problem.routine, arguments);

  library_.mode.enter();
  solve();
  library_.mode.leave();

  answer.observed = {};
  answer.observed.events.add_if(matrix_.was_changed(), Event::matrix_changed);
  answer.scale = scale.get(0).real();
  answer.scale_written = answer.scale != kUnwrittenScale;
  answer.x.resize(n);
  answer.cnorm.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    answer.x[j] = x.get(j);
    answer.cnorm[j] = cnorm.get(j).real();
  }
  read_info(integers[3], answer);
  for (const auto& [array, argument] : arrays) {
    if (array->was_overrun()) answer.observed.overrun = argument;
  }
  answer.observed.events.add_if(answer.observed.overrun.has_value(), Event::touched_outside);
}

void Caller::read_info(std::int64_t slot, Answer& answer) const {
  const bool wrote_high_half = slot >> 32 != kUnwrittenInfo >> 32;
  answer.info = library_.integer_bits == 64 ? slot : static_cast<std::int32_t>(slot);
  answer.observed.events.add_if(slot == kUnwrittenInfo, Event::info_unwritten);
  answer.observed.events.add_if(wrote_high_half && library_.integer_bits != 64, Event::wrote_wide_info);
  if (wrote_high_half && library_.integer_bits == 32) answer.observed.overrun = Argument::info;
}

}  // namespace trisafe::suites
