#include <algorithm>
#include <charconv>

#include "generators/files/matrix_builder.hpp"
#include "io/error.hpp"
#include "io/files.hpp"
#include "io/text.hpp"

namespace trisafe::generators {
namespace {

using io::lowered;
using oracle::Complex;

enum class Layout { array, coordinate };
enum class Field { real, integer, complex, pattern };
enum class Symmetry { general, symmetric, skew, hermitian };

/// Splits text into lines, whatever ends them, and lines into words.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// Moves to the next line that has words; false at the end. With `comments`, '%' hides the rest of a line.
  bool next(bool comments) {
    words.clear();
    while (words.empty() && !rest_.empty()) {
      const auto end = static_cast<std::size_t>(
          std::find_if(rest_.begin(), rest_.end(), [](char c) { return c == '\n' || c == '\r'; }) -
          rest_.begin());
      std::string_view line = rest_.substr(0, end);
      rest_.remove_prefix(end);
      // A CRLF that was converted twice still ends one line.
      rest_.remove_prefix(rest_.starts_with("\r\r\n") ? 3
                          : rest_.starts_with("\r\n") ? 2
                                                      : std::min<std::size_t>(rest_.size(), 1));
      ++number;
      split(comments ? line.substr(0, line.find('%')) : line);
    }
    return !words.empty();
  }

  std::size_t number = 0;
  std::vector<std::string_view> words;

 private:
  /// The length of the blank that starts `text`: ASCII, a no-break space, or the end mark of DOS files.
  static std::size_t blank_length(std::string_view text) {
    const char c = text.front();
    return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a' ? 1
           : text.starts_with("\xc2\xa0")                                 ? 2
                                                                          : 0;
  }

  void split(std::string_view line) {
    while (!line.empty()) {
      std::size_t length = 0;
      while (length < line.size() && blank_length(line.substr(length)) == 0) ++length;
      if (length > 0) words.push_back(line.substr(0, length));
      line.remove_prefix(length > 0 ? length : blank_length(line));
    }
  }

  std::string_view rest_;
};

class MarketReader {
 public:
  MarketReader(std::string_view text, oracle::Routine routine) : lines_(text), routine_(routine) {}

  MatrixFile read() {
    std::optional<MatrixBuilder> builder;
    std::size_t size_line = 0;
    try {
      read_banner();
      read_size();
      size_line = lines_.number;
      read_values(builder.emplace(rows_, columns_, count_, routine_));
    } catch (const Error& error) {
      throw Error("line {}: {}", std::max<std::size_t>(lines_.number, 1), error.what());
    }
    MatrixFile file = builder->finish();
    file.size_place = fmt::format("line {}: ", size_line);
    return file;
  }

 private:
  template <class Choice>
  Choice choose(std::size_t word, std::string_view what,
                std::initializer_list<std::pair<std::string_view, Choice>> choices) {
    std::string known;
    for (const auto& [name, choice] : choices) {
      if (lowered(lines_.words[word]) == name) return choice;
      known.append(known.empty() ? "" : ", ").append(name);
    }
    throw Error("the {} is '{:.40}'; it must be one of {}", what, lines_.words[word], known);
  }

  void read_banner() {
    const auto is_banner = [&] { return lowered(lines_.words[0]).ends_with("%matrixmarket"); };
    bool found = lines_.next(false);
    while (found && !is_banner() && lines_.words[0].starts_with('%')) found = lines_.next(false);
    if (!found || !is_banner() || lines_.words.size() < 5) {
      throw Error("expected a header such as '%%MatrixMarket matrix coordinate real general'");
    }
    choose<bool>(1, "object", {{"matrix", true}});
    layout_ = choose<Layout>(2, "layout", {{"array", Layout::array}, {"coordinate", Layout::coordinate}});
    field_ = choose<Field>(3, "field",
                           {{"real", Field::real},
                            {"double", Field::real},
                            {"integer", Field::integer},
                            {"unsigned-integer", Field::integer},
                            {"complex", Field::complex},
                            {"pattern", Field::pattern}});
    symmetry_ = choose<Symmetry>(4, "symmetry",
                                 {{"general", Symmetry::general},
                                  {"symmetric", Symmetry::symmetric},
                                  {"skew-symmetric", Symmetry::skew},
                                  {"hermitian", Symmetry::hermitian}});
    if (field_ == Field::pattern && layout_ == Layout::array)
      throw Error("a pattern needs the coordinate layout");
  }

  void expect_words(std::size_t count, std::string_view what) const {
    for (const std::string_view word : lines_.words) {
      if (word.find(',') != std::string_view::npos) {
        throw Error("'{:.40}' has a comma; use a decimal point, and blanks between numbers", word);
      }
    }
    if (lines_.words.size() != count)
      throw Error("expected {} for {}, found {}", count == 1 ? "1 number" : fmt::format("{} numbers", count),
                  what, lines_.words.size());
  }

