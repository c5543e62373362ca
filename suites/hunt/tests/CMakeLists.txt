trisafe_add_tests(
  trisafe_hunt_tests
  SOURCES hunt_test.cpp
  LIBRARIES trisafe_host)
add_dependencies(trisafe_hunt_tests trisafe_worker)
trisafe_add_bats_tests()
