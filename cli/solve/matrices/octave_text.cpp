#include "cli/solve/matrices/octave_text.hpp"

#include <algorithm>

#include "cli/solve/matrices/cells.hpp"
#include "cli/solve/matrices/octave_names.hpp"
#include "io/error.hpp"

namespace trisafe::matrices {
namespace {

/// What the lines before a variable's values say.
struct Variable {
  std::string name;
  std::string type;
  std::size_t line = 0;
  std::size_t dimensions = 0;  ///< Given only where the values run down the columns, one on each line.
  std::uint64_t rows = 1;
  std::uint64_t columns = 1;
  std::uint64_t nonzeros = 0;
  std::uint64_t members = 0;  ///< Its fields or elements, which follow as variables.

  [[nodiscard]] bool is(std::string_view word) const { return type.find(word) != std::string::npos; }
  [[nodiscard]] bool is_numeric() const {
    return is("matrix") || is("range") || type.ends_with("scalar") || type == "bool";
  }

  [[nodiscard]] std::uint64_t stored_values() const {
    if (is("sparse")) return nonzeros;
    return is("diagonal") ? std::min(rows, columns) : rows * columns;
  }
};

/// The value in a line such as "# rows: 3".
std::optional<std::string_view> keyword_value(std::string_view line, std::string_view keyword) {
  line = trimmed(line);
  if (!line.starts_with('#') && !line.starts_with('%')) return std::nullopt;
  line = trimmed(line.substr(1));
  if (!line.starts_with(keyword) || !line.substr(keyword.size()).starts_with(':')) return std::nullopt;
  return trimmed(line.substr(keyword.size() + 1));
}

class OctaveReader {
 public:
  explicit OctaveReader(const Source& source) : lines_(decoded(source.open())) { advance(); }

