trisafe_add_tests(
  trisafe_campaign_tests
  SOURCES planning_test.cpp run_folder_test.cpp selection_test.cpp shards_test.cpp verify_test.cpp
  LIBRARIES trisafe_host)
add_dependencies(trisafe_campaign_tests trisafe_worker)
trisafe_add_bats_tests()
