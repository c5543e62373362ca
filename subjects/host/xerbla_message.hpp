// Reads what a library's own XERBLA printed, in whichever words.
#pragma once

#include "oracle/answer.hpp"

namespace trisafe::subjects {

/// Notes the routine and the position that `output` names, and says whether it names a position at all. Where
/// it has several numbers, one that is the position of an illegal argument of `problem` is taken.
bool read_xerbla_message(std::string_view output, const oracle::Problem& problem,
                         const oracle::Calling& calling, oracle::Observed& observed);

}  // namespace trisafe::subjects
