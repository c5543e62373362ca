#include "cli/solve/matrices/matrix_market.hpp"

#include <algorithm>

#include "cli/solve/matrices/cells.hpp"
#include "io/error.hpp"
#include "io/text.hpp"

namespace trisafe::matrices {
namespace {

using io::lowered;
using oracle::Complex;

enum class Layout { array, coordinate };
enum class ValueKind { real, integer, complex, pattern };
enum class Symmetry { general, symmetric, skew, hermitian };

/// Moves past comments to the banner, and gives its words; none if there is no banner.
std::vector<std::string_view> find_banner(Lines& lines) {
  constexpr std::size_t kMostLinesBefore = 10'000;
  std::vector<std::string_view> words;
  while (lines.next() && lines.number() <= kMostLinesBefore) {
    split_words(lines.line(), words);
    if (lowered(words[0]).ends_with("%matrixmarket")) return words;
    if (!words[0].starts_with('%')) break;
  }
  return {};
}

class MarketReader {
 public:
  explicit MarketReader(Stream text) : lines_(std::move(text)) {}

  Matrix read() {
    std::optional<MatrixBuilder> builder;
    std::size_t size_line = 0;
    try {
      read_banner();
      read_size();
      size_line = lines_.number();
      read_values(
          builder.emplace(rows_, columns_, count_, ValueType{.is_complex = field_ == ValueKind::complex}));
    } catch (const Error& error) {
      throw Error("line {}: {}", std::max<std::size_t>(lines_.number(), 1), error.what());
    }
    Matrix matrix = builder->finish();
    matrix.size_place = fmt::format("line {}: ", size_line);
    return matrix;
  }

 private:
  bool next_line() {
    const bool found = lines_.next("%");
    split_words(lines_.line(), words_);
    return found;
  }

  template <class Choice>
  Choice choose(std::size_t word, std::string_view what,
                std::initializer_list<std::pair<std::string_view, Choice>> choices) {
    std::string known;
    for (const auto& [name, choice] : choices) {
      if (lowered(words_[word]) == name) return choice;
      known.append(known.empty() ? "" : ", ").append(name);
    }
    throw Error("the {} is '{}'; it must be one of {}", what, words_[word].substr(0, 40), known);
  }

  void read_banner() {
    words_ = find_banner(lines_);
    // A vector has no symmetry to speak of, and some writers leave the word out.
    if (words_.size() == 4 && lowered(words_[1]) == "vector") words_.emplace_back("general");
    if (words_.size() < 5)
      throw Error("expected a header such as '%%MatrixMarket matrix coordinate real general'");
    is_vector_ = choose<bool>(1, "object", {{"matrix", false}, {"vector", true}});
    layout_ = choose<Layout>(2, "layout", {{"array", Layout::array}, {"coordinate", Layout::coordinate}});
    field_ = choose<ValueKind>(3, "field",
                               {{"real", ValueKind::real},
                                {"double", ValueKind::real},
                                {"integer", ValueKind::integer},
                                {"unsigned-integer", ValueKind::integer},
                                {"complex", ValueKind::complex},
                                {"pattern", ValueKind::pattern}});
    symmetry_ = choose<Symmetry>(4, "symmetry",
                                 {{"general", Symmetry::general},
                                  {"symmetric", Symmetry::symmetric},
                                  {"skew-symmetric", Symmetry::skew},
                                  {"hermitian", Symmetry::hermitian}});
    if (field_ == ValueKind::pattern && layout_ == Layout::array)
      throw Error("a pattern needs the coordinate layout");
  }

  void expect_words(std::size_t count, std::string_view what) const {
    for (const std::string_view word : words_) {
      if (word.find(',') != std::string_view::npos) {
        throw Error("'{}' has a comma; use a decimal point, and blanks between numbers", word.substr(0, 40));
      }
    }
    if (words_.size() != count)
      throw Error("expected {} for {}, found {}", io::counted(count, "number", "numbers"), what,
                  words_.size());
  }

  void read_size() {
    if (!next_line()) throw Error("the file ends before its size line");
    const std::size_t counts = layout_ == Layout::coordinate ? 1 : 0;
    // Some writers give a vector two dimensions all the same.
    dimensions_ = is_vector_ && words_.size() != 2 + counts ? 1 : 2;
    expect_words(dimensions_ + counts, "the size");
    rows_ = parse_count(words_[0], "row count");
    columns_ = dimensions_ == 2 ? parse_count(words_[1], "column count") : 1;
    if (symmetry_ != Symmetry::general && rows_ != columns_)
      throw Error("a matrix with a symmetry must be square, not {} by {}", rows_, columns_);
    count_ = layout_ == Layout::coordinate ? parse_count(words_.back(), "entry count") : array_length();
  }

  [[nodiscard]] std::uint64_t array_length() const {
    if (symmetry_ == Symmetry::general) return rows_ * columns_;
    return rows_ * (rows_ + 1) / 2 - (symmetry_ == Symmetry::skew ? rows_ : 0);
  }

  /// Arrays run down the columns; those with a symmetry hold the lower triangle only.
  [[nodiscard]] std::size_t first_row(std::size_t column) const {
    if (symmetry_ == Symmetry::general) return 0;
    return symmetry_ == Symmetry::skew ? column + 1 : column;
  }

  [[nodiscard]] Cell value_from(std::size_t word) const {
    if (field_ == ValueKind::pattern) return {.value = 1};
    const auto part = [&](std::size_t k) { return checked(parse_real(words_[k]), words_[k]); };
    const Cell real = part(word);
    return field_ == ValueKind::complex ? checked(from_parts(real, part(word + 1)), words_[word]) : real;
  }

  void read_values(MatrixBuilder& builder) {
    const std::size_t indices = layout_ == Layout::coordinate ? dimensions_ : 0;
    const std::size_t parts = field_ == ValueKind::pattern ? 0 : field_ == ValueKind::complex ? 2 : 1;
    std::size_t column = 0;
    std::size_t row = first_row(column);
    for (std::uint64_t k = 0; k < count_; ++k, ++row) {
      if (!next_line()) throw Error("the file is truncated: it ends after {} of {} entries", k, count_);
      expect_words(indices + parts, "an entry");
      if (layout_ == Layout::coordinate) {
        row = parse_index(words_[0], "row index", rows_);
        column = indices == 2 ? parse_index(words_[1], "column index", columns_) : 0;
      } else if (row == rows_) {
        row = first_row(++column);
      }
      const Cell cell = value_from(indices);
      add_cell(builder, row, column, cell, lines_.number());
      if (symmetry_ != Symmetry::general && row != column)
        builder.add(column, row, mirrored(cell.value), lines_.number());
    }
    if (next_line()) throw Error("more entries than the {} that the size line gives", count_);
  }

  [[nodiscard]] Complex mirrored(Complex value) const {
    if (symmetry_ == Symmetry::symmetric) return value;
    return {symmetry_ == Symmetry::skew ? 0 - value.real() : value.real(), 0 - value.imag()};
  }

  Lines lines_;
  std::vector<std::string_view> words_;
  bool is_vector_ = false;
  Layout layout_ = Layout::array;
  ValueKind field_ = ValueKind::real;
  Symmetry symmetry_ = Symmetry::general;
  std::size_t dimensions_ = 2;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t count_ = 0;
};

}  // namespace

bool is_matrix_market(std::string_view head) {
  Lines lines(Stream::over(head));
  return !find_banner(lines).empty();
}

Matrix read_matrix_market(Stream text) { return MarketReader(std::move(text)).read(); }

}  // namespace trisafe::matrices
