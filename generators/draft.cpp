#include "generators/draft.hpp"

#include <algorithm>
#include <numeric>

#include "oracle/column_norms.hpp"

namespace trisafe::generators {
namespace {

std::size_t draw_order(Random& random, const Recipe& recipe) {
  const SizeRange own = recipe.family->orders;
  const std::size_t share = random.below(100);
  const SizeRange usual = share < 82 ? SizeRange{1, 8} : share < 98 ? SizeRange{9, 24} : SizeRange{25, 64};
  const SizeRange wanted = recipe.sizes.value_or(usual);
  const std::size_t low = std::clamp(wanted.low, own.low, own.high);
  return low + random.below(std::clamp(wanted.high, low, own.high) - low + 1);
}

/// A counting sort of entries that are in the order of their rows.
std::vector<oracle::Entry> by_columns(const std::vector<oracle::Entry>& entries, std::size_t n) {
  std::vector<std::size_t> next(n + 1);
  for (const oracle::Entry& entry : entries) ++next[entry.column + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<oracle::Entry> sorted(entries.size());
  for (const oracle::Entry& entry : entries) sorted[next[entry.column]++] = entry;
  return sorted;
}

}  // namespace

Draft::Draft(const Recipe& recipe_to_follow)
    : recipe(recipe_to_follow),
      format(recipe.routine.format()),
      random(recipe.family->name, recipe.seed, recipe.index) {
  const Pivots pivots = recipe.family->pivots;
  call.routine = recipe.routine;
  call.uplo = random.pick({'U', 'L'});
  call.trans = random.pick({'N', 'T', 'C'});
  call.diag = pivots == Pivots::unit || (pivots == Pivots::stored_or_unit && random.one_in(3)) ? 'U' : 'N';
  call.normin = random.one_in(3) ? 'Y' : 'N';
  const std::size_t order = draw_order(random, recipe);
  // A very large family writes its few entries itself, and a list names its own order.
  const bool order_is_listed = recipe.family->list_length > 0 && !recipe.sizes && order > 0;
  resize(recipe.family->use == Use::very_large || order_is_listed || recipe.family->starts_afresh ? 0
                                                                                                  : order);
  if (recipe.family->starts_afresh) n = order;
}

void Draft::resize(std::size_t order) {
  n = order;
  call.n = static_cast<std::int64_t>(n);
  // Drawn for every storage, so that one index gives the same numbers to all three.
  const auto width =
      static_cast<std::int64_t>(random.pick<std::size_t>({0, 1, 2, 3, n / 2, n - (n > 0 ? 1 : 0), n, n + 2}));
  const auto padding = random.pick<std::int64_t>({0, 0, 1, 3});
  if (call.routine.storage == oracle::Storage::band) {
    call.bandwidth =
        std::max(width, std::min(call.n, static_cast<std::int64_t>(recipe.family->orders.low)) - 1);
  }
  if (call.routine.storage != oracle::Storage::packed)
    call.leading_dimension = call.least_leading_dimension() + padding;

  m_.reset(n);
  b_.assign(n, 0);
  // Every row is dominated by its pivot.
  const int small = -2 - static_cast<int>(std::bit_width(n));
  for (std::size_t i = 0; i < n; ++i) m_.fill_row(i, first_in_row(i), [&] { return number(small); });
  for (std::size_t i = 0; i < n; ++i) {
    const Complex pivot = number();
    m_.set(i, i, call.unit() ? 1 : pivot);
  }
  for (Complex& entry : b_) entry = number_between(-2, 2);
}

std::size_t Draft::take_place_in_list(std::span<const std::size_t> orders) {
  const std::uint64_t combination = recipe.index % 24;
  call.uplo = "UL"[combination % 2];
  call.trans = "NTC"[combination % 3];
  call.normin = "NY"[combination / 6 % 2];
  call.diag = recipe.family->pivots == Pivots::stored_or_unit && combination >= 12 ? 'U' : 'N';
  return recipe.sizes ? n : orders[(recipe.index / 24 + combination * 11) % orders.size()];
}

void Draft::start_as_identity(std::size_t order, std::size_t bandwidth) {
  n = order;
  call.n = static_cast<std::int64_t>(n);
  const auto padding = random.pick<std::int64_t>({0, 0, 1, 3});
  if (call.routine.storage == oracle::Storage::band) call.bandwidth = static_cast<std::int64_t>(bandwidth);
  if (call.routine.storage != oracle::Storage::packed)
    call.leading_dimension = call.least_leading_dimension() + padding;
  m_.reset(n);
  b_.assign(n, 0);
  for (std::size_t i = 0; i < n; ++i) m_.set(i, i, 1);
}

std::size_t Draft::first_in_row(std::size_t i) const {
  const bool banded = call.routine.storage == oracle::Storage::band;
  return banded ? i - std::min(i, static_cast<std::size_t>(call.bandwidth)) : 0;
}

void Draft::set(std::size_t i, std::size_t j, Complex value) {
  if (j >= first_in_row(i) && !(i == j && call.unit())) m_.set(i, j, fit(value, call.routine));
}

Complex Draft::number(int exponent) {
  const Complex value{real_near(random, exponent), real_near(random, exponent)};
  return fit(value, call.routine);
}

Complex Draft::small_integer() {
  const Complex value{random.pick({-2.0, -1.0, 1.0, 2.0, 3.0}), random.pick({-1.0, 0.0, 1.0})};
  return fit(value, call.routine);
}

void Draft::set_b_for(std::span<const Complex> x) {
  set_all_b([&](std::size_t i) {
    Complex sum;
    m_.visit_row(i, [&](std::size_t j, Complex m) {
      if (std::abs(m.real()) + std::abs(m.imag()) == 0) return;
      sum += times(m, x[j]);
    });
    return sum;
  });
}

bool Draft::rescale_b(oracle::Wide factor) {
  oracle::Wide largest;
  for (const Complex entry : b_) {
    largest =
        std::max(largest, oracle::Wide(std::max(std::abs(entry.real()), std::abs(entry.imag()))) * factor);
  }
  if (oracle::Wide(format.largest) < largest || largest < oracle::Wide(1, format.min_exponent)) return false;
  set_all_b([&](std::size_t i) { return (oracle::WideComplex(b_[i]) * factor).to_complex(); });
  return true;
}

Problem Draft::finish() const {
  std::vector<oracle::Entry> entries;
  entries.reserve(m_.count());
  for (std::uint32_t i = 0; i < n; ++i) {
    m_.visit_row(i, [&](std::size_t j, Complex value) {
      entries.push_back({i, static_cast<std::uint32_t>(j), value});
    });
    // Anything but 1, so that a solver which reads a unit diagonal goes wrong.
    if (call.unit()) entries.back().value = -3;
  }
  Problem problem = lay_out(call, std::move(entries), b_);
  if (problem.norms_given()) give_norms(problem, oracle::ordinary_norms(problem));
  return problem;
}

Problem lay_out(Problem call, std::vector<oracle::Entry> m, std::vector<Complex> b) {
  const bool transposed = call.transposed();
  const bool conjugated = call.conjugated();
  const bool backward = call.upper() != transposed;
  const auto last = static_cast<std::uint32_t>(b.size() - 1);
  if (backward) {
    std::reverse(m.begin(), m.end());
    std::reverse(b.begin(), b.end());
  }
  for (oracle::Entry& entry : m) {
    const std::uint32_t i = backward ? last - entry.row : entry.row;
    const std::uint32_t j = backward ? last - entry.column : entry.column;
    entry.row = transposed ? j : i;
    entry.column = transposed ? i : j;
    if (conjugated && entry.value.imag() != 0) entry.value.imag(-entry.value.imag());
  }
  call.entries = transposed ? std::move(m) : by_columns(m, b.size());
  call.b = std::move(b);
  return call;
}

void give_norms(Problem& problem, std::vector<double> norms) {
  const bool finite =
      std::all_of(norms.begin(), norms.end(), [](double norm) { return std::isfinite(norm); });
  problem.normin = finite ? 'Y' : 'N';
  problem.cnorm = finite ? std::move(norms) : std::vector<double>{};
}

Problem with_new_norms(Problem problem, Random& random) {
  // The least take multiprecision, which a large system cannot afford.
  const bool takes_least = random.one_in(3) && problem.entries.size() <= 1000;
  if (problem.norms_given())
    give_norms(problem, takes_least ? oracle::least_norms(problem) : oracle::ordinary_norms(problem));
  return problem;
}

}  // namespace trisafe::generators
