// The keys of a case file that only xLATRS3 has.
#pragma once

#include "io/json.hpp"
#include "oracle/answer.hpp"

namespace trisafe::generators {

void write_right_sides(const oracle::Problem& problem, io::Json& holder);
/// `problem` has its routine and its b.
oracle::RightSides read_right_sides(const oracle::Problem& problem, const io::Json& holder);

void write_solved_columns(const oracle::Problem& problem, const oracle::Answer& answer, io::Json& holder);
std::vector<oracle::SolvedColumn> read_solved_columns(const oracle::Problem& problem, const io::Json& holder);

}  // namespace trisafe::generators
