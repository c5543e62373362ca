trisafe_add_tests(
  trisafe_common_tests
  SOURCES choices_test.cpp corpus_test.cpp jobs_test.cpp own_files_test.cpp
  LIBRARIES trisafe_host)
add_dependencies(trisafe_common_tests trisafe_worker)
