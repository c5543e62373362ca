trisafe_add_tests(
  trisafe_common_tests
  SOURCES choices_test.cpp
  LIBRARIES trisafe_suites)
add_dependencies(trisafe_common_tests trisafe_worker)
