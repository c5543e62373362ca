#include "oracle/calling.hpp"

namespace trisafe::oracle {
namespace {

bool has_same_columns(const Problem& a, const Problem& b) {
  const auto off_diagonal = [](std::vector<Entry> entries) {
    std::erase_if(entries, [](const Entry& entry) { return entry.row == entry.column; });
    return entries;
  };
  return a.routine == b.routine && a.size() == b.size() && off_diagonal(a.entries) == off_diagonal(b.entries);
}

}  // namespace

std::string_view rest_of_word(Argument option, char letter) {
  static constexpr std::array<std::array<std::string_view, 3>, 4> kWords{
      {{"Upper", "Lower"},
       {"No transpose", "Transpose", "Conjugate transpose"},
       {"Non-unit", "Unit"},
       {"No", "Yes"}}};
  for (const std::string_view word : kWords[static_cast<std::size_t>(option)]) {
    if (word.starts_with(static_cast<char>(letter & ~0x20))) return word.substr(1);
  }
  return {};
}

std::size_t joined_start(const Problem& problem, const Joining& order, Argument array) {
  const Routine routine = problem.routine;
  std::size_t bytes = 0;
  for (const Argument earlier : std::span(order.begin(), std::find(order.begin(), order.end(), array))) {
    bytes += earlier == Argument::matrix  ? routine.scalar_bytes() * problem.storage_size()
             : earlier == Argument::x     ? routine.scalar_bytes() * problem.x_size()
             : earlier == Argument::scale ? routine.real_bytes() * problem.sides.columns()
                                          : routine.real_bytes() * problem.size();
  }
  return bytes;
}

std::vector<int> refusable_arguments(const Problem& problem, const Calling& calling) {
  std::vector<int> positions = illegal_arguments(problem);
  if (positions.empty() && calling.work_length > 0 &&
      calling.work_length < indisputable_workspace(problem.size()))
    positions.push_back(problem.routine.position(Argument::work_length));
  return positions;
}

bool carried_norms_are_legal(const Problem& problem, const Circumstances& circumstances) {
  const Problem* before = nullptr;
  const auto may_follow = [&](const Problem& next, const Calling& calling) {
    const bool legal =
        !calling.norms_carried || (before != nullptr && !before->norms_given() && !next.norms_given() &&
                                   illegal_arguments(*before).empty() && illegal_arguments(next).empty() &&
                                   has_same_columns(*before, next));
    before = &next;
    return legal;
  };
  for (const Call& call : circumstances.earlier) {
    if (!may_follow(call.problem, call.calling)) return false;
  }
  return may_follow(problem, circumstances.calling);
}

}  // namespace trisafe::oracle
