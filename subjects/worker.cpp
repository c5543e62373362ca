#include "subjects/worker.hpp"

#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/xerbla_message.hpp"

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
         answer.cnorm.size() == problem.size() &&
         std::all_of(answer.others.begin(), answer.others.end(),
                     [&](const Answer& other) { return fits(other, problem); });
}

std::string last_words(const Process::Exchange& exchange) {
  std::string_view text = exchange.output;
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  text = text.substr(text.find_last_of('\n') + 1, 200);
  return text.empty() ? exchange.cause : fmt::format("{}; it printed: {}", exchange.cause, text);
}

bool is_illegal(const Problem& problem) { return !illegal_arguments(problem).empty(); }

bool may_have_own_xerbla(const Problem& problem, const Answer& answer) {
  const auto missed = [](const Answer& one) { return one.saw(oracle::Event::xerbla_missed); };
  if (answer.ending == Ending::returned)
    return missed(answer) || std::any_of(answer.others.begin(), answer.others.end(), missed);
  return (answer.ending == Ending::exited || answer.ending == Ending::crashed) && is_illegal(problem);
}

/// A library that is bound to its own XERBLA may stop at an illegal argument, as LAPACK means it to. Its
/// message then stands for INFO. `output` must be of this problem alone.
void hear_own_xerbla(const Problem& problem, std::string_view output, Answer& answer) {
  for (Answer& other : answer.others) hear_own_xerbla(problem, output, other);
  const bool is_heard = answer.saw(oracle::Event::xerbla_called);
  if (is_heard || !may_have_own_xerbla(problem, answer) ||
      !read_xerbla_message(output, problem, answer.observed))
    return;
  answer.observed.events.remove(oracle::Event::xerbla_missed);
  if (answer.ending == Ending::returned) return;
  answer.observed.events.add(oracle::Event::stopped_in_xerbla);
  answer.ending = Ending::returned;
  answer.info = -answer.observed.xerbla_position;
  answer.x = problem.b;
  answer.cnorm.resize(problem.size());
  answer.note.clear();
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
  is_used_ = false;
  return *process_;
}

// A microsecond for each entry covers a call in which every operation is subnormal.
double Worker::time_limit(std::size_t entries) const {
  return timeout_ + 1e-6 * static_cast<double>(entries);
}

Answer Worker::answer_for_death(const Problem& problem, const Process::Exchange& exchange) {
  process_.reset();
  // A worker that ends its turn without answering has been tampered with, by whom we cannot tell.
  Answer answer = ended(exchange.ending == Ending::returned ? Ending::lost : exchange.ending);
  answer.note = last_words(exchange);
  const std::vector<Step> taken = steps(problem);
  answer.step = std::min(exchange.step, taken.size() - 1);
  answer.calling = taken[answer.step].calling;
  return answer;
}

