trisafe_add_tests(
  trisafe_solver_tests
  SOURCES c_interface_test.cpp default_method_test.cpp environment_test.cpp known_faults_test.cpp storage_test.cpp
          rescaling_faults_test.cpp wide_range_test.cpp
  LIBRARIES trisafe_objects)
target_link_options(trisafe_solver_tests PRIVATE LINKER:--wrap=malloc)

add_library(trisafe_spy MODULE clients/spy.cpp)
target_link_libraries(trisafe_spy PRIVATE ${CMAKE_DL_LIBS})

add_executable(trisafe_callers clients/callers.cpp)
target_compile_features(trisafe_callers PRIVATE cxx_std_20)
target_compile_options(trisafe_callers PRIVATE -O1 -fno-sanitize=all)
target_link_libraries(trisafe_callers PRIVATE ${CMAKE_DL_LIBS})

set(run ${CMAKE_CURRENT_SOURCE_DIR}/clients/run)
set(arguments $<TARGET_FILE:trisafe_lapack> $<TARGET_FILE:trisafe_spy> ${TRISAFE_SYSTEM_LIBRARIES})
foreach(client exports c_callers fortran_callers estimates laplacian)
  trisafe_add_script_test(DropIn.${client} ${run} ${client} ${arguments})
endforeach()
foreach(precision s d c z)
  trisafe_add_script_test(DropIn.xlintst${precision} ${run} lapack_tests ${arguments} ${precision})
endforeach()
foreach(precision c z)
  trisafe_add_script_test(DropIn.xeigtst${precision} ${run} eigenvector_tests ${arguments} ${precision})
endforeach()
trisafe_add_script_test(DropIn.callers ${run} callers ${arguments} $<TARGET_FILE:trisafe_callers>)
trisafe_add_script_test(DropIn.scipy ${run} scipy ${arguments} ${TRISAFE_PYTHON})
trisafe_add_script_test(DropIn.wide_integers ${run} wide_integers $<TARGET_FILE:trisafe_lapack64>
                        $<TARGET_FILE:trisafe_spy> ${TRISAFE_SYSTEM_LIBRARIES})
