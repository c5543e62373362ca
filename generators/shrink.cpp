#include "generators/shrink.hpp"

#include <rapidcheck/shrink/Shrink.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "generators/edits.hpp"
#include "generators/values.hpp"
#include "oracle/case.hpp"
#include "oracle/focus.hpp"
#include "oracle/judge.hpp"

namespace trisafe::generators {
namespace {

using oracle::Complex;
using oracle::Problem;
using Indices = std::vector<std::size_t>;

std::size_t zero_pivots(const Problem& problem) {
  const auto is_pivot = [](const oracle::Entry& entry) {
    return entry.row == entry.column && entry.value != 0.0;
  };
  const auto present =
      static_cast<std::size_t>(std::count_if(problem.entries.begin(), problem.entries.end(), is_pivot));
  return problem.unit() ? 0 : problem.size() - present;
}

class Shrinker {
 public:
  Shrinker(Problem problem, const StillFails& still_fails, std::size_t most_tries)
      : best_(std::move(problem)), still_fails_(still_fails), tries_left_(most_tries) {}

  Problem run() {
    do {
      progressed_ = false;
      const auto unknowns = [&] { return best_.size(); };
      const auto with_unknowns = [&](const Indices& kept) { return restricted(best_, kept); };
      const auto entries = [&] {
        return static_cast<std::size_t>(
            std::count_if(best_.entries.begin(), best_.entries.end(),
                          [&](const oracle::Entry& entry) { return can_go(entry); }));
      };
      const auto with_these_entries = [&](const Indices& kept) { return with_entries(kept); };
      // Groups come first, since each that goes makes every later try cheaper.
      simplify_right_sides();
      drop_groups(unknowns, with_unknowns);
      if (trade_order_for_large_b()) continue;
      simplify_options();
      drop_groups(entries, with_these_entries);
      drop_singly(unknowns, with_unknowns);
      drop_singly(entries, with_these_entries);
      if (!progressed_) trade_unknown_for_size();

      for (std::size_t i = 0; i < best_.size(); ++i) {
        if (!best_.unit() && best_.at(i, i) == 0.0)
          accept_change([&](Problem& problem) { problem.set(i, i, 1); });
        simplify_value(best_.b[i], [&](Problem& problem, Complex value) { problem.b[i] = value; });
        for (std::size_t k = 0; k < best_.sides.others.size(); ++k) {
          simplify_value(best_.sides.others[k][i],
                         [&](Problem& problem, Complex value) { problem.sides.others[k][i] = value; });
        }
      }
      for (const oracle::Entry& entry : std::vector(best_.entries)) {
        simplify_value(entry.value,
                       [&](Problem& problem, Complex value) { problem.set(entry.row, entry.column, value); });
      }
      simplify_given_norms();
    } while (progressed_ && tries_left_ > 0);
    return best_;
  }

 private:
  /// A zero pivot is short to write but suggests a cause, so the shrinker removes them and never adds one.
  bool accept(Problem candidate) {
    if (tries_left_ == 0 || zero_pivots(candidate) > zero_pivots(best_)) return false;
    --tries_left_;
    keep_norms_legal(candidate);
    if (!still_fails_(candidate)) return false;
    best_ = std::move(candidate);
    progressed_ = true;
    return true;
  }

  template <class Change>
  bool accept_change(const Change& change) {
    if (tries_left_ == 0) return false;
    Problem candidate = best_;
    change(candidate);
    return accept(std::move(candidate));
  }

  [[nodiscard]] bool can_go(const oracle::Entry& entry) const {
    return entry.row != entry.column || best_.unit();
  }

  /// `kept` counts only the entries that can go.
  [[nodiscard]] Problem with_entries(const Indices& kept) const {
    Problem candidate = best_;
    std::size_t next = 0;
    std::erase_if(candidate.entries, [&](const oracle::Entry& entry) {
      return can_go(entry) && !std::binary_search(kept.begin(), kept.end(), next++);
    });
    return candidate;
  }

  static Indices first(std::size_t how_many) {
    Indices indices(how_many);
    std::iota(indices.begin(), indices.end(), std::size_t{0});
    return indices;
  }

