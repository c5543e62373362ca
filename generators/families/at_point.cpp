// Every case starts from an exact system whose solution is units, ±1 or ±i, and whose rows add up to at most
// 1 beside the pivot. The documented tolerance is then at most 4 times 30 n u, and no entry is smaller than
// twice that, so one dropped update shows. The point's classes then change a few values.
#include "generators/families/at_point.hpp"

#include "generators/angles.hpp"
#include "generators/edge.hpp"
#include "generators/right_sides.hpp"
#include "oracle/column_norms.hpp"

namespace trisafe::generators::space {
namespace {

using oracle::Entry;

/// As often near the low end as anywhere else, since that is where a limit was passed.
std::size_t draw_within(SizeRange range, Random& random) {
  const std::size_t count = range.high - range.low + 1;
  return range.low + random.below(random.one_in(2) ? count : std::min<std::size_t>(count, 1 + count / 16));
}

class SystemAt {
 public:
  SystemAt(const Point& point, Shape shape, Draft& draft)
      : point_(point),
        shape_(shape),
        draft_(draft),
        random_(draft.random),
        routine_(draft.call.routine),
        n_(shape.n),
        reach_(std::min(routine_.storage == oracle::Storage::band ? shape.bandwidth : n_, n_ - 1)),
        range_(draft.format.max_exponent),
        least_entry_(std::min(1.0, std::ldexp(1, 1 + std::ilogb(240.0 * static_cast<double>(n_) *
                                                                draft.format.unit_roundoff)))),
        x_(n_),
        pivots_(n_) {
    for (Complex& entry : x_) entry = unit();
    for (Complex& pivot : pivots_) {
      pivot = point.is(Pivot::unread, Pivot::poisoned, Pivot::ones) ? 1
              : point.is(Pivot::general)                            ? inexact()
                                                                    : unit();
    }
    point.is(Entries::faint) ? add_faint_rows() : add_rows();
    set_right_side();
    change_entries();
    change_pivots();
    slant_rows();
    turn_parts();
  }

  std::vector<Entry> m;  ///< By rows, each ending in its pivot.
  std::vector<Complex> b;

 private:
  Complex unit() {
    return point_.is(Parts::both) ? random_.pick<Complex>({1, -1, {0, 1}, {0, -1}}) : random_.sign();
  }
  Complex inexact() { return point_.is(Parts::both) ? draft_.number(-1) : draft_.number().real(); }

  /// At either end of the solve, just after a block's edge counted from either end, or anywhere.
  std::size_t critical_row(std::size_t lowest = 0) {
    const std::size_t edge = std::bit_floor(1 + random_.below(n_));
    const std::size_t anywhere = random_.below(n_);
    return std::clamp(random_.pick({lowest, n_ - 1, edge, n_ - edge, anywhere}), lowest, n_ - 1);
  }

  /// Its entries are the farthest, the nearest and some between. Where they agree, each term adds to x(i),
  /// which so lasts to the end of the solve without help from b, and cannot grow by losing one.
  void add_row(std::size_t i, std::size_t count, double size, bool agree, bool add_up_to_one) {
    const std::size_t room = std::min(i, reach_);
    count = std::min(count, room);
    for (std::size_t k = 0; k < count; ++k) {
      std::size_t distance = k == 0 ? room : 1;
      if (count == 1) {
        const std::size_t anywhere = 1 + random_.below(room);
        distance = random_.pick({std::size_t{1}, room, anywhere});
      } else if (k > 0 && k + 1 < count) {
        const std::size_t low = (k - 1) * (room - 2) / (count - 2);
        distance = room - 1 - low - random_.below(k * (room - 2) / (count - 2) - low);
      }
      const std::size_t j = i - distance;
      const double weight = k == 0 && add_up_to_one ? 1 - size * static_cast<double>(count - 1) : size;
      Complex value = agree ? -times(times(pivots_[i], x_[i]), std::conj(x_[j])) : unit();
      if (point_.is(Entries::general)) value *= 0.5 * random_.significand();
      add(i, j, value * weight);
    }
    add(i, i, pivots_[i]);
  }

  void add(std::size_t i, std::size_t j, Complex value) {
    m.push_back({static_cast<std::uint32_t>(i), static_cast<std::uint32_t>(j), value});
  }

