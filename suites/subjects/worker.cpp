#include "suites/subjects/worker.hpp"

#include <charconv>

#include "io/error.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Ending;
using oracle::Problem;

Answer ended(Ending ending) {
  Answer answer;
  answer.ending = ending;
  return answer;
}

/// A subject can write over the worker's memory, and so over its replies.
bool fits(const Answer& answer, const Problem& problem) {
  return answer.ending == Ending::returned && answer.x.size() == problem.size() &&
         answer.cnorm.size() == problem.size();
}

std::string last_words(const Process::Exchange& exchange) {
  std::string_view text = exchange.output;
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  text = text.substr(text.find_last_of('\n') + 1, 200);
  return text.empty() ? exchange.cause : fmt::format("{}; it printed: {}", exchange.cause, text);
}

/// A library that is bound to its own XERBLA stops at an illegal argument, as LAPACK means it to. Its
/// message, "parameter number k had an illegal value", then stands for INFO = -k.
std::optional<int> position_named_by_xerbla(std::string_view output) {
  const std::size_t end = output.rfind(" had an illegal value");
  if (end == std::string_view::npos || end == 0) return std::nullopt;
  const std::size_t start = output.find_last_not_of("0123456789", end - 1) + 1;
  int position = 0;
  return std::from_chars(&output[start], &output[end], position).ec == std::errc{} ? std::optional(position)
                                                                                   : std::nullopt;
}

Answer answer_for_death(const Problem& problem, const Process::Exchange& exchange) {
  Answer answer;
  const std::optional<int> position = position_named_by_xerbla(exchange.output);
  if (exchange.ending == Ending::exited && position && !illegal_arguments(problem).empty()) {
    answer.info = -*position;
    answer.x = problem.b;
    answer.cnorm.resize(problem.size());
    answer.observed.events.add(oracle::Event::stopped_in_xerbla);
  } else {
    // A worker that ends its turn without answering has been tampered with, by whom we cannot tell.
    answer.ending = exchange.ending == Ending::returned ? Ending::lost : exchange.ending;
    answer.note = last_words(exchange);
  }
  return answer;
}

}  // namespace

Worker::Worker(SubjectSpec spec, double timeout) : spec_(std::move(spec)), timeout_(timeout) { process(); }

Process& Worker::process() {
  if (process_) return *process_;
  auto started = std::make_unique<Process>(spec_.environment);
  started->add(spec_.load);
  const Process::Exchange result = started->exchange(Request::load, 10 + timeout_);
  if (result.ending != Ending::returned || !started->take(loaded_)) {
    throw Error(
        "{}: its worker {} while loading it ({}); check that the file is whole and built for this machine",
        spec_.argument, name(result.ending), last_words(result));
  }
  if (!loaded_.error.empty()) throw Error("{}", loaded_.error);
  process_ = std::move(started);
  return *process_;
}

void Worker::call(std::span<const Problem> problems, campaigns::Patience& patience,
                  std::vector<Answer>& answers) {
  answers.resize(problems.size());
  std::vector<std::size_t> waiting;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    if (loaded_.routines[problems[k].routine.index()].name.empty()) {
      answers[k] = ended(Ending::lacking);
    } else {
      waiting.push_back(k);
    }
  }
  std::size_t next = 0;
  while (next < waiting.size() && !patience.is_exhausted()) {
    Process& worker = process();
    std::size_t largest = 0;
    for (std::size_t k = next; k < waiting.size(); ++k) {
      worker.add(problems[waiting[k]]);
      largest = std::max(largest, problems[waiting[k]].storage_size());
    }
    // A microsecond for each entry covers three calls in which every operation is subnormal.
    const Process::Exchange result =
        worker.exchange(Request::call, timeout_ + 1e-6 * static_cast<double>(largest));
    while (next < waiting.size() && worker.take(answers[waiting[next]]) &&
           fits(answers[waiting[next]], problems[waiting[next]]))
      ++next;
    if (result.ending != Ending::returned || next < waiting.size()) process_.reset();
    if (next == waiting.size()) break;
    answers[waiting[next]] = answer_for_death(problems[waiting[next]], result);
    patience.charge(answers[waiting[next++]].ending);
  }
  for (; next < waiting.size(); ++next) answers[waiting[next]] = ended(Ending::not_run);
}

Answer Worker::call(const Problem& problem, campaigns::Patience& patience) {
  std::vector<Answer> answers;
  call({&problem, 1}, patience, answers);
  return std::move(answers.front());
}

Answer Worker::call(const Problem& problem) {
  campaigns::Patience patience(1);
  return call(problem, patience);
}

Timed Worker::time(const TimeRequest& request) {
  process().add(request);
  const Process::Exchange result = process_->exchange(Request::time, 600);
  Timed timed{};
  if (result.ending != Ending::returned || !process_->take(timed))
    throw Error("{} {} in the benchmark ({})", spec_.name, name(result.ending), last_words(result));
  return timed;
}

}  // namespace trisafe::suites
