// A subject that is a program. All the calls of a turn are sent at once, and the replies name the one in
// progress.
#include <deque>
#include <utility>

#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/common/answers.hpp"
#include "subjects/common/steps.hpp"
#include "subjects/programs/conversation.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;
using oracle::Ending;
using oracle::Problem;

/// A call that has been requested.
struct Awaited {
  enum class Use { first, later, refilled, unjudged };

  const Problem* problem;  ///< Or one of the same routine and order, for a call that leads up to it.
  Use use;
  oracle::Calling calling = {};
  std::size_t place = 0;  ///< Among the turn's problems.
  std::size_t step = 0;
  Filler filler = Filler::own;
  std::uint64_t number = 0;
};

/// A problem whose answer changed once with the unreferenced entries.
struct Suspicion {
  const Problem* problem;
  Answer* answer;
  Answer refilled;
};

std::string_view advice_on_greeting(const Exchange& result) {
  if (result.ending == Ending::hung) return "; it must speak first, and flush its output";
  const std::string output = io::lowered(result.output);
  const auto is_printed = [&](std::string_view words) { return output.find(words) != std::string::npos; };
  return std::ranges::any_of(std::array{"tty", "terminal", "password", "host key"}, is_printed)
             ? "; a subject has no terminal, so it must start without a prompt"
             : "";
}

class ProgramConnection final : public Connection {
 public:
  ProgramConnection(const SubjectSpec& spec, double timeout)
      : spec_(spec), timeout_(timeout), conversation_(spec_) {
    const Exchange result = conversation_.run([&]() -> Conversation::Progress {
      try {
        return {conversation_.replies.take_greeting(loaded_) ? 0U : 1U, 10 + timeout_};
      } catch (const Error& error) {
        throw Error("{}: its greeting is garbled: {}", spec_.argument, error.what());
      }
    });
    if (result.ending != Ending::returned) {
      const std::string rest = conversation_.replies.left_over();
      const std::string& stray = conversation_.replies.first_stray_line();
      throw Error("{}: it {} before the end of its greeting ({}){}{}{}", spec_.argument, name(result.ending),
                  result.last_words(), stray.empty() ? "" : "; its first line is " + stray,
                  rest.empty() ? "" : "; its unfinished line is " + rest, advice_on_greeting(result));
    }
    if (loaded_.version.empty()) loaded_.version = "a program that gives no version";
  }

  [[nodiscard]] const Loaded& loaded() const override { return loaded_; }
  [[nodiscard]] pid_t group() const override { return conversation_.group(); }

  Exchange examine(std::span<const Problem> problems, std::span<const std::size_t> chosen,
                   std::span<Answer> answers) override {
    std::vector<Answer*> into;
    for (const std::size_t k : chosen) {
      request_steps(problems[k], into.size());
      into.push_back(&answers[k]);
    }
    return collect(into);
  }

  Exchange call_exactly(const Problem& problem, const oracle::Circumstances& circumstances,
                        Answer& answer) override {
    for (const oracle::Call& earlier : circumstances.earlier) {
      if (!abilities().takes(earlier.problem)) continue;
      conversation_.requests.set_problem(earlier.problem);
      request({&earlier.problem, Awaited::Use::unjudged, abilities().nearest(earlier.calling)});
    }
    conversation_.requests.set_problem(problem);
    request({&problem, Awaited::Use::first, abilities().nearest(circumstances.calling)});
    return collect({&answer});
  }

  Exchange ask(const std::string& /*question*/, std::string& /*reply*/) override {
    throw Error("{} is a program, and only a library can be timed", spec_.argument);
  }

 private:
  [[nodiscard]] const Abilities& abilities() const { return loaded_.abilities.value(); }

  void request(Awaited call) {
    conversation_.requests.sees = abilities().sees;
    call.number = conversation_.requests.add_call(call.calling, call.filler);
    awaited_.push_back(call);
    if (call.use != Awaited::Use::first || !call.calling.other_filler ||
        !illegal_arguments(*call.problem).empty())
      return;
    call.use = Awaited::Use::refilled;
    call.filler = Filler::other;
    request(call);
  }

