#include "generators/files/matrix_builder.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "io/text.hpp"
#include "oracle/case.hpp"

namespace trisafe::generators {
namespace {

std::string place_in_file(std::size_t row, std::size_t column, std::size_t line) {
  const std::string entry = fmt::format("entry ({},{})", row + 1, column + 1);
  return line == 0 ? entry : fmt::format("line {}: {}", line, entry);
}

}  // namespace

MatrixBuilder::MatrixBuilder(std::uint64_t rows, std::uint64_t columns, std::uint64_t values,
                             oracle::Routine routine)
    : routine_(routine) {
  // A single column may be a packed triangle.
  const std::uint64_t longest = columns == 1 ? kMostValues : oracle::kLargestOrder;
  if (rows > longest || columns > oracle::kLargestOrder || values > kMostValues) {
    throw Error("{} by {} is too large; the limits are order {} and {} stored values", rows, columns,
                io::grouped(oracle::kLargestOrder), io::grouped(kMostValues));
  }
  file_.rows = rows;
  file_.columns = columns;
}

void MatrixBuilder::add(std::size_t row, std::size_t column, oracle::Complex value, std::size_t line) {
  if (oracle::is_blank(value)) return;
  values_.push_back({{static_cast<std::uint32_t>(row), static_cast<std::uint32_t>(column), value}, line});
}

void MatrixBuilder::note_underflow(std::size_t row, std::size_t column, std::size_t line) {
  if (file_.underflowed++ == 0) file_.first_underflow = place_in_file(row, column, line);
}

oracle::Complex MatrixBuilder::rounded(const Located& located) {
  const oracle::Entry& entry = located.entry;
  const auto place = [&] { return place_in_file(entry.row, entry.column, located.line); };
  if (!routine_.is_complex() && entry.value.imag() != 0) {
    throw Error("{} is complex, and {} is real; use --routine clatps or zlatps", place(), routine_.name());
  }
  const auto part = [&](double exact) {
    const double value = routine_.format().round(exact);
    if (std::isinf(value) && !std::isinf(exact)) {
      throw Error("{} is {}, which overflows single precision; use --routine {}", place(), exact,
                  routine_.is_complex() ? "zlatps" : "dlatps");
    }
    if (value == 0 && exact != 0) note_underflow(entry.row, entry.column, located.line);
    return value;
  };
  return {part(entry.value.real()), routine_.is_complex() ? part(entry.value.imag()) : 0};
}

MatrixFile MatrixBuilder::finish() {
  const auto place = [](const Located& value) { return std::pair(value.entry.column, value.entry.row); };
  std::stable_sort(values_.begin(), values_.end(),
                   [&](const Located& a, const Located& b) { return place(a) < place(b); });
  for (std::size_t k = 0; k < values_.size();) {
    Located sum = values_[k];
    for (++k; k < values_.size() && place(values_[k]) == place(sum); ++k) {
      const bool were_finite =
          oracle::is_finite(sum.entry.value) && oracle::is_finite(values_[k].entry.value);
      sum.entry.value += values_[k].entry.value;
      sum.line = values_[k].line;
      if (were_finite && !oracle::is_finite(sum.entry.value)) {
        throw Error("{} overflows when its duplicates are summed",
                    place_in_file(sum.entry.row, sum.entry.column, sum.line));
      }
    }
    sum.entry.value = rounded(sum);
    if (!oracle::is_blank(sum.entry.value)) file_.entries.push_back(sum.entry);
  }
  return std::move(file_);
}

}  // namespace trisafe::generators
