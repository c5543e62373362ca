// The way to one running subject, whether that is a library in a worker or a program of its own.
#pragma once

#include <sys/types.h>

#include <memory>
#include <span>

#include "subjects/host/spec.hpp"

namespace trisafe::subjects {

/// How one turn went.
struct Exchange {
  oracle::Ending ending = oracle::Ending::returned;  ///< Unless `returned`, the subject is gone.
  std::size_t answered = 0;     ///< The first problems have their answers. The next is the one that ended it.
  std::size_t step = 0;         ///< Of that problem.
  std::string cause;            ///< Such as "Segmentation fault".
  int signal = 0;               ///< That it died of, if any.
  std::string output;           ///< The end of what the subject printed.
  bool may_be_the_way = false;  ///< A broken network would have looked the same.

  /// The cause, and the last lines of the output that are the subject's own.
  [[nodiscard]] std::string last_words() const;
};

/// It belongs to the thread that made it. A subject that cannot be understood gives an Error.
class Connection {
 public:
  Connection() = default;
  Connection(const Connection&) = delete;
  Connection& operator=(const Connection&) = delete;
  virtual ~Connection() = default;

  [[nodiscard]] virtual const Loaded& loaded() const = 0;

  /// Of all the subject's processes.
  [[nodiscard]] virtual pid_t group() const = 0;

  /// Takes the chosen problems through their steps, in order. `answers` has a place for each problem.
  virtual Exchange examine(std::span<const oracle::Problem> problems, std::span<const std::size_t> chosen,
                           std::span<oracle::Answer> answers) = 0;
  /// Makes these calls and no others.
  virtual Exchange call_exactly(const oracle::Problem& problem, const oracle::Circumstances& circumstances,
                                oracle::Answer& answer) = 0;

  /// Only a library has a BLAS that can be seen.
  virtual Exchange probe_blas(BlasConvention& /*convention*/) { return {}; }
  /// Whether a library solves a known system that is passed this way.
  virtual Exchange probe_passing(const oracle::Problem& /*problem*/, Passing /*passing*/, bool& /*solved*/) {
    return {};
  }
  /// Has the worker's `main` answer a question of a higher layer.
  virtual Exchange ask(const std::string& question, std::string& reply) = 0;
};

/// The seconds that a call may take for going over all of x at each column, as LAPACK does even in a narrow
/// band.
inline double time_for_scans(const oracle::Problem& problem) {
  const auto n = static_cast<double>(problem.size());
  return problem.routine.storage == oracle::Storage::band ? 1e-8 * n * n : 0;
}

/// For the right-hand sides beyond the first.
inline double time_for_columns(const oracle::Problem& problem) {
  const auto n = static_cast<double>(problem.size());
  return 1e-7 * n * n * static_cast<double>(problem.sides.others.size());
}

// Each starts the subject, or throws an Error with the cause and the remedy. `timeout` is for one small call.
std::unique_ptr<Connection> connect_to_library(const SubjectSpec& spec, double timeout);
std::unique_ptr<Connection> connect_to_program(const SubjectSpec& spec, double timeout);

}  // namespace trisafe::subjects
