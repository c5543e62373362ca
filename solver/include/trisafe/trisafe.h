/* Overflow-safe solves of triangular systems, for C99 and later.
 *
 * The arguments are those of LAPACK's xLATPS (packed), xLATRS (full) and xLATBS (band), in their order, with
 * scalars passed by value:
 *   uplo 'U' or 'L'; trans 'N', 'T' or 'C'; diag 'N' or 'U'; normin 'N' or 'Y'; letters count in either case.
 *   ap holds n(n+1)/2 entries. a has n columns, lda >= max(1, n) apart. ab has n columns, ldab > kd apart,
 *   with the diagonal in row kd (from 0) if it is upper and in row 0 if it is lower.
 *   x holds b on entry and the solution on return. cnorm holds n reals.
 * A complex array is a run of (real, imaginary) pairs, as float _Complex and std::complex<float> are.
 *
 * Every solve returns -k if its k-th argument is illegal, and then writes nothing. */
#ifndef TRISAFE_TRISAFE_H
#define TRISAFE_TRISAFE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* op(A) x = scale * b. Returns 0 for every legal call, as LAPACK's INFO does. cnorm is written if normin is
 * 'N'. Without memory for a workspace, the classic method takes over. */
int trisafe_slatps(char uplo, char trans, char diag, char normin, int64_t n, const float* ap, float* x,
                   float* scale, float* cnorm);
int trisafe_dlatps(char uplo, char trans, char diag, char normin, int64_t n, const double* ap, double* x,
                   double* scale, double* cnorm);
int trisafe_clatps(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                   float* scale, float* cnorm);
int trisafe_zlatps(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                   double* scale, double* cnorm);

/* The same for full and band storage, with room left for a caller that goes on computing with x: it is scaled
 * once its 1-norm reaches 2^96 (2^940 in double precision), where the packed routines allow 2^126 (2^1022).
 */
int trisafe_slatrs(char uplo, char trans, char diag, char normin, int64_t n, const float* a, int64_t lda,
                   float* x, float* scale, float* cnorm);
int trisafe_dlatrs(char uplo, char trans, char diag, char normin, int64_t n, const double* a, int64_t lda,
                   double* x, double* scale, double* cnorm);
int trisafe_clatrs(char uplo, char trans, char diag, char normin, int64_t n, const void* a, int64_t lda,
                   void* x, float* scale, float* cnorm);
int trisafe_zlatrs(char uplo, char trans, char diag, char normin, int64_t n, const void* a, int64_t lda,
                   void* x, double* scale, double* cnorm);
int trisafe_slatbs(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd, const float* ab,
                   int64_t ldab, float* x, float* scale, float* cnorm);
int trisafe_dlatbs(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd, const double* ab,
                   int64_t ldab, double* x, double* scale, double* cnorm);
int trisafe_clatbs(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd, const void* ab,
                   int64_t ldab, void* x, float* scale, float* cnorm);
int trisafe_zlatbs(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd, const void* ab,
                   int64_t ldab, void* x, double* scale, double* cnorm);

/* The same by the algorithm of LAPACK's manual, which allocates nothing. */
int trisafe_slatps_classic(char uplo, char trans, char diag, char normin, int64_t n, const float* ap,
                           float* x, float* scale, float* cnorm);
int trisafe_dlatps_classic(char uplo, char trans, char diag, char normin, int64_t n, const double* ap,
                           double* x, double* scale, double* cnorm);
int trisafe_clatps_classic(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                           float* scale, float* cnorm);
int trisafe_zlatps_classic(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                           double* scale, double* cnorm);
int trisafe_slatrs_classic(char uplo, char trans, char diag, char normin, int64_t n, const float* a,
                           int64_t lda, float* x, float* scale, float* cnorm);
int trisafe_dlatrs_classic(char uplo, char trans, char diag, char normin, int64_t n, const double* a,
                           int64_t lda, double* x, double* scale, double* cnorm);
int trisafe_clatrs_classic(char uplo, char trans, char diag, char normin, int64_t n, const void* a,
                           int64_t lda, void* x, float* scale, float* cnorm);
int trisafe_zlatrs_classic(char uplo, char trans, char diag, char normin, int64_t n, const void* a,
                           int64_t lda, void* x, double* scale, double* cnorm);
int trisafe_slatbs_classic(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                           const float* ab, int64_t ldab, float* x, float* scale, float* cnorm);
int trisafe_dlatbs_classic(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                           const double* ab, int64_t ldab, double* x, double* scale, double* cnorm);
int trisafe_clatbs_classic(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                           const void* ab, int64_t ldab, void* x, float* scale, float* cnorm);
int trisafe_zlatbs_classic(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                           const void* ab, int64_t ldab, void* x, double* scale, double* cnorm);

