#include "suites/subjects/worker.hpp"

#include <charconv>

#include "campaigns/baseline.hpp"
#include "io/error.hpp"

namespace trisafe::suites {
namespace {

using oracle::Answer;
using oracle::Ending;
using oracle::Problem;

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
    answer.note = "reported by the library's own XERBLA, which stopped";
  } else {
    // A worker that ends its turn without answering has been tampered with, by whom we cannot tell.
    answer.ending = exchange.ending == Ending::returned ? Ending::lost : exchange.ending;
    answer.note = last_words(exchange);
  }
  return answer;
}

}  // namespace

Worker::Worker(SubjectSpec spec, double timeout) : spec_(std::move(spec)), timeout_(timeout) { start(); }

void Worker::start() {
  process_ = std::make_unique<Process>(spec_.environment);
  Encoder request;
  request(spec_.load);
  const Process::Exchange result = process_->exchange(Request::load, request.bytes, 10 + timeout_);
  Decoder reply(result.replies);
  reply(loaded_);
  if (result.ending != Ending::returned || !reply.is_intact()) {
    throw Error(
        "{}: its worker {} while loading it ({}); check that the file is whole and built for this machine",
        spec_.argument, name(result.ending), last_words(result));
  }
  if (!loaded_.error.empty()) throw Error("{}", loaded_.error);
}

Process::Exchange Worker::exchange(Request request, std::string_view bytes, double seconds) {
  if (!process_) start();
  Process::Exchange result = process_->exchange(request, bytes, seconds);
  if (result.ending != Ending::returned) process_.reset();
  return result;
}

std::vector<Answer> Worker::call(std::span<const Problem> problems, std::uint64_t& patience) {
  std::vector<Answer> answers(problems.size());
  std::vector<std::size_t> waiting;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    const bool present = !loaded_.routines[problems[k].routine.index()].name.empty();
    answers[k].ending = present ? Ending::not_run : Ending::lacking;
    if (present) waiting.push_back(k);
  }
  for (std::size_t next = 0; next < waiting.size() && patience > 0;) {
    Encoder request;
    std::size_t largest = 0;
    for (std::size_t k = next; k < waiting.size(); ++k) {
      request(problems[waiting[k]]);
      largest = std::max(largest, problems[waiting[k]].storage_size());
    }
    // A microsecond for each entry covers three calls in which every operation is subnormal.
    const Process::Exchange result =
        exchange(Request::call, request.bytes, timeout_ + 1e-6 * static_cast<double>(largest));
    for (Decoder replies(result.replies); next < waiting.size() && !replies.at_end(); ++next) {
      Answer answer;
      replies(answer);
      const std::size_t n = problems[waiting[next]].size();
      if (!replies.is_intact() || answer.x.size() != n || answer.cnorm.size() != n) break;
      answers[waiting[next]] = std::move(answer);
    }
    if (next == waiting.size()) break;
    process_.reset();
    answers[waiting[next]] = answer_for_death(problems[waiting[next]], result);
    patience -= std::min(patience, campaigns::strikes(answers[waiting[next]].ending));
    ++next;
  }
  return answers;
}

Answer Worker::call(const Problem& problem) {
  std::uint64_t patience = 1;
  return std::move(call({&problem, 1}, patience).front());
}

Timed Worker::time(const TimeRequest& request) {
  Encoder encoded;
  encoded(request);
  const Process::Exchange result = exchange(Request::time, encoded.bytes, 600);
  if (result.ending != Ending::returned)
    throw Error("{} {} in the benchmark ({})", spec_.name, name(result.ending), last_words(result));
  Timed timed{};
  Decoder(result.replies)(timed);
  return timed;
}

}  // namespace trisafe::suites
