#include "cli/solve/matrices/solution_file.hpp"

#include <algorithm>
#include <cmath>

#include "cli/solve/matrices/mat_file.hpp"
#include "cli/solve/matrices/matio_library.hpp"
#include "cli/solve/matrices/npy.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

ValueType type_of(const ScaledColumns& solution) {
  return {.is_single = !solution.routine.is_double(), .is_complex = solution.routine.is_complex()};
}

std::string scale_comments(const ScaledColumns& solution, char mark) {
  std::string text;
  for (std::size_t j = 0; j < solution.scales.size(); ++j) {
    const std::string column = solution.scales.size() > 1 ? fmt::format("column {}: ", j + 1) : "";
    text += fmt::format("{} {}op(A) x = s b with s = {} ({})\n", mark, column, solution.scales[j],
                        io::hex(solution.scales[j]));
    if (solution.exponents.contains(j))
      text += fmt::format("{} {}s underflows; op(A) x = 2^e b with e = {}\n", mark, column,
                          solution.exponents.at(j));
  }
  return text;
}

/// log2 of each column's scale, also where that underflows.
std::vector<oracle::Complex> exponents_of(const ScaledColumns& solution) {
  std::vector<oracle::Complex> exponents(solution.scales.size());
  std::ranges::transform(solution.scales, exponents.begin(), [](double scale) { return std::log2(scale); });
  for (const auto& [column, exponent] : solution.exponents) exponents[column] = static_cast<double>(exponent);
  return exponents;
}

// fmt gives the shortest digits that make the same double, so a reader of either precision gets the exact
// value.

std::string as_matrix_market(const ScaledColumns& solution) {
  const bool is_complex = solution.routine.is_complex();
  std::string text = fmt::format("%%MatrixMarket matrix array {} general\n{}{} {}\n",
                                 is_complex ? "complex" : "real", scale_comments(solution, '%'),
                                 solution.x.size() / solution.scales.size(), solution.scales.size());
  for (const oracle::Complex value : solution.x)
    text +=
        is_complex ? fmt::format("{} {}\n", value.real(), value.imag()) : fmt::format("{}\n", value.real());
  return text;
}

/// An x with no imaginary part is written as reals, which a spreadsheet can use.
std::string as_rows(const ScaledColumns& solution, char separator) {
  const bool is_real = std::all_of(solution.x.begin(), solution.x.end(),
                                   [](oracle::Complex value) { return value.imag() == 0; });
  const std::size_t columns = solution.scales.size();
  const std::size_t rows = solution.x.size() / columns;
  std::string text;
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      const oracle::Complex value = solution.x[i + j * rows];
      text += is_real ? fmt::format("{}", value.real()) : fmt::format("{}{:+}j", value.real(), value.imag());
      text += j + 1 < columns ? separator : '\n';
    }
  }
  return text;
}

std::string as_csv(const ScaledColumns& solution) { return as_rows(solution, ','); }
std::string as_tsv(const ScaledColumns& solution) { return as_rows(solution, '\t'); }
std::string as_text(const ScaledColumns& solution) {
  return scale_comments(solution, '#') + as_rows(solution, ' ');
}
std::string as_npy(const ScaledColumns& solution) {
  return to_npy(solution.x, solution.scales.size(), type_of(solution));
}

std::string as_npz(const ScaledColumns& solution) {
  const std::vector<oracle::Complex> scales(solution.scales.begin(), solution.scales.end());
  std::vector<std::pair<std::string, std::string>> files{{"x.npy", as_npy(solution)},
                                                         {"s.npy", to_npy(scales, 1, {})}};
  if (!solution.exponents.empty()) files.emplace_back("e.npy", to_npy(exponents_of(solution), 1, {}));
  return to_zip(files);
}

std::string as_mat(const ScaledColumns& solution) {
  const std::vector<oracle::Complex> scales(solution.scales.begin(), solution.scales.end());
  const std::vector<oracle::Complex> exponents = exponents_of(solution);
  std::vector variables{MatVariable{"x", solution.x, scales.size(), type_of(solution)},
                        MatVariable{"s", scales, scales.size(), {}}};
  if (!solution.exponents.empty()) variables.push_back({"e", exponents, scales.size(), {}});
  return to_mat_file(variables);
}

constexpr std::array kSolutionFormats{
    SolutionFormat{"", true, as_matrix_market},    SolutionFormat{".mtx", true, as_matrix_market},
    SolutionFormat{".mm", true, as_matrix_market}, SolutionFormat{".npy", false, as_npy},
    SolutionFormat{".npz", true, as_npz},          SolutionFormat{".mat", true, as_mat},
    SolutionFormat{".csv", false, as_csv},         SolutionFormat{".tsv", false, as_tsv},
    SolutionFormat{".txt", true, as_text}};

}  // namespace

const SolutionFormat& solution_format(const std::filesystem::path& path) {
  const std::string extension = io::lowered(path.extension().string());
  if (extension == ".mat") matio();
  std::string known;
  for (const SolutionFormat& format : kSolutionFormats) {
    if (format.extension == extension) return format;
    known.append(known.empty() ? "" : ", ").append(format.extension);
  }
  throw Error("{}: cannot write x as '{}'; end the name with one of {}", path.string(), extension, known);
}

}  // namespace trisafe::matrices
