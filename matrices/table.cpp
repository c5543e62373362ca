#include "matrices/table.hpp"

#include <algorithm>

#include "io/error.hpp"
#include "oracle/case.hpp"

namespace trisafe::generators {
namespace {

class TableReader {
 public:
  TableReader(Stream text, const Dialect& dialect) : lines_(std::move(text)), dialect_(dialect) {}

  Matrix read() {
    try {
      while (next_line()) {
        if (rows_.empty() && take_header()) continue;
        read_row();
      }
    } catch (const Error& error) {
      throw Error("line {}: {}", lines_.number(), error.what());
    }
    if (rows_.empty())
      throw Error("holds no numbers{}",
                  first_header_.empty() ? "" : ", only text such as '" + first_header_ + "'");
    const bool has_gaps = above_ + on_diagonal_ + below_ < rows_.size() * columns_;
    if (has_gaps && !is_bare_triangle()) refuse_gap();

    Matrix matrix = builder_.finish();
    matrix.type.is_complex = is_complex_;
    matrix.size_advice = size_advice();
    if (!first_header_.empty())
      matrix.notes.push_back(fmt::format("the text before line {} is taken as a header", rows_.front().line));
    if (has_labels_) matrix.notes.emplace_back("the first column is taken as row labels");
    if (dialect_.decimal_mark == ',' && !dialect_.mark_was_named)
      matrix.notes.emplace_back("commas are taken as decimal marks");
    if (has_gaps)
      matrix.notes.push_back(
          fmt::format("the empty cells {} the diagonal are taken as zeros", above_ == 0 ? "above" : "below"));
    return matrix;
  }

 private:
  struct Row {
    std::size_t line;
    std::size_t length;
    std::size_t first_gap;  ///< The first empty cell, or else the length.
  };

  bool next_line() {
    while (lines_.next()) {
      // Text that adds no value escapes the limit on values, so it has one of its own.
      text_bytes_ += lines_.line().size() + 1;
      if (text_bytes_ > (std::size_t{8} << 20) + 256 * rows_.size() * columns_)
        throw Error("too large: megabytes of text without numbers");
      dialect_.split(without_comment(lines_.line()), cells_);
      if (!cells_.empty()) return true;
    }
    return false;
  }

  /// Whether the cells from `first` on are 0, 1, 2 and so on, as pandas names columns.
  [[nodiscard]] bool counts_from_zero(std::size_t first) const {
    for (std::size_t k = first; k < cells_.size(); ++k) {
      if (cells_[k] != std::to_string(k - first)) return false;
    }
    return true;
  }

  /// A header holds no number, or is pandas' ",0,1,2". An empty corner says that the rows have labels.
  bool take_header() {
    const bool has_corner = cells_.front().empty();
    const bool is_header = std::none_of(cells_.begin(), cells_.end(), looks_numeric) ||
                           (has_corner && counts_from_zero(1)) || is_title();
    if (!is_header) {
      has_labels_ = has_labels_ || (!first_header_.empty() && dialect_.first_column_is_words);
      may_name_columns_ = counts_from_zero(0);
      return false;
    }
    has_labels_ = has_corner;
    if (first_header_.empty()) first_header_ = trimmed(lines_.line()).substr(0, 40);
    return true;
  }

  /// Words with a number among them, such as "Results of run 7".
  [[nodiscard]] bool is_title() const {
    return cells_.size() > 1 && !cells_[0].empty() && !cells_[1].empty() && !looks_numeric(cells_[0]) &&
           !looks_numeric(cells_[1]);
  }

  void read_row() {
    if (has_labels_) cells_.erase(cells_.begin());
    const std::size_t row = rows_.size();
    if (row == oracle::kLargestOrder)
      throw Error("too large: the limit is {} rows", io::grouped(oracle::kLargestOrder));
    columns_ = std::max(columns_, cells_.size());
    builder_.resize(row + 1, columns_);
    rows_.push_back({lines_.number(), cells_.size(), cells_.size()});
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      if (cells_[column].empty()) {
        rows_.back().first_gap = std::min(rows_.back().first_gap, column);
        continue;
      }
      const Cell cell = checked(dialect_.parse(cells_[column]), cells_[column]);
      add_cell(builder_, row, column, cell, lines_.number());
      is_complex_ = is_complex_ || cell.is_complex;
      ++(row == column ? on_diagonal_ : row < column ? above_ : below_);
    }
  }

  /// An empty cell may be a missing value, unless just one whole triangle was left empty.
  [[nodiscard]] bool is_bare_triangle() const {
    const std::size_t n = rows_.size();
    return columns_ == n && on_diagonal_ == n && std::min(above_, below_) == 0 &&
           std::max(above_, below_) == n * (n - 1) / 2;
  }

  [[noreturn]] void refuse_gap() const {
    const Row& row =
        *std::find_if(rows_.begin(), rows_.end(), [&](const Row& r) { return r.first_gap < columns_; });
    if (row.first_gap < row.length)
      throw Error("line {}: column {} is empty; write 0 for a zero", row.line, row.first_gap + 1);
    const Row& longest =
        *std::find_if(rows_.begin(), rows_.end(), [&](const Row& r) { return r.length == columns_; });
    throw Error("line {}: expected {} as in line {}, found {}", row.line,
                io::counted(columns_, "number", "numbers"), longest.line, row.length);
  }

  [[nodiscard]] std::string size_advice() const {
    if (may_name_columns_)
      return fmt::format("; if line {} names the columns, put # in front of it", rows_.front().line);
    if (!first_header_.empty())
      return fmt::format("; the text before line {} was taken as a header{}", rows_.front().line,
                         has_labels_ ? ", and the first column as labels" : "");
    if (columns_ == 3) return "; rows of 'i j value' need a Matrix Market header and size line";
    return "";
  }

  Lines lines_;
  Dialect dialect_;
  MatrixBuilder builder_{0, 0, 0, {}};
  std::vector<std::string_view> cells_;
  std::vector<Row> rows_;
  std::size_t text_bytes_ = 0;
  std::size_t columns_ = 0;
  // Cells that are not empty.
  std::size_t above_ = 0;
  std::size_t on_diagonal_ = 0;
  std::size_t below_ = 0;
  std::string first_header_;
  bool has_labels_ = false;
  bool may_name_columns_ = false;
  bool is_complex_ = false;
};

}  // namespace

Matrix read_table(Stream text, const TableHints& hints) {
  // Room for a whole column of the largest order, since its last line may be the one that settles its commas.
  constexpr std::size_t kSampleBytes = std::size_t{4} << 20;
  std::string_view sample = text.peek(kSampleBytes);
  const std::size_t last_end = sample.find_last_of("\r\n");
  if (sample.size() == kSampleBytes) sample = sample.substr(0, last_end);
  const Dialect dialect = find_dialect(sample, hints);
  return TableReader(std::move(text), dialect).read();
}

}  // namespace trisafe::generators
