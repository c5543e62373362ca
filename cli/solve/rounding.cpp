#include "cli/solve/rounding.hpp"

#include <fmt/format.h>

#include "io/text.hpp"
#include "reports/describe.hpp"

namespace trisafe::cli {
namespace {

double log2_relative_distance(const oracle::WideVector& exact, const oracle::WideVector& moved) {
  oracle::Wide distance;
  oracle::Wide size;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    distance = std::max(distance, modulus(exact[i] - moved[i]));
    size = std::max(size, modulus(exact[i]));
  }
  return distance.is_zero() ? -HUGE_VAL : log2(distance) - log2(size);
}

}  // namespace

void RoundingEffect::add(const matrices::UserSystem& system, const oracle::Judge& judge,
                         const oracle::Truth& truth) {
  if (!system.unrounded || !is_measured_) return;
  const oracle::System exact(*system.unrounded);
  made_singular_ = judge.input() == oracle::Input::singular && !exact.is_singular();
  const std::optional<oracle::Reference> reference =
      truth.reference ? oracle::Reference::solve(exact, system.unrounded->b) : std::nullopt;
  if (reference && truth.reference) {
    move_ = std::max(move_, log2_relative_distance(reference->x(), truth.reference->x()));
  } else {
    is_measured_ = system.problem.size() == 0;
  }
}

std::string RoundingEffect::describe_move() const {
  if (made_singular_) return "made A singular, which it is not in double precision";
  if (!is_measured_) return "moved x by an unknown amount, since there is no reference solution to compare";
  // The reference solutions are compared in 53 bits.
  if (move_ < -50) return "moved the exact x by less than 1e-15 of its largest entry";
  if (move_ > -10 && move_ < 3)
    return fmt::format("moved the exact x by {:.3g}% of its largest entry", 100 * std::exp2(move_));
  return fmt::format("moved the exact x by {} times its largest entry",
                     move_ < 0 ? fmt::format("{:.2g}", std::exp2(move_)) : reports::from_log2(move_));
}

std::string RoundingEffect::describe(const matrices::UserSystem& system) const {
  if (!system.unrounded) return "";
  std::string counts;
  for (const auto& [name, values] : {std::pair{"A", system.rounded_in_a}, {"b", system.rounded_in_b}}) {
    if (values.changed == 0) continue;
    counts += fmt::format("{}{} of {} in {}", counts.empty() ? "" : " and ", io::grouped(values.changed),
                          io::counted(values.all, "non-zero value", "non-zero values"), name);
  }
  const bool is_one = system.rounded_in_a.changed + system.rounded_in_b.changed == 1;
  return fmt::format(
      "{} {} rounded to single precision.\nThat {}.\nAll below is about the rounded system; --routine auto "
      "keeps the data's own precision.\n",
      counts, is_one ? "was" : "were", describe_move());
}

std::string RoundingEffect::warning() const {
  const bool is_grave = made_singular_ || (is_measured_ && move_ > -10);
  return is_grave ? fmt::format("rounding to single precision {}; use --routine auto", describe_move()) : "";
}

}  // namespace trisafe::cli
