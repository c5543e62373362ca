#include "subjects/programs/replies.hpp"

#include "io/error.hpp"
#include "io/text.hpp"
#include "subjects/programs/requests.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;
using oracle::Argument;
using oracle::Event;
using oracle::Problem;

/// Of a line, besides its arrays.
constexpr std::size_t kLongestText = 4096;
constexpr std::size_t kMostGreetingLines = 64;
constexpr std::size_t kMostStrayLines = 200;
constexpr std::string_view kHello = "trisafe-subject";

std::string excerpt(std::string_view text) {
  return fmt::format("'{}{}'", io::printable(text.substr(0, 60)), text.size() > 60 ? "..." : "");
}

/// Cuts the next word off `line`. It is empty at the end.
std::string_view next_word(std::string_view& line) {
  const std::string_view word = line.substr(0, line.find(' '));
  line.remove_prefix(std::min(line.find_first_not_of(' ', word.size()), line.size()));
  return word;
}

std::optional<Event> find_event(std::string_view key) {
  for (const oracle::EventInfo& entry : oracle::all_events()) {
    if (entry.key == key) return entry.event;
  }
  return std::nullopt;
}

/// A banner, or what a library prints as it is loaded, may come first, even on the same line.
bool is_hello(std::string_view line) {
  const std::size_t start = line.rfind(kHello);
  if (start == std::string_view::npos) return false;
  line.remove_prefix(start);
  if (next_word(line) != kHello) return false;
  if (io::parse_plain<int>(line) == kProtocolVersion) return true;
  if (start > 0) return false;
  throw Error("it speaks version {} of the protocol, and this trisafe speaks {}", excerpt(line),
              kProtocolVersion);
}

Refusal parse_refusal(std::string_view word) {
  if (word == "info") return Refusal::info;
  if (word == "exception") return Refusal::exception;
  if (word == "none") return Refusal::none;
  throw Error("'illegal' must be info, exception or none, not {}", excerpt(word));
}

/// The lists may name what a later trisafe knows. The protocol has no way to ask for a second caller, a
/// second width or repetition.
void read_list(std::string_view key, std::string_view list, Loaded& loaded) {
  Abilities& abilities = loaded.abilities.value();
  while (!list.empty()) {
    const std::string_view word = next_word(list);
    if (key == "routines") {
      if (const std::optional<oracle::Routine> routine = oracle::find_routine(word))
        loaded.routines[routine->index()].name = routine->name();
    } else if (key == "sees") {
      if (const std::optional<Event> event = find_event(word)) abilities.sees.add(*event);
    } else if (word == "offsets") {
      abilities.habits.offsets.emplace();
    } else if (word == "joined") {
      abilities.habits.joined.emplace();
    } else if (word != "concurrent" && word != "second_width" && word != "repeated") {
      for (const oracle::CallingFlag& flag : oracle::kCallingFlags)
        abilities.habits.*flag.member |= flag.key == word;
    }
  }
}

/// One output's word.
class ArrayReader {
 public:
  ArrayReader(std::string_view& line, Argument argument, std::size_t reals, oracle::Routine routine)
      : digits_(next_word(line)), argument_(argument), width_(routine.is_double() ? 16 : 8) {
    if (reals == 0 ? digits_ != "-" : digits_.size() != reals * width_)
      throw Error("{} has {} digits where {} are due: {}", name(argument), digits_.size(),
                  reals == 0 ? "'-' and none" : std::to_string(reals * width_), excerpt(digits_));
  }

  double next() {
    static constexpr std::array<std::uint8_t, 256> kValues = [] {
      std::array<std::uint8_t, 256> values{};
      values.fill(16);
      for (std::uint8_t k = 0; k < 16; ++k)
        values[static_cast<std::uint8_t>("0123456789abcdef"[k])] =
            values[static_cast<std::uint8_t>("0123456789ABCDEF"[k])] = k;
      return values;
    }();
    const std::string_view number = digits_.substr(0, width_);
    std::uint64_t bits = 0;
    unsigned all = 0;
    for (const char digit : number) {
      all |= kValues[static_cast<std::uint8_t>(digit)];
      bits = bits << 4 | kValues[static_cast<std::uint8_t>(digit)];
    }
    if (all > 15) throw Error("{} has {}, which is not hexadecimal", name(argument_), excerpt(number));
    digits_.remove_prefix(width_);
    return width_ == 16 ? std::bit_cast<double>(bits)
                        : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  }

