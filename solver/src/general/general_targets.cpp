// The general path for each vector target. sweep/targets.cpp lists them, and chooses one.
#ifdef TRISAFE_AVX512_ON_AVX2
#include "checked/avx512_on_avx2.hpp"
#endif

#include "sweep/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "general/general_targets.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include "general/general_sweep-inl.hpp"
