#include "reports/evidence_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"
#include "oracle/contract.hpp"
#include "oracle/wide.hpp"
#include "reports/describe.hpp"
#include "reports/input_text.hpp"
#include "reports/numbers.hpp"
#include "reports/wrong_entry.hpp"

namespace trisafe::reports {
namespace {

using oracle::Answer;
using oracle::Clause;
using oracle::Complex;
using oracle::Event;
using oracle::Wide;

constexpr std::size_t kEntriesShown = 3;

bool has_values(const Answer& answer) {
  return answer.ending == oracle::Ending::returned && answer.info == 0;
}

/// log2 of how far `got` lies from `right` times `factor`; -Inf if they share half their digits.
double error_of(Complex got, Complex right, Wide factor, int digits) {
  if (oracle::is_finite(got) != oracle::is_finite(right)) return HUGE_VAL;
  if (!oracle::is_finite(got)) return -HUGE_VAL;
  const oracle::WideComplex expected = oracle::WideComplex(right) * factor;
  const Wide error = magnitude(oracle::WideComplex(got) - expected);
  return magnitude(expected) * Wide(1, -digits) < error ? log2(error) : -HUGE_VAL;
}

/// The places of the largest errors, in rising order.
std::vector<std::size_t> worst_places(const std::vector<double>& errors, bool& leaves_some_out) {
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < errors.size(); ++i) {
    if (errors[i] > -HUGE_VAL) places.push_back(i);
  }
  std::stable_sort(places.begin(), places.end(),
                   [&](std::size_t a, std::size_t b) { return errors[a] > errors[b]; });
  leaves_some_out = places.size() > kEntriesShown + 1;
  places.resize(std::min(places.size(), kEntriesShown));
  std::sort(places.begin(), places.end());
  return places;
}

std::vector<std::string> remarks_on(const Answer& answer, std::optional<Clause> clause) {
  const oracle::Observed& observed = answer.observed;
  std::vector<std::string> remarks;
  for (const Event event : observed.events) {
    const bool is_flag =
        event == Event::raised_invalid || event == Event::raised_division || event == Event::raised_overflow;
    if (is_flag && clause != Clause::exceptions) continue;
    std::string& remark = remarks.emplace_back(info(event).words);
    if (event == Event::touched_outside && observed.overrun)
      remark = fmt::format("touched memory beside {}", name(*observed.overrun));
    if (event == Event::input_written && observed.written)
      remark = fmt::format("wrote to {}", name(*observed.written));
    if (event == Event::xerbla_called)
      remark += fmt::format(" with '{}' and {}", io::printable(observed.name_given_to_xerbla()),
                            observed.xerbla_position);
  }
  if (!answer.note.empty()) remarks.push_back(io::printable(answer.note));
  return remarks;
}

}  // namespace

Focus find_focus(const oracle::Case& example, const std::optional<Answer>& right,
                 std::span<const Answer> answers) {
  const std::size_t n = example.problem.size();
  const bool about_norms = example.clause == Clause::cnorm || example.clause == Clause::cnorm_digits;
  const bool about_digits = example.clause == Clause::componentwise || example.clause == Clause::forward ||
                            example.clause == Clause::cnorm_digits;
  const int digits = example.problem.routine.format().digits;
  std::vector<double> x_errors(n, -HUGE_VAL);
  std::vector<double> norm_errors(n, -HUGE_VAL);
  for (const Answer& answer : answers) {
    if (!right || !has_values(answer) || !has_values(*right)) continue;
    const bool both_scaled = std::isfinite(answer.scale) && answer.scale > 0 && right->scale > 0;
    const Wide factor = both_scaled ? Wide(answer.scale) / Wide(right->scale) : Wide(1);
    for (std::size_t i = 0; i < n; ++i) {
      x_errors[i] = std::max(x_errors[i],
                             error_of(answer.x[i], right->x[i], factor, about_digits ? digits : digits / 2));
      if (about_norms && answer.cnorm.size() == n && right->cnorm.size() == n)
        norm_errors[i] = std::max(
            norm_errors[i], error_of(answer.cnorm[i], right->cnorm[i], Wide(1), about_digits ? digits : 8));
    }
  }
  Focus focus;
  focus.norms = worst_places(norm_errors, focus.leaves_some_out);
  if (!focus.norms.empty()) return focus;
  if (n > kEntriesShown) focus.x = worst_places(x_errors, focus.leaves_some_out);
  for (std::size_t i = 0, count = focus.x.empty() ? std::min(n, kEntriesShown) : 0; i < count; ++i)
    focus.x.push_back(i);
  // A null vector must not look like zeros.
  const auto add_largest = [&](const Answer& answer) {
    if (!has_values(answer) || answer.x.size() != n || !oracle::all_finite(answer.x) ||
        oracle::is_zero(answer.x) ||
        std::ranges::any_of(focus.x, [&](std::size_t i) { return answer.x[i] != 0.0; }))
      return;
    const auto largest = std::ranges::max_element(answer.x, {}, [](Complex z) { return std::abs(z); });
    focus.include(static_cast<std::size_t>(largest - answer.x.begin()));
  };
  if (right) add_largest(*right);
  std::ranges::for_each(answers, add_largest);
  return focus;
}

