// The default method: sweep in doubles, choose the scale once, round once.
#include <cstdlib>
#include <memory>

#include "default_arithmetic.hpp"
#include "extended_solve.hpp"
#include "results.hpp"
#include "sweep.hpp"

namespace trisafe {
namespace detail {
namespace {

constexpr std::size_t kStackBytes = 16384;
constexpr std::size_t kAlignment = 64;

/// The scale form never scales up.
enum class Form { scale, exponent };

/// The e for which 2^e times the unscaled solution is returned. `norm` is that solution's 1-norm, and `entry`
/// gives its entries in extended range.
template <class T, class Entry>
std::int64_t choose_exponent(Extended<double> norm, Form form, std::size_t n, const Entry& entry) {
  if (norm.is_zero()) return 0;
  // The margin covers the rounding of the sum and of x itself.
  const std::int64_t to_top = kCeilingExponent<T> - 1 - norm.exponent - (norm.mantissa > 2 - 0x1p-19 ? 1 : 0);
  if (to_top < 0) return to_top;
  for (std::size_t i = 0; form == Form::exponent && i < n; ++i) {
    if (!entry(i).is_zero() && entry(i).exponent < -kCeilingExponent<T>) return to_top;
  }
  return 0;
}

/// Whether underflow in the sweep can have moved a row's residual by more than the contract allows, once the
/// answer is scaled by 2^exponent. An error of 2^-1000 in the working vector is 2^74 subnormal steps.
template <class T>
bool underflow_matters(const WorkingVector<T>& work, std::int64_t exponent, Form form) {
  if (work.smallest_doubtful_pivot == kInfinity) return false;
  const std::int64_t headroom = work.exponent - exponent;
  const std::int64_t pivot = std::min<std::int64_t>(0, binary_exponent(work.smallest_doubtful_pivot));
  // The exponent form must also notice an entry that vanished, however small the residual that leaves:
  // later steps could have made it the largest of all.
  if (form == Form::scale && headroom + pivot >= 80) return false;
  return work.flushed || DefaultArithmetic::underflowed();
}

template <class T>
void load(WorkingVector<T>& work, std::span<const T> b) {
  double lift = 1;
  if constexpr (kIsDouble<T>) {
    double largest = 0;
    for (const T& entry : b) largest = std::max(largest, larger_part(widen(entry)));
    if (largest > 0) {
      work.exponent =
          std::clamp<std::int64_t>(DoubleRange::kLiftedExponent - binary_exponent(largest), 0, 1000);
    }
    lift = power_of_two(work.exponent);
  }
  const Rescale lifted(work.system.conjugated, lift);
  Value<T>* __restrict const values = work.values;
  for (std::size_t i = 0; i < b.size(); ++i) values[i] = lifted(widen(b[i]));
}

template <class T>
std::int64_t store_archive(const WorkingVector<T>& work, std::int64_t exponent, std::span<T> x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x[i] = narrow<T>(Rescale(work.system.conjugated)(work.archive[i].value(exponent)));
  }
  return exponent;
}

/// Solves again from b, in extended range.
template <class T>
[[gnu::noinline]] std::int64_t fall_back(WorkingVector<T>& work, Form form, std::span<T> x) {
  work.singular = solve_extended<T>(work.system, x, work.archive);
  Extended<double> norm = extend(0.0);
  for (std::size_t i = 0; i < x.size(); ++i) norm = norm + magnitude(work.archive[i]);
  return store_archive(
      work, choose_exponent<T>(norm, form, x.size(), [&](std::size_t i) { return work.archive[i]; }), x);
}

/// Writes a finished sweep's answer, or a new one if underflow has spoilt it. Returns its exponent.
template <class T>
std::int64_t store(WorkingVector<T>& work, Form form, std::span<T> x) {
  const bool archived = kIsDouble<T> && work.archived_steps > 0;
  if (archived) work.archive_before(x.size());
  const std::int64_t exponent =
      choose_exponent<T>(extend(work.solved_norm, -work.exponent), form, x.size(), [&](std::size_t i) {
        return archived ? extend(work.archive[i].mantissa, work.archive[i].exponent)
                        : extend(work.values[i], -work.exponent);
      });
  if (underflow_matters(work, exponent, form)) return fall_back(work, form, x);
  if (archived) return store_archive(work, exponent, x);

  // A shift beyond one factor's reach is upward, so taking it in steps rounds nothing.
  Value<T>* __restrict const values = work.values;
  std::int64_t shift = exponent - work.exponent;
  for (; shift > 1000; shift -= 1000) {
    for (std::size_t i = 0; i < x.size(); ++i) values[i] = values[i] * 0x1p1000;
  }
  const Rescale rescale(work.system.conjugated, power_of_two(shift));
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = narrow<T>(rescale(values[i]));
  return exponent;
}

template <class T>
ExponentResult solve_in(std::byte* workspace, const System<T>& system, std::span<T> x, Real<T>* norms,
                        Form form) {
  // A lower triangle's panels are counted from the end, so it is the end that gets aligned.
  const std::size_t padding = system.upper ? 0 : -system.n % kPanelWidth;
  workspace += -reinterpret_cast<std::uintptr_t>(workspace) % kAlignment;
  Value<T>* values = reinterpret_cast<Value<T>*>(workspace) + padding;
  WorkingVector<T> work{.system = system,
                        .values = values,
                        .archive = reinterpret_cast<Extended<Value<T>>*>(values + system.n)};
  if (!kIsDouble<T> && form == Form::scale) work.safe_sum = 0;
  load<T>(work, x);
  const bool swept = sweep(work, norms);
  if (!swept) {
    if (norms != nullptr) compute_column_norms(system, norms);
    // Single precision cannot overflow, so there the input is to blame.
    if (!kIsDouble<T> || !all_finite<T>(system, x)) return reject_non_finite(x);
  }
  const std::int64_t exponent = swept ? store(work, form, x) : fall_back(work, form, x);
  return finished(system, work.singular, exponent);
}

template <class T>
[[gnu::noinline]] ExponentResult solve_checked(const PackedMatrix<T>& matrix, Operation operation,
                                               std::span<T> x, const Options<T>& options, Form form) {
  const std::size_t n = x.size();
  const std::size_t bytes = workspace_bytes<T>(n);
  if (!holds_triangle(matrix.entries.size(), n) ||
      (!options.column_norms.empty() && options.column_norms.size() < n) ||
      (!options.workspace.empty() && options.workspace.size() < bytes)) {
    return {Status::invalid_argument, 0, 0};
  }
  std::byte stack[kStackBytes];
  std::unique_ptr<std::byte, void (*)(void*)> heap(nullptr, std::free);
  std::byte* workspace = options.workspace.empty() ? stack : options.workspace.data();
  if (options.workspace.empty() && bytes > kStackBytes) {
    heap.reset(static_cast<std::byte*>(std::malloc(bytes)));
    if (!heap) return {Status::out_of_memory, 0, 0};
    workspace = heap.get();
  }
  Real<T>* norms = options.column_norms.empty() ? nullptr : options.column_norms.data();
  return solve_in(workspace, System<T>(matrix, operation, n), x, norms, form);
}

template <class T>
[[gnu::noinline]] Result<Real<T>> solve_for_scale(const PackedMatrix<T>& matrix, Operation operation,
                                                  std::span<T> x, const Options<T>& options) {
  return with_scale<Real<T>>(solve_checked(matrix, operation, x, options, Form::scale));
}

}  // namespace
}  // namespace detail

