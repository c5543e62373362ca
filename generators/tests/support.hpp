#pragma once

#include "generators/families.hpp"
#include "generators/files/case_file.hpp"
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

}  // namespace trisafe::test
