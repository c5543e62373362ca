// A library, or our own solver, in a worker process.
#include "io/error.hpp"
#include "oracle/case.hpp"
#include "subjects/host/connection.hpp"
#include "subjects/host/process.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;
using oracle::Ending;
using oracle::Problem;

/// A subject can write over the worker's memory, and so over its replies.
bool fits(const Answer& answer, const Problem& problem) {
  if (answer.ending == Ending::not_checked) return is_far_flung(problem);
  return answer.ending == Ending::returned && answer.x.size() == problem.size() &&
         answer.cnorm.size() == problem.size() &&
         std::all_of(answer.others.begin(), answer.others.end(),
                     [&](const Answer& other) { return fits(other, problem); });
}

class LibraryConnection final : public Connection {
 public:
  LibraryConnection(const SubjectSpec& spec, double timeout)
      : process_(spec), timeout_(timeout), startup_(spec.startup) {
    process_.add(spec.load);
    const Exchange result = process_.exchange(Request::load, 10 + timeout_);
    if (result.ending != Ending::returned || !process_.take(loaded_)) {
      throw Error(
          "{}: its worker {} while loading it ({}); check that the file is whole and built for this machine",
          spec.argument, name(result.ending), result.last_words());
    }
    if (!loaded_.error.empty()) throw Error("{}", loaded_.error);
  }

  [[nodiscard]] const Loaded& loaded() const override { return loaded_; }
  [[nodiscard]] pid_t group() const override { return process_.group(); }

  Exchange examine(std::span<const Problem> problems, std::span<const std::size_t> chosen,
                   std::span<Answer> answers) override {
    double longest = 0;
    for (const std::size_t k : chosen) {
      process_.add(problems[k]);
      longest = std::max(longest, time_limit(problems[k]));
    }
    Exchange result = process_.exchange(Request::examine, longest, startup_);
    for (const std::size_t k : chosen) {
      if (!process_.take(answers[k]) || !fits(answers[k], problems[k])) break;
      ++result.answered;
    }
    return result;
  }

  Exchange call_exactly(const Problem& problem, const oracle::Circumstances& circumstances,
                        Answer& answer) override {
    double longest = time_limit(problem);
    for (const std::vector<oracle::Call>* calls : {&circumstances.earlier, &circumstances.beside}) {
      for (const oracle::Call& other : *calls) longest = std::max(longest, time_limit(other.problem));
    }
    process_.add(problem);
    process_.add(circumstances);
    Exchange result = process_.exchange(Request::call_exactly, longest, startup_);
    result.answered = process_.take(answer) && fits(answer, problem) ? 1 : 0;
    return result;
  }

  Exchange probe_blas(BlasConvention& convention) override {
    return one_reply(Request::probe_blas, timeout_ + startup_, convention);
  }

  Exchange probe_passing(const Problem& problem, Passing passing, bool& solved) override {
    process_.add(problem);
    process_.add(passing);
    return one_reply(Request::probe_passing, timeout_ + startup_, solved);
  }

  Exchange ask(const std::string& question, std::string& reply) override {
    process_.add(question);
    return one_reply(Request::ask, 600, reply);
  }

 private:
  // A microsecond for each entry covers a call in which every operation is subnormal.
  [[nodiscard]] double time_limit(const Problem& problem) const {
    // A large array's pages are faulted in as well.
    const double for_each = is_large(problem) ? 2e-6 : 1e-6;
    return timeout_ + for_each * static_cast<double>(footprint(problem)) + time_for_scans(problem) +
           time_for_columns(problem);
  }

  template <class Reply>
  Exchange one_reply(Request request, double seconds, Reply& reply) {
    Exchange result = process_.exchange(request, seconds);
    if (result.ending == Ending::returned && !process_.take(reply)) result.ending = Ending::lost;
    return result;
  }

  Process process_;
  double timeout_;
  double startup_;
  Loaded loaded_;
};

}  // namespace

std::unique_ptr<Connection> connect_to_library(const SubjectSpec& spec, double timeout) {
  return std::make_unique<LibraryConnection>(spec, timeout);
}

}  // namespace trisafe::subjects
