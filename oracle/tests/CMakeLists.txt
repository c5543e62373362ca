trisafe_add_tests(
  trisafe_oracle_tests
  SOURCES arithmetic_test.cpp catalogue_test.cpp focus_test.cpp forward_test.cpp judge_test.cpp revisions_test.cpp
  LIBRARIES trisafe_oracle trisafe_boost PkgConfig::MPFR)
trisafe_add_script_test(Routine.AnAddedRowHasItsOwnNameAndArguments ${CMAKE_CURRENT_SOURCE_DIR}/added_row
                        ${CMAKE_CXX_COMPILER} ${PROJECT_SOURCE_DIR} LABELS quick)