/* What the exponent form returns for a legal call. */
enum {
  TRISAFE_OK = 0,               /* op(A) x = 2^exponent * b */
  TRISAFE_SINGULAR = 1,         /* A has a zero on its diagonal; x is not zero and op(A) x = 0 */
  TRISAFE_NON_FINITE_INPUT = 2, /* x is all NaN */
  TRISAFE_OUT_OF_MEMORY = 3     /* x still holds b */
};

/* op(A) x = 2^exponent * b. The exponent is 0 if x fits as it is, negative if x would be too large, and
 * positive if an entry would underflow and there is room above. */
int trisafe_slatps_exponent(char uplo, char trans, char diag, char normin, int64_t n, const float* ap,
                            float* x, int64_t* exponent, float* cnorm);
int trisafe_dlatps_exponent(char uplo, char trans, char diag, char normin, int64_t n, const double* ap,
                            double* x, int64_t* exponent, double* cnorm);
int trisafe_clatps_exponent(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                            int64_t* exponent, float* cnorm);
int trisafe_zlatps_exponent(char uplo, char trans, char diag, char normin, int64_t n, const void* ap, void* x,
                            int64_t* exponent, double* cnorm);
int trisafe_slatrs_exponent(char uplo, char trans, char diag, char normin, int64_t n, const float* a,
                            int64_t lda, float* x, int64_t* exponent, float* cnorm);
int trisafe_dlatrs_exponent(char uplo, char trans, char diag, char normin, int64_t n, const double* a,
                            int64_t lda, double* x, int64_t* exponent, double* cnorm);
int trisafe_clatrs_exponent(char uplo, char trans, char diag, char normin, int64_t n, const void* a,
                            int64_t lda, void* x, int64_t* exponent, float* cnorm);
int trisafe_zlatrs_exponent(char uplo, char trans, char diag, char normin, int64_t n, const void* a,
                            int64_t lda, void* x, int64_t* exponent, double* cnorm);
int trisafe_slatbs_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                            const float* ab, int64_t ldab, float* x, int64_t* exponent, float* cnorm);
int trisafe_dlatbs_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                            const double* ab, int64_t ldab, double* x, int64_t* exponent, double* cnorm);
int trisafe_clatbs_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                            const void* ab, int64_t ldab, void* x, int64_t* exponent, float* cnorm);
int trisafe_zlatbs_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t kd,
                            const void* ab, int64_t ldab, void* x, int64_t* exponent, double* cnorm);

/* Full storage with nrhs right-hand sides, ldx >= max(1, n) apart. The arguments are those of xLATRS3, less
 * its workspace. Each column is solved as by the functions above, and has an entry of its own in scale. To
 * keep that above zero, x may rise to 2^126 (2^1022). */
int trisafe_slatrs3(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs, const float* a,
                    int64_t lda, float* x, int64_t ldx, float* scale, float* cnorm);
int trisafe_dlatrs3(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs, const double* a,
                    int64_t lda, double* x, int64_t ldx, double* scale, double* cnorm);
int trisafe_clatrs3(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs, const void* a,
                    int64_t lda, void* x, int64_t ldx, float* scale, float* cnorm);
int trisafe_zlatrs3(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs, const void* a,
                    int64_t lda, void* x, int64_t ldx, double* scale, double* cnorm);

/* The same in the exponent form. Returns the greatest of the columns' statuses; those with input that is not
 * finite are the ones that come back as NaN. */
int trisafe_slatrs3_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs,
                             const float* a, int64_t lda, float* x, int64_t ldx, int64_t* exponent,
                             float* cnorm);
int trisafe_dlatrs3_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs,
                             const double* a, int64_t lda, double* x, int64_t ldx, int64_t* exponent,
                             double* cnorm);
int trisafe_clatrs3_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs,
                             const void* a, int64_t lda, void* x, int64_t ldx, int64_t* exponent,
                             float* cnorm);
int trisafe_zlatrs3_exponent(char uplo, char trans, char diag, char normin, int64_t n, int64_t nrhs,
                             const void* a, int64_t lda, void* x, int64_t ldx, int64_t* exponent,
                             double* cnorm);

/* The library's version, such as "1.0.0". */
const char* trisafe_version(void);

/* Highway's name for the vector code that the default method runs on this processor, such as "AVX2". */
const char* trisafe_vector_target(void);

/* The names of the vector code that this processor can run, from 0 for the widest. NULL after the last. */
const char* trisafe_runnable_target(int index);

/* Makes every later solve in the process run that vector code, or the widest for NULL. Returns 0, or -1 if
 * this processor has none of that name. Targets differ in speed and in rounding errors only. */
int trisafe_use_target(const char* name);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif
