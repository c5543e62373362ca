#include "subjects/host/xerbla_message.hpp"

#include <cctype>
#include <sstream>

#include "io/text.hpp"

namespace trisafe::subjects {
namespace {

/// Runs of letters and digits, in lower case. A version or a file's line number, as in "3.11" or "x.c:5",
/// stays one word with what it belongs to.
std::vector<std::string> words_of(const std::string& line) {
  const auto is_alphanumeric = [&](std::size_t k) {
    return k < line.size() && (std::isalnum(static_cast<unsigned char>(line[k])) != 0 || line[k] == '_');
  };
  std::vector<std::string> words(1);
  for (std::size_t k = 0; k < line.size(); ++k) {
    const bool in_file_name = words.back().find('.') != std::string::npos;
    const bool joins = (line[k] == '.' || (line[k] == ':' && in_file_name)) && !words.back().empty() &&
                       is_alphanumeric(k + 1);
    if (is_alphanumeric(k) || joins) {
      words.back() += io::lowered(line.substr(k, 1));
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  return words;
}

bool is_routine_name(const std::string& word) {
  return word.size() >= 6 && std::string_view("sdcz").find(word[0]) != std::string_view::npos &&
         word.compare(1, 3, "lat") == 0 && word.find('.') == std::string::npos;
}

bool speaks_of_arguments(const std::string& word) {
  constexpr std::array<std::string_view, 8> kStems{"param",     "arg",    "illegal", "invalid",
                                                   "incorrect", "xerbla", "info",    "lapack"};
  return std::any_of(kStems.begin(), kStems.end(),
                     [&](std::string_view stem) { return word.starts_with(stem); });
}

}  // namespace

bool read_xerbla_message(std::string_view output, const oracle::Problem& problem,
                         const oracle::Calling& calling, oracle::Observed& observed) {
  const std::vector<int> illegal = refusable_arguments(problem, calling);
  const auto is_illegal = [&](int position) {
    return std::count(illegal.begin(), illegal.end(), position) > 0;
  };
  std::string name;
  std::optional<int> position;
  bool is_message = false;
  std::istringstream lines{std::string(output)};
  for (std::string line; std::getline(lines, line);) {
    // What follows is a run-time library's backtrace.
    if (line.starts_with("#0") || line.starts_with("Program received") ||
        line.find("Backtrace") != std::string::npos)
      break;
    for (const std::string& word : words_of(line)) {
      if (is_routine_name(word) && !name.starts_with(problem.routine.name())) name = word;
      is_message = is_message || is_routine_name(word) || speaks_of_arguments(word);
      const std::optional<int> number = io::parse_plain<int>(word);
      if (number && (!position || is_illegal(*number))) position = number;
    }
  }
  if (!is_message || !position) return false;
  observed.note_xerbla(name, *position);
  observed.events.add(oracle::Event::own_xerbla);
  return true;
}

}  // namespace trisafe::subjects
