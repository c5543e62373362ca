// A case under construction, seen as the lower triangular system M x = b in the order of its solve.
#pragma once

#include "generators/families.hpp"
#include "generators/sparse_triangle.hpp"
#include "generators/values.hpp"
#include "oracle/wide.hpp"

namespace trisafe::generators {

using oracle::Complex;
using oracle::Problem;

/// Families describe M alone. The options are drawn here, and finish() lays M out as the A that they call
/// for, so every family meets every combination of options and every storage.
class Draft {
 public:
  /// Draws the order and the options, and starts as a benign system.
  explicit Draft(const Recipe& recipe);

  const Recipe& recipe;
  const oracle::Format& format;
  Random random;
  Problem call;  ///< The options and dimensions.
  std::size_t n = 0;

  /// Starts again as a benign system of another order.
  void resize(std::size_t order);

  /// For a family that is a fixed list: sets the options that the case's index stands for, and returns its
  /// order. Any 24 cases in a row have every combination, and nearly as many orders. A given size overrides
  /// the list.
  std::size_t take_place_in_list(std::span<const std::size_t> orders);
  /// Starts again as the identity with b = 0. Band storage gets this many diagonals beside the main one.
  void start_as_identity(std::size_t order, std::size_t bandwidth);

  /// The least that the run's sizes allow.
  [[nodiscard]] std::size_t least_order() const { return recipe.sizes ? recipe.sizes->low : 1; }

  [[nodiscard]] Complex at(std::size_t i, std::size_t j) const { return m_.at(i, j); }
  /// Calls `visit(j, value)` for the entries of row i that are not +0, from left to right.
  template <class Visit>
  void visit_row(std::size_t i, const Visit& visit) const {
    m_.visit_row(i, visit);
  }
  [[nodiscard]] Complex b(std::size_t i) const { return b_[i]; }
  /// Rounds the value. A place outside the band, or on a unit diagonal, keeps its own.
  void set(std::size_t i, std::size_t j, Complex value);
  void set_b(std::size_t i, Complex value) { b_[i] = fit(value, call.routine); }
  /// The first column of row i that lies within the band.
  [[nodiscard]] std::size_t first_in_row(std::size_t i) const;

  template <class Make>
  void set_off_diagonal(const Make& make) {
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = first_in_row(i); j < i; ++j) set(i, j, make(i, j));
    }
  }
  template <class Make>
  void set_pivots(const Make& make) {
    for (std::size_t i = 0; i < n; ++i) set(i, i, make(i));
  }
  template <class Make>
  void set_all_b(const Make& make) {
    for (std::size_t i = 0; i < n; ++i) set_b(i, make(i));
  }
  /// Sets the off-diagonal, the pivots and b from one source.
  template <class Make>
  void set_everything(const Make& make) {
    set_off_diagonal([&](std::size_t, std::size_t) { return make(); });
    set_pivots([&](std::size_t) { return make(); });
    set_all_b([&](std::size_t) { return make(); });
  }
  /// Multiplies M(i, j), the diagonal included, by 2^exponent(i, j).
  template <class Exponent>
  void scale_entries(const Exponent& exponent) {
    for (std::size_t i = 0; i < n; ++i)
      m_.visit_row(i, [&](std::size_t j, Complex value) { set(i, j, scaled(value, exponent(i, j))); });
  }

  /// Both parts near 2^exponent.
  Complex number(int exponent = 0);
  /// Both parts near one power of two between 2^low and 2^high.
  Complex number_between(int low, int high) { return number(random.between(low, high)); }
  /// Not zero, and with parts of at most 3, so that sums of products are exact.
  Complex small_integer();
  /// Anywhere from the smallest subnormal to the largest number.
  int any_exponent() { return random.between(format.smallest_exponent(), format.max_exponent - 1); }

  /// b = M x, rounded.
  void set_b_for(std::span<const Complex> x);
  /// Multiplies b by `factor`, unless that would take it out of the normal range.
  bool rescale_b(oracle::Wide factor);

  /// A NORMIN of 'Y' gets the ordinary norms, or becomes 'N' if they overflow.
  [[nodiscard]] Problem finish() const;

 private:
  SparseTriangle m_;
  std::vector<Complex> b_;
};

/// Lays M x = b out as the A that the options of `call` ask for. `m` is in the order of its rows and then its
/// columns, and has no +0. A unit diagonal's entries are stored as they come.
Problem lay_out(Problem call, std::vector<oracle::Entry> m, std::vector<Complex> b);

/// Gives the problem these norms, or makes it compute its own if any is not finite.
void give_norms(Problem& problem, std::vector<double> norms);

/// After a change to A: a problem that is given its norms gets the ordinary ones, or seldom the least.
Problem with_new_norms(Problem problem, Random& random);

}  // namespace trisafe::generators
