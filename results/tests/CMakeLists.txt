trisafe_add_tests(
  trisafe_results_tests
  SOURCES summary_test.cpp
  LIBRARIES trisafe_host)
