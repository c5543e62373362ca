trisafe_add_tests(
  trisafe_generators_tests
  SOURCES case_file_test.cpp families_test.cpp paths_test.cpp right_sides_test.cpp search_test.cpp
  LIBRARIES trisafe_generators
  LONG "Families.EachReaches|Families.AreTheSame|Paths.TheyMeet")

trisafe_add_fuzzer(case fuzz_case.cpp ${PROJECT_SOURCE_DIR}/suites/corpus trisafe_generators)