  /// Moves to the first value of the next variable.
  std::optional<Variable> next_variable() {
    for (; !at_end() && !keyword_value(lines_.line(), "name"); advance()) {
      if (lines_left_-- == 0) throw Error("more values than its size allows");
    }
    if (at_end()) return std::nullopt;
    Variable variable{.name = std::string(keyword_value(lines_.line(), "name").value_or("")),
                      .type = "",
                      .line = lines_.number()};
    // A structure's size and a function's text stand between their comments.
    const auto in_heading = [&] {
      return at_comment() || (!at_end() && (variable.is("struct") || variable.is("function handle")));
    };
    advance();
    for (std::size_t lines = 0; in_heading() && !keyword_value(lines_.line(), "name"); ++lines) {
      if (lines > 100'000) throw Error("too large: its comments do not end");
      const auto value = [&](std::string_view keyword) { return keyword_value(lines_.line(), keyword); };
      if (const auto type = value("type")) variable.type = *type;
      if (const auto rows = value("rows")) variable.rows = parse_count(*rows, "row count");
      if (const auto columns = value("columns")) variable.columns = parse_count(*columns, "column count");
      if (const auto count = value("nnz")) variable.nonzeros = parse_count(*count, "entry count");
      if (const auto count = value("ndims"))
        variable.dimensions = parse_count(*count, "number of dimensions");
      if (const auto length = value("length")) variable.members = parse_count(*length, "length");
      const bool is_before_text = variable.is("string") && value("length");
      pass_over(is_before_text ? variable.members : 0);
    }
    if (variable.type.ends_with("cell")) variable.members = count_elements(variable);
    if (variable.is_numeric() && variable.dimensions == 2) {
      expect_words(2);
      variable.rows = parse_count(words_[0], "row count");
      variable.columns = parse_count(words_[1], "column count");
      advance();
    }
    // Passing over a variable must end too. A matrix has a line for each row, or at most one for each value.
    constexpr std::uint64_t kLinesOfUnknownSize = 10'000'000;
    const bool is_sized = variable.is_numeric() && variable.dimensions <= 2 && !variable.is("permutation");
    lines_left_ = is_sized ? variable.stored_values() + 100 : kLinesOfUnknownSize;
    return variable;
  }

  Matrix read(const Variable& variable) {
    if (variable.dimensions > 2)
      throw Error("the array has {} dimensions; it must have 1 or 2", variable.dimensions);
    if (variable.is("range")) return read_range(variable);
    if (variable.is("permutation")) refuse_shorthand(variable);
    const ValueType type{.is_single = variable.is("float"), .is_complex = variable.is("complex")};
    MatrixBuilder builder(variable.rows, variable.columns, variable.stored_values(), type);
    const auto add = [&](std::size_t row, std::size_t column, std::string_view word) {
      Cell cell = checked(parse_value(word, type), word);
      // The digits stand for the nearest value of the variable's own type.
      if (type.is_single) cell.value = to_single(cell.value);
      add_cell(builder, row, column, cell, lines_.number());
    };
    for (std::size_t k = 0; k < variable.stored_values(); advance()) {
      if (variable.is("sparse")) {
        expect_words(3);
        add(parse_index(words_[0], "row index", variable.rows),
            parse_index(words_[1], "column index", variable.columns), words_[2]);
      } else if (variable.is("diagonal")) {
        expect_words(1);
        add(k, k, words_[0]);
      } else if (variable.dimensions == 2) {
        expect_words(1);
        add(k % variable.rows, k / variable.rows, words_[0]);
      } else {
        expect_words(variable.columns);
        for (std::size_t j = 0; j < words_.size(); ++j) add(k / variable.columns, j, words_[j]);
      }
      k += variable.is("sparse") ? 1 : words_.size();
    }
    if (!at_end() && !at_comment()) throw Error("more values than its size allows");
    return builder.finish();
  }

  /// Runs `work`, and puts the current line in front of whatever it throws.
  template <class Work>
  auto with_line(const Work& work) {
    try {
      return work();
    } catch (const Error& error) {
      throw Error("line {}: {}", lines_.number(), error.what());
    }
  }

 private:
  [[noreturn]] static void refuse_shorthand(const Variable& variable) {
    throw Error("Octave saved it as a {}; save full({}) instead", variable.type, variable.name);
  }

  /// Moves past this line and `bytes` more. A string may hold lines that look like a variable's.
  void pass_over(std::uint64_t bytes) {
    constexpr std::uint64_t kLongestString = std::uint64_t{64} << 20;
    const std::uint64_t end = lines_.end() + std::min(bytes, kLongestString);
    advance();
    while (!at_end() && lines_.start() < end) advance();
  }

  std::uint64_t count_elements(const Variable& cell_array) {
    if (cell_array.dimensions == 0) return cell_array.rows * cell_array.columns;
    expect_words(cell_array.dimensions);
    std::uint64_t count = 1;
    for (const std::string_view word : words_)
      count = std::min<std::uint64_t>(count * parse_count(word, "size"), UINT32_MAX);
    return count;
  }

  /// Only in whole numbers, where its length does not hang on Octave's own rounding.
  Matrix read_range(const Variable& variable) {
    expect_words(3);
    const auto whole = [&](std::size_t k) {
      const std::optional<std::int32_t> value = io::parse_plain<std::int32_t>(words_[k]);
      if (!value || (k == 2 && *value == 0)) refuse_shorthand(variable);
      return std::int64_t{*value};
    };
    const std::int64_t base = whole(0);
    const std::int64_t step = whole(2);
    const auto count = static_cast<std::uint64_t>(std::max<std::int64_t>((whole(1) - base + step) / step, 0));
    MatrixBuilder builder(1, count, count, {});
    for (std::uint64_t k = 0; k < count; ++k)
      builder.add(0, k, static_cast<double>(base + static_cast<std::int64_t>(k) * step));
    return builder.finish();
  }

  static std::optional<Cell> parse_value(std::string_view word, ValueType type) {
    const auto part = [](std::string_view text) { return parse_real(text == "NA" ? "nan" : text); };
    const std::size_t comma = word.find(',');
    if (!type.is_complex || !word.starts_with('(') || !word.ends_with(')') || comma == std::string_view::npos)
      return part(word);
    return from_parts(part(word.substr(1, comma - 1)), part(word.substr(comma + 1, word.size() - comma - 2)));
  }

  void advance() { lines_.next(); }
  [[nodiscard]] bool at_end() const { return lines_.line().empty(); }
  [[nodiscard]] bool at_comment() const { return trimmed(lines_.line()).find_first_of("#%") == 0; }

  void expect_words(std::size_t count) {
    if (at_end() || at_comment()) throw Error("the variable is truncated");
    split_words(lines_.line(), words_);
    if (words_.size() != count)
      throw Error("expected {}, found {}", io::counted(count, "number", "numbers"), words_.size());
  }

  Lines lines_;
  std::uint64_t lines_left_ = 100'000;
  std::vector<std::string_view> words_;
};

Matrix read_octave_variable(const Source& source, std::size_t line) {
  OctaveReader reader(source);
  return reader.with_line([&] {
    while (const std::optional<Variable> variable = reader.next_variable()) {
      if (variable->line == line) return reader.read(*variable);
    }
    throw Error("the variable is missing");
  });
}

}  // namespace

bool is_octave_text(std::string_view head) {
  bool after_name = false;
  for (Lines lines(Stream::over(head)); lines.next() && trimmed(lines.line()).find_first_of("#%") == 0;) {
    if (after_name && keyword_value(lines.line(), "type")) return true;
    after_name = keyword_value(lines.line(), "name").has_value();
  }
  return false;
}

std::vector<NamedArray> list_octave_text(const Source& source) {
  constexpr std::size_t kMostVariables = 10'000;
  OctaveReader reader(source);
  return reader.with_line([&] {
    std::vector<NamedArray> arrays;
    OctaveNames names;
    while (const std::optional<Variable> variable = reader.next_variable()) {
      const std::optional<std::string> name = names.next(variable->name, variable->type, variable->members);
      if (!name || !variable->is_numeric()) continue;
      if (arrays.size() == kMostVariables)
        throw Error("too large: it has more than {} variables", io::grouped(kMostVariables));
      // Passing over its values would take as long as reading them.
      if (variable->stored_values() > kMostValues)
        check_matrix_size(variable->rows, variable->columns, variable->stored_values());
      const bool has_shape =
          variable->dimensions <= 2 && !variable->is("range") && !variable->is("permutation");
      arrays.push_back({*name, has_shape ? fmt::format("{} by {}", variable->rows, variable->columns) : "",
                        [source, line = variable->line] { return read_octave_variable(source, line); }});
    }
    return arrays;
  });
}

}  // namespace trisafe::matrices
