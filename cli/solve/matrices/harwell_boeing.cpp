#include "cli/solve/matrices/harwell_boeing.hpp"

#include <algorithm>

#include "cli/solve/matrices/cells.hpp"
#include "cli/solve/matrices/fortran_fields.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

constexpr std::string_view kTakeAnother =
    "take the Matrix Market version from the collection that it came from";

class BoeingReader {
 public:
  explicit BoeingReader(Stream text) : lines_(std::move(text)) {}

  Matrix read(bool right_sides) {
    try {
      read_header();
      if (right_sides && sides_type_ != 'f')
        throw Error("it holds {}", sides_ == 0 ? "no right-hand sides"
                                               : "sparse right-hand sides, which trisafe does not read");
      Matrix matrix = read_matrix();
      if (right_sides) return read_right_sides();
      if (sides_type_ == 'f')
        matrix.notes.emplace_back("it also holds right-hand sides, which :b after its name picks");
      return matrix;
    } catch (const Error& error) {
      throw Error("line {}: {}", lines_.number(), error.what());
    }
  }

 private:
  std::vector<std::string> next_words() {
    if (!lines_.next()) throw Error("the file ends within its header");
    std::vector<std::string_view> words;
    split_words(lines_.line(), words);
    return {words.begin(), words.end()};
  }

  void read_header() {
    // The title may be blank.
    std::vector<std::string> counts = next_words();
    if (lines_.number() == 1) counts = next_words();
    const std::vector<std::string> sizes = next_words();
    if (!formats_in(lines_.line()).empty())
      throw Error(
          "is a Rutherford-Boeing file of right-hand sides or other data beside a matrix, which trisafe does "
          "not read; {}",
          kTakeAnother);
    type_ = io::lowered(sizes.front());
    if (type_.size() != 3 || type_.find_first_of("rcpi") != 0 || type_.find_first_of("suhzr", 1) != 1 ||
        sizes.size() < 4)
      throw Error("expected a type such as RUA, and the counts of rows, columns and entries");
    if (type_[2] != 'a')
      throw Error(
          "is a Harwell-Boeing matrix that is not assembled from its elements, which trisafe does not read; "
          "{}",
          kTakeAnother);
    rows_ = parse_count(sizes[1], "row count");
    columns_ = parse_count(sizes[2], "column count");
    entries_ = parse_count(sizes[3], "entry count");
    check_matrix_size(rows_, columns_, entries_);
    if (has_symmetry() && rows_ != columns_)
      throw Error("a matrix with a symmetry must be square, not {} by {}", rows_, columns_);
    next_words();
    formats_ = formats_in(lines_.line());
    if (counts.size() < 5 || parse_count(counts[4], "count of lines") == 0) return;
    const std::vector<std::string> sides = next_words();
    sides_type_ = io::lowered(sides.front()).front();
    sides_ = parse_count(sides.size() > 1 ? sides[1] : "", "count of right-hand sides");
  }

  [[nodiscard]] bool has_symmetry() const { return type_[1] != 'u' && type_[1] != 'r'; }
  [[nodiscard]] ValueType value_type() const { return {.is_complex = type_[0] == 'c'}; }

  void read_numbers(std::size_t format, std::uint64_t count,
                    const std::function<void(std::string_view)>& take) {
    if (format >= formats_.size()) throw Error("the header has too few Fortran formats");
    FortranFormat(formats_[format]).read(lines_, count, take);
  }

  void read_values(std::size_t format, std::uint64_t count, const std::function<void(const Cell&)>& take) {
    std::optional<Cell> real;
    read_numbers(format, value_type().is_complex ? 2 * count : count, [&](std::string_view text) {
      const Cell part = checked(parse_real(text), text);
      if (!value_type().is_complex) return take(part);
      if (real) take(checked(from_parts(real, part), text));
      real = real ? std::nullopt : std::optional(part);
    });
  }

  /// Of each entry, with no value yet.
  std::vector<oracle::Entry> read_places() {
    std::vector<std::size_t> starts;
    read_numbers(0, columns_ + 1, [&](std::string_view text) {
      starts.push_back(parse_index(text, "column pointer", entries_ + 1));
    });
    if (starts.front() != 0 || starts.back() != entries_ || !std::ranges::is_sorted(starts))
      throw Error("the column pointers must rise from 1 to {}", entries_ + 1);
    std::vector<oracle::Entry> places;
    std::uint32_t column = 0;
    read_numbers(1, entries_, [&](std::string_view text) {
      while (starts[column + 1] <= places.size()) ++column;
      places.push_back({static_cast<std::uint32_t>(parse_index(text, "row index", rows_)), column, 0});
    });
    return places;
  }

  Matrix read_matrix() {
    const std::vector<oracle::Entry> places = read_places();
    // Some files of the original collection are marked as symmetric, and hold a whole unsymmetric matrix.
    const bool has_both_triangles =
        std::ranges::any_of(places, [](const oracle::Entry& e) { return e.row < e.column; }) &&
        std::ranges::any_of(places, [](const oracle::Entry& e) { return e.row > e.column; });
    MatrixBuilder builder(rows_, columns_, entries_, value_type());
    auto place = places.begin();
    const auto add = [&](const Cell& cell) {
      add_cell(builder, place->row, place->column, cell, lines_.number());
      const oracle::Complex value = cell.value;
      if (has_symmetry() && !has_both_triangles && place->row != place->column)
        builder.add(place->column, place->row,
                    {type_[1] == 'z' ? 0 - value.real() : value.real(),
                     type_[1] == 's' ? value.imag() : 0 - value.imag()},
                    lines_.number());
      ++place;
    };
    if (type_[0] != 'p') read_values(2, entries_, add);
    while (place != places.end()) add({.value = 1});
    Matrix matrix = builder.finish();
    if (has_symmetry() && has_both_triangles)
      matrix.notes.emplace_back(
          "its header gives it a symmetry, but both triangles are stored, and are taken as they are");
    return matrix;
  }

  Matrix read_right_sides() {
    MatrixBuilder builder(rows_, sides_, rows_ * sides_, value_type());
    std::uint64_t next = 0;
    read_values(3, rows_ * sides_, [&](const Cell& cell) {
      add_cell(builder, next % rows_, next / rows_, cell, lines_.number());
      ++next;
    });
    return builder.finish();
  }

  Lines lines_;
  std::string type_;                  ///< The field, the symmetry, and "a" for assembled.
  std::vector<std::string> formats_;  ///< Of the pointers, the indices, the values and the right-hand sides.
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t entries_ = 0;
  char sides_type_ = 0;
  std::uint64_t sides_ = 0;
};

}  // namespace

bool is_harwell_boeing(std::string_view head) {
  for (Lines lines(Stream::over(head)); lines.next() && lines.number() <= 4;) {
    if (lines.number() >= 3 && !formats_in(lines.line()).empty()) return true;
  }
  return false;
}

Matrix read_harwell_boeing(Stream text, bool right_sides) {
  return BoeingReader(std::move(text)).read(right_sides);
}

}  // namespace trisafe::matrices
