trisafe_add_tests(
  trisafe_cli_tests
  SOURCES requests_test.cpp
  LIBRARIES trisafe_host)
trisafe_add_bats_tests()