  /// RapidCheck offers every run of items, which is quadratic, so the items go to it in at most eight groups.
  template <class Count, class Keep>
  void drop_groups(const Count& count, const Keep& keep) {
    for (bool dropped = true; dropped && count() > 0;) {
      dropped = false;
      const std::size_t items = count();
      const std::size_t groups = std::min<std::size_t>(items, 8);
      rc::Seq<Indices> choices = rc::shrink::removeChunks(first(groups));
      for (auto choice = choices.next(); choice && !dropped; choice = choices.next()) {
        Indices kept = first(items);
        std::erase_if(kept, [&](std::size_t k) {
          return !std::binary_search(choice->begin(), choice->end(), k * groups / items);
        });
        dropped = accept(keep(kept));
      }
    }
  }

  template <class Count, class Keep>
  void drop_singly(const Count& count, const Keep& keep) {
    for (std::size_t k = count() > 8 ? count() : 0; k > 0 && tries_left_ > 0; --k) {
      Indices kept = first(count());
      std::erase(kept, k - 1);
      accept(keep(kept));
    }
  }

  /// An ordinary matrix reaches the guarded solve by its length. A short one does so with a huge b.
  bool trade_order_for_large_b() {
    const std::size_t n = best_.size();
    for (std::size_t length = 4; 4 * length <= n; length *= 4) {
      for (const std::size_t start : {std::size_t{0}, n - length}) {
        Indices kept(length);
        std::iota(kept.begin(), kept.end(), start);
        Problem candidate = restricted(best_, kept);
        std::ranges::fill(candidate.b, best_.routine.format().ceiling / 0x1p10);
        if (accept(std::move(candidate))) return true;
      }
    }
    return false;
  }

  /// A sum or a growth that needs many entries can be reached with fewer and larger ones.
  void trade_unknown_for_size() {
    const double largest = best_.routine.format().largest;
    for (const double factor : {2.0, 0x1p16}) {
      const auto grown = [&](double part) {
        return std::isfinite(part) ? std::clamp(part * factor, -largest, largest) : part;
      };
      for (std::size_t k = 0; best_.size() > 2 && k < best_.size() && tries_left_ > 0; ++k) {
        Indices kept = first(best_.size());
        std::erase(kept, k);
        Problem candidate = restricted(best_, kept);
        for (oracle::Entry& entry : candidate.entries) {
          if (entry.row != entry.column) entry.value = {grown(entry.value.real()), grown(entry.value.imag())};
        }
        if (accept(std::move(candidate))) return;
      }
    }
  }

  void simplify_options() {
    for (char Problem::*option : {&Problem::uplo, &Problem::trans, &Problem::diag, &Problem::normin}) {
      const char letter = best_.*option;
      if (letter >= 'a' && letter <= 'z')
        accept_change([&](Problem& p) { p.*option = static_cast<char>(letter - 'a' + 'A'); });
    }
    if (best_.norms_given()) {
      accept_change([](Problem& p) {
        p.normin = 'N';
        p.cnorm.clear();
      });
    }
    if (best_.trans == 'C') accept_change([](Problem& p) { p.trans = 'T'; });
    if (best_.trans == 'T') accept(transposed(best_));
    if (best_.bandwidth >= std::max<std::int64_t>(best_.n, 1)) {
      accept_change([](Problem& p) {
        const std::int64_t excess = p.bandwidth - std::max<std::int64_t>(p.n - 1, 0);
        p.bandwidth -= excess;
        p.leading_dimension -= excess;
      });
    }
    if (best_.leading_dimension > best_.least_leading_dimension()) {
      accept_change([](Problem& p) { p.leading_dimension = p.least_leading_dimension(); });
    }
  }

