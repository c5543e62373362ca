#include "subjects/host/worker.hpp"

#include <csignal>
#include <utility>

#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/common/answers.hpp"
#include "subjects/common/processes.hpp"
#include "subjects/host/xerbla_message.hpp"
#include "subjects/programs/replies.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;
using oracle::Ending;
using oracle::Problem;

Answer ended(Ending ending) {
  Answer answer;
  answer.ending = ending;
  return answer;
}

bool is_illegal(const Problem& problem) { return !illegal_arguments(problem).empty(); }

bool may_have_own_xerbla(const Problem& problem, const Answer& answer) {
  const auto missed = [](const Answer& one) { return one.saw(oracle::Event::xerbla_missed); };
  const bool is_unheard =
      answer.ending == Ending::returned
          ? missed(answer) || std::any_of(answer.others.begin(), answer.others.end(), missed)
          : answer.ending == Ending::exited || answer.ending == Ending::crashed;
  return is_unheard && !refusable_arguments(problem, answer.calling).empty();
}

/// A library that is bound to its own XERBLA may stop at an illegal argument, as LAPACK means it to. Its
/// message then stands for INFO. `output` must be of this problem alone.
void hear_own_xerbla(const Problem& problem, std::string_view output, Answer& answer) {
  for (Answer& other : answer.others) hear_own_xerbla(problem, output, other);
  if (answer.saw(oracle::Event::xerbla_called) || !may_have_own_xerbla(problem, answer)) return;
  // A function of the library's own that only shares the name may number the arguments as it likes.
  if (output.find(kXerblaReturned) != std::string_view::npos) {
    answer.observed.events.remove(oracle::Event::xerbla_missed);
    return answer.observed.events.add_if(answer.ending == Ending::returned, oracle::Event::own_xerbla);
  }
  if (!read_xerbla_message(output, problem, answer.calling, answer.observed)) return;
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

Worker::Worker(SubjectSpec spec, double timeout) : spec_(std::move(spec)), timeout_(timeout) { connection(); }

Connection& Worker::connection() {
  if (connection_) return *connection_;
  connection_ =
      (spec_.load.source == Source::program ? connect_to_program : connect_to_library)(spec_, timeout_);
  loaded_ = connection_->loaded();
  is_used_ = false;
  return *connection_;
}

std::set<std::string> Worker::code_files() const {
  std::set<std::string> files;
  if (!connection_) return files;
  for (const pid_t process : members_of(connection_->group())) files.merge(code_files_of(process));
  return files;
}

Worker& Worker::threaded() {
  if (threaded_) return *threaded_;
  SubjectSpec spec = spec_;
  spec.environment.insert(spec.environment.begin(), std::begin(oracle::kTwoThreads),
                          std::end(oracle::kTwoThreads));
  // A library may wake its threads for every column.
  return *(threaded_ = std::make_unique<Worker>(std::move(spec), 5 * timeout_));
}

void Worker::restart() {
  if (is_used_) connection_.reset();
  if (threaded_) threaded_->restart();
}

Answer Worker::answer_for_death(const Problem& problem, const Exchange& exchange,
                                const std::optional<oracle::Calling>& calling) {
  connection_.reset();
  // A worker that ends its turn without answering has been tampered with, by whom we cannot tell.
  Answer answer = ended(exchange.ending == Ending::returned ? Ending::lost : exchange.ending);
  answer.note = exchange.last_words();
  const std::vector<Step> taken = steps(problem);
  answer.step = std::min(exchange.step, taken.size() - 1);
  answer.calling = calling.value_or(taken[answer.step].calling);
  answer.observed.events.add_if(answer.ending == Ending::crashed && spec_.load.integer_bits == 64,
                                oracle::Event::wide_integers);
  // A panic that nothing catches.
  if (loaded_.abilities && loaded_.abilities->refusal == Refusal::exception &&
      (answer.ending == Ending::exited || exchange.signal == SIGABRT))
    refuse_by_exception(problem, answer);
  return answer;
}

bool Worker::dies_alone(const Problem& problem) {
  const std::size_t only = 0;
  Answer answer;
  const Ending ending = connection().examine({&problem, 1}, {&only, 1}, {&answer, 1}).ending;
  connection_.reset();
  return ending != Ending::returned;
}

/// One exchange. Returns how many of the chosen problems have an answer.
std::size_t Worker::examine(std::span<const Problem> problems, std::span<const std::size_t> chosen,
                            std::vector<Answer>& answers) {
  if (hides_xerbla_) {
    const auto illegal =
        std::find_if(chosen.begin(), chosen.end(), [&](std::size_t k) { return is_illegal(problems[k]); });
    chosen = chosen.first(std::max<std::size_t>(1, static_cast<std::size_t>(illegal - chosen.begin())));
  }
  const Exchange result = connection().examine(problems, chosen, answers);
  is_used_ = true;
  std::size_t done = result.answered;
  if (result.ending != Ending::returned) connection_.reset();
  if (done < chosen.size()) {
    Answer& answer = answers[chosen[done]];
    const bool is_own = !result.may_be_the_way || dies_alone(problems[chosen[done]]);
    answer = answer_for_death(problems[chosen[done]], result);
    if (!is_own) answer.ending = Ending::lost;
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

void Worker::call(std::span<const Problem> problems, results::Patience& patience,
                  std::vector<Answer>& answers) {
  answers.resize(problems.size());
  std::vector<std::size_t> waiting;
  for (std::size_t k = 0; k < problems.size(); ++k) {
    if (loaded_.routines[problems[k].routine.index()].name.empty()) {
      answers[k] = ended(Ending::lacking);
    } else if (!takes(problems[k])) {
      answers[k] = ended(Ending::not_checked);
    } else {
      waiting.push_back(k);
    }
  }
  std::size_t next = 0;
  while (next < waiting.size() && !patience.is_exhausted()) {
    const std::size_t done = examine(problems, std::span(waiting).subspan(next), answers);
    for (const std::size_t end = next + done; next < end && !patience.is_exhausted(); ++next)
      patience.charge(answers[waiting[next]].ending);
  }
  for (; next < waiting.size(); ++next) answers[waiting[next]] = ended(Ending::not_run);
}

Answer Worker::call(const Problem& problem, results::Patience& patience) {
  std::vector<Answer> answers;
  call({&problem, 1}, patience, answers);
  return std::move(answers.front());
}

Answer Worker::call(const Problem& problem) {
  results::Patience patience(1);
  return call(problem, patience);
}

Answer Worker::run_script(const Problem& problem, const oracle::Circumstances& circumstances) {
  const auto is_lacking = [&](const Problem& one) {
    return loaded_.routines[one.routine.index()].name.empty();
  };
  if (is_lacking(problem)) return ended(Ending::lacking);
  if (!takes(problem)) return ended(Ending::not_checked);
  for (const std::vector<oracle::Call>* calls : {&circumstances.earlier, &circumstances.beside}) {
    for (const oracle::Call& other : *calls) {
      if (is_lacking(other.problem)) return ended(Ending::lacking);
    }
  }
  Answer answer;
  const Exchange result = connection().call_exactly(problem, circumstances, answer);
  is_used_ = true;
  if (result.answered == 0) answer = answer_for_death(problem, result, circumstances.calling);
  if (result.ending != Ending::returned) connection_.reset();
  answer.calling = possible(circumstances.calling);
  hear_own_xerbla(problem, result.output, answer);
  return answer;
}

Answer Worker::call_exactly(const Problem& problem, const oracle::Circumstances& circumstances) {
  Worker& process = circumstances.calling.two_threads ? threaded() : *this;
  if (!circumstances.calling.concurrent) return process.run_script(problem, circumstances);
  oracle::Circumstances alone = circumstances;
  alone.calling.concurrent = false;
  alone.beside.clear();
  Answer answer = process.run_script(problem, alone);
  if (answer.ending == Ending::returned && possible(circumstances.calling).concurrent)
    answer.others.push_back(process.run_script(problem, circumstances));
  return answer;
}

Answer Worker::call_afresh(const Problem& problem, const oracle::Circumstances& circumstances) {
  restart();
  return call_exactly(problem, circumstances);
}

void Worker::add_further_calls(const Problem& problem, FurtherCalls calls, Answer& answer) {
  if (calls == FurtherCalls{} || answer.ending != Ending::returned || is_slow(problem) ||
      answer.saw(oracle::Event::own_xerbla))
    return;
  const auto keep = [&](Answer later) {
    if (later.ending == Ending::returned) return keep_if_different(later, 0, revision(), answer);
    if (later.ending != Ending::not_checked) answer.others.push_back(std::move(later));
  };
  // In a narrow band, LAPACK would take a thousand times as long over the opposite system.
  calls.beside_opposite &= problem.size() <= 10'000;
  const bool is_solved = answer.info == 0 && problem.size() > 0 && !is_illegal(problem);
  // A death takes the answer's place, so that it uses up patience.
  const auto call_with = [&](Worker& process, const oracle::Calling& calling) {
    if (answer.ending != Ending::returned) return false;
    Answer later = process.run_script(problem, {.calling = calling, .earlier = {}, .beside = {}});
    const bool is_taken = later.ending == Ending::returned && later.info == 0;
    if (later.ending == Ending::returned) keep_if_different(later, 0, revision(), answer);
    if (later.ending != Ending::returned && later.ending != Ending::not_checked) answer = std::move(later);
    return is_taken;
  };
  if (calls.two_threads && is_solved) call_with(threaded(), calling_with_two_threads(problem));
  if (calls.joined && answer.info == 0 && !is_far_flung(problem)) {
    const oracle::Calling joined = calling_in_one_allocation(problem);
    if (possible(joined).joined) call_with(*this, joined);
  }
  if (calls.other_workspaces && problem.routine.has_columns() && answer.info == 0 && !is_illegal(problem) &&
      (!loaded_.abilities || loaded_.abilities->refusal != Refusal::none)) {
    const std::int64_t asked = answer.observed.asked_workspace;
    search_workspaces(problem, asked > 0 ? asked : oracle::ample_workspace(problem.size()),
                      [&](std::int32_t length) { return call_with(*this, {.work_length = length}); });
  }
  if (answer.ending != Ending::returned) return;
  if (calls.repeated && possible({.repeated = true}).repeated)
    keep(run_script(problem, {.calling = {.repeated = true}, .earlier = {}, .beside = {}}));
  for (const auto& [is_wanted, kind] :
       {std::pair{calls.beside_opposite, Partner::opposite}, {calls.beside_twin, Partner::twin}}) {
    if (is_wanted && is_solved && possible({.concurrent = true}).concurrent)
      keep(run_script(
          problem, {.calling = {.concurrent = true}, .earlier = {}, .beside = {partner_of(problem, kind)}}));
  }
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
  add_further_calls(stored.problem, FurtherCalls::all(contract, revision()), answer);
  add_stored_call(stored.problem, stored.circumstances, answer);
  return answer;
}

std::vector<Step> Worker::steps(const Problem& problem) const {
  std::vector<Step> taken;
  list_steps(problem, spec_.load.revision, loaded_, taken);
  return taken;
}

BlasConvention Worker::blas_convention() {
  BlasConvention convention;
  if (connection().probe_blas(convention).ending != Ending::returned) connection_.reset();
  return convention;
}

bool Worker::solves_when_passed(const Problem& problem, Passing passing) {
  bool solved = false;
  restart();
  const Ending ending = connection().probe_passing(problem, passing, solved).ending;
  connection_.reset();
  return ending == Ending::returned && solved;
}

std::string Worker::ask(const std::string& question, std::string_view activity) {
  std::string reply;
  const Exchange result = connection().ask(question, reply);
  if (result.ending != Ending::returned)
    throw Error("{} {} in {} ({})", spec_.name, name(result.ending), activity, result.last_words());
  return reply;
}

}  // namespace trisafe::subjects
