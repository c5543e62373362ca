trisafe_add_tests(
  trisafe_suites_tests
  SOURCES baselines_test.cpp bench_test.cpp contract_test.cpp faulty_solvers_test.cpp hostile_test.cpp outputs_test.cpp
          reproduce_test.cpp runs_test.cpp shards_test.cpp vendors_test.cpp
  LIBRARIES trisafe_suites trisafe::solver)
target_compile_definitions(
  trisafe_suites_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                               SYSTEM_LIBRARIES="${TRISAFE_SYSTEM_LIBRARIES}" PYTHON_PROGRAM="${TRISAFE_PYTHON}")

trisafe_add_tests(
  trisafe_solve_tests
  SOURCES solve_test.cpp
  LIBRARIES trisafe_oracle)
target_compile_definitions(
  trisafe_solve_tests PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}" SOURCE_FOLDER="${PROJECT_SOURCE_DIR}"
                              SYSTEM_LIBRARIES="${TRISAFE_SYSTEM_LIBRARIES}" PYTHON_PROGRAM="${TRISAFE_PYTHON}")
add_dependencies(trisafe_solve_tests trisafe_program)
# ASan reserves terabytes of address space, so it cannot start under `ulimit -v`.
if(NOT TRISAFE_SANITIZE)
  target_sources(trisafe_solve_tests PRIVATE solve_limits_test.cpp)
endif()

foreach(headers released current)
  add_executable(client_of_${headers}_headers released_client_test.cpp)
  target_link_libraries(client_of_${headers}_headers PRIVATE trisafe::solver GTest::gtest_main)
  target_compile_options(client_of_${headers}_headers PRIVATE -O0)
  trisafe_add_script_test(Released.${headers}_headers $<TARGET_FILE:client_of_${headers}_headers>)
endforeach()
target_include_directories(client_of_released_headers BEFORE PRIVATE released/1.0/include)
# The list has the C++ names as GCC mangles them.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  trisafe_add_script_test(Released.names ${CMAKE_CURRENT_SOURCE_DIR}/scripts/check_released_names ${PROJECT_BINARY_DIR}
                          ${CMAKE_CURRENT_SOURCE_DIR}/released/1.0)
endif()

# The fakes misbehave on purpose, so the sanitizers leave them alone.
add_library(port_faults OBJECT fakes/port_faults.cpp)
set_target_properties(port_faults PROPERTIES POSITION_INDEPENDENT_CODE ON)
foreach(fake faulty renamed twins)
  add_library(${fake} MODULE fakes/faulty_solver.cpp)
  target_link_libraries(${fake} PRIVATE port_faults)
endforeach()
foreach(fake port_faults faulty renamed twins)
  target_link_libraries(${fake} PRIVATE trisafe::solver)
  target_compile_options(${fake} PRIVATE -fno-sanitize=all -O0)
endforeach()
target_compile_definitions(faulty PRIVATE EXPORTED_NAME=clatps_)
target_compile_definitions(renamed PRIVATE EXPORTED_NAME=acme_clatps WIDE_NAME=clatps64_)
target_compile_definitions(twins PRIVATE EXPORTED_NAME=clatps_ WIDE_NAME=clatps_64_)
add_library(regressed MODULE fakes/regressed_netlib.cpp)
target_compile_definitions(regressed PRIVATE NETLIB_LAPACK="${TRISAFE_SYSTEM_LIBRARIES}/lapack/liblapack.so.3")
target_link_libraries(regressed PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(trisafe_suites_tests trisafe_program trisafe_lapack faulty renamed twins regressed)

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
if(NOT TRISAFE_SANITIZE)
  trisafe_add_script_test(Gate.trisafe-large-orders ${program} gate --subject trisafe --contract strict --routine
                          clatps,dlatbs --family blocks,everyday --out large --overwrite)
endif()
trisafe_add_script_test(Gate.trisafe-classic ${program} gate --subject trisafe-classic --routine all --out classic
                        --overwrite ${own_cases})

file(STRINGS ${PROJECT_SOURCE_DIR}/ci/baselines/subjects.txt vendors REGEX "^[a-z]")
foreach(subject IN LISTS vendors)
  string(REGEX REPLACE ",.*" "" name ${subject})
    set(baseline ${PROJECT_SOURCE_DIR}/ci/baselines/${name})
  if(NOT IS_DIRECTORY ${baseline})
    string(APPEND baseline .json)
  endif()
  trisafe_add_script_test(Gate.${name} ${program} gate --subject ${subject} --baseline ${baseline} --out gate-${name}
                          --overwrite ${vendor_cases})
endforeach()
