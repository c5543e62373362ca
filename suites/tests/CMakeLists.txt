trisafe_add_tests(
  trisafe_suites_tests
  SOURCES contract_test.cpp manual_test.cpp patterns_test.cpp reproducers_test.cpp space_test.cpp
  LIBRARIES trisafe_host trisafe::solver
  LONG "LargeSizes|Reproducers|PairOfClasses/(clatps|dlatps|zlatrs|dlatbs|clatbs)")
add_dependencies(trisafe_suites_tests trisafe_program)
trisafe_add_bats_tests()

foreach(headers 1.0 1.1 current)
  add_executable(client_of_${headers}_headers released_client_test.cpp)
  target_link_libraries(client_of_${headers}_headers PRIVATE trisafe::solver GTest::gtest_main)
  target_compile_options(client_of_${headers}_headers PRIVATE -O0)
  target_include_directories(client_of_${headers}_headers BEFORE PRIVATE released/${headers}/include)
  trisafe_add_script_test(Released.${headers}_headers $<TARGET_FILE:client_of_${headers}_headers> LABELS quick)
endforeach()
target_compile_definitions(client_of_1.0_headers PRIVATE RELEASE_1_0)
# The list has the C++ names as GCC mangles them.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  file(GLOB names released/*/names.txt)
  trisafe_add_script_test(Released.names ${CMAKE_CURRENT_SOURCE_DIR}/scripts/check_released_names ${PROJECT_BINARY_DIR} ${names}
                          LABELS quick)
endif()

# The fakes misbehave on purpose, so the sanitizers leave them alone.
add_library(port_faults OBJECT fakes/port_faults.cpp fakes/rescaling_faults.cpp)
target_include_directories(port_faults PRIVATE ${PROJECT_SOURCE_DIR})
set_source_files_properties(fakes/rescaling_faults.cpp fakes/edge_faults.cpp PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(port_faults PROPERTIES POSITION_INDEPENDENT_CODE ON)
foreach(fake faulty renamed twins)
  add_library(${fake} MODULE fakes/faulty_solver.cpp)
  target_link_libraries(${fake} PRIVATE port_faults)
endforeach()
add_library(space_faults MODULE fakes/space_faults.cpp fakes/edge_faults.cpp)
add_library(columns MODULE fakes/columns_faults.cpp)
foreach(fake port_faults faulty renamed twins space_faults columns)
  target_link_libraries(${fake} PRIVATE trisafe::solver)
  target_compile_options(${fake} PRIVATE -fno-sanitize=all -O0)
endforeach()
target_compile_definitions(faulty PRIVATE EXPORTED_NAME=clatps_)
target_compile_definitions(renamed PRIVATE EXPORTED_NAME=acme_clatps WIDE_NAME=clatps64_)
target_compile_definitions(twins PRIVATE EXPORTED_NAME=clatps_ WIDE_NAME=clatps_64_)
add_library(regressed MODULE fakes/regressed_netlib.cpp)
add_library(twice_wrong MODULE fakes/twice_wrong_netlib.cpp)
target_compile_options(twice_wrong PRIVATE -fno-sanitize=all -O0)
foreach(fake regressed twice_wrong)
  target_compile_features(${fake} PRIVATE cxx_std_20)
  target_compile_definitions(${fake} PRIVATE NETLIB_LAPACK="${TRISAFE_SYSTEM_LIBRARIES}/lapack/liblapack.so.3")
  target_link_libraries(${fake} PRIVATE ${CMAKE_DL_LIBS})
endforeach()

# Under the sanitizers a case takes many times as long, so they get the first part of each campaign.
set(scripts ${CMAKE_CURRENT_SOURCE_DIR}/scripts)
set(program $<TARGET_FILE:trisafe_program>)
if(TRISAFE_SANITIZE)
  set(own_cases --size 0:20 --cases 3000)
  set(vendor_cases --cases 1200)
else()
  set(own_cases --size 0:40 --cases 60000)
endif()
trisafe_add_script_test(Gate.trisafe ${scripts}/gate_targets ${program} ${own_cases})
# The longest test starts first, so that no core waits for it at the end.
set_tests_properties(Gate.trisafe PROPERTIES COST 100)
trisafe_add_script_test(Gate.trisafe-large-orders ${program} gate --subject trisafe --contract strict --routine clatps,dlatbs
                        --family blocks,everyday --out large --overwrite LABELS long)
trisafe_add_script_test(Gate.trisafe-classic ${program} gate --subject trisafe-classic --routine all --out classic
                        --overwrite ${own_cases})

file(STRINGS ${PROJECT_SOURCE_DIR}/ci/baselines/subjects.txt vendors REGEX "^[a-z]")
foreach(subject IN LISTS vendors)
  string(REGEX REPLACE ",.*" "" name ${subject})
  if(name IN_LIST TRISAFE_GONE_VENDORS)
    continue()
  endif()
  set(baseline ${PROJECT_SOURCE_DIR}/ci/baselines/${name})
  if(NOT IS_DIRECTORY ${baseline})
    string(APPEND baseline .json)
  endif()
  set(label long)
  # ci/test runs the start of these two campaigns, and so do the sanitizers.
  if(name MATCHES "^(netlib|openblas)$")
    set(label "")
    trisafe_add_script_test(Gate.${name}-start ${scripts}/gate_vendor ${program} ${subject} ${baseline} gate-${name}-start --cases 6000
                            LABELS quick long)
  endif()
  trisafe_add_script_test(Gate.${name} ${scripts}/gate_vendor ${program} ${subject} ${baseline} gate-${name} ${vendor_cases}
                          LABELS ${label})
endforeach()