  /// Fewer columns, and then zeros in those that must stay.
  void simplify_right_sides() {
    if (!best_.routine.has_columns()) return;
    const auto spare = [&] { return best_.sides.others.empty() ? 0 : best_.sides.columns(); };
    const auto with_columns = [&](const Indices& kept) {
      std::vector<std::vector<Complex>> columns;
      for (const std::size_t k : kept) columns.push_back(best_.column(k));
      Problem candidate = best_;
      if (kept.empty())
        candidate.sides = {.count = 0,
                           .leading_dimension = best_.sides.leading_dimension,
                           .workspace = best_.sides.workspace};
      if (!kept.empty()) oracle::set_columns(candidate, std::move(columns));
      return candidate;
    };
    drop_groups(spare, with_columns);
    drop_singly(spare, with_columns);
    for (std::size_t k = 0; k < best_.sides.columns(); ++k) {
      if (oracle::is_zero(best_.column(k))) continue;
      Problem candidate = focused(best_, k);
      std::fill(candidate.b.begin(), candidate.b.end(), 0);
      accept(std::move(candidate));
    }
    if (best_.sides.leading_dimension > best_.least_x_dimension())
      accept_change([](Problem& p) { p.sides.leading_dimension = p.least_x_dimension(); });
    if (best_.sides.workspace != oracle::Workspace::exact)
      accept_change([](Problem& p) { p.sides.workspace = oracle::Workspace::exact; });
  }

  void simplify_given_norms() {
    for (std::size_t j = 0; j < best_.cnorm.size(); ++j) {
      const auto becomes = [&](double norm) {
        if (tries_left_ == 0) return false;
        Problem candidate = best_;
        candidate.cnorm[j] = norm;
        return is_legal_and_finite(oracle::Judge(candidate).input()) && accept(std::move(candidate));
      };
      if (best_.cnorm[j] != 0 && !becomes(0)) simplify_part(best_.cnorm[j], becomes);
    }
  }

  template <class Store>
  void simplify_value(Complex value, const Store& store) {
    const auto becomes = [&](Complex simpler) {
      if (!accept_change([&](Problem& problem) { store(problem, simpler); })) return false;
      value = simpler;
      return true;
    };
    if (oracle::is_blank(value) || becomes(0) || (value != 1.0 && becomes(1))) return;
    if (value.imag() != 0 && !becomes(value.real())) becomes(value.imag());
    simplify_part(value.real(), [&](double part) { return becomes({part, value.imag()}); });
    simplify_part(value.imag(), [&](double part) { return becomes({value.real(), part}); });
  }

  template <class Try>
  void simplify_part(double part, const Try& attempt) {
    const oracle::Format& format = best_.routine.format();
    const auto becomes = [&](double simpler) {
      simpler = fit(simpler, best_.routine).real();
      if (simpler == part || !attempt(simpler)) return false;
      part = simpler;
      return true;
    };
    if (std::signbit(part) && attempt(-part)) part = -part;
    if (part == 0 || !std::isfinite(part)) return;
    // As few leading bits as will do, else the largest number, which has a name.
    bool shortened = false;
    for (int bits = 0; bits < format.digits && !shortened; bits = 2 * bits + 1) {
      const double cut =
          std::ldexp(std::trunc(std::scalbn(part, bits - std::ilogb(part))), std::ilogb(part) - bits);
      shortened = cut == part || becomes(cut);
    }
    if (!shortened && std::abs(part) > format.largest / 2) becomes(std::copysign(format.largest, part));
    for (bool moved = true; moved;) {
      moved = false;
      rc::Seq<int> exponents = rc::shrink::towards(std::ilogb(part), 0);
      for (auto exponent = exponents.next(); exponent && !moved; exponent = exponents.next()) {
        moved = becomes(std::ldexp(part, *exponent - std::ilogb(part)));
      }
    }
  }

  Problem best_;
  const StillFails& still_fails_;
  std::size_t tries_left_;
  bool progressed_ = false;
};

}  // namespace

Problem shrink(Problem problem, const StillFails& still_fails, std::size_t most_tries) {
  return Shrinker(std::move(problem), still_fails, most_tries).run();
}

std::pair<std::size_t, std::size_t> complexity(const Problem& problem) {
  const auto set_bits = [](double part) {
    return part == 0 ? 0
                     : 1 + static_cast<std::size_t>(std::popcount(std::bit_cast<std::uint64_t>(part) << 12));
  };
  std::size_t bits = 0;
  for (const Complex value : problem.b) bits += set_bits(value.real()) + set_bits(value.imag());
  for (const oracle::Entry& entry : problem.entries)
    bits += set_bits(entry.value.real()) + set_bits(entry.value.imag());
  return {problem.size() + (problem.norms_given() ? oracle::kOrderWorthGivenNorms : 0),
          bits + 100 * (zero_pivots(problem) + problem.sides.others.size())};
}

}  // namespace trisafe::generators