  void add_rows() {
    const std::size_t most = point_.is(Entries::none) ? 0 : static_cast<std::size_t>(1 / least_entry_);
    const std::size_t usual = shape_.is_dense || n_ <= 256 ? n_ : n_ < 8192 ? 16 : 1;
    const bool agree = point_.is(RightSide::first, RightSide::lone);
    m.reserve(n_ * (1 + std::min({most, usual, reach_})) / (shape_.is_dense ? 2 : 1) + 2 * n_);
    for (std::size_t i = 0; i < n_; ++i) {
      const std::size_t count = std::min({most, i + 2 < n_ ? usual : n_, i, reach_});
      add_row(i, count, 1 / static_cast<double>(std::bit_ceil(count)), agree, agree);
    }
  }

  /// The manual's growth bound is the product of 1 + CNORM(j), so all the entries together may add up to 48.
  /// Where that is too few for every row, those after the edges of blocks come first.
  void add_faint_rows() {
    const double size = std::max(least_entry_, 1 / static_cast<double>(std::bit_ceil(n_ + 4)));
    const auto total = static_cast<std::size_t>(48 / size);
    std::vector<std::size_t> counts(
        n_, std::min({total / n_, std::size_t{16}, static_cast<std::size_t>(1 / size)}));
    std::size_t left = total < n_ ? total : 0;
    const auto choose = [&](std::size_t i) {
      if (i < n_ && left > 0 && counts[i] == 0) --left, counts[i] = 1;
    };
    choose(n_ - 1);
    for (const std::size_t edge :
         std::initializer_list<std::size_t>{65'536, 32'768, 16'384, 8192, 4096, 2048, 50'000, 10'000, 5000,
                                            2000, 1024, 1000, 512, 256, 128, 64, 32})
      choose(edge), choose(n_ - edge);
    while (left > 0) choose(random_.below(n_));
    for (std::size_t i = 0; i < n_; ++i) add_row(i, counts[i], size, true, false);
  }

  void set_right_side() {
    b.assign(n_, 0);
    if (point_.is(RightSide::zero)) return;
    if (point_.is(RightSide::first, RightSide::lone)) {
      const std::size_t row = point_.is(RightSide::first) ? 0 : critical_row();
      b[row] = times(pivots_[row], x_[row]);
      return;
    }
    for (const Entry& entry : m) b[entry.row] += times(entry.value, x_[entry.column]);
    const int exponent = point_.is(RightSide::huge) ? range_ - 3 : draft_.format.min_exponent - 4;
    if (point_.is(RightSide::huge, RightSide::subnormal))
      for (Complex& entry : b) entry = scaled(entry, exponent);
  }

  /// M(i, j), which is added if it is not there.
  Complex& at(std::size_t i, std::size_t j) {
    const auto is_before = [&](const Entry& entry) {
      return entry.row != i ? entry.row < i : entry.column < j;
    };
    auto place = std::partition_point(m.begin(), m.end(), is_before);
    if (place->column != j) place = m.insert(place, {place->row, static_cast<std::uint32_t>(j), 0});
    return place->value;
  }

  void change_entries() {
    if (reach_ == 0) return;
    if (point_.is(Entries::growing, Entries::subnormal)) {
      // Even along the farthest entries alone, x grows by one and a half times the range.
      const std::size_t steps = std::max<std::size_t>(1, (n_ - 1) / std::min<std::size_t>(reach_, 4));
      const int exponent = point_.is(Entries::subnormal)
                               ? draft_.format.min_exponent - 3
                               : std::min(range_ / 2, 6 + 3 * range_ / 2 / static_cast<int>(steps));
      for (Entry& entry : m) entry.value = scaled(entry.value, entry.row == entry.column ? 0 : exponent);
    } else if (point_.is(Entries::huge, Entries::overflowing)) {
      const bool overflows = point_.is(Entries::overflowing) && reach_ > 1;
      const std::size_t row = critical_row(overflows ? 2 : 1);
      const auto huge = [&] { return scaled(unit() * 1.5, range_ - 1); };
      at(row, row - 1) = huge();
      // Two in a row of M and two in a column, whichever A's columns are.
      if (overflows) at(row, row - 2) = huge();
      if (overflows) at(row - 1, row - 2) = huge();
    }
  }

