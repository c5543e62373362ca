#include "subjects/programs/exits.hpp"

#include "io/error.hpp"

namespace trisafe::subjects {

Exits::~Exits() {
  if (!notice_.empty() && !was_taken_) warn(notice_);
}

void Exits::note_bad(const std::string& subject, const std::string& how) {
  const std::lock_guard lock(mutex_);
  if (!notice_.empty()) return;
  notice_ = io::printable(fmt::format(
      "{} answered its calls, but failed once its input had ended ({}). No case is blamed for that, "
      "though a call may have damaged its memory.",
      subject, how));
}

std::string Exits::take_notice() {
  const std::lock_guard lock(mutex_);
  was_taken_ = true;
  return notice_;
}

}  // namespace trisafe::subjects
