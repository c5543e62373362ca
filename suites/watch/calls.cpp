#include "suites/watch/calls.hpp"

#include <cstring>

#include "oracle/case.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::watch {
namespace {

double real_at(const Shape& shape, const std::byte* bytes) {
  const auto read = [&](auto value) {
    std::memcpy(&value, bytes, sizeof value);
    return static_cast<double>(value);
  };
  return shape.routine.is_double() ? read(0.0) : read(0.0F);
}

oracle::Complex scalar_at(const Shape& shape, const std::byte* bytes) {
  return {real_at(shape, bytes), shape.routine.is_complex() ? real_at(shape, bytes + shape.real_bytes()) : 0};
}

std::vector<oracle::Complex> vector_at(const Shape& shape, const std::byte* bytes, std::size_t column = 0) {
  bytes += column * shape.n * shape.scalar_bytes();
  std::vector<oracle::Complex> values(shape.n);
  for (std::size_t i = 0; i < shape.n; ++i) values[i] = scalar_at(shape, bytes + i * shape.scalar_bytes());
  return values;
}

std::vector<double> norms_at(const Shape& shape, const std::byte* bytes) {
  std::vector<double> norms(shape.n);
  for (std::size_t i = 0; i < shape.n; ++i) norms[i] = real_at(shape, bytes + i * shape.real_bytes());
  return norms;
}

std::vector<oracle::Entry> entries_at(const Shape& shape, const std::byte* bytes) {
  std::vector<oracle::Entry> entries;
  entries.reserve(shape.entries());
  for (std::uint32_t j = 0; j < shape.n; ++j) {
    const Shape::Rows rows = shape.rows(j);
    for (std::uint64_t i = rows.first; i < rows.first + rows.count; ++i, bytes += shape.scalar_bytes()) {
      const oracle::Complex value = scalar_at(shape, bytes);
      if (!oracle::is_blank(value)) entries.push_back({static_cast<std::uint32_t>(i), j, value});
    }
  }
  return entries;
}

oracle::Problem scalar_arguments(const Shape& shape) {
  oracle::Problem problem;
  problem.routine = shape.routine;
  problem.uplo = shape.options[0];
  problem.trans = shape.options[1];
  problem.diag = shape.options[2];
  problem.normin = shape.options[3];
  problem.n = static_cast<std::int64_t>(shape.n);
  problem.bandwidth = static_cast<std::int64_t>(shape.bandwidth);
  problem.leading_dimension = static_cast<std::int64_t>(shape.leading_dimension);
  if (shape.routine.has_columns())
    problem.sides = {.count = static_cast<std::int64_t>(shape.columns),
                     .leading_dimension = static_cast<std::int64_t>(shape.x_stride)};
  return problem;
}

void read_answer(const Call& head, const std::byte* slot, oracle::Answer& answer) {
  const Layout layout(head.shape);
  answer.info = head.info;
  answer.scale_written = head.scale_written;
  if (head.scale_written) answer.scale = real_at(head.shape, head.scale.data());
  answer.x = vector_at(head.shape, slot + layout.x);
  answer.cnorm = norms_at(head.shape, slot + layout.norms);
  if (head.shape.routine.has_columns()) {
    const auto scale_at = [&](std::size_t k) {
      return real_at(head.shape, slot + layout.scales + k * head.shape.real_bytes());
    };
    answer.scale_written = true;
    answer.scale = scale_at(0);
    for (std::size_t k = 1; k < head.shape.columns; ++k)
      answer.columns.push_back({.scale = scale_at(k), .x = vector_at(head.shape, slot + layout.x, k)});
  }
  if (!head.info_written) answer.observed.events.add(oracle::Event::info_unwritten);
  if (head.mode_changed) answer.observed.events.add(oracle::Event::mode_changed);
}

Excuse excuse_for(const Call& head) {
  if (head.is_part) return Excuse::part;
  if (head.unusual_mode) return Excuse::unusual_mode;
  if (head.arrays_overlap) return Excuse::overlap;
  return head.was_concurrent ? Excuse::threads : Excuse::none;
}

/// Raises each given norm for which `should` holds to a legal one. The answer's follows if it came back as it
/// was given.
template <class Should>
void raise_norms(RecordedCall& call, const Should& should) {
  oracle::Problem& problem = call.problem;
  const auto is_finite = [](const oracle::Entry& entry) { return oracle::is_finite(entry.value); };
  if (!problem.norms_given() || !std::all_of(problem.entries.begin(), problem.entries.end(), is_finite))
    return;
  const std::vector<double> legal = oracle::ordinary_norms(problem);
  for (std::size_t j = 0; j < legal.size(); ++j) {
    double& given = problem.cnorm[j];
    if (given >= legal[j] || !should(given, legal[j])) continue;
    if (!call.answer.cnorm.empty() &&
        std::bit_cast<std::uint64_t>(call.answer.cnorm[j]) == std::bit_cast<std::uint64_t>(given))
      call.answer.cnorm[j] = legal[j];
    given = legal[j];
  }
}

}  // namespace