template <Scalar T>
std::size_t workspace_bytes(std::size_t n) noexcept {
  using V = detail::Value<T>;
  const std::size_t per_entry = sizeof(V) + sizeof(detail::Extended<V>);
  return n * per_entry + detail::kPanelWidth * sizeof(V) + detail::kAlignment;
}

template <Scalar T>
Result<Real<T>> solve(const PackedMatrix<T>& matrix, Operation operation,
                      std::type_identity_t<std::span<T>> x, const Options<T>& options) noexcept {
  const detail::DefaultArithmetic arithmetic;
  return detail::solve_for_scale(matrix, operation, x, options);
}

template <Scalar T>
ExponentResult solve_with_exponent(const PackedMatrix<T>& matrix, Operation operation,
                                   std::type_identity_t<std::span<T>> x, const Options<T>& options) noexcept {
  const detail::DefaultArithmetic arithmetic;
  return detail::solve_checked(matrix, operation, x, options, detail::Form::exponent);
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type.
#define TRISAFE_INSTANTIATE_DEFAULT(T)                                                            \
  template std::size_t workspace_bytes<T>(std::size_t) noexcept;                                  \
  template Result<Real<T>> solve<T>(const PackedMatrix<T>&, Operation, std::span<T>,              \
                                    const Options<T>&) noexcept;                                  \
  template ExponentResult solve_with_exponent<T>(const PackedMatrix<T>&, Operation, std::span<T>, \
                                                 const Options<T>&) noexcept;
// NOLINTEND(bugprone-macro-parentheses)

TRISAFE_INSTANTIATE_DEFAULT(float)
TRISAFE_INSTANTIATE_DEFAULT(double)
TRISAFE_INSTANTIATE_DEFAULT(std::complex<float>)
TRISAFE_INSTANTIATE_DEFAULT(std::complex<double>)

}  // namespace trisafe
