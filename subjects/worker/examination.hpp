// Takes a problem through its calls, and keeps every answer that differs.
#pragma once

#include "subjects/common/steps.hpp"
#include "subjects/worker/caller.hpp"
#include "subjects/worker/channel.hpp"

namespace trisafe::subjects {

class Examination {
 public:
  /// It keeps the channel's status up to date, so that a crash can be pinned on its call.
  Examination(const Library& library, const Channel& channel)
      : library_(library), channel_(channel), caller_(library, &channel), second_caller_(library, nullptr) {}

  /// Makes the calls of list_steps(). `answer` may hold an earlier one, whose memory is used again.
  void run(const oracle::Problem& problem, oracle::Answer& answer);
  /// Makes these calls and no others.
  oracle::Answer run(const oracle::Problem& problem, const oracle::Circumstances& circumstances);

 private:
  void take_steps(const oracle::Problem& problem, oracle::Answer& answer);
  void call(const oracle::Calling& calling, oracle::Answer& answer);
  void lead_up(const oracle::Problem& earlier, const oracle::Calling& calling);
  bool uses_unreferenced(const oracle::Answer& answer);

  const Library& library_;
  const Channel& channel_;
  Caller caller_;
  Caller second_caller_;
  std::vector<Step> steps_;
  oracle::Answer other_;
  oracle::Answer refilled_;
};

}  // namespace trisafe::subjects
