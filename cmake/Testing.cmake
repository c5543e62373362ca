find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# The tests load Debian's own vendor packages from here, and use the Python that sees Debian's modules.
set(TRISAFE_SYSTEM_LIBRARIES /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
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

# trisafe_add_tests(<target> SOURCES <file>... LIBRARIES <target>...)
# One GoogleTest program. RC_PARAMS seeds every RapidCheck property in it.
function(trisafe_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Tests spend their time in the code under test, and compile several times faster unoptimised.
  target_compile_options(${target} PRIVATE -ffp-contract=off -O0)
  target_compile_definitions(${target} PRIVATE GONE_VENDORS="$<JOIN:${TRISAFE_GONE_VENDORS},+>")
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock GTest::gtest_main rapidcheck)
  gtest_discover_tests(
    ${target}
    DISCOVERY_MODE PRE_TEST
    DISCOVERY_TIMEOUT 60
    NO_PRETTY_VALUES
    PROPERTIES ENVIRONMENT RC_PARAMS=seed=1 TIMEOUT 600)
endfunction()

# trisafe_add_script_test(<name> <command>...)
function(trisafe_add_script_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600)
endfunction()

# trisafe_add_fuzzer(<name> <source> <folder of seeds> <library>)
# A libFuzzer target of the sanitize preset. As a test it makes a short seeded run.
function(trisafe_add_fuzzer name source seeds library)
  if(NOT TRISAFE_SANITIZE)
    return()
  endif()
  add_executable(trisafe_fuzz_${name} ${source})
  target_compile_features(trisafe_fuzz_${name} PRIVATE cxx_std_20)
  target_compile_definitions(trisafe_fuzz_${name} PRIVATE TRISAFE_FUZZED=fuzz_${name})
  target_link_libraries(trisafe_fuzz_${name} PRIVATE ${library} -fsanitize=fuzzer)
  # A fuzzer writes to the first folder that it is given.
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/found_${name})
  trisafe_add_script_test(Fuzz.${name} $<TARGET_FILE:trisafe_fuzz_${name}> -seed=1 -runs=4000 -max_len=2048
                          found_${name} ${seeds})
endfunction()
