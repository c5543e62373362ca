trisafe_add_tests(
  trisafe_campaigns_tests
  SOURCES summary_test.cpp
  LIBRARIES trisafe_campaigns)
