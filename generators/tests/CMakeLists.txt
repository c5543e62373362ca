trisafe_add_tests(
  trisafe_generators_tests
  SOURCES case_file_test.cpp families_test.cpp matrix_file_test.cpp search_test.cpp
  LIBRARIES trisafe_generators)

# As a test, each fuzzer makes a short seeded run. docs/architecture.md says how to run one for longer.
if(TRISAFE_SANITIZE)
  set(seeds_matrix_market ${CMAKE_CURRENT_SOURCE_DIR}/seeds/matrix_market)
  set(seeds_npy ${CMAKE_CURRENT_SOURCE_DIR}/seeds/npy)
  set(seeds_case ${PROJECT_SOURCE_DIR}/suites/corpus)
  foreach(reader matrix_market npy case)
    add_executable(trisafe_fuzz_${reader} fuzz_readers.cpp)
    target_compile_features(trisafe_fuzz_${reader} PRIVATE cxx_std_20)
    target_compile_definitions(trisafe_fuzz_${reader} PRIVATE TRISAFE_FUZZED=fuzz_${reader})
    target_link_libraries(trisafe_fuzz_${reader} PRIVATE trisafe_generators -fsanitize=fuzzer)
    # A fuzzer writes to the first folder that it is given.
    file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found_${reader})
    trisafe_add_script_test(Fuzz.${reader} $<TARGET_FILE:trisafe_fuzz_${reader}> -seed=1 -runs=10000 -max_len=2048
                            found_${reader} ${seeds_${reader}})
  endforeach()
endif()
