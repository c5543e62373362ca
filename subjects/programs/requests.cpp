#include "subjects/programs/requests.hpp"

#include <fmt/format.h>

#include <utility>

namespace trisafe::subjects {
namespace {

using oracle::Argument;
using oracle::Complex;

template <class Bits>
void append_hex(Bits bits, std::string& line) {
  std::array<char, 2 * sizeof bits> digits{};
  for (std::size_t k = 0; k < digits.size(); ++k)
    digits[k] = "0123456789abcdef"[bits >> 4 * (digits.size() - 1 - k) & 15];
  line.append(digits.data(), digits.size());
}

void append_number(std::int64_t number, std::string& line) {
  const fmt::format_int digits(number);
  line.append(digits.data(), digits.size());
}

void append_option(Argument option, char letter, bool whole_word, std::string& line) {
  append_hex(static_cast<std::uint8_t>(letter), line);
  for (const char next : whole_word ? rest_of_word(option, letter) : "")
    append_hex(static_cast<std::uint8_t>(next), line);
}

/// Writes an array's type, its count and its pieces.
class ArrayWriter {
 public:
  ArrayWriter(oracle::Routine routine, bool reals, std::size_t count, std::string& line)
      : is_double_(routine.is_double()), is_complex_(routine.is_complex() && !reals), line_(line) {
    line_.append(1, "sdcz"[(is_complex_ ? 2 : 0) + (is_double_ ? 1 : 0)]) += ' ';
    append_number(static_cast<std::int64_t>(count), line_);
  }

  void put(std::size_t repeats, Complex value) {
    if (repeats == 0) return;
    if (repeats > 1 || !is_in_piece_) line_ += ' ';
    if (repeats > 1) {
      append_number(static_cast<std::int64_t>(repeats), line_);
      line_ += '*';
    }
    put_real(value.real());
    if (is_complex_) put_real(value.imag());
    is_in_piece_ = repeats == 1;
  }

 private:
  void put_real(double value) {
    if (is_double_) return append_hex(std::bit_cast<std::uint64_t>(value), line_);
    append_hex(std::bit_cast<std::uint32_t>(static_cast<float>(value)), line_);
  }

