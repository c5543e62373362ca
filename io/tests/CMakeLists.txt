trisafe_add_tests(
  trisafe_io_tests
  SOURCES io_test.cpp wrap_test.cpp
  LIBRARIES trisafe_io)
