find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

# The tests load Debian's own vendor packages from here, and use the Python that sees Debian's modules.
set(TRISAFE_SYSTEM_LIBRARIES /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE})
set(TRISAFE_PYTHON /usr/bin/python3 CACHE FILEPATH "A Python with NumPy, SciPy and junitparser")

# trisafe_add_tests(<target> SOURCES <file>... LIBRARIES <target>...)
# One GoogleTest program. RC_PARAMS seeds every RapidCheck property in it.
function(trisafe_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  target_compile_features(${target} PRIVATE cxx_std_20)
  # Tests spend their time in the code under test, and compile several times faster unoptimised.
  target_compile_options(${target} PRIVATE -ffp-contract=off -O0)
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
