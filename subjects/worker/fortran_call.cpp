#include "subjects/worker/fortran_call.hpp"

#include <algorithm>

#if defined(__x86_64__)
// Calls `address` with 20 words, after putting one pattern in the six registers that a routine must preserve.
// Returns 0 if they still hold it and the direction flag is clear. Either way, our own are put back.
extern "C" std::uint64_t trisafe_watched_call(void* address, const std::uintptr_t* words);
asm(R"(
    .pushsection .text
    .type trisafe_watched_call, @function
trisafe_watched_call:
    .cfi_startproc
    .cfi_undefined rip
    .irp kept, rbx, rbp, r12, r13, r14, r15
    push %\kept
    movabs $0x5bd1e9955bd1e995, %\kept
    .endr
    push %rax
    .irp offset, 152, 144, 136, 128, 120, 112, 104, 96, 88, 80, 72, 64, 56, 48
    push \offset(%rsi)
    .endr
    mov %rdi, %r11
    mov (%rsi), %rdi
    mov 16(%rsi), %rdx
    mov 24(%rsi), %rcx
    mov 32(%rsi), %r8
    mov 40(%rsi), %r9
    mov 8(%rsi), %rsi
    call *%r11
    add $120, %rsp
    pushfq
    pop %rax
    and $0x400, %eax
    cld
    movabs $0x5bd1e9955bd1e995, %rcx
    .irp kept, r15, r14, r13, r12, rbp, rbx
    xor %rcx, %\kept
    or %\kept, %rax
    pop %\kept
    .endr
    ret
    .cfi_endproc
    .size trisafe_watched_call, . - trisafe_watched_call
    .popsection
)");
#endif

namespace trisafe::subjects {

using oracle::Argument;

bool FortranCall::keeps_registers() const {
#if defined(__x86_64__)
  return trisafe_watched_call(address, words.data()) == 0;
#else
  (*this)();
  return true;
#endif
}

FortranCall protected_call(void* address, oracle::Routine routine, const Arguments& arguments) {
  FortranCall call{address};
  std::size_t count = 0;
  for (const Argument argument : routine.info().arguments)
    call.words[count++] = reinterpret_cast<std::uintptr_t>(arguments[argument]);
  for (const std::size_t length : arguments.lengths) call.words[count++] = length;
  return call;
}

FortranCall unprotected_call(void* address, oracle::Routine routine, const Arguments& arguments) {
  static constexpr std::int64_t kStride = 1;
  FortranCall call{address};
  if (routine.has_columns()) {
    static constexpr std::array<float, 2> kSingleOne{1, 0};
    static constexpr std::array<double, 2> kDoubleOne{1, 0};
    const void* const one = routine.is_double() ? static_cast<const void*>(&kDoubleOne) : &kSingleOne;
    const auto word = [](const void* place) { return reinterpret_cast<std::uintptr_t>(place); };
    const auto of = [&](Argument argument) { return word(arguments[argument]); };
    using enum Argument;
    call.words = {word("L"),
                  of(uplo),
                  of(trans),
                  of(diag),
                  of(n),
                  of(columns),
                  word(one),
                  of(matrix),
                  of(leading_dimension),
                  of(x),
                  of(x_leading_dimension),
                  1,
                  1,
                  1,
                  1};
    return call;
  }
  std::size_t count = 0;
  // The BLAS takes the same arguments as far as X, but for NORMIN, and then the stride of X.
  for (const Argument argument : routine.info().arguments) {
    if (argument != Argument::normin)
      call.words[count++] = reinterpret_cast<std::uintptr_t>(arguments[argument]);
    if (argument == Argument::x) break;
  }
  call.words[count++] = reinterpret_cast<std::uintptr_t>(&kStride);
  for (std::size_t option = 0; option < 3; ++option) call.words[count++] = arguments.lengths[option];
  return call;
}

}  // namespace trisafe::subjects
