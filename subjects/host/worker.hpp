// A subject that is ready for calls. Whatever a call does, it becomes that one case's answer.
#pragma once

#include <memory>
#include <set>

#include "oracle/case.hpp"
#include "results/patience.hpp"
#include "subjects/common/steps.hpp"
#include "subjects/host/connection.hpp"

namespace trisafe::subjects {

using results::kDefaultTimeout;
inline constexpr std::uint64_t kDefaultPatience = 200;

class Worker {
 public:
  /// Starts the process and loads the subject, or throws an Error with the cause and the remedy.
  explicit Worker(SubjectSpec spec, double timeout = kDefaultTimeout);

  [[nodiscard]] const Loaded& loaded() const { return loaded_; }
  /// The files whose machine code its processes have in memory now; none if it has just died.
  [[nodiscard]] std::set<std::string> code_files() const;

  /// One answer for each problem. Crashes and hangs use up `patience`; when it is gone, the rest are not run.
  /// `answers` may hold earlier ones, whose memory is used again.
  void call(std::span<const oracle::Problem> problems, results::Patience& patience,
            std::vector<oracle::Answer>& answers);
  oracle::Answer call(const oracle::Problem& problem, results::Patience& patience);
  oracle::Answer call(const oracle::Problem& problem);

  /// Makes just these calls, in the process as earlier ones left it. A concurrent call is made alone first.
  oracle::Answer call_exactly(const oracle::Problem& problem, const oracle::Circumstances& circumstances);
  /// The same in a new process, as a reproducer would.
  oracle::Answer call_afresh(const oracle::Problem& problem, const oracle::Circumstances& circumstances);
  /// The next call gets a new process.
  void restart();
  /// Adds to `answer` what differs in these ways. A death with two threads, joined arrays or another
  /// workspace takes its place, as one in any step.
  void add_further_calls(const oracle::Problem& problem, FurtherCalls calls, oracle::Answer& answer);
  [[nodiscard]] oracle::Revision revision() const { return spec_.load.revision; }

  /// Adds what it gives in these circumstances, unless they are plain.
  void add_stored_call(const oracle::Problem& problem, const oracle::Circumstances& circumstances,
                       oracle::Answer& answer);

  /// Every call that a run under this contract could give the case, and those that it stores.
  oracle::Answer replay(const oracle::Case& stored, oracle::Contract contract);

  /// The calls that call() makes.
  [[nodiscard]] std::vector<Step> steps(const oracle::Problem& problem) const;
  /// gfortran's, if the probe fails.
  BlasConvention blas_convention();
  /// Whether a new process gives x = (1, 2, ...) for the problem, when it is passed this way.
  bool solves_when_passed(const oracle::Problem& problem, Passing passing);

  /// Has the worker's `main` answer a question of a higher layer. Throws an Error that names `activity`.
  std::string ask(const std::string& question, std::string_view activity);

 private:
  /// Starts one if the last has died.
  Connection& connection();
  /// The same subject, started with two threads when it is first needed.
  Worker& threaded();

  [[nodiscard]] bool takes(const oracle::Problem& problem) const {
    return !loaded_.abilities || loaded_.abilities->takes(problem);
  }
  [[nodiscard]] oracle::Calling possible(const oracle::Calling& calling) const {
    return loaded_.abilities ? loaded_.abilities->nearest(calling) : calling;
  }
  /// In a new process.
  bool dies_alone(const oracle::Problem& problem);
  /// Without `calling`, the subject died in one of the problem's steps.
  oracle::Answer answer_for_death(const oracle::Problem& problem, const Exchange& exchange,
                                  const std::optional<oracle::Calling>& calling = {});
  oracle::Answer run_script(const oracle::Problem& problem, const oracle::Circumstances& circumstances);
  std::size_t examine(std::span<const oracle::Problem> problems, std::span<const std::size_t> chosen,
                      std::vector<oracle::Answer>& answers);

  SubjectSpec spec_;
  double timeout_;
  std::unique_ptr<Connection> connection_;
  Loaded loaded_;
  std::unique_ptr<Worker> threaded_;
  bool is_used_ = false;  ///< The process has called the subject.
  /// Illegal calls do not reach our XERBLA. Each then goes alone, so that what is printed can be read as its
  /// own.
  bool hides_xerbla_ = false;
};

}  // namespace trisafe::subjects
