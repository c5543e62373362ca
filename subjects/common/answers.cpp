#include "subjects/common/answers.hpp"

#include "oracle/focus.hpp"

namespace trisafe::subjects {
namespace {

using oracle::Answer;

/// Whether judging `other` could show nothing that judging `known` does not.
bool adds_nothing(const Answer& other, const Answer& known) {
  return (other.observed.events - known.observed.events).empty() &&
         other.observed.xerbla_name == known.observed.xerbla_name &&
         other.observed.xerbla_position == known.observed.xerbla_position &&
         (other.calling.other_rounding || (!known.calling.other_rounding && has_same_values(other, known)));
}

}  // namespace

bool has_same_values(const Answer& a, const Answer& b) {
  const auto same_column = [](const oracle::SolvedColumn& p, const oracle::SolvedColumn& q) {
    return are_same(p, q);
  };
  return a.info == b.info && oracle::is_same_number(a.scale, b.scale) && oracle::are_same(a.x, b.x) &&
         std::equal(a.cnorm.begin(), a.cnorm.end(), b.cnorm.begin(), oracle::is_same_number) &&
         std::equal(a.columns.begin(), a.columns.end(), b.columns.begin(), b.columns.end(), same_column);
}

void take_values(const Answer& from, Answer& into) {
  into.info = from.info;
  into.scale_written = from.scale_written;
  into.scale = from.scale;
  into.x = from.x;
  into.cnorm = from.cnorm;
  into.columns = from.columns;
}

void keep_if_different(const Answer& later, std::size_t step, oracle::Revision revision, Answer& first) {
  const auto is_like = [&](const Answer& known) { return adds_nothing(later, known); };
  if (is_like(first) || std::any_of(first.others.begin(), first.others.end(), is_like)) return;
  Answer& kept = first.others.emplace_back(later);
  kept.step = step;
  // Before that feature, what was seen of the second call counts, and its values do not.
  if (!revision.has(oracle::Feature::ways_of_calling)) take_values(first, kept);
}

}  // namespace trisafe::subjects