std::string_view describe(Excuse excuse) {
  constexpr std::array<std::string_view, 6> kWords{"",
                                                   "with a CNORM that is too small",
                                                   "with flush-to-zero or another rounding mode on",
                                                   "with arrays that overlap",
                                                   "while another thread was in the library",
                                                   "with a matrix of which only a part was kept"};
  return kWords[static_cast<std::size_t>(excuse)];
}

std::optional<RecordedCall> read_call(std::span<const std::byte> slot, bool has_returned) {
  Call head;
  std::memcpy(&head, slot.data(), sizeof head);
  const Shape& shape = head.shape;
  const auto routines = oracle::all_routines();
  if (std::find(routines.begin(), routines.end(), shape.routine) == routines.end() || shape.n > INT32_MAX ||
      shape.columns < 1 || shape.columns > (shape.routine.has_columns() ? INT32_MAX : 1) ||
      shape.n * shape.columns > INT64_MAX / 64 || head.site >= std::tuple_size_v<decltype(Directory::sites)>)
    return std::nullopt;
  RecordedCall call{.site = head.site,
                    .entrance = head.entrance,
                    .process = head.process,
                    .has_arrays = head.has_arrays,
                    .excuse = excuse_for(head),
                    .problem = scalar_arguments(shape),
                    .answer = {}};
  const Layout layout(shape);
  if (!illegal_arguments(call.problem).empty() || (head.has_arrays ? layout.end > slot.size() : has_returned))
    return std::nullopt;
  if (!head.has_arrays) return call;
  oracle::Problem& problem = call.problem;
  problem.entries = entries_at(shape, &slot.front() + layout.matrix);
  problem.b = vector_at(shape, &slot.front() + layout.b);
  for (std::size_t k = 1; k < shape.columns; ++k)
    problem.sides.others.push_back(vector_at(shape, &slot.front() + layout.b, k));
  if (shape.x_stride > 2 * shape.n + 64) problem.sides.leading_dimension = problem.least_x_dimension();
  if (shape.norms_given()) problem.cnorm = norms_at(shape, &slot.front() + layout.given_norms);
  // A block of a huge array would be more than a case file or a worker takes.
  if (head.is_part || problem.leading_dimension > oracle::kLargestOrder || is_large(problem)) {
    problem.bandwidth = std::min(problem.bandwidth, static_cast<std::int64_t>(shape.reach()));
    problem.leading_dimension = problem.least_leading_dimension();
  }
  if (has_returned) read_answer(head, slot.data(), call.answer);
  return call;
}

void round_norms_up(RecordedCall& call) {
  oracle::NormTolerance rounding = oracle::rounding_tolerance(call.problem);
  // What ordinary_norms() adds to a sum, which in double is more than the library can have lost.
  rounding.relative += static_cast<double>(call.problem.n + 2) * 0x1p-50;
  raise_norms(call, [&](double given, double legal) {
    return legal - given <= rounding.relative * given + rounding.absolute;
  });
}

void replace_small_norms(RecordedCall& call) {
  raise_norms(call, [](double /*given*/, double /*legal*/) { return true; });
  call.excuse = Excuse::small_norms;
}

}  // namespace trisafe::watch