  void change_pivots() {
    if (point_.get<Pivot>() < Pivot::tiny) return;
    const oracle::Format& format = draft_.format;
    const std::size_t row = critical_row();
    const int exponent = point_.is(Pivot::tiny) ? -random_.between(range_ / 2, range_ - 3)
                         : point_.is(Pivot::huge)
                             ? range_ - random_.between(1, 3)
                             : random_.between(format.smallest_exponent(), format.min_exponent - 1);
    at(row, row) = point_.is(Pivot::zero) ? 0 : scaled(pivots_[row], exponent);
  }

  /// x stays as it is.
  void slant_rows() {
    if (point_.is(Slant::none)) return;
    const Sizing sizing = point_.is(Slant::larger_part_one) ? Sizing::larger_part
                          : point_.is(Slant::sum_one)       ? Sizing::sum_of_parts
                                                            : Sizing::modulus;
    std::vector<Complex> factors(n_);
    for (std::size_t i = 0; i < n_; ++i) {
      factors[i] = point_.is(Slant::diagonal) ? draw_direction(Angle::diagonal, routine_, random_) * 0.75
                   : point_.is(Slant::any)    ? draw_direction(Angle::any, routine_, random_) * 0.75
                                              : draw_of_size_one(sizing, routine_, random_);
      b[i] = times(b[i], factors[i]);
    }
    for (Entry& entry : m) entry.value = times(entry.value, factors[entry.row]);
  }

  /// Also rounds all to the routine's type, and fills the places of a unit diagonal.
  void turn_parts() {
    const bool imaginary = point_.is(Parts::imaginary);
    const auto turned = [](Complex value) { return Complex(0, value.real()); };
    for (Entry& entry : m) {
      const bool is_pivot = entry.row == entry.column;
      // Adding 0 leaves no negative zeros, which are the business of another family.
      entry.value =
          fit(imaginary && !(is_pivot && point_.is(Pivot::ones)) ? turned(entry.value) : entry.value,
              routine_) +
          Complex();
      if (is_pivot && point_.is(Pivot::unread)) entry.value = -3;
      if (is_pivot && point_.is(Pivot::poisoned))
        entry.value = entry.row % 3 == 0   ? std::numeric_limits<double>::quiet_NaN()
                      : entry.row % 3 == 1 ? 0
                                           : HUGE_VAL;
    }
    oracle::drop_blanks(m);
    for (Complex& entry : b) {
      entry = imaginary ? turned(entry) : point_.is(Parts::both) ? times(entry, {0.5, 0.5}) : entry;
      entry = fit(entry, routine_) + Complex();
    }
  }

