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
  set(own_cases --cases 10000)
  set(vendor_cases --cases 1200)
else()
  set(own_cases --cases 100000)
endif()
trisafe_add_script_test(Gate.trisafe ${scripts}/gate_targets ${program} ${own_cases})
trisafe_add_script_test(Gate.trisafe-classic ${program} gate --subject trisafe-classic --routine all --out classic
                        --overwrite ${own_cases})

file(STRINGS ${PROJECT_SOURCE_DIR}/ci/baselines/subjects.txt vendors REGEX "^[a-z]")
foreach(subject IN LISTS vendors)
  string(REGEX REPLACE ",.*" "" name ${subject})
  trisafe_add_script_test(Gate.${name} ${scripts}/gate_vendor ${program} ${PROJECT_SOURCE_DIR}/ci/baselines/${name}.json
                          ${subject} ${vendor_cases})
endforeach()
