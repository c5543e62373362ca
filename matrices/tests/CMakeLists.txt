trisafe_add_tests(
  trisafe_matrices_tests
  SOURCES mat_file_test.cpp matrix_market_test.cpp npy_test.cpp octave_text_test.cpp table_test.cpp user_system_test.cpp
  LIBRARIES trisafe_matrices ${MATIO_LIBRARY})
target_compile_definitions(trisafe_matrices_tests PRIVATE SEEDS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/seeds")

# As a test, each fuzzer makes a short seeded run. docs/architecture.md says how to run one for longer.
if(TRISAFE_SANITIZE)
  set(matrix_readers matrix_market npy sparse_npz table octave_text any_file)
  foreach(reader IN LISTS matrix_readers)
    set(seeds_${reader} ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${reader})
  endforeach()
  set(seeds_case ${PROJECT_SOURCE_DIR}/suites/corpus)
  foreach(reader ${matrix_readers} case)
    add_executable(trisafe_fuzz_${reader} fuzz_readers.cpp)
    target_compile_features(trisafe_fuzz_${reader} PRIVATE cxx_std_20)
    target_compile_definitions(trisafe_fuzz_${reader} PRIVATE TRISAFE_FUZZED=fuzz_${reader})
    target_link_libraries(trisafe_fuzz_${reader} PRIVATE trisafe_generators trisafe_matrices -fsanitize=fuzzer)
    # A fuzzer writes to the first folder that it is given.
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found_${reader})
    trisafe_add_script_test(Fuzz.${reader} $<TARGET_FILE:trisafe_fuzz_${reader}> -seed=1 -runs=4000 -max_len=2048
                            found_${reader} ${seeds_${reader}})
  endforeach()
endif()