/// One exchange. Returns how many of the chosen problems have an answer; only the last can be a death.
std::size_t Worker::examine(std::span<const Problem> problems, std::span<const std::size_t> chosen,
                            std::vector<Answer>& answers) {
  if (hides_xerbla_) {
    const auto illegal =
        std::find_if(chosen.begin(), chosen.end(), [&](std::size_t k) { return is_illegal(problems[k]); });
    chosen = chosen.first(std::max<std::size_t>(1, static_cast<std::size_t>(illegal - chosen.begin())));
  }
  Process& worker = process();
  std::size_t largest = 0;
  for (const std::size_t k : chosen) {
    worker.add(problems[k]);
    largest = std::max(largest, problems[k].storage_size());
  }
  is_used_ = true;
  const Process::Exchange result = worker.exchange(Request::examine, time_limit(largest), spec_.startup);
  std::size_t done = 0;
  while (done < chosen.size() && worker.take(answers[chosen[done]]) &&
         fits(answers[chosen[done]], problems[chosen[done]]))
    ++done;
  if (result.ending != Ending::returned) process_.reset();
  if (done < chosen.size()) {
    answers[chosen[done]] = answer_for_death(problems[chosen[done]], result);
    ++done;
  }
  for (std::size_t k = 0; k < done; ++k) {
    if (!may_have_own_xerbla(problems[chosen[k]], answers[chosen[k]])) continue;
    hides_xerbla_ = true;
    if (chosen.size() > 1) return k;
    hear_own_xerbla(problems[chosen[k]], result.output, answers[chosen[k]]);
  }
  return done;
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
    const std::size_t done = examine(problems, std::span(waiting).subspan(next), answers);
    next += done;
    if (done > 0) patience.charge(answers[waiting[next - 1]].ending);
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

Answer Worker::run_script(const Problem& problem, const oracle::Circumstances& circumstances) {
  const auto is_lacking = [&](const Problem& one) {
    return loaded_.routines[one.routine.index()].name.empty();
  };
  std::size_t largest = problem.storage_size();
  if (is_lacking(problem)) return ended(Ending::lacking);
  for (const std::vector<oracle::Call>* calls : {&circumstances.earlier, &circumstances.beside}) {
    for (const oracle::Call& other : *calls) {
      if (is_lacking(other.problem)) return ended(Ending::lacking);
      largest = std::max(largest, other.problem.storage_size());
    }
  }
  process().add(problem);
  process_->add(circumstances);
  is_used_ = true;
  const Process::Exchange result =
      process_->exchange(Request::call_exactly, time_limit(largest), spec_.startup);
  Answer answer;
  if (!process_->take(answer) || !fits(answer, problem)) answer = answer_for_death(problem, result);
  if (result.ending != Ending::returned) process_.reset();
  answer.calling = circumstances.calling;
  hear_own_xerbla(problem, result.output, answer);
  return answer;
}

Answer Worker::call_exactly(const Problem& problem, const oracle::Circumstances& circumstances) {
  if (!circumstances.calling.concurrent) return run_script(problem, circumstances);
  oracle::Circumstances alone = circumstances;
  alone.calling.concurrent = false;
  alone.beside.clear();
  Answer answer = run_script(problem, alone);
  if (answer.ending == Ending::returned) answer.others.push_back(run_script(problem, circumstances));
  return answer;
}

Answer Worker::call_afresh(const Problem& problem, const oracle::Circumstances& circumstances) {
  restart();
  return call_exactly(problem, circumstances);
}

void Worker::add_concurrent_call(const Problem& problem, Answer& answer) {
  if (spec_.load.revision == 1 || answer.ending != Ending::returned || answer.info != 0 ||
      problem.size() == 0 || is_large(problem) || is_illegal(problem))
    return;
  answer.others.push_back(
      run_script(problem, {.calling = {.concurrent = true}, .earlier = {}, .beside = {partner_of(problem)}}));
}

void Worker::add_stored_call(const Problem& problem, const oracle::Circumstances& circumstances,
                             Answer& answer) {
  if (circumstances.is_plain() || !is_judged(answer.ending)) return;
  Answer stored = call_afresh(problem, circumstances);
  std::vector<Answer> concurrent = std::exchange(stored.others, {});
  answer.others.push_back(std::move(stored));
  std::move(concurrent.begin(), concurrent.end(), std::back_inserter(answer.others));
}

Answer Worker::replay(const oracle::Case& stored, oracle::Contract contract) {
  Answer answer = call(stored.problem);
  if (contract == oracle::Contract::strict) add_concurrent_call(stored.problem, answer);
  add_stored_call(stored.problem, stored.circumstances, answer);
  return answer;
}

std::vector<Step> Worker::steps(const Problem& problem) const {
  std::vector<Step> taken;
  list_steps(problem, spec_.load.revision, !loaded_.second_width[problem.routine.index()].name.empty(),
             taken);
  return taken;
}

BlasConvention Worker::blas_convention() {
  BlasConvention convention;
  if (process().exchange(Request::probe_blas, timeout_ + spec_.startup).ending != Ending::returned ||
      !process_->take(convention))
    process_.reset();
  return convention;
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
