#include "reports/input_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/text.hpp"
#include "io/wrap.hpp"
#include "reports/describe.hpp"
#include "reports/numbers.hpp"
#include "reports/pattern.hpp"

namespace trisafe::reports {
namespace {

using oracle::Complex;

constexpr std::size_t kLargestDrawn = 8;
constexpr std::size_t kMostColumnsShown = 3;
constexpr std::size_t kMostExceptionsShown = 10;

/// Lines of one length.
using Picture = std::vector<std::string>;

class InputWriter {
 public:
  InputWriter(const oracle::Problem& problem, Detail detail) : problem_(problem), detail_(detail) {}

  /// A, and as many of the vectors beside it as there is room for. Empty if there is none for A.
  Picture draw(std::size_t room) {
    if (problem_.size() == 0 || problem_.size() > kLargestDrawn) return {};
    Picture picture;
    const auto add = [&](std::string_view name, std::size_t columns, const auto& cell) {
      Picture wider = picture;
      add_brackets(name, columns, cell, wider);
      if (wider.front().size() > room) return false;
      picture = std::move(wider);
      return true;
    };
    has_drawn_a_ = add("A", problem_.size(), [&](std::size_t i, std::size_t j) {
      if (i == j && problem_.unit()) return std::string("1");
      return problem_.stores(i, j) ? number(problem_.at(i, j)) : "";
    });
    const std::size_t columns = problem_.sides.columns();
    has_drawn_b_ = has_drawn_a_ && columns > 0 && columns <= kMostColumnsShown &&
                   add(columns > 1 ? "B" : "b", columns,
                       [&](std::size_t i, std::size_t k) { return number(problem_.column(k)[i]); });
    has_drawn_norms_ =
        has_drawn_b_ && problem_.norms_given() &&
        add("CNORM", 1, [&](std::size_t i, std::size_t /*k*/) { return number(problem_.cnorm[i]); });
    return picture;
  }

  /// On all that draw() has left out.
  [[nodiscard]] std::vector<std::string> sentences() const {
    std::vector<std::string> list;
    for (const int position : illegal_arguments(problem_))
      list.push_back(
          fmt::format("{} is an illegal argument.",
                      name(problem_.routine.info().arguments[static_cast<std::size_t>(position) - 1])));
    if (problem_.size() == 0) return list;
    if (!has_drawn_a_) list.push_back(matrix_sentence());
    if (problem_.unit()) add_unreferenced(list);
    if (!has_drawn_b_) add_right_sides(list);
    if (problem_.norms_given() && !has_drawn_norms_)
      list.push_back(vector_sentence("CNORM", "CNORM({0})", {problem_.cnorm.begin(), problem_.cnorm.end()}));
    return list;
  }

 private:
  [[nodiscard]] std::string number(Complex value) const {
    return detail_ == Detail::whole ? exact_number(value, problem_.routine) : short_number(value);
  }

  template <class Cell>
  void add_brackets(std::string_view name, std::size_t columns, const Cell& cell, Picture& picture) const {
    const std::string label = fmt::format("{}{} = ", picture.empty() ? "" : "   ", name);
    picture.resize(problem_.size());
    for (std::size_t i = 0; i < picture.size(); ++i)
      picture[i] += fmt::format("{:{}}[", i == 0 ? label : "", label.size());
    for (std::size_t j = 0; j < columns; ++j) {
      std::size_t width = 0;
      for (std::size_t i = 0; i < picture.size(); ++i) width = std::max(width, cell(i, j).size());
      for (std::size_t i = 0; i < picture.size(); ++i)
        picture[i] += fmt::format("{:>{}}", cell(i, j), width + (j == 0 ? 1 : 2));
    }
    for (std::string& line : picture) line += " ]";
  }

  /// `place` has "{0}" for the rows, and "{1}" for the columns of a matrix.
  [[nodiscard]] std::string exceptions_text(const Pattern& pattern, const std::string& place) const {
    if (pattern.exceptions.empty()) return ".";
    const auto range = [](std::size_t first, std::size_t count) {
      return count == 1 ? std::to_string(first + 1) : fmt::format("{}:{}", first + 1, first + count);
    };
    std::vector<std::string> shown;
    std::size_t hidden = 0;
    std::vector<oracle::Wide> sizes;
    for (const Exception& one : pattern.exceptions) {
      if (detail_ == Detail::whole || shown.size() < kMostExceptionsShown) {
        shown.push_back(fmt::format(fmt::runtime(place + " = {value}"), range(one.first.row, one.rows),
                                    range(one.first.column, one.columns),
                                    fmt::arg("value", number(one.first.value))));
      } else {
        hidden += one.size();
        if (oracle::is_finite(one.first.value)) sizes.push_back(oracle::modulus(one.first.value));
      }
    }
    const std::string text = fmt::format(
        "{} {}",
        pattern.has_varied_diagonal ? ". These and its other entries are, with the most unusual first:"
                                    : ", but for",
        fmt::join(shown, ", "));
    if (hidden == 0) return text + '.';
    const std::string more = io::counted(hidden, "more entry", "more entries");
    if (sizes.empty()) return fmt::format("{}, and {}.", text, more);
    const auto [least, most] = std::minmax_element(sizes.begin(), sizes.end());
    return fmt::format("{}, and {} of {}.", text, more,
                       *least < *most
                           ? fmt::format("sizes from {} to {}", short_number(*least), short_number(*most))
                           : "size " + short_number(*most));
  }

