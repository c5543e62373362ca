#include "cli/solve/exponent_form.hpp"

#include <cstdlib>
#include <memory>
#include <trisafe/trisafe.hpp>

namespace trisafe::cli {
namespace {

template <class T>
T narrowed(oracle::Complex value) {
  if constexpr (std::is_floating_point_v<T>) {
    return static_cast<T>(value.real());
  } else {
    return static_cast<T>(value);
  }
}

template <class T>
ExponentForm solve_as(const oracle::Problem& problem) {
  // calloc leaves the pages of a sparse matrix's zeros untouched.
  const std::unique_ptr<T, void (*)(void*)> memory(
      static_cast<T*>(std::calloc(problem.storage_size(), sizeof(T))), std::free);
  if (!memory) throw std::bad_alloc();
  const std::span<T> entries(memory.get(), problem.storage_size());
  const oracle::Triangle layout = problem.triangle();
  for (const oracle::Entry& entry : problem.entries)
    entries[layout.place(entry.row, entry.column)] = narrowed<T>(entry.value);
  std::vector<T> x(problem.size());
  std::transform(problem.b.begin(), problem.b.end(), x.begin(), narrowed<T>);

  const Triangle triangle = problem.upper() ? Triangle::upper : Triangle::lower;
  const Diagonal diagonal = problem.unit() ? Diagonal::unit : Diagonal::non_unit;
  const Operation operation = problem.conjugated()   ? Operation::conjugate_transpose
                              : problem.transposed() ? Operation::transpose
                                                     : Operation::none;
  const auto solve_with = [&](const auto& matrix) { return solve_with_exponent<T>(matrix, operation, x); };
  const ExponentResult result =
      layout.storage == oracle::Storage::packed ? solve_with(PackedMatrix<T>{entries, triangle, diagonal})
      : layout.storage == oracle::Storage::band
          ? solve_with(BandMatrix<T>(entries, layout.bandwidth, layout.stride, triangle, diagonal))
          : solve_with(FullMatrix<T>(entries, layout.stride, triangle, diagonal));
  if (result.status == Status::out_of_memory) throw std::bad_alloc();
  return {.x = {x.begin(), x.end()}, .exponent = result.exponent};
}

ExponentForm solve_in_its_type(const oracle::Problem& problem) {
  const bool is_double = problem.routine.is_double();
  if (!problem.routine.is_complex()) return is_double ? solve_as<double>(problem) : solve_as<float>(problem);
  return is_double ? solve_as<std::complex<double>>(problem) : solve_as<std::complex<float>>(problem);
}

}  // namespace

ExponentForm solve_in_exponent_form(const oracle::Problem& problem, const oracle::Truth& truth) {
  ExponentForm form = solve_in_its_type(problem);
  oracle::Answer answer;
  answer.x = form.x;
  if (!has_finite_values(answer)) return form;

  // With x at the top of the range, what 2^e b loses to underflow is far below the residual's limit.
  const oracle::Wide scale(1, form.exponent);
  oracle::Problem scaled = problem;
  for (oracle::Complex& value : scaled.b)
    value = {(oracle::Wide(value.real()) * scale).to_double(),
             (oracle::Wide(value.imag()) * scale).to_double()};
  form.is_right = !oracle::is_zero(form.x) && oracle::Judge(scaled).residual_holds(answer);

  const oracle::Format& format = problem.routine.format();
  if (truth.reference)
    form.forward = truth.reference->log2_forward_error(form.x, scale, format.smallest) + format.digits;
  for (std::size_t i = 0; i < form.x.size(); ++i) {
    const bool is_truly_zero = truth.reference && modulus(truth.reference->x()[i]).is_zero();
    if (!is_truly_zero && std::abs(form.x[i]) < 1 / format.ceiling) ++form.underflowed;
  }
  return form;
}

}  // namespace trisafe::cli
