trisafe_add_tests(
  trisafe_subjects_tests
  SOURCES diagnoser_test.cpp protocol_test.cpp spec_test.cpp
  LIBRARIES trisafe_host)
trisafe_add_bats_tests()

# The server's own object, which the tests link with one subject after another.
add_library(subject_server STATIC ../servers/server.c)
target_compile_options(subject_server PRIVATE -std=c99 -pedantic -Wall -Wextra -Wconversion -fno-sanitize=all
                                              $<$<BOOL:${TRISAFE_WERROR}>:-Werror>)
set_target_properties(subject_server PROPERTIES UNITY_BUILD OFF)

trisafe_add_fuzzer(replies fuzz_replies.cpp ${CMAKE_CURRENT_SOURCE_DIR}/seeds trisafe_wire)
