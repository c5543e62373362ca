#include "oracle/column_norms.hpp"

#include <algorithm>

#include "oracle/inequalities.hpp"

namespace trisafe::oracle {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;

struct Interval {
  Rational low;
  Rational high;
};

/// Encloses the sum, or the largest, of the moduli. The ends meet when every square root is exact, and are
/// otherwise some 2^-64 last places of the least part apart.
Interval enclose_moduli(std::span<const Entry> column, bool largest_only) {
  double least = 1;
  for (const Entry& entry : column) {
    for (const double part : {entry.value.real(), entry.value.imag()})
      least = part == 0 ? least : std::min(least, std::abs(part));
  }
  const int point = 64 + 53 - std::ilogb(least);
  const auto fixed_point = [&](double part) {
    int exponent = 0;
    const Integer significand(std::ldexp(std::frexp(part, &exponent), 53));
    return Integer(significand << static_cast<unsigned>(exponent - 53 + point));
  };
  Integer low;
  Integer high;
  for (const Entry& entry : column) {
    const Integer re = fixed_point(entry.value.real());
    const Integer im = fixed_point(entry.value.imag());
    Integer remainder;
    const Integer below = re == 0 || im == 0 ? abs(re + im) : sqrt(Integer(re * re + im * im), remainder);
    const Integer above = remainder == 0 ? below : below + 1;
    low = largest_only ? std::max(low, below) : low + below;
    high = largest_only ? std::max(high, above) : high + above;
  }
  const Rational unit(Integer(1) << static_cast<unsigned>(point));
  return {Rational(low) / unit, Rational(high) / unit};
}

/// Nothing if rounding errors leave it open on which side of one of the format's numbers the norm lies.
std::optional<double> least_norm_quickly(const Format& format, std::span<const Entry> column,
                                         bool largest_only) {
  if (!std::is_floating_point_v<Extended>) return std::nullopt;
  // A modulus has two roundings' worth of error, a sum has one for each term, and so has each end below.
  const long double error = static_cast<long double>(column.size() + 3) * 0x1p-63L;
  long double low = 0;
  long double high = 0;
  for (const Entry& entry : column) {
    const long double re = entry.value.real();
    const long double im = entry.value.imag();
    const bool is_on_axis = re == 0 || im == 0;
    const long double modulus = is_on_axis ? std::abs(re + im) : std::sqrt(re * re + im * im);
    const long double margin = is_on_axis && (largest_only || column.size() == 1) ? 0 : modulus * error;
    low = largest_only ? std::max(low, modulus - margin) : low + (modulus - margin);
    high = largest_only ? std::max(high, modulus + margin) : high + (modulus + margin);
  }
  if (high == 0) return 0;
  if (high > format.largest) return std::nullopt;
  const double nearby = format.round(static_cast<double>(high));
  const double above = nearby < high ? format.next(nearby, HUGE_VAL) : nearby;
  return format.next(above, 0) < low ? std::optional(above) : std::nullopt;
}

double least_norm(const Problem& problem, std::span<const Entry> column) {
  const Format& format = problem.routine.format();
  if (const std::optional<double> norm = least_norm_quickly(format, column, !problem.transposed()))
    return *norm;
  const Rational norm = enclose_moduli(column, !problem.transposed()).high;
  if (norm > Rational(format.largest)) return HUGE_VAL;
  const double nearby = format.round(mpq_get_d(norm.backend().data()));
  return Rational(nearby) < norm ? format.next(nearby, HUGE_VAL) : nearby;
}

double ordinary_norm(const Problem& problem, std::span<const Entry> column) {
  const Format& format = problem.routine.format();
  const double rounding = 1 + static_cast<double>(column.size() + 1) * 0x1p-50;
  const auto sum = one_norm<double>(column);
  if (sum == 0) return 0;
  // Away from the ends of their range, doubles round as Wide does.
  const double above = sum > 0x1p-900 && sum < 0x1p900
                           ? sum * rounding
                           : (one_norm<Wide>(column) * Wide(rounding)).to_double();
  return format.next(format.round(above), HUGE_VAL);
}

std::vector<double> each_column(const Problem& problem,
                                double (*norm)(const Problem&, std::span<const Entry>)) {
  const Columns columns(problem);
  std::vector<double> norms(problem.size());
  for (std::size_t j = 0; j < norms.size(); ++j) norms[j] = norm(problem, columns[j]);
  return norms;
}

}  // namespace

Columns::Columns(const Problem& problem) : columns_(problem.size()) {
  std::span<const Entry> rest = problem.entries;
  while (!rest.empty()) {
    const std::size_t j = rest.front().column;
    const auto is_its = [&](const Entry& entry) { return entry.column == j; };
    std::span column(rest.begin(), std::find_if_not(rest.begin(), rest.end(), is_its));
    rest = rest.subspan(column.size());
    // In a triangle, the pivot is at one end.
    if (column.back().row == j) {
      column = column.first(column.size() - 1);
    } else if (column.front().row == j) {
      column = column.subspan(1);
    }
    columns_[j] = column;
  }
}

std::vector<double> ordinary_norms(const Problem& problem) { return each_column(problem, ordinary_norm); }
std::vector<double> least_norms(const Problem& problem) { return each_column(problem, least_norm); }

bool given_norms_are_legal(const Problem& problem, const Columns& columns) {
  for (std::size_t j = 0; j < problem.size(); ++j) {
    const double given = problem.cnorm[j];
    if (!(given >= ordinary_norm(problem, columns[j]) || given >= least_norm(problem, columns[j])))
      return false;
  }
  return true;
}

Verdict matches_modulus_norm(NormTolerance tolerance, std::span<const Entry> column, double returned) {
  const Interval norm = enclose_moduli(column, false);
  const Rational relative(tolerance.relative);
  const Rational eta(tolerance.absolute);
  const Rational value(returned);
  const auto not_above = [&](const Rational& sum) { return value <= sum + relative * sum + eta; };
  const auto not_below = [&](const Rational& sum) { return value >= sum - relative * sum - eta; };
  if (not_above(norm.low) && not_below(norm.high)) return Verdict::pass;
  return not_above(norm.high) && not_below(norm.low) ? Verdict::undecided : Verdict::fail;
}

}  // namespace trisafe::oracle
