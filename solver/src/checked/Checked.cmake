# The default method with its invariants asserted. It is instrumented for the fuzzer under the sanitizers, and
# otherwise counts its branches.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "TRISAFE_CHECKED needs Clang")
endif()
trisafe_add_solver_objects(trisafe_checked_objects src/checked/invariants.cpp)
target_compile_definitions(trisafe_checked_objects PUBLIC TRISAFE_CHECKED TRISAFE_INSTRUMENTED)
if(TRISAFE_SANITIZE)
  target_compile_options(trisafe_checked_objects PRIVATE -fsanitize=fuzzer-no-link)
  set_source_files_properties(src/checked/invariants.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link)
else()
  # What a system header includes is not counted, and that header includes every target but the baseline.
  target_compile_options(trisafe_checked_objects PRIVATE -fprofile-instr-generate -fcoverage-mapping
                                                         --no-system-header-prefix=hwy/foreach_target)
  target_link_options(trisafe_checked_objects INTERFACE -fprofile-instr-generate)
endif()

include(CheckCXXSourceRuns)
check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"avx2\") || __builtin_cpu_supports(\"avx512f\"); }"
                      TRISAFE_AVX512_ON_AVX2)
if(TRISAFE_AVX512_ON_AVX2)
  target_compile_definitions(trisafe_checked_objects PRIVATE TRISAFE_AVX512_ON_AVX2)
  target_compile_options(trisafe_checked_objects PRIVATE -Wno-psabi)
endif()
