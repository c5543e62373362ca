#pragma once

#include "generators/families.hpp"
#include "generators/files/case_file.hpp"
#include "oracle/estimates.hpp"
#include "oracle/tests/support.hpp"

namespace trisafe::test {

inline std::vector<const generators::Family*> default_families() {
  std::vector<const generators::Family*> families;
  for (const generators::Family& family : generators::all_families()) {
    if (family.use == generators::Use::by_default) families.push_back(&family);
  }
  return families;
}

/// A case of any default family, for one of the first `routines` routines; the first four are the packed
/// ones, and the first twelve those for one right-hand side.
inline Problem draw_case(std::size_t routines = 12) {
  const generators::SizeRange sizes{0, 13};
  auto families = default_families();
  std::erase_if(families, [&](const generators::Family* family) { return !has_cases(*family, sizes); });
  const generators::Family* family = families[draw<std::size_t>(0, families.size() - 1)];
  const oracle::Routine routine = oracle::all_routines()[draw<std::size_t>(0, routines - 1)];
  return generators::generate({family, routine, 1, draw<std::uint64_t>(0, 1'000'000), sizes});
}

inline std::string text_of(const Problem& problem) {
  oracle::Case bare;
  bare.problem = problem;
  return generators::case_to_text(bare);
}

/// How high a regular system's solution gets, and its products and the sums of two or more on the way, in
/// bits above the largest number. Each is there by the larger part, and by |Re| + |Im|.
struct Heights {
  struct Height {
    double least = -HUGE_VAL;
    double most = -HUGE_VAL;

    [[nodiscard]] bool is_just_below() const { return least < 1e-5 && most > -1.001; }
    [[nodiscard]] bool is_just_above() const { return least < 1.001 && most > 0; }
    [[nodiscard]] bool is_at_edge() const { return is_just_below() || is_just_above(); }
  } solution, product, sum;

  explicit Heights(const Problem& problem) {
    const oracle::System m(problem);
    const oracle::WideVector x = rough_solution(m, problem.b);
    const auto raise = [limit = oracle::Wide(problem.routine.format().largest)](
                           Height& height, const oracle::WideComplex& z) {
      height.least = std::max(height.least, log2(std::max(abs(z.re), abs(z.im)) / limit));
      height.most = std::max(height.most, log2(magnitude(z) / limit));
    };
    for (std::size_t i = 0; i < m.size(); ++i) {
      oracle::WideComplex terms;
      for (const oracle::Term& term : m.row(i)) {
        raise(product, oracle::WideComplex(term.value) * x[term.column]);
        terms = terms - oracle::WideComplex(term.value) * x[term.column];
      }
      if (m.row(i).size() > 1) raise(sum, terms);
      raise(solution, x[i]);
    }
  }

  [[nodiscard]] bool any_at_edge() const {
    return solution.is_at_edge() || product.is_at_edge() || sum.is_at_edge();
  }
};

}  // namespace trisafe::test
