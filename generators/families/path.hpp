// The path of a solution's exponents, drawn before there is a matrix, and the system that follows it.
#pragma once

#include "generators/draft.hpp"

namespace trisafe::generators {

/// Where an entry of x gets its size from.
enum class Source {
  carried,     ///< An earlier entry, as a rule the last that is not zero.
  fresh,       ///< Its own entry of b.
  zero,        ///< Nothing.
  cancelled,   ///< Two terms that cancel.
  zero_pivot,  ///< It starts a null vector.
};

struct PathStep {
  Source source;
  int exponent;
};

/// An entry of M that stands alone, away from the diagonal.
struct FarEntry {
  std::size_t row;
  std::size_t column;
};

enum class PivotSizes {
  level,        ///< All alike, and no entry far above them. A normwise residual then sees every large error.
  few_tiny,     ///< Alike where the path allows, and now and then a subnormal one.
  scattered,    ///< Anywhere in the range.
  at_the_ends,  ///< Mostly subnormal, or near overflow.
};

struct PathStyle {
  PivotSizes pivots = PivotSizes::level;
  int usual_pivot = 0;         ///< Its exponent.
  int headroom = 0;            ///< Binades left free below overflow, so that column norms are finite.
  bool powers_of_two = false;  ///< Every value is one, times a unit, so that x is exact.
  std::size_t fill = 0;        ///< This many entries beside each pivot add a little to x.
  bool full_b = false;         ///< So does b, in every row.
};

/// Legs are added one after the other, and whatever passes the draft's order is dropped.
class Path {
 public:
  Path(Draft& draft, const PathStyle& style);

  [[nodiscard]] std::size_t size() const { return steps_.size(); }
  [[nodiscard]] bool is_complete() const { return size() == draft_.n; }
  [[nodiscard]] std::span<const PathStep> steps() const { return steps_; }
  [[nodiscard]] std::span<const FarEntry> far_entries() const { return far_entries_; }
  [[nodiscard]] int height() const { return height_; }
  /// The greatest height so far. Only what is within the type's range of it can show in an answer.
  [[nodiscard]] int peak() const { return peak_; }
  /// The greatest height that an entry of b over a pivot reaches.
  [[nodiscard]] int fresh_reach() const { return rise_of_b_; }

  /// About a significand, the type's range, or that of the doubles in which a solver may work.
  int draw_distance();
  /// Mostly within a block or two, and sometimes a good part of the order.
  std::size_t draw_length();

  /// Steady growth or decay, at a drawn rate.
  void slope_to(int target);
  /// In one step from b, or by a slope if b cannot reach that far.
  void jump_to(int target);
  void stay(std::size_t length, Source source = Source::carried);
  /// One to three far entries, in neighbouring columns among `first` to `last` - 1 and in rows still to come.
  void add_far_entries(std::size_t first, std::size_t last);
  /// Changes a step that is there already.
  void put_zero_pivot(std::size_t step) { steps_[step].source = Source::zero_pivot; }

 private:
  void add(Source source, int exponent);

  Draft& draft_;
  int rise_;  ///< The most in one step.
  int rise_of_b_;
  int fall_of_b_;
  int height_ = 0;
  int peak_ = INT32_MIN;
  std::vector<PathStep> steps_;
  std::vector<FarEntry> far_entries_;
};

/// Under level pivots, an entry is at most 2 to this power times its pivot.
inline constexpr int kLevelRise = 4;

/// Fills a draft that starts as the identity. Where the type's range or the band forbids a step, x comes as
/// near as it can and catches up later.
void follow_path(Draft& draft, const Path& path, const PathStyle& style);

}  // namespace trisafe::generators
