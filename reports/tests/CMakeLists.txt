trisafe_add_tests(
  trisafe_reports_tests
  SOURCES forms_test.cpp
  LIBRARIES trisafe_reports
  LONG StaysUnderThreeMegabytes)