  [[nodiscard]] std::uint64_t whole_number(std::size_t place, std::string_view what) const {
    std::string_view word = lines_.words[place];
    if (word.starts_with('+')) word.remove_prefix(1);
    std::uint64_t value = 0;
    const auto [end, failure] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (failure == std::errc::result_out_of_range || value > std::uint64_t{1} << 31)
      throw Error("the {} {:.40} is too large", what, word);
    if (failure != std::errc{} || end != word.data() + word.size())
      throw Error("the {} must be a whole number, not '{:.40}'", what, lines_.words[place]);
    return value;
  }

  void read_size() {
    if (!lines_.next(true)) throw Error("the file ends before its size line");
    expect_words(layout_ == Layout::array ? 2 : 3, "the size");
    rows_ = whole_number(0, "row count");
    columns_ = whole_number(1, "column count");
    if (symmetry_ != Symmetry::general && rows_ != columns_)
      throw Error("a matrix with a symmetry must be square, not {} by {}", rows_, columns_);
    count_ = layout_ == Layout::coordinate    ? whole_number(2, "entry count")
             : symmetry_ == Symmetry::general ? rows_ * columns_
             : symmetry_ == Symmetry::skew    ? rows_ * (rows_ + 1) / 2 - rows_
                                              : rows_ * (rows_ + 1) / 2;
  }

  [[nodiscard]] std::size_t index(std::size_t place, std::string_view what, std::uint64_t count) const {
    const std::uint64_t value = whole_number(place, what);
    if (value < 1 || value > count) throw Error("the {} {} is outside 1 to {}", what, value, count);
    return value - 1;
  }

  double part(std::size_t place, MatrixBuilder& builder) const {
    const std::string_view word = lines_.words[place];
    const std::optional<io::Number> number = io::parse_number(word);
    if (!number) throw Error("'{:.40}' is not a number", word);
    if (number->overflowed) throw Error("{:.40} overflows even double precision", word);
    if (number->underflowed) builder.note_underflow(row_, column_, lines_.number);
    return number->value;
  }

  /// Arrays run down the columns; those with a symmetry hold the lower triangle only.
  [[nodiscard]] std::size_t first_row() const {
    return symmetry_ == Symmetry::general ? 0 : symmetry_ == Symmetry::skew ? column_ + 1 : column_;
  }

  void read_values(MatrixBuilder& builder) {
    const std::size_t indices = layout_ == Layout::coordinate ? 2 : 0;
    const std::size_t parts = field_ == Field::pattern ? 0 : field_ == Field::complex ? 2 : 1;
    row_ = first_row();
    for (std::uint64_t k = 0; k < count_; ++k, ++row_) {
      if (!lines_.next(true)) throw Error("the file is truncated: it ends after {} of {} entries", k, count_);
      expect_words(indices + parts, "an entry");
      if (layout_ == Layout::coordinate) {
        row_ = index(0, "row index", rows_);
        column_ = index(1, "column index", columns_);
      } else if (row_ == rows_) {
        ++column_;
        row_ = first_row();
      }
      const Complex value{parts > 0 ? part(indices, builder) : 1, parts > 1 ? part(indices + 1, builder) : 0};
      builder.add(row_, column_, value, lines_.number);
      if (symmetry_ != Symmetry::general && row_ != column_)
        builder.add(column_, row_, mirrored(value), lines_.number);
    }
    if (lines_.next(true)) throw Error("more entries than the {} that the size line gives", count_);
  }

  [[nodiscard]] Complex mirrored(Complex value) const {
    if (symmetry_ == Symmetry::symmetric) return value;
    return {symmetry_ == Symmetry::skew ? 0 - value.real() : value.real(), 0 - value.imag()};
  }

  Lines lines_;
  oracle::Routine routine_;
  Layout layout_ = Layout::array;
  Field field_ = Field::real;
  Symmetry symmetry_ = Symmetry::general;
  std::uint64_t rows_ = 0;
  std::uint64_t columns_ = 0;
  std::uint64_t count_ = 0;
  std::size_t row_ = 0;
  std::size_t column_ = 0;
};

}  // namespace

MatrixFile parse_matrix_market(std::string bytes, oracle::Routine routine) {
  const std::string text = io::decode_text(std::move(bytes));
  return MarketReader(text, routine).read();
}

std::string to_matrix_market(std::span<const Complex> x, oracle::Routine routine, std::string_view comment) {
  std::string text = fmt::format("%%MatrixMarket matrix array {} general\n% {}\n{} 1\n",
                                 routine.is_complex() ? "complex" : "real", io::printable(comment), x.size());
  // The shortest digits that give the same double, so a reader of either precision gets the exact value.
  for (const Complex value : x) {
    text += routine.is_complex() ? fmt::format("{} {}\n", value.real(), value.imag())
                                 : fmt::format("{}\n", value.real());
  }
  return text;
}

}  // namespace trisafe::generators
