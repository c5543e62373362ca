trisafe_add_tests(
  trisafe_results_tests
  SOURCES changes_test.cpp summary_test.cpp
  LIBRARIES trisafe_host)
