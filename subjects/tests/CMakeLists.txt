trisafe_add_tests(
  trisafe_subjects_tests
  SOURCES programs_test.cpp protocol_test.cpp server_test.cpp
  LIBRARIES trisafe_subjects)
target_compile_definitions(
  trisafe_subjects_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                                 SYSTEM_LIBRARIES="${TRISAFE_SYSTEM_LIBRARIES}" PYTHON_PROGRAM="${TRISAFE_PYTHON}")

# The server's own object, which the tests link with one subject after another.
add_library(subject_server OBJECT ../servers/server.c)
target_compile_options(subject_server PRIVATE -std=c99 -pedantic -Wall -Wextra -Wconversion -fno-sanitize=all
                                              $<$<BOOL:${TRISAFE_WERROR}>:-Werror>)
set_target_properties(subject_server PROPERTIES UNITY_BUILD OFF)
target_compile_definitions(trisafe_subjects_tests PRIVATE SERVER_OBJECT="$<TARGET_OBJECTS:subject_server>")
add_dependencies(trisafe_subjects_tests trisafe_program subject_server faulty)

trisafe_add_fuzzer(replies fuzz_replies.cpp ${CMAKE_CURRENT_SOURCE_DIR}/seeds trisafe_wire)
