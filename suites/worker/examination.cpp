#include "suites/worker/examination.hpp"

#include <algorithm>
#include <bit>
#include <limits>

#include "oracle/case.hpp"
#include "suites/subjects/layout.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Complex;
using oracle::Problem;

static_assert(std::endian::native == std::endian::little,
              "integers are passed in slots that suit both widths");

constexpr double kPoison = std::numeric_limits<double>::quiet_NaN();
/// No routine returns this scale or this INFO by chance.
constexpr double kUnwrittenScale = -0x1.5a5a5ap+77;
constexpr std::int64_t kUnwrittenInfo = 0x5a5a5a5a5a5a5a5a;

bool same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }
bool same_entry(Complex a, Complex b) {
  return same_number(a.real(), b.real()) && same_number(a.imag(), b.imag());
}

bool same_values(const Answer& a, const Answer& b) {
  return a.info == b.info && same_number(a.scale, b.scale) &&
         std::equal(a.x.begin(), a.x.end(), b.x.begin(), same_entry) &&
         std::equal(a.cnorm.begin(), a.cnorm.end(), b.cnorm.begin(), same_number);
}

/// Fills the places outside the triangle or band. A large matrix keeps its untouched zero pages instead.
void fill_unreferenced(const Problem& problem, const Scalars& matrix, Complex filler) {
  if (problem.routine.storage == oracle::Storage::packed || is_large(problem)) return;
  for (std::size_t k = 0, size = problem.storage_size(); k < size; ++k) matrix.set(k, filler);
  for (std::size_t j = 0; j < problem.size(); ++j) {
    for (std::size_t i = j; problem.stores(i, j); problem.upper() ? --i : ++i)
      matrix.set(stored_place(problem, i, j), 0);
  }
}

}  // namespace

Answer Examination::run(const Problem& problem) {
  Answer answer = call(problem, false, Filler::own);
  if (is_large(problem)) return answer;
  const Answer shifted = call(problem, true, Filler::own);
  answer.matrix_changed |= shifted.matrix_changed;
  if (shifted.touched_outside && !answer.touched_outside) answer.note = shifted.note;
  answer.touched_outside |= shifted.touched_outside;
  if (answer.info == 0 && (problem.unit() || problem.routine.storage != oracle::Storage::packed)) {
    // A library whose rounding varies from call to call must not be accused, so the difference has to repeat.
    const Answer other = call(problem, false, Filler::other);
    answer.used_unreferenced = !same_values(answer, other);
    for (int again = 0; again < 12 && answer.used_unreferenced; ++again) {
      answer.used_unreferenced = same_values(answer, call(problem, false, Filler::own)) &&
                                 same_values(other, call(problem, false, Filler::other));
    }
  }
  return answer;
}

Answer Examination::call(const Problem& problem, bool zone_at_start, Filler filler) {
  const std::size_t n = problem.size();
  const auto place = [&](GuardedArray& array, std::size_t count, bool reals) {
    return array.reset(Scalars(nullptr, problem.routine, reals).bytes(count), zone_at_start);
  };
  void* const matrix_memory = place(matrix_, problem.storage_size(), false);
  Arguments arguments{{problem.uplo, problem.trans, problem.diag, problem.normin},
                      problem.n,
                      problem.bandwidth,
                      problem.leading_dimension,
                      matrix_memory,
                      place(x_, n, false),
                      place(scale_, 1, true),
                      place(cnorm_, n, true),
                      kUnwrittenInfo};
  const Scalars matrix(matrix_memory, problem.routine);
  const Scalars x(arguments.x, problem.routine);
  const Scalars scale(arguments.scale, problem.routine, true);
  const Scalars cnorm(arguments.cnorm, problem.routine, true);

  fill_unreferenced(problem, matrix, filler == Filler::own ? Complex(kPoison, kPoison) : 1);
  for (const oracle::Entry& entry : problem.entries)
    matrix.set(stored_place(problem, entry.row, entry.column), entry.value);
  for (std::size_t j = 0; j < n; ++j) {
    x.set(j, problem.b[j]);
    cnorm.set(j, problem.norms_given() ? problem.cnorm[j] : kPoison);
    if (filler == Filler::own || !problem.unit()) continue;
    const std::size_t pivot = stored_place(problem, j, j);
    matrix.set(pivot, oracle::is_finite(matrix.get(pivot)) ? kPoison : 1);
  }
  scale.set(0, kUnwrittenScale);

  const std::size_t checksum = matrix_.checksum();
  library_.call_in_own_mode(problem.routine, arguments);

  Answer answer;
  answer.matrix_changed = matrix_.checksum() != checksum;
  answer.scale = scale.get(0).real();
  answer.scale_written = answer.scale != kUnwrittenScale;
  answer.x.resize(n);
  answer.cnorm.resize(n);
  for (std::size_t j = 0; j < n; ++j) {
    answer.x[j] = x.get(j);
    answer.cnorm[j] = cnorm.get(j).real();
  }
  read_info(arguments.info, answer);
  for (const auto& [array, name] :
       {std::pair{&matrix_, "the matrix"}, {&x_, "X"}, {&scale_, "SCALE"}, {&cnorm_, "CNORM"}}) {
    if (!array->was_overrun()) continue;
    answer.touched_outside = true;
    answer.note = std::string("touched memory beside ") + name;
  }
  return answer;
}

void Examination::read_info(std::int64_t slot, Answer& answer) const {
  const bool wrote_high_half = slot >> 32 != kUnwrittenInfo >> 32;
  answer.info = library_.integer_bits() == 64 ? slot : static_cast<std::int32_t>(slot);
  if (slot == kUnwrittenInfo) answer.note = "INFO was not written";
  if (wrote_high_half && library_.integer_bits() != 64) answer.note = kWroteWideInfo;
  answer.touched_outside = wrote_high_half && library_.integer_bits() == 32;
}

}  // namespace trisafe::suites
