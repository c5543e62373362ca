trisafe_add_tests(
  trisafe_bench_tests
  SOURCES cells_test.cpp grid_test.cpp
  LIBRARIES trisafe_host)
trisafe_add_bats_tests()