Focus find_focus(const oracle::Case& example) {
  if (!example.has_wrong_answer()) return find_focus(example, example.right, {});
  return find_focus(example, example.right, std::span(&*example.failed.front().got, 1));
}

void Focus::include(std::optional<std::size_t> place) {
  if (!place || std::ranges::count(x, *place) > 0) return;
  x.insert(std::ranges::upper_bound(x, *place), *place);
}

std::string describe_answer(const Answer& answer, const oracle::Case& example, const Focus& focus) {
  std::string text = answer.ending == oracle::Ending::returned ? fmt::format("INFO = {}", answer.info)
                                                               : std::string(name(answer.ending));
  if (has_values(answer) && example.problem.sides.count > 0) {
    text =
        answer.scale_written ? fmt::format("s = {}", short_number(Complex(answer.scale))) : "s not written";
    for (const std::size_t i : focus.x) text += fmt::format(", x({}) = {}", i + 1, short_number(answer.x[i]));
    for (const std::size_t j : focus.norms) {
      if (j < answer.cnorm.size())
        text += fmt::format(", CNORM({}) = {}", j + 1, short_number(Complex(answer.cnorm[j])));
    }
  }
  const std::vector<std::string> remarks = remarks_on(answer, example.clause);
  return remarks.empty() ? text : fmt::format("{} [{}]", text, fmt::join(remarks, "; "));
}

std::string describe_circumstances(const oracle::Circumstances& circumstances) {
  std::vector<std::string> parts;
  if (const std::optional<oracle::Offsets>& offsets = circumstances.calling.offsets) {
    std::vector<std::string> places;
    for (const std::int8_t offset : *offsets)
      places.push_back(offset == oracle::kAtEnd ? "the end" : fmt::format("byte {}", offset));
    parts.push_back(
        fmt::format("the matrix at {} of a page, X at {} and CNORM at {}", places[0], places[1], places[2]));
  }
  if (const std::optional<oracle::Joining>& order = circumstances.calling.joined) {
    parts.push_back(fmt::format("{}, {}, {} and {} side by side in one allocation", name((*order)[0]),
                                name((*order)[1]), name((*order)[2]), name((*order)[3])));
  }
  if (circumstances.calling.work_length > 0)
    parts.push_back(
        fmt::format("LWORK={} in place of the query's answer", circumstances.calling.work_length));
  for (const oracle::CallingFlag& flag : oracle::kCallingFlags) {
    if (circumstances.calling.*flag.member) parts.emplace_back(flag.words);
  }
  if (const std::size_t count = circumstances.earlier.size(); count > 0)
    parts.push_back(
        fmt::format("{} before it{}", count == 1 ? "one call" : fmt::format("{} calls", count),
                    count == 1 ? ", of " + describe_call(circumstances.earlier.front().problem) : ""));
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string lead_for(std::string_view label) { return fmt::format("      {:7}", label); }

std::string line_to_copy(std::string_view label, std::string_view text) {
  return fmt::format("{}{}\n", lead_for(label), text);
}

std::string labelled_lines(std::string_view label, std::string_view text, std::size_t width) {
  return text.empty() ? "" : io::wrapped(lead_for(label), text, width);
}

std::string case_lines(const oracle::Case& example, std::size_t width) {
  std::string text = input_text(lead_for("input"), example.problem, width) +
                     labelled_lines("with", describe_circumstances(example.circumstances), width);
  Focus focus = find_focus(example);
  WrongEntry wrong;
  if (example.has_wrong_answer()) {
    const Answer& got = *example.failed.front().got;
    if (example.symptom) wrong = find_wrong_entry(example.problem, *example.symptom, got, example.right);
    focus.include(wrong.x);
    std::string words = describe_answer(got, example, focus);
    if (focus.leaves_some_out) words += ", and more entries differ";
    if (example.problem.sides.count > 1)
      words += fmt::format(", in column {} of X", example.problem.sides.focus + 1);
    text += labelled_lines("got", words, width);
  }
  return text +
         labelled_lines(
             "right", example.right ? describe_answer(*example.right, example, focus) : "undecided", width) +
         labelled_lines("wrong", wrong.sentence, width) +
         labelled_lines("note", io::printable(example.note), width);
}

}  // namespace trisafe::reports
