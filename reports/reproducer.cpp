#include "reports/reproducer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"
#include "oracle/judge.hpp"
#include "reports/describe.hpp"
#include "reports/table.hpp"
#include "reports/template.hpp"
#include "reports/terminal.hpp"

namespace trisafe::reports {
namespace {

using kainjow::mustache::list;
using kainjow::mustache::object;
using oracle::Clause;
using oracle::Complex;

constexpr std::string_view kCProgram =
#include "reproducer.c.inc"
    ;
constexpr std::string_view kFortranProgram =
#include "reproducer.f90.inc"
    ;

struct Language {
  std::string (*number)(double);
  std::string (*letter)(char);
  std::size_t first_index;
};

bool is_plain(char letter) { return (letter >= 'A' && letter <= 'Z') || (letter >= 'a' && letter <= 'z'); }

std::string c_number(double value) {
  if (std::isfinite(value)) return value == 0 ? (std::signbit(value) ? "-0.0" : "0") : io::hex(value);
  return std::isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY";
}

/// Fortran has no hexadecimal reals, so the program builds each from an integer and an exponent.
std::string fortran_number(double value) {
  if (!std::isfinite(value)) return std::isnan(value) ? "nan" : value < 0 ? "-inf" : "inf";
  if (value == 0) return std::signbit(value) ? "minus_zero" : "zero";
  int exponent = 0;
  auto significand = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), 53));
  for (exponent -= 53; significand % 2 == 0; significand /= 2) ++exponent;
  return fmt::format("exact({}_i8, {})", significand, exponent);
}

constexpr Language kC{
    c_number, [](char c) { return is_plain(c) ? fmt::format("'{}'", c) : std::to_string(int{c}); }, 0};
constexpr Language kFortran{
    fortran_number,
    [](char c) { return is_plain(c) ? fmt::format("'{}'", c) : fmt::format("achar({})", int{c}); }, 1};

/// Runs of equal values, so that a long vector of ones takes one line.
list runs(const std::vector<Complex>& values, const Language& language) {
  const auto parts = [&](std::size_t i) {
    return std::pair(language.number(values[i].real()), language.number(values[i].imag()));
  };
  list result;
  for (std::size_t first = 0, last = 0; first < values.size(); first = ++last) {
    while (last + 1 < values.size() && parts(last + 1) == parts(first)) ++last;
    result.emplace_back(object{{"first", std::to_string(first + language.first_index)},
                               {"last", std::to_string(last + language.first_index)},
                               {"re", parts(first).first},
                               {"im", parts(first).second}});
  }
  return result;
}

/// One flag for each clause that the program tests. A clause that does not speak of this input is left out.
void add_checks(const oracle::Case& example, object& values) {
  const oracle::Input input = oracle::Judge(example.problem).input();
  const bool finite = is_legal_and_finite(input);
  for (const oracle::ClauseInfo& entry : oracle::all_clauses()) {
    const bool wanted =
        example.clause ? entry.clause == example.clause : entry.contract == oracle::Contract::documented;
    const bool scale_is_known = example.right && example.right->scale > 0;
    const bool applies =
        speaks_of(entry.clause, input) && (entry.clause != Clause::nonzero_scale || scale_is_known);
    values[std::string(entry.name)] = wanted && applies;
  }
  // No value can be compared with a limit unless it is finite.
  values["finite"] =
      finite && example.clause.value_or(Clause::finite) >= Clause::finite && example.clause != Clause::cnorm;
  values["needs_residual"] = values["residual"].is_true() || values["componentwise"].is_true();
}

