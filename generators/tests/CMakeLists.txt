trisafe_add_tests(
  trisafe_generators_tests
  SOURCES case_file_test.cpp families_test.cpp search_test.cpp
  LIBRARIES trisafe_generators)
