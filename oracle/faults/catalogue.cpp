#include "oracle/faults/catalogue.hpp"

#include "oracle/contract.hpp"
#include "oracle/faults/recognisers.hpp"
#include "oracle/faults/witnesses.hpp"

namespace trisafe::oracle {
namespace {

using enum Symptom;

constexpr Symptoms any_of(std::initializer_list<Symptom> list) {
  Symptoms symptoms;
  for (const Symptom symptom : list) symptoms.add(symptom);
  return symptoms;
}

constexpr Symptoms kWrongAnswers = any_of({wrong_solution, zero_solution, wrong_null_vector, empty_answer});
constexpr std::string_view kOnMaster = "LAPACK's master branch of August 2026 has it.";

// docs/faults.md has the same text, and a test compares the two.
constexpr KnownFault kFaults[]{
    {.name = "dropped-subdiagonal",
     .sentence = "A transposed solve with a lower band leaves out every column that has exactly one "
                 "subdiagonal entry.",
     .cause = "In the guarded solve, the complex routines take a column's dot product only if it has two or "
              "more entries below the diagonal. The real routines take it from one entry on.",
     .mending = "Take the dot product from one entry on, both for TRANS = 'T' and for 'C'.",
     .where = "clatbs and zlatbs",
     .everyday = true,
     .consequence =
         "In LAPACK, for the 1-D Laplacian of order 1,000 with UPLO='L', zpbcon gives RCOND = 0.2503 where "
         "1.996e-06 is right.",
     .upstream = kOnMaster,
     .corpus_case = "zlatbs-last-subdiagonal",
     .symptoms = kWrongAnswers,
     .recognise = recognise::dropped_subdiagonal,
     .witnesses = witness::dropped_subdiagonal},
    {.name = "norm-overflow",
     .sentence = "A column norm overflows, and s and CNORM become NaN.",
     .cause = "The matrix is scaled by the reciprocal of its largest column norm, which is then 0, and the "
              "results are divided by that.",
     .mending = "Stop scaling the matrix, as for matrix-scaled-down. To scale it by a finite factor instead "
                "removes the NaNs, but leaves some of those cases with wrong norms or with x = 0.",
     .where = "xLATPS and xLATBS; in libFLAME also xLATRS",
     .everyday = false,
     .upstream =
         "LAPACK 3.11 mended it in xLATRS alone, and the master branch of August 2026 has it in the others.",
     .corpus_case = "known-norm-overflows",
     .symptoms = any_of({scale_not_finite, norm_not_finite}),
     .recognise = recognise::norm_overflow,
     .witnesses = witness::norm_overflow},
    {.name = "empty-system",
     .sentence = "SCALE is not written for n = 0.",
     .cause = "The routine returns for n = 0 before it has set SCALE.",
     .mending = "Set SCALE to 1 before that return.",
     .where = "xLATPS; in libFLAME also xLATRS and xLATBS",
     .everyday = false,
     .upstream =
         "LAPACK 3.11's xLATRS and xLATBS are right. The master branch of August 2026 has it in xLATPS.",
     .corpus_case = "known-empty",
     .symptoms = any_of({scale_unwritten}),
     .recognise = recognise::empty_system,
     .witnesses = witness::empty_system},
    {.name = "scale-underflow",
     .sentence = "A scale factor underflows, and x is wiped out with s.",
     .cause = "Before it divides by a tiny pivot, the routine scales x by about that pivot, and further by "
              "the reciprocal of the column's norm. That second part takes the factor, or x itself, to zero.",
     .mending = "Leave out the division by the column's norm, since the guard of the update that follows "
                "makes its own room. To apply the same scaling in two steps is not enough.",
     .where = "xLATPS, xLATRS and xLATBS",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "known-zero-vector",
     .symptoms = any_of({zero_vector, empty_answer}),
     .recognise = recognise::scale_underflow,
     .witnesses = witness::scale_underflow},
    {.name = "huge-pivot",
     .sentence = "Both parts of a pivot are near overflow, and the quotient comes out as 0.",
     .cause = "The denominator of the complex division in the BLAS's unprotected solve overflows. xLADIV is "
              "right.",
     .mending = "Take the guarded path whenever the two parts of a pivot add up to more than half of the "
                "largest number.",
     .where = "the complex xLATPS, xLATRS and xLATBS",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "known-huge-pivot",
     .symptoms = any_of({zero_solution, wrong_solution}),
     .recognise = recognise::huge_pivot,
     .witnesses = witness::huge_pivot,
     .blas_kernel = "The kernels are xTRSV, xTPSV and xTBSV, which other routines call too."},
    {.name = "growth-understated",
     .sentence =
         "Over many complex pivots, the bound on the growth falls behind x, which overflows with s = 1.",
     .cause =
         "The bound divides by a pivot's |Re| + |Im|, which is up to 1.41 times its modulus. Some fifty such "
         "columns, or a hundred in double precision, use up its margin, and the BLAS gets a solve that needs "
         "scaling.",
     .mending = "Size each pivot by its modulus in the two loops that bound the growth. Mend "
                "dropped-subdiagonal and huge-pivot first, or they will reach more cases.",
     .where = "the complex xLATPS, xLATRS and xLATBS",
     .everyday = true,
     .consequence =
         "In LAPACK, for the bidiagonal matrix of order 139 with 1 + i on its diagonal and 256 beside it, "
         "ztrcon gives RCOND = 0.0055 where about 1e-314 is right.",
     .upstream = kOnMaster,
     .corpus_case = "zlatrs-growth-understated",
     .symptoms = any_of({x_not_finite}),
     .recognise = recognise::growth_understated,
     .witnesses = witness::growth_understated},
    {.name = "halved-to-zero",
     .sentence = "A transposed solve halves x and s at every column whose norm exceeds the largest entry, "
                 "until both are 0.",
     .cause = "Where a column norm overflows, the matrix is scaled by its largest entry, which leaves such "
              "norms above the guard's threshold however small x is. It takes 150 of them, or 1,075 in "
              "double precision.",
     .mending = "Scale the matrix down by a further 4n, so that every norm is below the threshold. Or stop "
                "scaling it, as for matrix-scaled-down.",
     .where = "xLATRS",
     .everyday = false,
     .upstream =
         "It came with LAPACK 3.11's mending of norm-overflow, and the master branch of August 2026 has it.",
     .corpus_case = "slatrs-halved-to-zero",
     .symptoms = any_of({zero_vector, empty_answer, zero_solution, wrong_solution, wrong_null_vector}),
     .recognise = recognise::halved_to_zero,
     .witnesses = witness::halved_to_zero},
    {.name = "matrix-scaled-down",
     .sentence = "With a huge CNORM, a tiny pivot or entry of x loses its digits, or a regular matrix gets a "
                 "null vector.",
     .cause = "The whole matrix is scaled down by its largest norm, so small pivots and products underflow. "
              "A given CNORM that is merely far above the true one will do.",
     .mending =
         "Never scale the matrix. Before each update or dot product, scale x until its size times the "
         "column's norm is below the threshold, first to size 1 and then further, so that no factor "
         "underflows. Count an infinite norm as 2n times the largest number, and in a transposed solve count "
         "only the entries of x that are solved. Mend scale-underflow first, or it will reach more cases.",
     .where = "xLATPS, xLATRS and xLATBS",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs-wrong-null-vector",
     .symptoms = kWrongAnswers,
     .recognise = recognise::matrix_scaled_down,
     .witnesses = witness::matrix_scaled_down},
    {.name = "index-overflow",
     .sentence = "From n = 46,341, a packed index exceeds 32 bits and the call crashes.",
     .cause = "n(n+1) is formed in the default integer, in all four xLATPS and in netlib's xTPSV.",
     .mending = "Form that product in a 64-bit integer, in xTPSV as well as in xLATPS.",
     .where = "xLATPS with 32-bit integers",
     .everyday = true,
     .upstream = kOnMaster,
     .corpus_case = "known-order-46342",
     .symptoms = any_of({crash}),
     .recognise = recognise::index_overflow,
     .witnesses = witness::index_overflow,
     .needs_huge_order = true},
    {.name = "read-beside-x",
     .sentence = "Memory just outside X is read, at some orders above 64.",
     .cause = "The blocked xTRSV hands the ends of X to a complex xGEMV kernel that reads beyond them.",
     .mending = "Use OpenBLAS 0.3.24 or later, or another BLAS.",
     .where = "OpenBLAS's clatrs and zlatrs",
     .everyday = true,
     .upstream = "OpenBLAS's report 4013, for zgemv, was fixed in 0.3.24.",
     .corpus_case = "zlatrs-stray-access",
     .symptoms = any_of({stray_access}),
     .recognise = recognise::read_beside_x,
     .witnesses = witness::read_beside_x,
     .blas_kernel = "The kernel is xGEMV, which many other routines call too."},
    {.name = "read-past-scaled-x",
     .sentence = "Where x is scaled by 0 or NaN, the number that follows X in memory is read.",
     .cause = "For those two factors, the kernels of zdscal and csscal go on to one more number after they "
              "have done a vector whose length is a multiple of 8, or of 16 in single precision.",
     .mending = "Use other kernels, as with OPENBLAS_CORETYPE=Sandybridge, or another BLAS.",
     .where = "the complex routines on OpenBLAS's Haswell, Zen, SkylakeX and Cooperlake kernels",
     .everyday = false,
     .upstream = "OpenBLAS 0.3.34 has it, and 0.3.21 does not.",
     .corpus_case = "zlatbs-read-past-scaled-x",
     .symptoms = any_of({stray_access}),
     .recognise = recognise::read_past_scaled_x,
     .witnesses = witness::read_past_scaled_x,
     .blas_kernel = "The kernels are zdscal and csscal, which many other routines call too."},
    {.name = "write-past-x",
     .sentence = "With a NaN or an infinity in x, the number that follows X in memory becomes NaN.",
     .cause = "Where X is aligned to 4 bytes only, the SSE kernel of caxpy adds 0 times its factor to one "
              "number too many.",
     .mending = "Use other kernels, as with OPENBLAS_CORETYPE=Haswell, or another BLAS.",
     .where = "clatps, clatrs and clatbs on OpenBLAS's Prescott, Core2, Nehalem and Barcelona kernels",
     .everyday = false,
     .upstream = "OpenBLAS 0.3.21 and 0.3.34 have it.",
     .corpus_case = "clatps-write-past-x",
     .symptoms = any_of({stray_access}),
     .recognise = recognise::write_past_x,
     .witnesses = witness::write_past_x,
     .blas_kernel = "The kernel is caxpy, which many other routines call too.",
     .among_joined_arrays = any_of({matrix_changed, size_lost})},
    {.name = "long-column-sum",
     .sentence = "Columns of more than eight entries get wrong norms, which can let x overflow.",
     .cause =
         "The Cooperlake kernel of scasum reads a vector's first entries again in place of its last ones.",
     .mending = "Use OpenBLAS 0.3.26 or later, or other kernels, as with OPENBLAS_CORETYPE=Haswell.",
     .where = "clatps, clatrs and clatbs on OpenBLAS's Cooperlake kernels",
     .everyday = true,
     .upstream = "OpenBLAS mended it in 0.3.26.",
     .corpus_case = "known-long-column-norms",
     .symptoms = any_of({wrong_norm, norm_not_finite, scale_not_finite, x_not_finite, zero_vector}),
     .recognise = recognise::long_column_sum,
     .witnesses = witness::long_column_sum,
     .blas_kernel = "The kernel is scasum, which CLAEIN, CLATDF, CTREVC and CTREVC3 call too."},
    {.name = "x87-reset",
     .sentence = "The caller's x87 rounding mode is put back to the default, so fegetround() changes.",
     .cause = "The kernels of isamax and idamax execute finit.",
     .mending = "Use another BLAS.",
     .where = "xLATPS, xLATRS and xLATBS on ATLAS",
     .everyday = true,
     .upstream = "ATLAS 3.10.3 has it.",
     .corpus_case = "slatps-mode-changed",
     .symptoms = any_of({mode_changed}),
     .recognise = recognise::x87_reset,
     .witnesses = witness::x87_reset,
     .blas_kernel = "The kernels are isamax and idamax, which many other routines call too."},
    {.name = "offset-overflow",
     .sentence = "Where the columns span 2^31 numbers, an offset exceeds 32 bits and the call crashes.",
     .cause = "A column's number is multiplied by the leading dimension in a 32-bit integer.",
     .mending =
         "Form the offset in a 64-bit integer. In ATLAS the product is in the BLAS, so another BLAS will do.",
     .where = "xLATRS and xLATBS on libFLAME and ATLAS",
     .everyday = false,
     .upstream = "Debian 12's builds of both have it.",
     .corpus_case = "dlatrs-far-columns",
     .symptoms = any_of({crash, stray_access}),
     .recognise = recognise::offset_overflow,
     .witnesses = witness::offset_overflow},
    {.name = "block-norms",
     .sentence =
         "CNORM comes back with the norms inside the last blocks on the diagonal, whatever NORMIN says.",
     .cause = "With two columns or more, CNORM is scratch for xLATRS on one block after the other. A caller "
              "that passes it on to xLATRS gets no protection from overflow.",
     .mending = "Give xLATRS an array of its own for a block's norms, and compute CNORM for the whole matrix "
                "once, if NORMIN = 'N'.",
     .where = "xLATRS3",
     .everyday = true,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-block-norms",
     .symptoms = any_of({wrong_norm, norm_not_finite, given_norm_changed}),
     .recognise = recognise::block_norms,
     .witnesses = witness::block_norms},
    {.name = "wrong-column-cleared",
     .sentence = "When a column past the 32nd gets s = 0, one of the first 32 is cleared in its place.",
     .cause = "The loops that clear a column index X by its number within the group of 32.",
     .mending = "In all three of those loops, index X by the column's number in the whole of X.",
     .where = "xLATRS3",
     .everyday = true,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-wrong-column-cleared",
     .symptoms = any_of({zero_vector, empty_answer, zero_solution, wrong_solution, wrong_null_vector}),
     .recognise = recognise::wrong_column_cleared,
     .witnesses = witness::wrong_column_cleared,
     .hides_others = true},
    {.name = "block-scale-dropped",
     .sentence = "With huge entries in the last block, x is a multiple of the solution there, and s is 1.",
     .cause = "xLATRS returns a scale above 1 for a matrix that it scaled down. SCALE is the least of 1 and "
              "the blocks' scales, and x is adjusted only if that is below 1.",
     .mending =
         "Where xLATRS returns a scale above 1, divide that block of x by it, and go on with a scale of 1.",
     .where = "xLATRS3",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-block-scale-dropped",
     .symptoms = any_of({wrong_solution}),
     .recognise = recognise::block_scale_dropped,
     .witnesses = witness::block_scale_dropped},
    {.name = "block-norms-overwritten",
     .sentence = "An update from the first block is not protected, and overflows.",
     .cause = "The blocks' scales are indexed from the second column of WORK on, so the last column's lie on "
              "the norms that are stored after them.",
     .mending = "Index the blocks' scales from the first column of WORK on, and put the optimal size back in "
                "WORK(1) at the end. The guards then scale where they should, so update-scale-underflow will "
                "reach more cases.",
     .where = "xLATRS3",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-block-norms-overwritten",
     .symptoms = any_of({x_not_finite, scale_not_finite}),
     .recognise = recognise::block_norms_overwritten,
     .witnesses = witness::block_norms_overwritten},
    {.name = "block-scales-unequal",
     .sentence = "With s = 0, the blocks of x are left on different scales, so x is no null vector.",
     .cause = "The blocks are brought to one scale only if SCALE is neither 1 nor 0.",
     .mending = "Bring the blocks to the least of their own scales whatever SCALE is.",
     .where = "xLATRS3",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-block-scales-unequal",
     .symptoms = any_of({wrong_null_vector, empty_answer}),
     .recognise = recognise::block_scales_unequal,
     .witnesses = witness::block_scales_unequal},
    {.name = "update-scale-underflow",
     .sentence = "A large x is scaled down until s or x underflows, which leaves zeros or NaNs.",
     .cause = "Before an update that may overflow, x is scaled to below 1, and its stale norm can have that "
              "done again for the next block. Each block's scale is a number of its own, and one that "
              "underflows is divided by, or taken for the sign of a zero pivot.",
     .mending = "Keep one scale for each column, and apply every factor to the whole column at once; to "
                "refresh the stale norm mends only a part. Where xLATRS returns 0 for a block that has no "
                "zero pivot, scale the column down and solve that block again.",
     .where = "xLATRS3",
     .everyday = false,
     .upstream = kOnMaster,
     .corpus_case = "dlatrs3-update-scale-underflow",
     .symptoms = any_of({zero_vector, empty_answer, zero_solution, wrong_solution, x_not_finite}),
     .recognise = recognise::update_scale_underflow,
     .witnesses = witness::update_scale_underflow},
};

constexpr std::string_view kUnexplained = "new";

}  // namespace

std::span<const KnownFault> known_faults() { return kFaults; }

std::string reach_of(const KnownFault& fault) {
  std::string text = fault.everyday ? "Everyday input reaches it." : "It needs unusual input.";
  return fault.consequence.empty() ? text : text.append(" ").append(fault.consequence);
}

const KnownFault* known_fault(Cause cause) {
  return cause == Cause::unexplained || cause == Cause::not_sought
             ? nullptr
             : &kFaults[static_cast<std::size_t>(cause)];
}

std::string_view name(Cause cause) {
  if (const KnownFault* fault = known_fault(cause)) return fault->name;
  return cause == Cause::unexplained ? kUnexplained : "";
}

std::optional<Cause> find_cause(std::string_view name) {
  for (std::size_t k = 0; k < std::size(kFaults); ++k) {
    if (kFaults[k].name == name) return static_cast<Cause>(k);
  }
  return name == kUnexplained ? std::optional(Cause::unexplained) : std::nullopt;
}

std::string_view sentence(const FindingKind& kind) {
  const KnownFault* fault = known_fault(kind.cause);
  return fault != nullptr ? fault->sentence : info(kind.symptom).sentence;
}

}  // namespace trisafe::oracle