 private:
  std::string_view digits_;
  Argument argument_;
  std::size_t width_;
};

void read_output(std::string_view& line, Argument argument, const Problem& problem, Answer& answer) {
  const std::size_t n = problem.size();
  const bool is_complex = problem.routine.is_complex();
  if (argument == Argument::x) {
    ArrayReader reader(line, argument, (is_complex ? 2 : 1) * problem.x_size(), problem.routine);
    if (take_solutions(problem, answer, [&](std::size_t) {
          return oracle::Complex{reader.next(), is_complex ? reader.next() : 0};
        }))
      return;
    answer.observed.events.add(Event::touched_outside);
    answer.observed.overrun = argument;
  } else if (argument == Argument::scale) {
    ArrayReader reader(line, argument, problem.sides.columns(), problem.routine);
    take_scales(problem, answer, [&] { return reader.next(); });
  } else if (argument == Argument::cnorm) {
    ArrayReader reader(line, argument, n, problem.routine);
    answer.cnorm.resize(n);
    for (double& value : answer.cnorm) value = reader.next();
  }
}

void read_note(std::string_view note, const Problem& problem, const Abilities& abilities,
               oracle::Observed& observed) {
  const std::string_view key = note.substr(0, note.find('='));
  const std::string_view value = note.substr(std::min(note.size(), key.size() + 1));
  if (key == "asked" && abilities.sees.has(Event::size_lost)) {
    observed.asked_workspace = io::parse_plain<std::int64_t>(value).value_or(0);
    if (observed.asked_workspace < 1 || observed.asked_workspace > oracle::kMostWorkspace)
      throw Error("{} is not a size from 1 to 2^29", excerpt(note));
    return;
  }
  const std::optional<Event> event = find_event(key);
  if (!event || !abilities.sees.has(*event))
    throw Error("{} follows the outputs, and is no note that the greeting says it sees", excerpt(note));
  observed.events.add(*event);
  if (event == Event::xerbla_called) {
    const std::size_t colon = value.find(':');
    const std::optional<std::int64_t> position = io::parse_plain<std::int64_t>(value.substr(colon + 1));
    if (colon == std::string_view::npos || !position)
      throw Error("{} is not xerbla_called=NAME:POSITION", excerpt(note));
    return observed.note_xerbla(value.substr(0, colon), *position);
  }
  if (value.empty()) return;
  for (const Argument argument : problem.routine.info().arguments) {
    if (wire_name(argument) != value || (event != Event::touched_outside && event != Event::input_written))
      continue;
    (event == Event::touched_outside ? observed.overrun : observed.written) = argument;
    return;
  }
  throw Error("the note {} cannot have that value", excerpt(note));
}

void read_reply(std::string_view line, std::uint64_t number, const Problem& problem,
                const Abilities& abilities, Answer& answer) {
  const std::string_view whole = line;
  const std::string_view verb = next_word(line);
  if (verb != "returned" && verb != "raised")
    throw Error("{} starts with neither 'returned' nor 'raised'; standard output is for the protocol alone",
                excerpt(whole));
  if (const std::string_view given = next_word(line); io::parse_plain<std::uint64_t>(given) != number)
    throw Error("it has the number {}", excerpt(given));
  answer.ending = oracle::Ending::returned;
  answer.observed = {};
  answer.note.clear();
  if (verb == "raised") {
    const oracle::Calling calling = answer.calling;
    answer = {};
    answer.calling = calling;
    answer.ending = oracle::Ending::crashed;
    answer.note = fmt::format("{}{}", oracle::kRaised, line.empty() ? "an exception" : line.substr(0, 200));
    if (abilities.refusal == Refusal::exception) refuse_by_exception(problem, answer);
    return;
  }
  const std::string_view info = next_word(line);
  const std::optional<std::int64_t> value = io::parse_plain<std::int64_t>(info);
  if (!value) throw Error("INFO is {}, which is no whole number", excerpt(info));
  answer.info = *value;
  for (const Argument argument : problem.routine.info().arguments)
    read_output(line, argument, problem, answer);
  while (!line.empty()) read_note(next_word(line), problem, abilities, answer.observed);
  if (answer.info < 0 && abilities.sees.has(Event::xerbla_called) && !answer.saw(Event::xerbla_called) &&
      !illegal_arguments(problem).empty())
    answer.observed.events.add(Event::xerbla_missed);
}

}  // namespace

void refuse_by_exception(const Problem& problem, Answer& answer) {
  const std::vector<int> positions = refusable_arguments(problem, answer.calling);
  if (positions.empty()) return;
  answer.ending = oracle::Ending::returned;
  answer.info = -positions.front();
  answer.x = problem.b;
  answer.cnorm.resize(problem.size());
}

void Replies::add(std::string_view bytes) {
  bytes_.erase(0, taken_).append(bytes);
  searched_ -= taken_;
  taken_ = 0;
}

std::string Replies::left_over() const {
  return taken_ == bytes_.size() ? "" : excerpt(std::string_view(bytes_).substr(taken_));
}

std::optional<std::string_view> Replies::take_line(std::size_t longest) {
  searched_ = std::min(bytes_.find('\n', searched_), bytes_.size());
  if (searched_ - taken_ > longest)
    throw Error("the line {} goes on past the {} bytes that it can need", left_over(), io::grouped(longest));
  if (searched_ == bytes_.size()) return std::nullopt;
  const std::string_view line = std::string_view(bytes_).substr(taken_, searched_ - taken_);
  taken_ = ++searched_;
  return line.substr(0, line.find_last_not_of(" \r") + 1);
}

bool Replies::take_greeting(Loaded& loaded) {
  while (std::optional<std::string_view> line = take_line(kLongestText)) {
    if (greeting_lines_ == 0 && !is_hello(*line)) {
      if (stray_lines_++ == 0) first_stray_line_ = excerpt(*line);
      if (stray_lines_ <= kMostStrayLines) continue;
      throw Error(
          "its first line is {}, and none of the next {} is '{} {}'; standard output is for the protocol",
          first_stray_line_, kMostStrayLines, kHello, kProtocolVersion);
    }
    if (++greeting_lines_ > kMostGreetingLines)
      throw Error("it has no 'ready' in its first {} lines", kMostGreetingLines);
    if (greeting_lines_ == 1) {
      first_stray_line_.clear();
      loaded.abilities.emplace();
      loaded.routines = loaded.second_width = loaded.solvers = loaded.sums =
          std::vector<Symbol>(oracle::kRoutineCount);
      continue;
    }
    const std::string_view key = next_word(*line);
    if (key == "routines" || key == "sees" || key == "habits") {
      read_list(key, *line, loaded);
    } else if (key == "illegal") {
      loaded.abilities.value().refusal = parse_refusal(*line);
      knows_refusal_ = true;
    } else if (key == "version") {
      loaded.version = io::printable(line->substr(0, 200));
    } else if (key == "largest") {
      const std::optional<std::uint64_t> largest = io::parse_plain<std::uint64_t>(*line);
      if (!largest) throw Error("'largest' must be a count, not {}", excerpt(*line));
      loaded.abilities.value().largest = *largest;
    } else if (key == "flush-to-zero") {
      loaded.flushes_on_load = true;
    } else if (key == "ready") {
      if (!knows_refusal_)
        throw Error("it has no line 'illegal info', 'illegal exception' or 'illegal none'");
      return true;
    } else {
      throw Error("a line starts with {}, which the protocol does not have", excerpt(key));
    }
  }
  return false;
}

bool Replies::take_answer(std::uint64_t number, const Problem& problem, const Abilities& abilities,
                          Answer& answer) {
  const std::optional<std::string_view> line =
      take_line(kLongestText + 16 * (2 * problem.x_size() + problem.size() + problem.sides.columns()));
  if (line) read_reply(*line, number, problem, abilities, answer);
  return line.has_value();
}

}  // namespace trisafe::subjects
