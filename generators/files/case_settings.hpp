// The parts of a case file that say how a call is made, and with which library.
#pragma once

#include "io/json.hpp"
#include "oracle/case.hpp"

namespace trisafe::generators {

/// As the key "calling" of `holder`, which a plain call does without.
void write_calling(const oracle::Calling& calling, io::Json& holder);
oracle::Calling read_calling(const io::Json& holder, const oracle::Problem& problem);

io::Json write_setup(const oracle::Setup& setup);
oracle::Setup read_setup(const io::Json& json);

}  // namespace trisafe::generators
