#include "oracle/faults/witnesses.hpp"

#include "oracle/contract.hpp"
#include "oracle/faults/recognisers.hpp"
#include "oracle/focus.hpp"

namespace trisafe::oracle::witness {
namespace {

using List = std::vector<Witness>;

/// The powers of two that matter to LAPACK in a routine's precision.
struct Sizes {
  explicit Sizes(Routine routine)
      : huge(std::ldexp(1.0, routine.format().max_exponent - 1)),
        limit(routine.format().ceiling * routine.format().unit_roundoff),
        tiny(1 / routine.format().ceiling) {}

  double huge;   ///< The largest.
  double limit;  ///< What it keeps x and the column norms below.
  double tiny;   ///< The smallest that is normal, so that flush-to-zero leaves it alone.
};

constexpr std::pair<char, char> kOrientations[]{{'U', 'N'}, {'L', 'N'}, {'U', 'T'},
                                                {'L', 'T'}, {'U', 'C'}, {'L', 'C'}};

Problem with(Problem problem, std::initializer_list<Entry> entries) {
  for (const Entry& entry : entries) problem.set(entry.row, entry.column, entry.value);
  return problem;
}

Problem with_b(Problem problem, std::size_t row, Complex value) {
  problem.b[row] = value;
  return problem;
}

Problem with_given_norms(Problem problem, double norm) {
  problem.normin = 'Y';
  problem.cnorm.assign(problem.size(), norm);
  return problem;
}

template <class... Problems>
Witness plain(Problem shown, Problems... controls) {
  return {{std::move(shown), {}}, {Call{std::move(controls), {}}...}};
}

/// xLATRS3 hands one column to xLATRS, and takes two block by block. A fault may be left on either way.
List on_both_ways(List list) {
  const auto double_column = [](Call& call) { set_columns(call.problem, {call.problem.b, call.problem.b}); };
  for (Witness witness : List(list)) {
    if (!witness.call.problem.routine.has_columns()) break;
    double_column(witness.call);
    std::ranges::for_each(witness.controls, double_column);
    list.push_back(std::move(witness));
  }
  return list;
}

/// The first row of xLATRS3's second block.
std::uint32_t after(std::size_t block) { return static_cast<std::uint32_t>(block); }

}  // namespace

Problem identity(Routine routine, char uplo, char trans, std::size_t order, std::size_t columns) {
  Problem problem;
  problem.routine = routine;
  problem.uplo = uplo;
  problem.trans = trans;
  problem.n = static_cast<std::int64_t>(order);
  if (routine.storage == Storage::band) problem.bandwidth = std::max<std::int64_t>(problem.n - 1, 0);
  problem.leading_dimension = problem.least_leading_dimension();
  for (std::uint32_t j = 0; j < order; ++j) problem.entries.push_back({j, j, 1});
  problem.b.resize(order);
  if (!routine.has_columns()) return problem;
  problem.sides.leading_dimension = problem.least_x_dimension();
  set_columns(problem, std::vector(columns, problem.b));
  return problem;
}

List dropped_subdiagonal(Routine routine, std::size_t /*block*/) {
  if (routine.storage != Storage::band) return {};
  const double large = 4 * Sizes(routine).limit;
  List list;
  for (const char trans : {'T', 'C'})
    list.push_back(plain(with_b(with(identity(routine, 'L', trans, 2), {{1, 0, 1}}), 1, large),
                         with_b(with(identity(routine, 'U', trans, 2), {{0, 1, 1}}), 0, large)));
  return list;
}

List norm_overflow(Routine routine, std::size_t /*block*/) {
  const double huge = Sizes(routine).huge;
  const Problem control = with(identity(routine, 'U', 'N', 3), {{0, 2, huge}});
  return on_both_ways({plain(with(control, {{1, 2, huge}}), control)});
}

List empty_system(Routine routine, std::size_t /*block*/) {
  return {plain(identity(routine, 'U', 'N', 0), identity(routine, 'U', 'N', 1))};
}

List scale_underflow(Routine routine, std::size_t /*block*/) {
  const Sizes sizes(routine);
  const double large = sizes.limit / 4;
  const auto system = [&](char uplo, char trans, double pivot, double norm) {
    const Entry beside = uplo == 'L' ? Entry{1, 0, norm} : Entry{0, 1, norm};
    return with_b(with(identity(routine, uplo, trans, 2), {{0, 0, pivot}, beside, {1, 1, norm}}), 0, large);
  };
  return on_both_ways({plain(system('L', 'N', sizes.tiny, large), system('L', 'N', sizes.tiny, 1),
                             system('L', 'N', 1 / large, large), system('U', 'T', sizes.tiny, large))});
}

List huge_pivot(Routine routine, std::size_t /*block*/) {
  if (!routine.is_complex()) return {};
  const Sizes sizes(routine);
  const Complex pivot(sizes.huge, sizes.huge);
  List list;
  for (const auto& [uplo, trans] : kOrientations) {
    const Problem start = with_b(identity(routine, uplo, trans, 1), 0, sizes.limit / 256);
    list.push_back(plain(with(start, {{0, 0, pivot}}), with(start, {{0, 0, pivot / 16.0}})));
  }
  return on_both_ways(std::move(list));
}

// A control has real pivots of the same modulus, which the bound sizes rightly.
List growth_understated(Routine routine, std::size_t /*block*/) {
  if (!routine.is_complex()) return {};
  const auto bidiagonal = [&](char trans, std::uint32_t order, double part, double entry, double right_side) {
    Problem start = identity(routine, 'U', trans, order);
    start.b.assign(order, right_side);
    for (std::uint32_t j = 1; j < order; ++j) start.set(j - 1, j, entry);
    Witness witness = plain(start, start);
    for (std::uint32_t j = 0; j < order; ++j) {
      witness.call.problem.set(j, j, {part, part});
      witness.controls[0].problem.set(j, j, part * 1.4140625);
    }
    return witness;
  };
  // The bound gains one bit at each step, and x one and a half.
  const int order = 2 * routine.format().digits + 56;
  List list{bidiagonal('T', static_cast<std::uint32_t>(order), 256, 1024,
                       std::ldexp(Sizes(routine).limit, -order - 12))};
  // So that a wrong sum of the BLAS's does not come into it.
  for (Call* call : {&list[0].call, list[0].controls.data()})
    call->problem = with_given_norms(call->problem, 1024);
  if (routine.is_double()) list.insert(list.begin(), bidiagonal('N', 139, 1, 256, 1));
  return list;
}

List halved_to_zero(Routine routine, std::size_t /*block*/) {
  if (routine.storage != Storage::full) return {};
  const auto system = [&](std::size_t order, double entry) {
    Problem problem = with_b(identity(routine, 'U', 'T', order), order - 1, 1);
    for (std::uint32_t j = 2; j < order; ++j)
      problem = with(std::move(problem), {{0, j, entry}, {1, j, entry}});
    return problem;
  };
  const double huge = Sizes(routine).huge;
  const auto order = static_cast<std::size_t>(8 - routine.format().smallest_exponent());
  return on_both_ways({plain(system(order, huge), system(8, huge), system(order, huge / 4))});
}

List matrix_scaled_down(Routine routine, std::size_t /*block*/) {
  const Sizes sizes(routine);
  const Problem start = with(identity(routine, 'U', 'N', 1), {{0, 0, sizes.tiny}});
  return {plain(with_given_norms(start, sizes.huge), with_given_norms(start, sizes.limit / 4))};
}

// With the norms given and b nearly zero, the call that is right touches little of its gigabytes.
List index_overflow(Routine routine, std::size_t /*block*/) {
  if (routine.storage != Storage::packed) return {};
  List list;
  for (const char diag : {'N', 'U'}) {
    const auto of_order = [&](std::size_t order) {
      Problem problem = with_given_norms(with_b(identity(routine, 'U', 'N', order), order - 1, 1), 0);
      problem.diag = diag;
      return problem;
    };
    list.push_back(plain(of_order(46'342), of_order(46'340)));
  }
  return list;
}

// The control's columns span 2^30 real numbers, which is more than 2^31 bytes.
List offset_overflow(Routine routine, std::size_t /*block*/) {
  if (routine.storage == Storage::packed) return {};
  const std::int64_t parts = routine.is_complex() ? 2 : 1;
  List list;
  for (const std::int64_t stride : {(std::int64_t{1} << 30) / parts, std::int64_t{1} << 30}) {
    for (const auto& [uplo, trans] : kOrientations) {
      Problem start = identity(routine, uplo, trans, 3);
      start.b = {1, 1, 1};
      Witness& witness = list.emplace_back(plain(start, start));
      witness.call.problem.leading_dimension = stride;
      witness.controls[0].problem.leading_dimension = (std::int64_t{1} << 29) / parts;
    }
  }
  return on_both_ways(std::move(list));
}

// Which orders show it depends on the kernel.
List read_beside_x(Routine routine, std::size_t /*block*/) {
  if (routine.storage != Storage::full || !routine.is_complex()) return {};
  List list;
  for (const Offsets offsets : {Offsets{kAtEnd, kAtEnd, kAtEnd}, Offsets{0, 0, 0}}) {
    for (std::size_t order = 65; order <= 72; ++order) {
      for (const auto& [uplo, trans] : kOrientations)
        list.push_back({{identity(routine, uplo, trans, order), {.offsets = offsets}},
                        {{identity(routine, uplo, trans, order - 8), {.offsets = offsets}}}});
    }
  }
  return list;
}

// The first pivot takes the factor to 0. Under a mended scale-underflow, an infinity in b still does.
List read_past_scaled_x(Routine routine, std::size_t /*block*/) {
  if (!routine.is_complex()) return {};
  const Sizes sizes(routine);
  const auto system = [&](std::size_t order, double pivot, double right_side) {
    return with_b(with(identity(routine, 'L', 'N', order), {{0, 0, pivot}, {1, 0, sizes.limit / 4}}), 0,
                  right_side);
  };
  List list;
  for (const double right_side : {sizes.limit / 4, HUGE_VAL})
    list.push_back(plain(system(16, sizes.tiny, right_side), system(15, sizes.tiny, right_side),
                         system(16, 1, sizes.limit / 4)));
  return list;
}

List write_past_x(Routine routine, std::size_t /*block*/) {
  if (routine.type != Type::c) return {};
  List list;
  for (std::size_t order = 2; order <= 9; ++order) {
    const Problem problem = with_b(identity(routine, 'L', 'N', order), 0, std::nan(""));
    list.push_back({{problem, {.offsets = Offsets{16, 4, 0}}}, {{problem, {.offsets = Offsets{16, 8, 0}}}}});
  }
  return list;
}

List long_column_sum(Routine routine, std::size_t /*block*/) {
  if (routine.type != Type::c) return {};
  const auto of_order = [&](std::uint32_t order) {
    return with(identity(routine, 'U', 'N', order), {{0, order - 1, 1}, {order - 2, order - 1, 4}});
  };
  return {plain(of_order(10), of_order(9))};
}

List x87_reset(Routine routine, std::size_t /*block*/) {
  const Problem problem = identity(routine, 'U', 'N', 3);
  return {{{problem, {.other_rounding = true}}, {{problem, {}}}}};
}

List block_norms(Routine routine, std::size_t block) {
  if (!routine.has_columns()) return {};
  const auto with_columns = [&](std::size_t columns) {
    return with(identity(routine, 'L', 'N', block + 1, columns), {{after(block), 0, 1}});
  };
  // A routine that has come to compute the norms may still spoil those that it is given.
  return {plain(with_columns(2), with_columns(1)),
          plain(with_given_norms(with_columns(2), 1), with_given_norms(with_columns(1), 1))};
}

List wrong_column_cleared(Routine routine, std::size_t block) {
  if (!routine.has_columns()) return {};
  const auto with_columns = [&](std::size_t columns) {
    return with(identity(routine, 'U', 'N', block + 1, columns),
                {{0, after(block), 1}, {after(block), after(block), 0}});
  };
  return {plain(with_columns(recognise::kColumnsTogether + 1), with_columns(recognise::kColumnsTogether))};
}

List block_scale_dropped(Routine routine, std::size_t /*block*/) {
  if (!routine.has_columns()) return {};
  const auto with_entries = [&](double size) {
    return with_b(with(identity(routine, 'U', 'N', 2, 2), {{0, 0, size}, {0, 1, size}}), 0, 1);
  };
  return {plain(with_entries(Sizes(routine).limit * 16), with_entries(Sizes(routine).limit / 16))};
}

List block_norms_overwritten(Routine routine, std::size_t block) {
  if (!routine.has_columns()) return {};
  const auto of_order = [&](std::size_t order) {
    const Problem start = identity(routine, 'L', 'N', order, 2);
    return with_b(with(start, {{after(block), 0, Sizes(routine).huge / 0x1p16}}), 0, 0x1p20);
  };
  // With more blocks than columns, no scale reaches the norms.
  Witness witness = plain(of_order(block + 1), of_order(2 * block + 1));
  // xLATRS then scales the infinity by 0, and OpenBLAS makes a 0 of that where others make a NaN.
  witness.other_signs.add(Symptom::zero_vector);
  return {witness};
}

List block_scales_unequal(Routine routine, std::size_t block) {
  if (!routine.has_columns()) return {};
  // The null vector of the first block is large, and the last pivot has it scaled in the second block alone.
  const Problem control =
      with(identity(routine, 'L', 'N', block + 1, 2),
           {{0, 0, 0}, {1, 0, 1}, {1, 1, 16 / Sizes(routine).limit}, {after(block), 1, 1}});
  return {plain(with(control, {{after(block), after(block), 0x1p-10}}), control)};
}

List update_scale_underflow(Routine routine, std::size_t block) {
  if (!routine.has_columns()) return {};
  const Sizes sizes(routine);
  const Problem control =
      with_b(with(identity(routine, 'L', 'N', block + 1, 2), {{after(block), 0, 1}}), 0, sizes.limit / 4);
  // Here the first block's own scale underflows, which is taken for a zero pivot.
  Problem faint = with_b(identity(routine, 'L', 'N', block + 1, 2), 0, sizes.huge);
  for (Entry& pivot : faint.entries) pivot.value = 4 * routine.format().smallest;
  return {plain(with(control, {{0, 0, sizes.tiny}}), control),
          plain(with_b(faint, block, sizes.huge), faint)};
}

}  // namespace trisafe::oracle::witness