  void request_steps(const Problem& problem, std::size_t place) {
    list_steps(problem, spec_.load.revision, loaded_, steps_);
    Problem lead_in;
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      const Step& step = steps_[k];
      if (step.lead_in != 0) {
        conversation_.requests.set_problem(lead_in = problem_of(step, problem));
      } else if (k == 0 || steps_[k - 1].lead_in != 0) {
        conversation_.requests.set_problem(problem);
      }
      using enum Awaited::Use;
      request({&problem, k == 0 ? first : step.lead_in != 0 ? unjudged : later, step.calling, place, k});
    }
  }

  /// An interpreter or an emulator may take ten microseconds for each entry that it reads.
  [[nodiscard]] double time_limit(const Problem& problem) const {
    const std::size_t entries = std::min<std::size_t>(problem.triangle().entries(), 1 << 22);
    return timeout_ + 1e-5 * static_cast<double>(entries) +
           1e-6 * static_cast<double>(is_slow(problem) ? problem.storage_size() : footprint(problem)) +
           10 * (time_for_scans(problem) + time_for_columns(problem)) +
           (was_called_[problem.routine.index()] ? 0 : spec_.startup);
  }

  [[nodiscard]] bool take_next() {
    const Awaited& call = awaited_.front();
    reply_.calling = call.calling;
    try {
      if (!conversation_.replies.take_answer(call.number, *call.problem, abilities(), reply_)) return false;
    } catch (const Error& error) {
      throw Error("{}: its reply to call {} is garbled: {}", spec_.argument, call.number, error.what());
    }
    if (spec_.load.integer_bits == 64) reply_.observed.events.remove(oracle::Event::wrote_wide_info);
    reply_.step = call.step;
    was_called_[call.problem->routine.index()] = true;
    return true;
  }

  /// Hands each awaited call to `use`, with its reply in `reply_`. Those that a dead program did not answer
  /// stay in `awaited_`.
  Exchange await(const std::function<void(const Awaited&)>& use) {
    Exchange result = conversation_.run([&]() -> Conversation::Progress {
      for (; !awaited_.empty() && take_next(); awaited_.pop_front()) use(awaited_.front());
      return {awaited_.size(), awaited_.empty() ? 0 : time_limit(*awaited_.front().problem)};
    });
    const std::string rest = conversation_.replies.left_over();
    if (rest.empty() || result.ending == Ending::lost) return result;
    if (awaited_.empty()) throw Error("{}: it sent {} when no reply was due", spec_.argument, rest);
    throw Error("{}: its reply to call {} never ended: after {} it {} ({})", spec_.argument,
                awaited_.front().number, rest, name(result.ending), result.last_words());
  }

  Exchange collect(const std::vector<Answer*>& answers) {
    std::vector<Suspicion> suspicions;
    std::optional<std::size_t> raised;  // An exception ends its problem, as a crash does.
    Exchange result = await([&](const Awaited& call) {
      Answer& answer = *answers[call.place];
      if (raised == call.place) return;
      if (reply_.ending != Ending::returned) raised = call.place;
      if (call.use == Awaited::Use::first || raised == call.place) {
        answer = reply_;
      } else if (call.use == Awaited::Use::later) {
        keep_if_different(reply_, call.step, spec_.load.revision, answer);
      } else if (call.use == Awaited::Use::refilled && answer.info == 0 && !has_same_values(answer, reply_)) {
        suspicions.push_back({call.problem, &answer, reply_});
      }
    });
    result.answered = awaited_.empty() ? answers.size() : awaited_.front().place;
    result.step = awaited_.empty() ? 0 : awaited_.front().step;
    for (const Suspicion& suspicion : suspicions) {
      if (suspicion.answer->ending != Ending::returned) continue;
      // In a process of its own, since this one may be gone, and its calls must stay those of the steps.
      if (!second_) second_ = std::make_unique<ProgramConnection>(spec_, timeout_);
      if (!second_->settle(suspicion)) second_.reset();
    }
    return result;
  }

  /// False if that ended the program.
  bool settle(const Suspicion& suspicion) {
    Answer& answer = *suspicion.answer;
    conversation_.requests.set_problem(*suspicion.problem);
    for (int k = 0; k < 2 * kFillerRepeats; ++k)
      request({.problem = suspicion.problem,
               .use = Awaited::Use::unjudged,
               .calling = answer.calling,
               .filler = k % 2 == 0 ? Filler::own : Filler::other});
    bool repeats = true;
    const Exchange result = await([&](const Awaited& call) {
      repeats = repeats && reply_.ending == Ending::returned &&
                has_same_values(call.filler == Filler::own ? answer : suspicion.refilled, reply_);
    });
    answer.ending = result.may_be_the_way ? Ending::lost : result.ending;
    if (result.ending != Ending::returned) answer.note = result.last_words();
    answer.observed.events.add_if(repeats && awaited_.empty(), oracle::Event::used_unreferenced);
    return result.ending == Ending::returned;
  }

  SubjectSpec spec_;
  double timeout_;
  Conversation conversation_;
  Loaded loaded_;
  std::deque<Awaited> awaited_;
  std::vector<Step> steps_;
  Answer reply_;
  std::array<bool, oracle::kRoutineCount> was_called_{};
  std::unique_ptr<ProgramConnection> second_;
};

}  // namespace

std::unique_ptr<Connection> connect_to_program(const SubjectSpec& spec, double timeout) {
  return std::make_unique<ProgramConnection>(spec, timeout);
}

}  // namespace trisafe::subjects