  const Point& point_;
  Shape shape_;
  Draft& draft_;
  Random& random_;
  oracle::Routine routine_;
  std::size_t n_;
  std::size_t reach_;
  int range_;
  double least_entry_;
  std::vector<Complex> x_;
  std::vector<Complex> pivots_;
};

std::int64_t draw_stride(Stride stride, const Problem& call, Random& random) {
  const std::int64_t least = call.least_leading_dimension();
  const std::int64_t padding = random.between(1, 7);
  const auto bytes = static_cast<std::int64_t>(call.routine.scalar_bytes());
  const auto far = [&](std::int64_t entries) {
    return std::min<std::int64_t>(entries / std::max<std::int64_t>(call.n - 1, 1) + padding, INT32_MAX);
  };
  const std::array strides{std::int64_t{0},
                           least,
                           least + padding,
                           (least / 64 + 1) * 64,
                           least + std::min<std::int64_t>(least, 300) + 8 * padding,
                           far((std::int64_t{1} << 32) / bytes),
                           far(std::int64_t{1} << 32)};
  return strides[static_cast<std::size_t>(stride)];
}

void set_norms(Norms kind, Problem& problem, Draft& draft) {
  if (kind == Norms::computed || problem.size() == 0) return;
  Random& random = draft.random;
  problem.cnorm = kind == Norms::least ? oracle::least_norms(problem) : oracle::ordinary_norms(problem);
  double& chosen = problem.cnorm[random.below(problem.size())];
  const auto raise = [&](double& norm, double to) { norm = std::max(norm, fit(to, problem.routine).real()); };
  if (kind == Norms::infinite) chosen = HUGE_VAL;
  if (kind == Norms::huge) raise(chosen, std::ldexp(1, draft.format.max_exponent - random.between(1, 20)));
  if (kind != Norms::loose) return;
  for (double& norm : problem.cnorm) raise(norm, std::ldexp(std::max(norm, 1.0), random.between(1, 8)));
}

Edge edge_of(Limit limit, std::size_t order) {
  const auto place = static_cast<std::size_t>(limit) - 1;
  return {std::array{Peak::solution, Peak::product, Peak::sum}[place / 2], place % 2 == 1, order};
}

void set_columns(const Point& point, Shape shape, Problem& problem, Random& random) {
  if (point.is(Count::absent)) return;
  const std::int64_t least = problem.least_x_dimension();
  const std::int64_t padding = random.between(1, 7);
  const std::array strides{least, least, least + padding, (least / 64 + 1) * 64, 2 * least + padding};
  problem.sides.leading_dimension = strides[static_cast<std::size_t>(point.get<XStride>())];
  if (point.is(Work::generous)) problem.sides.workspace = oracle::Workspace::generous;
  put_among_columns(problem, shape.columns, random);
}

}  // namespace

Shape draw_shape(const Point& point, Random& random, std::optional<std::size_t> n) {
  const auto width = point.get<Width>();
  const bool is_cut = width >= Width::zero && width <= Width::past_512;
  SizeRange orders = orders_of(point.get<Order>());
  if (is_cut && width != Width::zero) orders.low = std::max(orders.low, bandwidths_of(width).low + 2);
  if (point.get<Count>() >= Count::past_64) orders.high = std::min(orders.high, 2 * orders.low + 100);
  if (point.is(Stride::far_entries) || point.is(Entries::overflowing) || !point.is(Limit::none))
    orders.low = std::max<std::size_t>(orders.low, 4);
  Shape shape{.n = n ? *n : draw_within(orders, random)};
  if (is_cut) {
    SizeRange widths = bandwidths_of(width);
    const std::size_t most = point.is(Order::past_65536) ? 12 : std::max<std::size_t>(shape.n, 2) - 2;
    widths.high = std::clamp(most, widths.low, widths.high);
    shape.bandwidth = draw_within(widths, random);
  } else if (width == Width::whole) {
    shape.bandwidth = shape.n - 1;
  } else if (width == Width::beyond) {
    shape.bandwidth = std::max<std::size_t>(shape.n, 1) + random.pick<std::size_t>({0, 1, 2, 9, 70, 600});
  }
  if (!point.is(Count::absent)) {
    const SizeRange counts = counts_of(point.get<Count>());
    shape.columns = draw_within(
        {counts.low, shape.n > 600 ? std::min(counts.high, counts.low + 16) : counts.high}, random);
  }
  return shape;
}

Problem case_at(const Point& point, Shape shape, Draft& draft) {
  Problem problem;
  problem.routine = draft.call.routine;
  problem.uplo = "ULul"[static_cast<std::size_t>(point.get<Uplo>())];
  problem.trans = "NTCntc"[static_cast<std::size_t>(point.get<Trans>())];
  problem.diag = "NUnu"[static_cast<std::size_t>(point.get<Diag>())];
  problem.normin = "NYny"[static_cast<std::size_t>(point.get<Normin>())];
  problem.n = static_cast<std::int64_t>(shape.n);
  if (problem.routine.storage == oracle::Storage::band)
    problem.bandwidth = static_cast<std::int64_t>(shape.bandwidth);
  problem.leading_dimension = draw_stride(point.get<Stride>(), problem, draft.random);
  if (shape.n > 0) {
    SystemAt system(point, shape, draft);
    problem = lay_out(std::move(problem), std::move(system.m), std::move(system.b));
  }
  if (!point.is(Limit::none))
    problem = at_edge(std::move(problem), edge_of(point.get<Limit>(), shape.n), draft.random);
  set_norms(point.get<Norms>(), problem, draft);
  set_columns(point, shape, problem, draft.random);
  if (point.is(Entries::not_finite) && !problem.entries.empty()) {
    const auto is_beside = [](const Entry& entry) { return entry.row != entry.column; };
    const auto from =
        problem.entries.begin() + static_cast<std::ptrdiff_t>(draft.random.below(problem.entries.size()));
    auto victim = std::find_if(from, problem.entries.end(), is_beside);
    if (victim == problem.entries.end()) victim = std::find_if(problem.entries.begin(), from, is_beside);
    const double bad = draft.random.pick({std::numeric_limits<double>::quiet_NaN(), HUGE_VAL, -HUGE_VAL});
    victim->value = point.is(Parts::imaginary) ? Complex(0, bad) : Complex(bad, 0);
  }
  return problem;
}

}  // namespace trisafe::generators::space
