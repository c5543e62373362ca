#include "reports/plots.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text.hpp"

namespace trisafe::reports {
namespace {

// In SVG units. The main area starts at (0, 0) and is kSide wide and high; bands lie outside it.
constexpr int kCell = 5;
constexpr int kSide = Axis::kCells * kCell;
constexpr int kBandPitch = 16;

/// An axis as it is drawn. A band without a label is not drawn, and must be empty.
struct Ruler {
  std::string_view title;
  int tick_step;
  std::string_view below;
  std::string_view above;
  std::string_view not_finite;
};

/// Where a cell starts, counted from the low end.
int offset(int cell) {
  if (cell >= 0 && cell < Axis::kCells) return cell * kCell;
  return cell == Axis::kBelow ? -kBandPitch + 2 : kSide + (cell - Axis::kCells + 1) * kBandPitch - kCell - 2;
}

double position(Axis axis, double value) { return (value - axis.low) / (axis.high - axis.low) * kSide; }

std::string label(double x, double y, std::string_view anchor, std::string_view markup) {
  return fmt::format(R"(<text x="{:.0f}" y="{:.0f}" text-anchor="{}">{}</text>)", x, y, anchor, markup);
}

std::string power_label(int exponent) {
  if (exponent >= 0 && exponent <= 9) return std::to_string(1 << exponent);
  return fmt::format(R"(2<tspan dy="-4" font-size="8">{}</tspan>)", exponent);
}

std::string framed(std::string_view x_title, std::string_view y_title, std::uint64_t points,
                   const std::string& body) {
  if (points == 0) return "";
  return fmt::format(
      R"svg(<svg viewBox="-72 -42 368 346" role="img" aria-label="{1} against {0}" data-points="{2}">{3}{4})svg"
      R"svg(<text transform="translate(-60 120) rotate(-90)" text-anchor="middle">{1}</text></svg>)svg",
      x_title, y_title, points, body, label(kSide / 2.0, kSide + 56, "middle", x_title));
}

std::string rulers(const Scatter& points, const Ruler& x, const Ruler& y) {
  std::string svg = fmt::format(R"(<rect class="area" width="{0}" height="{0}"/>)", kSide);
  const auto each_tick = [](Axis axis, int step, const auto& draw) {
    for (int tick = static_cast<int>(std::ceil(axis.low / step)) * step; tick <= axis.high; tick += step)
      draw(position(axis, tick), tick);
  };
  each_tick(points.x(), x.tick_step, [&](double at, int tick) {
    svg += fmt::format(R"(<path class="grid" d="M{:.0f} 0v{}"/>)", at, kSide) +
           label(at, kSide + 30, "middle", power_label(tick));
  });
  each_tick(points.y(), y.tick_step, [&](double at, int tick) {
    svg += fmt::format(R"(<path class="grid" d="M0 {:.0f}h{}"/>)", kSide - at, kSide) +
           label(-21, std::clamp(kSide - at + 4, 6.0, kSide - 0.0), "end", power_label(tick));
  });
  for (const auto& [cell, text] :
       {std::pair{Axis::kBelow, y.below}, {Axis::kAbove, y.above}, {Axis::kNotFinite, y.not_finite}}) {
    const int top = kSide - offset(cell) - kCell;
    if (!text.empty())
      svg += fmt::format(R"(<rect class="band" y="{}" width="{}" height="11"/>)", top - 3, kSide) +
             label(-21, top + 6, "end", text);
  }
  for (const auto& [cell, text] :
       {std::pair{Axis::kBelow, x.below}, {Axis::kAbove, x.above}, {Axis::kNotFinite, x.not_finite}}) {
    if (text.empty()) continue;
    svg += fmt::format(R"(<rect class="band" x="{}" width="11" height="{}"/>)", offset(cell) - 3, kSide) +
           label(offset(cell) + 2, kSide + 42, "middle", text);
  }
  return svg;
}

/// Blue squares darken with the number of cases. A cell with a breach is an orange diamond.
std::string marks(const Scatter& points) {
  std::array<std::string, 4> paths;
  for (int row = Axis::kBelow; row <= Axis::kNotFinite; ++row) {
    for (int column = Axis::kBelow; column <= Axis::kNotFinite; ++column) {
      const Scatter::Cell& cell = points.at(column, row);
      if (cell.count == 0) continue;
      const int x = offset(column);
      const int y = kSide - offset(row) - kCell;
      if (cell.flagged) {
        paths[3] += fmt::format("M{} {}l3 3-3 3-3-3", x + 2, y - 1);
      } else {
        paths[cell.count < 10 ? 0 : cell.count < 100 ? 1 : 2] += fmt::format("M{} {}h5v5h-5", x, y);
      }
    }
  }
  return fmt::format(
      R"(<path class="few" d="{}"/><path class="some" d="{}"/><path class="many" d="{}"/><path class="bad" d="{}"/>)",
      paths[0], paths[1], paths[2], paths[3]);
}

/// A curve y(x) in log2 coordinates, where it lies within the main area.
std::string curve(const Scatter& points, double (*y_of)(double)) {
  std::string path;

  for (int step = 0; step <= 24; ++step) {
    const double x = points.x().low + (points.x().high - points.x().low) * step / 24;
    if (y_of(x) > points.y().high) break;
    path += fmt::format("{}{:.1f} {:.1f}", path.empty() ? 'M' : 'L', position(points.x(), x),
                        kSide - position(points.y(), y_of(x)));
  }
  return fmt::format(R"(<path class="limit" d="{}"/>)", path);
}

std::string scatter(const Scatter& points, const Ruler& x, const Ruler& y, const std::string& curves) {
  return framed(x.title, y.title, points.count(), rulers(points, x, y) + marks(points) + curves);
}

constexpr Ruler kOrderRuler{"order n", 3, "", "more", ""};

}  // namespace

std::string scale_plot(const SubjectSummary& subject, const Summary& summary) {
  const int step = subject.scale_plot.x().low < -200 ? 256 : 32;
  bool undecided = false;
  for (const SubjectSummary& any : summary.subjects) {
    for (int row = Axis::kBelow; row <= Axis::kNotFinite; ++row)
      undecided |= any.scale_plot.at(Axis::kNotFinite, row).count > 0;
  }
  return scatter(subject.scale_plot, {"best possible s", step, "0 or tiny", "", undecided ? "unknown" : ""},
                 {"returned s", step, "s = 0", "s &gt; 1", "NaN"},
                 curve(subject.scale_plot, [](double best) { return best; }));
}

std::string normwise_plot(const SubjectSummary& subject) {
  return scatter(subject.normwise_plot, kOrderRuler,
                 {"normwise backward error / u", 8, "less", "more", "NaN"},
                 curve(subject.normwise_plot, [](double order) { return order + std::log2(30); }));
}

std::string componentwise_plot(const SubjectSummary& subject, const Campaign& campaign) {
  const Scatter& points = subject.componentwise_plot;
  const std::vector<oracle::Routine> routines = campaign.routines();
  std::string curves;
  if (std::any_of(routines.begin(), routines.end(),
                  [](oracle::Routine routine) { return !routine.is_double(); })) {
    curves += curve(points, [](double) { return 1.0; });
  }
  if (campaign.has_double())
    curves += curve(points, [](double order) { return 1 + std::log2(std::exp2(order) + 8); });
  return scatter(points, kOrderRuler, {"componentwise backward error / u", 8, "less", "more", "NaN"}, curves);
}

std::string forward_plot(const SubjectSummary& subject) {
  return scatter(subject.forward_plot, {"condition number (Skeel)", 16, "", "more", ""},
                 {"forward error / u", 16, "less", "more", "NaN"},
                 curve(subject.forward_plot, [](double condition) { return condition + 1; }));
}

std::string bits_lost_plot(const SubjectSummary& subject, const Summary& summary) {
  constexpr std::array<double, 8> kEdges{-1, 1, 2, 8, 32, 128, 512, HUGE_VAL};
  constexpr double kBar = (kSide + 30.0) / (kEdges.size() - 1);
  const Distribution& bits = subject.bits_lost;
  int decades = 1;
  for (const SubjectSummary& any : summary.subjects)
    decades = std::max(decades, static_cast<int>(std::to_string(any.bits_lost.count()).size()));
  // One case stands half a decade high, so that no bar vanishes.
  const auto height = [&](double count) { return (std::log10(count) + 0.5) / (decades + 0.5) * kSide; };
  std::string svg = fmt::format(R"(<rect class="area" width="{}" height="{}"/>)", kSide + 30, kSide);
  for (int decade = 0; decade <= decades; ++decade) {
    const double y = kSide - height(std::pow(10, decade));
    svg += fmt::format(R"(<path class="grid" d="M0 {:.0f}h{}"/>)", y, kSide + 30) +
           label(-6, y + 4, "end", fmt::format(R"(10<tspan dy="-4" font-size="8">{}</tspan>)", decade));
  }
  for (std::size_t k = 0; k + 1 < kEdges.size(); ++k) {
    const std::uint64_t count = bits.count_between(kEdges[k], kEdges[k + 1]);
    const double x = static_cast<double>(k) * kBar;
    svg += label(x + kBar / 2, kSide + 16, "middle",
                 k + 2 < kEdges.size() ? fmt::format("&#8804;{}", kEdges[k + 1]) : "more");
    if (count == 0) continue;
    const double top = kSide - height(static_cast<double>(count));
    svg += fmt::format(R"(<rect class="many" x="{:.0f}" y="{:.0f}" width="{:.0f}" height="{:.0f}"/>)", x + 4,
                       top, kBar - 8, kSide - top) +
           label(x + kBar / 2, top - 4, "middle",
                 count < 10'000 ? io::grouped(count) : fmt::format("{}k", (count + 500) / 1000));
  }

  return framed("bits of scale lost", "cases", bits.count(), svg);
}

}  // namespace trisafe::reports