  bool is_double_;
  bool is_complex_;
  bool is_in_piece_ = false;
  std::string& line_;
};

bool is_option(Argument argument) { return argument <= Argument::normin; }

/// SCALE lies as CNORM does.
std::int8_t offset_of(Argument argument, const std::optional<oracle::Offsets>& offsets) {
  if (offsets && argument == Argument::matrix) return (*offsets)[0];
  if (offsets && argument == Argument::x) return (*offsets)[1];
  if (offsets && (argument == Argument::scale || argument == Argument::cnorm)) return (*offsets)[2];
  return oracle::kAtEnd;
}

}  // namespace

std::string_view wire_name(Argument argument) {
  if (argument == Argument::matrix) return "A";
  return argument == Argument::leading_dimension ? "LDA" : name(argument);
}

void Requests::set_problem(const oracle::Problem& problem) {
  problem_ = &problem;
  for (Slot& slot : slots_) {
    for (std::string& line : slot.lines) line.clear();
  }
}

void Requests::write_line(Argument argument, bool variant, std::string& line) const {
  const oracle::Problem& problem = *problem_;
  const auto start = [&](std::string_view request) {
    line.append(request).append(wire_name(argument)) += ' ';
  };
  const auto integer = [&](std::int64_t value) {
    start("integer ");
    append_number(value, line);
  };
  const auto array = [&](std::string_view request, bool reals, std::size_t count) {
    start(request);
    return ArrayWriter(problem.routine, reals, count, line);
  };
  switch (argument) {
    case Argument::uplo:
    case Argument::trans:
    case Argument::diag:
    case Argument::normin:
      start("text ");
      return append_option(argument, problem.options()[static_cast<std::size_t>(argument)], variant, line);
    case Argument::n:
      return integer(problem.n);
    case Argument::bandwidth:
      return integer(problem.bandwidth);
    case Argument::leading_dimension:
      return integer(problem.leading_dimension);
    case Argument::columns:
      return integer(problem.sides.count);
    case Argument::x_leading_dimension:
      return integer(problem.sides.leading_dimension);
    case Argument::work_length:
      return integer(work_length_);
    case Argument::work: {
      const auto count = static_cast<std::size_t>(std::max<std::int64_t>(work_length_, 1));
      return array("scratch ", true, count).put(count, kPoison);
    }
    case Argument::matrix: {
      ArrayWriter matrix = array("input ", false, problem.storage_size());
      return walk_matrix(problem, variant ? Filler::other : Filler::own,
                         [&](std::size_t count, Complex value) { matrix.put(count, value); });
    }
    case Argument::x: {
      ArrayWriter x = array("output ", false, problem.x_size());
      return walk_right_sides(problem, [&](std::size_t count, Complex value) { x.put(count, value); });
    }
    case Argument::scale:
      return array("output ", true, problem.sides.columns()).put(problem.sides.columns(), kUnwrittenScale);
    case Argument::cnorm: {
      ArrayWriter norms = array("output ", true, problem.size());
      if (!problem.norms_given()) return norms.put(problem.size(), kPoison);
      for (std::size_t j = 0; j < problem.size(); ++j) norms.put(1, problem.cnorm[j]);
      return;
    }
    case Argument::info:
      return;
  }
}

const std::string& Requests::line_for(Argument argument, bool variant) {
  std::string& line = slots_[static_cast<std::size_t>(argument)].lines[variant ? 1 : 0];
  if (line.empty()) write_line(argument, variant, line);
  return line;
}

std::uint64_t Requests::add_call(const oracle::Calling& calling, Filler filler) {
  const oracle::RoutineInfo& routine = problem_->routine.info();
  const std::int64_t length =
      calling.work_length > 0
          ? calling.work_length
          : work_length(problem_->sides.workspace, oracle::ample_workspace(problem_->size()));
  if (std::exchange(work_length_, length) != length) {
    for (const Argument argument : {Argument::work, Argument::work_length})
      slots_[static_cast<std::size_t>(argument)].lines[0].clear();
  }
  for (const Argument argument : routine.arguments) {
    if (argument == Argument::info) continue;
    const std::string& line =
        line_for(argument, argument == Argument::matrix ? filler == Filler::other
                                                        : is_option(argument) && calling.whole_words);
    std::string& last_sent = slots_[static_cast<std::size_t>(argument)].last_sent;
    if (line != last_sent) text_.append(last_sent = line) += '\n';
  }
  text_ += "call ";
  append_number(static_cast<std::int64_t>(++calls_), text_);
  text_.append(1, ' ').append(routine.name);
  for (const Argument argument : routine.arguments) {
    if (argument == Argument::info) continue;
    text_.append(1, ' ').append(wire_name(argument));
    if (const std::int8_t offset = offset_of(argument, calling.offsets); offset != oracle::kAtEnd)
      append_number(offset, text_ += '@');
  }
  if (sees.has(oracle::Event::query_wrong) && problem_->routine.has_columns() && calling.work_length == 0 &&
      illegal_arguments(*problem_).empty()) {
    text_.append(" workspace=")
        .append(oracle::kWorkspaceNames[static_cast<std::size_t>(problem_->sides.workspace)]);
    if (sees.has(oracle::Event::size_lost)) text_ += " tell_size";
  }
  if (calling.joined) {
    const char* before = " joined=";
    for (const Argument argument : *calling.joined)
      text_.append(std::exchange(before, ",")).append(wire_name(argument));
    if (problem_->routine.has_columns()) text_ += ",WORK";
  }
  if (calling.busy_integers) text_ += " busy_integers";
  if (calling.flags_raised) text_ += " flags_raised";
  if (calling.other_rounding) text_ += " other_rounding";
  if (calling.norms_carried)
    append_option(Argument::normin, 'Y', calling.whole_words, text_ += " norms_carried=");
  text_ += '\n';
  return calls_;
}

void Requests::mark_sent(std::size_t bytes) {
  sent_ += bytes;
  if (sent_ < text_.size()) return;
  text_.clear();
  sent_ = 0;
}

}  // namespace trisafe::subjects
