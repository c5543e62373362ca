#include "cli/solve/matrices/table.hpp"

#include <algorithm>

#include "cli/solve/matrices/thousands.hpp"
#include "io/error.hpp"
#include "oracle/case.hpp"

namespace trisafe::matrices {
namespace {

class TableReader {
 public:
  TableReader(Stream text, const Dialect& dialect)
      : lines_(std::move(text)), dialect_(dialect), frame_(dialect.frame) {}

  Matrix read() {
    try {
      while (next_line()) {
        const bool is_more_text =
            !frame_.has_rows && rows_.empty() && std::ranges::none_of(cells_, looks_numeric, &Field::text);
        if (lines_.number() > frame_.last_header_line && !is_more_text) read_row();
      }
    } catch (const Error& error) {
      throw Error("line {}: {}", lines_.number(), error.what());
    }
    if (rows_.empty())
      throw Error("holds no numbers{}",
                  frame_.first_header.empty() ? "" : ", only text such as '" + frame_.first_header + "'");
    const bool has_gaps = above_ + on_diagonal_ + below_ < rows_.size() * columns_;
    if (has_gaps && !is_bare_triangle()) refuse_gap();
    const bool doubts_pairs = !has_sure_pair_ && !doubtful_pair_.empty();
    if (doubts_pairs && has_bare_number_)
      throw Error("{} may be a complex number or a negative one; write it with an i, or with a minus sign",
                  doubtful_pair_);

    Matrix matrix = builder_.finish();
    matrix.type = {.is_single = is_single_, .is_complex = is_complex_};
    matrix.size_advice = size_advice();
    if (!frame_.first_header.empty())
      matrix.notes.push_back(fmt::format("the text before line {} is taken as a header", rows_.front().line));
    if (frame_.has_labels) matrix.notes.emplace_back("the first column is taken as row labels");
    if (dialect_.decimal_mark == ',' && !dialect_.mark_was_named)
      matrix.notes.emplace_back("commas are taken as decimal marks");
    if (!dialect_.grouping.empty())
      matrix.notes.push_back(fmt::format("{} between groups of three digits are taken as marks of thousands",
                                         dialect_.grouping == "," ? "commas" : "spaces"));
    if (doubts_pairs) matrix.notes.emplace_back("brackets are taken as complex numbers, not as minus signs");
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
      std::string_view text = without_comment(lines_.line());
      if (!dialect_.grouping.empty()) {
        ungroup(ungrouped_.assign(text), dialect_.grouping);
        text = ungrouped_;
      }
      dialect_.split(text, cells_);
      if (!cells_.empty()) return true;
    }
    return false;
  }

  void read_row() {
    if (frame_.has_labels) cells_.erase(cells_.begin());
    const std::size_t row = rows_.size();
    if (row == oracle::kLargestOrder)
      throw Error("too large: the limit is {} rows", io::grouped(oracle::kLargestOrder));
    columns_ = std::max(columns_, cells_.size());
    builder_.resize(row + 1, columns_);
    rows_.push_back({lines_.number(), cells_.size(), cells_.size()});
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      const std::string_view text = cells_[column].text;
      if (text.empty()) {
        rows_.back().first_gap = std::min(rows_.back().first_gap, column);
        continue;
      }
      const Cell cell = checked(dialect_.parse(text), text);
      note_brackets(text);
      add_cell(builder_, row, column, cell, lines_.number());
      is_complex_ = is_complex_ || cell.is_complex;
      is_single_ = is_single_ && cell.is_single;
      ++(row == column ? on_diagonal_ : row < column ? above_ : below_);
    }
  }

  void note_brackets(std::string_view text) {
    if (has_sure_pair_) return;
    if (!text.starts_with('(')) {
      has_bare_number_ = true;
    } else if (!may_be_bracketed_negative(text)) {
      has_sure_pair_ = true;
    } else if (doubtful_pair_.empty()) {
      doubtful_pair_ = fmt::format("line {}: '{}'", lines_.number(), text.substr(0, 40));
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
    const bool may_be_header = &row == &rows_.front() && (row.first_gap == 0 || row.length + 1 == columns_);
    const char* const advice =
        may_be_header ? "; if this line names the columns, put the names in quotes" : "";
    if (row.first_gap < row.length)
      throw Error("line {}: column {} is empty; write 0 for a zero{}", row.line, row.first_gap + 1, advice);
    const Row& longest =
        *std::find_if(rows_.begin(), rows_.end(), [&](const Row& r) { return r.length == columns_; });
    throw Error("line {}: expected {} as in line {}, found {}{}", row.line,
                io::counted(columns_, "number", "numbers"), longest.line, row.length, advice);
  }

  [[nodiscard]] std::string size_advice() const {
    if (frame_.may_name_columns && rows_.size() > 1)
      return fmt::format("; if line {} names the columns, put # in front of it", rows_.front().line);
    if (!frame_.first_header.empty())
      return fmt::format("; the text before line {} was taken as a header{}", rows_.front().line,
                         frame_.has_labels ? ", and the first column as labels" : "");
    if (columns_ == 3) return "; rows of 'i j value' need a Matrix Market header and size line";
    return "";
  }

  Lines lines_;
  const Dialect& dialect_;
  const Frame& frame_;
  MatrixBuilder builder_{0, 0, 0, {}};
  std::string ungrouped_;
  std::vector<Field> cells_;
  std::vector<Row> rows_;
  std::size_t text_bytes_ = 0;
  std::size_t columns_ = 0;
  // Cells that are not empty.
  std::size_t above_ = 0;
  std::size_t on_diagonal_ = 0;
  std::size_t below_ = 0;
  // Whether a spreadsheet's negative number, such as (1,234), may be what looks like a complex one.
  std::string doubtful_pair_;
  bool has_sure_pair_ = false;
  bool has_bare_number_ = false;
  bool is_complex_ = false;
  bool is_single_ = true;
};

}  // namespace

Matrix read_table(Stream text, const TableHints& hints) {
  // Room for a whole column of the largest order, since its last line may be the one that settles its commas.
  constexpr std::size_t kSampleBytes = std::size_t{4} << 20;
  std::string_view sample = text.peek(kSampleBytes);
  const std::size_t last_end = sample.find_last_of("\r\n");
  const bool is_whole = sample.size() < kSampleBytes;
  const Dialect dialect = find_dialect(is_whole ? sample : sample.substr(0, last_end), is_whole, hints);
  return TableReader(std::move(text), dialect).read();
}

}  // namespace trisafe::matrices
