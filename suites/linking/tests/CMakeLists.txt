trisafe_add_tests(
  trisafe_linking_tests
  SOURCES elf_file_test.cpp
  LIBRARIES trisafe_host)
add_dependencies(trisafe_linking_tests trisafe_lapack trisafe_recorder)
