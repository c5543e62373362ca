// Reads what a subject that is a program sends. docs/protocol.md is the specification.
#pragma once

#include "subjects/common/protocol.hpp"

namespace trisafe::subjects {

inline constexpr int kProtocolVersion = 1;

/// Takes bytes in pieces of any size. Whatever is garbled or too long gives an Error with the cause, so its
/// memory is bounded by what is due.
class Replies {
 public:
  void add(std::string_view bytes);

  /// False if the greeting is not whole yet.
  [[nodiscard]] bool take_greeting(Loaded& loaded);
  /// The reply to a call of this problem, or false if it is not whole yet.
  [[nodiscard]] bool take_answer(std::uint64_t number, const oracle::Problem& problem,
                                 const Abilities& abilities, oracle::Answer& answer);
  /// The start of what has not been taken, quoted; empty if there is none.
  [[nodiscard]] std::string left_over() const;
  /// Until the greeting has begun, the first line that came in its place, quoted; otherwise empty.
  [[nodiscard]] const std::string& first_stray_line() const { return first_stray_line_; }

 private:
  std::optional<std::string_view> take_line(std::size_t longest);

  std::string bytes_;
  std::size_t taken_ = 0;
  std::size_t searched_ = 0;  ///< No line ends between `taken_` and here.
  std::size_t stray_lines_ = 0;
  std::string first_stray_line_;
  std::size_t greeting_lines_ = 0;
  bool knows_refusal_ = false;
};

/// What an illegal call amounts to if the subject refused it by an exception.
void refuse_by_exception(const oracle::Problem& problem, oracle::Answer& answer);

}  // namespace trisafe::subjects