  [[nodiscard]] std::string matrix_sentence() const {
    const Pattern pattern = pattern_of(problem_);
    const char* side = problem_.upper() ? "above" : "below";
    std::vector<std::string> parts{
        (pattern.has_varied_diagonal ? "various entries" : number(pattern.diagonal)) + " on its diagonal"};
    if (pattern.beside)
      parts.push_back(fmt::format("{} everywhere {} it{}", number(*pattern.beside), side,
                                  problem_.routine.storage == oracle::Storage::band ? " in the band" : ""));
    for (const auto& [distance, value] : pattern.bands)
      parts.push_back(distance == 1
                          ? fmt::format("{} just {} it", number(value), side)
                          : fmt::format("{} on the diagonal {} places {} it", number(value), distance, side));
    std::string text = fmt::format("A has {}", fmt::join(parts, " and "));
    if (parts.size() == 1 && pattern.diagonal == 1.0) text = "A is the identity";
    if (parts.size() == 1 && oracle::is_blank(pattern.diagonal) && !pattern.has_varied_diagonal)
      text = "A is 0";
    return text + exceptions_text(pattern, "A({0},{1})");
  }

  [[nodiscard]] std::string vector_sentence(const std::string& name, const std::string& place,
                                            const std::vector<Complex>& values) const {
    if (values.size() <= kLargestDrawn && !std::ranges::all_of(values, oracle::is_blank)) {
      std::vector<std::string> numbers;
      numbers.reserve(values.size());
      for (const Complex value : values) numbers.push_back(number(value));
      return fmt::format("{} = ({}).", name, fmt::join(numbers, ", "));
    }
    const Pattern pattern = pattern_of(values);
    return fmt::format("{} is {}{}", name, number(pattern.diagonal),
                       oracle::is_blank(pattern.diagonal) ? "" : " in every entry") +
           exceptions_text(pattern, place);
  }

  void add_unreferenced(std::vector<std::string>& list) const {
    std::vector<Complex> stored(problem_.size());
    for (std::size_t j = 0; j < stored.size(); ++j) stored[j] = problem_.at(j, j);
    if (!std::ranges::all_of(stored, oracle::is_blank))
      list.push_back("In place of the unit diagonal, the array holds d, which must not be read: " +
                     vector_sentence("d", "d({0})", stored));
  }

  /// The column at fault comes first.
  void add_right_sides(std::vector<std::string>& list) const {
    const oracle::RightSides& sides = problem_.sides;
    if (sides.count == 1) list.push_back(vector_sentence("b", "b({0})", problem_.b));
    if (sides.count <= 1) return;
    const auto is_empty = [](const std::vector<Complex>& column) {
      return std::ranges::all_of(column, oracle::is_blank);
    };
    if (is_empty(problem_.b) && std::ranges::all_of(sides.others, is_empty)) return list.push_back("B is 0.");
    const auto add_column = [&](std::size_t k) {
      list.push_back(vector_sentence(fmt::format("B(:,{})", k + 1), fmt::format("B({{0}},{})", k + 1),
                                     problem_.column(k)));
    };
    add_column(sides.focus);
    std::size_t filled = 0;
    for (std::size_t k = 0; k < sides.columns(); ++k) {
      if (k == sides.focus || is_empty(problem_.column(k))) continue;
      if (++filled < kMostColumnsShown || detail_ == Detail::whole) add_column(k);
    }
    if (filled >= kMostColumnsShown && detail_ == Detail::brief)
      list.push_back(fmt::format("B has {} with entries.",
                                 io::counted(filled + 1 - kMostColumnsShown, "more column", "more columns")));
    if (filled < sides.others.size()) list.emplace_back("The rest of B is 0.");
  }

  const oracle::Problem& problem_;
  Detail detail_;
  bool has_drawn_a_ = false;
  bool has_drawn_b_ = false;
  bool has_drawn_norms_ = false;
};

}  // namespace

std::string input_text(std::string_view lead, const oracle::Problem& problem, std::size_t width,
                       Detail detail) {
  const std::string indent(io::columns_of(lead), ' ');
  InputWriter writer(problem, detail);
  std::string text = io::wrapped(lead, describe_call(problem), width);
  for (const std::string& line : writer.draw(width - indent.size())) text.append(indent).append(line) += '\n';
  for (const std::string& sentence : writer.sentences()) text += io::wrapped(indent, sentence, width);
  return text;
}

}  // namespace trisafe::reports
