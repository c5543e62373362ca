find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_program(BATS bats REQUIRED)
include(GoogleTest)

# The tests load Debian's own vendor packages from here, and use the Python that sees Debian's modules.
set(TRISAFE_SYSTEM_LIBRARIES /usr/lib/${debian_architecture})
set(TRISAFE_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with NumPy, SciPy and junitparser")

# Debian 13 dropped these vendors. On Debian 12 the tests insist on them.
set(TRISAFE_GONE_VENDORS "")
if(EXISTS /etc/debian_version)
  file(STRINGS /etc/debian_version debian_12 REGEX "^12\\.")
endif()
if(NOT debian_12 AND NOT EXISTS ${TRISAFE_SYSTEM_LIBRARIES}/atlas/liblapack.so.3)
  list(APPEND TRISAFE_GONE_VENDORS atlas)
endif()
if(NOT debian_12 AND NOT EXISTS ${TRISAFE_SYSTEM_LIBRARIES}/libflame.so.1)
  list(APPEND TRISAFE_GONE_VENDORS flame)
endif()

# Every test has its folder as a label. docs/maintainers/tests.md explains the others, by which the presets choose.
function(trisafe_label_of_folder variable)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REGEX REPLACE "/tests$" "" folder ${folder})
  set(${variable} ${folder} PARENT_SCOPE)
endfunction()

# trisafe_add_tests(<target> SOURCES <file>... LIBRARIES <target>... [LONG <pattern>] [END_TO_END <pattern>])
# One GoogleTest program of unit tests. A pattern is a regular expression for the tests that get that label.
# RC_PARAMS seeds every RapidCheck property.
function(trisafe_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LONG;END_TO_END" "SOURCES;LIBRARIES")
  trisafe_label_of_folder(folder)
  add_executable(${target} ${arg_SOURCES})
  target_compile_features(${target} PRIVATE cxx_std_20)
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  # Tests spend their time in the code under test, and compile several times faster unoptimised.
  trisafe_share_headers(${target} tests -O0 GTest::gmock <gmock/gmock.h> <rapidcheck/gtest.h>)
  set_property(GLOBAL APPEND PROPERTY TRISAFE_TEST_PROGRAMS ${target})
  target_compile_definitions(${target} PRIVATE SOURCE_FOLDER="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main rapidcheck)
  gtest_discover_tests(
    ${target}
    DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60
    NO_PRETTY_VALUES
    PROPERTIES ENVIRONMENT RC_PARAMS=seed=1 TIMEOUT 600)
  # CTest learns the names only when it starts, so it is CTest that labels them.
  configure_file(${PROJECT_SOURCE_DIR}/cmake/LabelTests.cmake.in ${target}_labels.cmake @ONLY)
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/${target}_labels.cmake)
endfunction()

# trisafe_add_script_test(<name> <command>... [LABELS <label>...])
function(trisafe_add_script_test name)
  cmake_parse_arguments(arg "" "" LABELS ${ARGN})
  add_test(NAME ${name} COMMAND ${arg_UNPARSED_ARGUMENTS})
  trisafe_label_of_folder(folder)
  set(labels ${folder} end-to-end ${arg_LABELS})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS "${labels}")
endfunction()

# trisafe_add_bats_tests()
# One test for each @test in this folder's .bats files, with its tags as labels.
function(trisafe_add_bats_tests)
  file(GLOB files CONFIGURE_DEPENDS *.bats)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  foreach(file IN LISTS files)
    cmake_path(GET file STEM stem)
    file(READ ${file} text)
    if(text MATCHES "\n( +@test|@test [^\"]|@test \"[^\"]*[][;$`\\])[^\n]*")
      message(SEND_ERROR "${file}: a test starts its line, and has a plain name in double quotes: ${CMAKE_MATCH_0}")
    endif()
    string(REGEX MATCHALL "\n(@test \"[^\"]*\"|# bats (file|test)_tags=[^\n]*)" marks "${text}")
    set(file_tags "")
    set(test_tags "")
    foreach(mark IN LISTS marks)
      if(mark MATCHES "^\n# bats ([a-z_]+)=(.*)")
        string(REPLACE , ";" ${CMAKE_MATCH_1} "${CMAKE_MATCH_2}")
      elseif(mark MATCHES "\"(.*)\"")
        set(name "${stem}: ${CMAKE_MATCH_1}")
        string(REGEX REPLACE "[.*+?(){}|^]" "." filter "${CMAKE_MATCH_1}")
        trisafe_add_script_test("${name}" ${BATS} --tap --filter "^${filter}$" ${file} LABELS ${file_tags} ${test_tags})
        # Bats passes a test that it skipped, and a filter that finds none.
        set_tests_properties(
          "${name}" PROPERTIES FAIL_REGULAR_EXPRESSION "\nok [^\n]* # skip;1\\.\\.0\n"
                               ENVIRONMENT "BUILD=${PROJECT_BINARY_DIR};SYSTEM=${TRISAFE_SYSTEM_LIBRARIES};PYTHON=${TRISAFE_PYTHON}")
        set(test_tags "")
      endif()
    endforeach()
  endforeach()
endfunction()

# trisafe_add_fuzzer(<name> <source> <folder of seeds> <library>)
# A libFuzzer target of the sanitize preset. As a test it makes a short seeded run.
function(trisafe_add_fuzzer name source seeds library)
  if(NOT TRISAFE_SANITIZE)
    return()
  endif()
  add_executable(trisafe_fuzz_${name} ${source})
  set_property(GLOBAL APPEND PROPERTY TRISAFE_TEST_PROGRAMS trisafe_fuzz_${name})
  target_compile_features(trisafe_fuzz_${name} PRIVATE cxx_std_20)
  target_compile_options(trisafe_fuzz_${name} PRIVATE -DTRISAFE_FUZZED=fuzz_${name})
  target_link_libraries(trisafe_fuzz_${name} PRIVATE ${library} -fsanitize=fuzzer)
  # A fuzzer writes to the first folder that it is given.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found_${name})
  trisafe_add_script_test(Fuzz.${name} $<TARGET_FILE:trisafe_fuzz_${name}> -seed=1 -runs=4000 -max_len=2048
                          found_${name} ${seeds} LABELS fuzz)
endfunction()
