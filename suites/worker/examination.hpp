// Chooses the calls that one problem gets.
#pragma once

#include "suites/worker/caller.hpp"

namespace trisafe::suites {

class Examination {
 public:
  explicit Examination(const Library& library) : caller_(library) {}

  /// The answer comes from a call with a forbidden zone after each array. A second call has the zones in
  /// front, and a third has other values in the entries that must not be read.
  void run(const oracle::Problem& problem, oracle::Answer& answer);

 private:
  bool uses_unreferenced(const oracle::Problem& problem, const oracle::Answer& answer);

  Caller caller_;
  oracle::Answer other_;
};

}  // namespace trisafe::suites
