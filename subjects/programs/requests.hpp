// What is sent to a subject that is a program. docs/protocol.md is the specification.
#pragma once

#include <string>

#include "subjects/common/layout.hpp"

namespace trisafe::subjects {

/// Such as "UPLO", "A" or "LDA".
std::string_view wire_name(oracle::Argument argument);

/// The requests to one process. A value that the process has already is not sent again.
class Requests {
 public:
  /// The calls that follow are of this problem, which must live until the last of them is added.
  void set_problem(const oracle::Problem& problem);
  /// Returns the call's number.
  std::uint64_t add_call(const oracle::Calling& calling, Filler filler = Filler::own);

  /// What is still to be sent.
  [[nodiscard]] std::string_view unsent() const { return std::string_view(text_).substr(sent_); }
  void mark_sent(std::size_t bytes);

  /// The program's notes. One that does not see a wrong workspace query makes none, and gets an ample LWORK.
  oracle::EnumSet<oracle::Event> sees;

 private:
  /// The line that sets an argument. `variant` is for other fillers, and for whole words.
  const std::string& line_for(oracle::Argument argument, bool variant);
  void write_line(oracle::Argument argument, bool variant, std::string& line) const;

  struct Slot {
    std::array<std::string, 2> lines;  ///< For the present problem, by variant; empty until needed.
    std::string last_sent;
  };

  const oracle::Problem* problem_ = nullptr;
  std::int64_t work_length_ = 0;  ///< Of the call that is being added.
  std::array<Slot, static_cast<std::size_t>(oracle::Argument::info)> slots_;
  std::uint64_t calls_ = 0;
  std::string text_;
  std::size_t sent_ = 0;
};

}  // namespace trisafe::subjects
