trisafe_add_tests(
  trisafe_cli_tests
  SOURCES requests_test.cpp
  LIBRARIES trisafe_cli)
trisafe_add_bats_tests()
