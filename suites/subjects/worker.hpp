// A subject that is ready for calls. Whatever a call does, it becomes that one case's answer.
#pragma once

#include <memory>

#include "campaigns/patience.hpp"
#include "suites/bench/request.hpp"
#include "suites/subjects/process.hpp"
#include "suites/subjects/spec.hpp"

namespace trisafe::suites {

inline constexpr double kDefaultTimeout = 2;
inline constexpr std::uint64_t kDefaultPatience = 200;

class Worker {
 public:
  /// Starts the process and loads the subject, or throws an Error with the cause and the remedy.
  explicit Worker(SubjectSpec spec, double timeout = kDefaultTimeout);

  [[nodiscard]] const Loaded& loaded() const { return loaded_; }

  /// One answer for each problem. Crashes and hangs use up `patience`; when it is gone, the rest are not run.
  /// `answers` may hold earlier ones, whose memory is used again.
  void call(std::span<const oracle::Problem> problems, campaigns::Patience& patience,
            std::vector<oracle::Answer>& answers);
  oracle::Answer call(const oracle::Problem& problem, campaigns::Patience& patience);
  oracle::Answer call(const oracle::Problem& problem);

  Timed time(const TimeRequest& request);

 private:
  /// Starts one if the last has died.
  Process& process();

  SubjectSpec spec_;
  double timeout_;
  std::unique_ptr<Process> process_;
  Loaded loaded_;
};

}  // namespace trisafe::suites