std::string program(std::string_view text, const oracle::Case& example, const Language& language) {
  const oracle::Problem& problem = example.problem;
  const oracle::Storage storage = problem.routine.storage;
  const std::vector<int> illegal = oracle::illegal_arguments(problem);
  list entries;
  for (const oracle::Entry& entry : problem.entries) {
    entries.emplace_back(object{{"row", std::to_string(entry.row + language.first_index)},
                                {"column", std::to_string(entry.column + language.first_index)},
                                {"re", language.number(entry.value.real())},
                                {"im", language.number(entry.value.imag())}});
  }
  object values{{"routine", problem.routine.name()},
                {"clause", example.clause ? fmt::format("the clause '{}'", info(*example.clause).name)
                                          : "every documented clause"},
                {"double", problem.routine.is_double()},
                {"parts", problem.routine.is_complex() ? "2" : "1"},
                {"packed", storage == oracle::Storage::packed},
                {"full", storage == oracle::Storage::full},
                {"band", storage == oracle::Storage::band},
                {"uplo", language.letter(problem.uplo)},
                {"trans", language.letter(problem.trans)},
                {"diag", language.letter(problem.diag)},
                {"normin", language.letter(problem.normin)},
                {"upper", problem.upper()},
                {"transposed", problem.transposed()},
                {"conjugated", problem.conjugated()},
                {"unit", problem.unit()},
                {"norms_given", problem.norms_given()},
                // Fortran cannot write the most negative integer, and any negative order is as illegal.
                {"n", std::to_string(std::max<std::int64_t>(problem.n, -INT32_MAX))},
                {"order", std::to_string(problem.size())},
                {"kd", std::to_string(std::max<std::int64_t>(problem.bandwidth, -INT32_MAX))},
                {"ld", std::to_string(std::max<std::int64_t>(problem.leading_dimension, -INT32_MAX))},
                {"stride", std::to_string(problem.storage_size() / std::max<std::size_t>(problem.size(), 1))},
                {"storage", std::to_string(problem.storage_size())},
                {"small", !is_large(problem)},
                {"legal", illegal.empty()},
                {"info", std::to_string(illegal.empty() ? 0 : -illegal.front())},
                {"entries", entries},
                {"entry_count", std::to_string(entries.size())},
                {"b", runs(problem.b, language)},
                {"given", runs({problem.cnorm.begin(), problem.cnorm.end()}, language)}};
  if (example.right && illegal.empty()) {
    const oracle::Answer& right = *example.right;
    values["right"] = object{{"scale", language.number(right.scale)},
                             {"x", runs(right.x, language)},
                             {"norms", runs({right.cnorm.begin(), right.cnorm.end()}, language)}};
  }
  add_checks(example, values);
  return render(text, values);
}

}  // namespace

std::string c_reproducer(const oracle::Case& example) { return program(kCProgram, example, kC); }
std::string fortran_reproducer(const oracle::Case& example) {
  return program(kFortranProgram, example, kFortran);
}

std::string bug_report(const oracle::Case& example) {
  std::string text =
      fmt::format("# {}: {}\n\n", example.problem.routine.name(),
                  example.symptom ? markdown_text(info(*example.symptom).sentence) : "a test case");
  if (!example.note.empty()) text += fmt::format("Note: {}\n\n", markdown_text(example.note));
  for (const oracle::Failure& failure : example.failed) {
    text +=
        fmt::format("- Seen with {}: {}\n", markdown_text(failure.subject), markdown_text(failure.version));
  }
  if (example.clause) {
    const oracle::ClauseInfo& clause = info(*example.clause);
    text += fmt::format("\nExpected: {}. {}\n", markdown_text(clause.holds_when),
                        clause.contract == oracle::Contract::documented
                            ? "This follows from the routine's documentation."
                            : "The documentation does not promise this; it is a matter of quality.");
  }
  text += fmt::format(
      "\nValues are exact, as C hexadecimal floats. Other answers than the one shown may be right "
      "too.\n\n{}\n",
      markdown_block(case_lines(example)));
  return text +
         "Either attached program prints both answers, and exits with a non-zero status on the fault:\n\n" +
         markdown_block(
             "cc reproducer.c -o reproducer -llapack && ./reproducer\n"
             "gfortran reproducer.f90 -o reproducer -llapack && ./reproducer",
             "sh");
}

}  // namespace trisafe::reports
