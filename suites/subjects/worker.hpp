// A subject that is ready for calls. Whatever a call does, it becomes that one case's answer.
#pragma once

#include <memory>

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
  std::vector<oracle::Answer> call(std::span<const oracle::Problem> problems, std::uint64_t& patience);
  oracle::Answer call(const oracle::Problem& problem);

  Timed time(const TimeRequest& request);

 private:
  void start();
  Process::Exchange exchange(Request request, std::string_view bytes, double seconds);

  SubjectSpec spec_;
  double timeout_;
  std::unique_ptr<Process> process_;
  Loaded loaded_;
};

}  // namespace trisafe::suites
