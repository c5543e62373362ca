// Lets the checked build run the solver's AVX-512 source, with its own block shapes, on a processor that has
// only AVX2. Clang writes most intrinsics as plain vector code, which it splits once AVX-512 is struck from
// every function's target. Those of the rest that the solver uses are written out here, lane by lane. They
// are macros, since functions of different targets disagree on how vectors are passed.
#pragma once

// NOLINTBEGIN(bugprone-reserved-identifier, bugprone-macro-parentheses): these are the compiler's own names.
// clang-format off
#define __target__(features) __target__(features ",no-avx512f")
#define target(features) target(features ",no-avx512f")

/// A vector whose lane i is `lane`, an expression of i and of the operands p and q.
#define TRISAFE_BY_LANE(Vector, first, second, lane) __extension__({ \
    const auto p = (first); \
    [[maybe_unused]] const auto q = (second); \
    Vector made; \
    for (int i = 0; i < static_cast<int>(sizeof made / sizeof made[0]); ++i) made[i] = (lane); \
    made; })
#define TRISAFE_BIT(mask, i) ((((mask) >> (i)) & 1) != 0)
#define TRISAFE_COMPARE(first, second, predicate, mask, ...) __extension__({ \
    const auto p = (first); \
    const auto q = (second); \
    int bits = 0; \
    for (int i = 0; i < static_cast<int>(sizeof p / sizeof p[0]); ++i) { \
      bits |= ((predicate) == _CMP_GE_OQ ? p[i] >= q[i] : (predicate) == _CMP_GT_OQ ? p[i] > q[i] : \
               (predicate) == _CMP_EQ_OQ ? p[i] == q[i] : (__builtin_trap(), false)) << i; \
    } \
    bits & (mask); })

#define __builtin_ia32_cmpps256_mask TRISAFE_COMPARE
#define __builtin_ia32_cmppd512_mask TRISAFE_COMPARE
#define __builtin_ia32_cmppd128_mask TRISAFE_COMPARE
#define __builtin_ia32_cmpq512_mask(a, b, predicate, mask) TRISAFE_COMPARE(a, b, (predicate) == _MM_CMPINT_GT ? _CMP_GT_OQ : -1, mask)
#define __builtin_ia32_kandnqi(a, b) (~(a) & (b))
#define __builtin_ia32_kandqi(a, b) ((a) & (b))
#define __builtin_ia32_korqi(a, b) ((a) | (b))
#define __builtin_ia32_kortestcqi(a, b) (((a) | (b)) == 0xff)
#define __builtin_ia32_selectpd_512(mask, a, b) TRISAFE_BY_LANE(__v8df, a, b, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_selectps_256(mask, a, b) TRISAFE_BY_LANE(__v8sf, a, b, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_selectpd_128(mask, a, b) TRISAFE_BY_LANE(__v2df, a, b, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_selectq_128(mask, a, b) TRISAFE_BY_LANE(__v2di, a, b, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_selectq_512(mask, a, b) TRISAFE_BY_LANE(__v8di, a, b, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_maxpd512(a, b, ...) TRISAFE_BY_LANE(__v8df, a, b, p[i] > q[i] ? p[i] : q[i])
#define __builtin_ia32_minpd512(a, b, ...) TRISAFE_BY_LANE(__v8df, a, b, p[i] < q[i] ? p[i] : q[i])
#define __builtin_ia32_psllqi512(a, count) ((__v8du)(a) << (count))
#define __builtin_ia32_psrlqi512(a, count) ((__v8du)(a) >> (count))
#define __builtin_ia32_pshufd512(a, choice) TRISAFE_BY_LANE(__v16si, a, choice, p[(i & 12) + (q >> 2 * (i & 3) & 3)])
#define __builtin_ia32_extracti32x8_mask(a, half, ...) TRISAFE_BY_LANE(__v8si, a, half, p[8 * q + i])
#define __builtin_ia32_loadups256_mask(from, other, mask) \
  TRISAFE_BY_LANE(__v8sf, reinterpret_cast<const float*>(from), other, TRISAFE_BIT(mask, i) ? p[i] : q[i])
#define __builtin_ia32_extractf32x8_mask(a, half, ...) TRISAFE_BY_LANE(__v8sf, a, half, p[8 * q + i])
#define __builtin_ia32_extractf64x4_mask(a, half, ...) TRISAFE_BY_LANE(__v4df, a, half, p[4 * q + i])
#define __builtin_ia32_insertf64x4(a, b, half) TRISAFE_BY_LANE(__v8df, a, b, i / 4 == (half) ? q[i % 4] : p[i])
#define __builtin_ia32_shufpd512(a, b, choice) \
  TRISAFE_BY_LANE(__v8df, a, b, (i % 2 == 0 ? p : q)[(i & 6) + TRISAFE_BIT(choice, i)])
#define __builtin_ia32_shuf_f64x2(a, b, choice) \
  TRISAFE_BY_LANE(__v8df, a, b, (i < 4 ? p : q)[2 * ((choice) >> (i & 6) & 3) + i % 2])
#define __builtin_ia32_permvardf512(a, places) TRISAFE_BY_LANE(__v8df, a, places, p[q[i] & 7])
#define __builtin_ia32_cvtpd2ps512_mask(a, ...) __builtin_convertvector(a, __v8sf)
#define __builtin_ia32_vfmaddpd512_mask(a, b, c, ...) TRISAFE_BY_LANE(__v8df, a, b, __builtin_fma(p[i], q[i], (c)[i]))
#define __builtin_ia32_reduce_fadd_pd512(start, a) \
  ((((a)[0] + (a)[4]) + ((a)[2] + (a)[6])) + (((a)[1] + (a)[5]) + ((a)[3] + (a)[7])))
// clang-format on
// NOLINTEND(bugprone-reserved-identifier, bugprone-macro-parentheses)
