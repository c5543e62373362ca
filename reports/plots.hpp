// The report's plots, as SVG that takes its colours from the page. All subjects of a run get the same axes.
// A plot with no points is empty.
#pragma once

#include "reports/source.hpp"

namespace trisafe::reports {

std::string scale_plot(const SubjectSummary& subject, const Summary& summary);
std::string bits_lost_plot(const SubjectSummary& subject, const Summary& summary);
std::string normwise_plot(const SubjectSummary& subject);
std::string componentwise_plot(const SubjectSummary& subject, const Campaign& campaign);
std::string forward_plot(const SubjectSummary& subject);

}  // namespace trisafe::reports
