#include "reports/bug_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "oracle/faults/catalogue.hpp"
#include "oracle/scale_limits.hpp"
#include "reports/commands.hpp"
#include "reports/describe.hpp"
#include "reports/evidence_text.hpp"
#include "reports/input_text.hpp"
#include "reports/manual.hpp"
#include "reports/numbers.hpp"
#include "reports/report.hpp"
#include "reports/reproducer.hpp"
#include "reports/table.hpp"

namespace trisafe::reports {
namespace {

Table facts_table(const oracle::Case& example) {
  Table table{{{"seen with", ""}}, 2};
  const auto add = [&](const char* key, const std::string& value) {
    if (!value.empty()) table.rows.push_back({key, value});
  };
  for (const oracle::Failure& failure : example.failed) {
    if (&failure == &example.failed.front())
      table.rows[0][1] = fmt::format("{}: {}", failure.subject, failure.version);
    if (&failure != &example.failed.front())
      add("also seen with", fmt::format("{}: {}", failure.subject, failure.version));
  }
  const oracle::Setup setup = setup_of(example);
  add("library", setup.library);
  const bool is_program = oracle::names_program(setup.argument);
  if (is_program) add("subject", setup.argument);
  if (!setup.library.empty()) {
    add("BLAS", setup.blas.empty() ? "none but its own" : setup.blas);
    add("symbol", symbol_for(setup, example.problem.routine, example.circumstances.calling));
  }
  add("environment", fmt::format("{}", fmt::join(setup.environment, " ")));
  if (setup.flush_to_zero)
    add("mode", "flush-to-zero and denormals-are-zero, which the programs set for the call");
  add(is_program ? "judged from" : "platform", setup.platform);
  add("found by", setup.trisafe_version.empty() ? "" : "trisafe " + setup.trisafe_version);
  return table;
}

Table input_table(const oracle::Problem& problem) {
  Table table{{{"input", "value"}}, 2};
  const auto add = [&](const std::string& name, oracle::Complex value) {
    table.rows.push_back({name, decimal_and_hex(value, problem.routine)});
  };
  for (const oracle::Entry& entry : problem.entries) {
    if (entry.row != entry.column || !problem.unit())
      add(fmt::format("A({},{})", entry.row + 1, entry.column + 1), entry.value);
  }
  for (std::size_t k = 0; k < problem.sides.columns(); ++k) {
    for (std::size_t i = 0; i < problem.size(); ++i) {
      if (!problem.routine.has_columns()) {
        add(fmt::format("b({})", i + 1), problem.b[i]);
      } else if (!oracle::is_blank(problem.column(k)[i])) {
        add(fmt::format("B({},{})", i + 1, k + 1), problem.column(k)[i]);
      }
    }
  }
  for (std::size_t j = 0; j < problem.cnorm.size(); ++j)
    add(fmt::format("CNORM({})", j + 1), problem.cnorm[j]);
  return table;
}

/// Those that the clause uses, after those of the routine itself.
std::string symbols_for(const oracle::Case& example) {
  const oracle::Format& format = example.problem.routine.format();
  const std::string_view rule = example.clause ? info(*example.clause).holds_when : "";
  std::string text =
      "The routine solves `op(A) x = s b` for a triangular `A` of order `n`, where TRANS picks `op`, `b` is "
      "X on entry, `x` is X on exit and `s` is SCALE. CNORM holds the norms of the columns without their "
      "diagonal.";
  if (example.problem.sides.count > 1)
    text += fmt::format(" Each column of X is such a system, and column {} is the one at fault.",
                        example.problem.sides.focus + 1);
  const auto define = [&](std::string_view used, const std::string& meaning) {
    if (rule.find(used) != std::string_view::npos) text.append(" ").append(meaning);
  };
  define("|r|", "`M` is `op(A)`, and `r` is the exact residual `s b - M x`.");
  define("|", "`|z|` is `|Re z| + |Im z|`, and norms are infinity norms unless marked.");
  if (rule.find("eta") != std::string_view::npos || rule.find(" u ") != std::string_view::npos)
    text += fmt::format(" `u` is the unit roundoff, 2^{}, and `eta` the smallest subnormal number, 2^{}.",
                        -format.digits, format.smallest_exponent());
  const oracle::ScaleLimits limits = scale_limits(example.problem.routine, oracle::kLatestRevision);
  if (example.clause == oracle::Clause::ceiling || example.clause == oracle::Clause::tight)
    text += fmt::format(" For this routine the ceiling is 2^{} and the floor 2^{}.",
                        std::ilogb(limits.ceiling), std::ilogb(limits.floor));
  return text;
}

/// Every call that the fault needs, exactly and whatever its size. Nothing if the brief form has said it all.
std::string whole_input(const oracle::Case& example) {
  const auto exactly = [](const oracle::Problem& problem) {
    return input_text("", problem, io::kPlainWidth, Detail::whole);
  };
  const oracle::Circumstances& circumstances = example.circumstances;
  if (circumstances.earlier.empty() && circumstances.beside.empty() &&
      case_lines(example, io::kPlainWidth)
          .starts_with(input_text(lead_for("input"), example.problem, io::kPlainWidth, Detail::whole)))
    return "";
  std::string text =
      "\n## The whole input\n\nA value that is not a power of two or a short decimal is also given "
      "as a C hexadecimal float.\n\n" +
      markdown_block(exactly(example.problem));
  for (std::size_t k = 0; k < circumstances.earlier.size(); ++k)
    text += fmt::format("\nCall {} of those before it:\n\n{}", k + 1,
                        markdown_block(exactly(circumstances.earlier[k].problem)));
  for (const oracle::Call& call : circumstances.beside)
    text += "\nThe call that the other thread repeats:\n\n" + markdown_block(exactly(call.problem));
  return text;
}

std::string cause_and_mending(const oracle::KnownFault& fault, const oracle::Case& example) {
  std::string text;
  if (const std::string program = everyday_caller(fault, example.problem.routine); !program.empty())
    text =
        "\n## In everyday use\n\nWith Reference-LAPACK, this fault makes the following program stop with an "
        "error:\n\n" +
        markdown_block(program, "fortran");
  // What is known of releases says nothing about somebody's own build.
  const bool is_a_release = !example.failed.empty() && example.failed.front().version.starts_with("LAPACK");
  return text +
         fmt::format(
             "\n## Cause and mending\n\n{}{}\n\nTo mend it: {}\n\ntrisafe calls this fault `{}`, and its "
             "manual has a section on it: [docs/faults.md#{}]({}).\n",
             markdown_text(fault.cause), is_a_release ? ' ' + markdown_text(fault.upstream) : "",
             markdown_text(fault.mending), fault.name, fault.name, link_to(manual_section(fault)));
}

std::string steps_for_program(const oracle::Case& example, std::optional<double> timeout) {
  const std::string command = portable_replay_command({setup_of(example).argument, timeout}, kCaseForProgram,
                                                      example.symptom.value_or(oracle::Symptom::crash));
  return "\n## To reproduce\n\nWith the attached case, this exits with 1 on the fault:\n\n" +
         markdown_block(command, "sh") +
         "\nWithout trisafe, give the program `requests.txt` on its standard input; its last line is the "
         "answer. "
         "`input.txt` lists the values. Code that has LAPACK's symbols can also be linked with "
         "`reproducer.c`.\n";
}

}  // namespace

std::string input_listing(const oracle::Case& example) {
  std::string text;
  const auto add = [&](const oracle::Problem& problem) {
    text += fmt::format("{}\n{}\n", describe_call(problem), input_table(problem).to_text());
  };
  for (const oracle::Call& earlier : example.circumstances.earlier) add(earlier.problem);
  add(example.problem);
  return text;
}

std::string bug_report(const oracle::Case& example, bool has_fortran, std::optional<double> timeout) {
  const std::optional<oracle::Cause> cause = oracle::find_cause(example.cause);
  const oracle::KnownFault* known = cause ? known_fault(*cause) : nullptr;
  std::string_view title = example.symptom ? info(*example.symptom).sentence : "a test case";
  if (known != nullptr) title = known->sentence;
  std::string text = fmt::format("# {}: {}\n\n", example.problem.routine.name(), markdown_text(title));
  if (known != nullptr && known->everyday) text += markdown_text(reach_of(*known)) + "\n\n";
  if (!example.failed.empty()) text += facts_table(example).to_markdown() + '\n';

  text += "## Expected\n\n";
  if (const std::string_view words =
          example.symptom ? broken_sentence(example.problem, *example.symptom) : "";
      !words.empty())
    text += fmt::format("The documentation of {} says:\n\n> {}\n\n",
                        io::capitalised(example.problem.routine.name()), markdown_text(words));
  if (example.clause) {
    const oracle::ClauseInfo& clause = info(*example.clause);
    text += fmt::format("This should hold: {}. {}\n\n", markdown_text(clause.holds_when),
                        clause.contract == oracle::Contract::documented
                            ? "It follows from the routine's documentation and the calling convention."
                            : "The documentation does not promise it; it is a matter of quality.");
  }
  text += symbols_for(example) + "\n\n## Seen\n\n";
  text += "Other answers than the right one that is shown may be right too.\n\n" +
          markdown_block(case_lines(example, io::kPlainWidth)) + whole_input(example);
  if (known != nullptr) text += cause_and_mending(*known, example);
  if (oracle::names_program(setup_of(example).argument)) return text + steps_for_program(example, timeout);
  text +=
      fmt::format("\n## To reproduce\n\n{} both answers, and exits with a non-zero status on the fault:\n\n",
                  has_fortran ? "Either attached program prints" : "The attached program prints");
  return text + markdown_block(reproducer_commands(example, false) +
                                   (has_fortran ? '\n' + reproducer_commands(example, true) : ""),
                               "sh");
}

}  // namespace trisafe::reports
