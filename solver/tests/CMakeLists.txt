trisafe_add_tests(
  trisafe_solver_tests
  SOURCES c_interface_test.cpp columns_test.cpp default_method_test.cpp environment_test.cpp exactness_test.cpp
          known_faults_test.cpp rescaling_faults_test.cpp storage_test.cpp wide_range_test.cpp
  LIBRARIES trisafe_objects
  LONG OrderWhoseSquare)
target_link_options(trisafe_solver_tests PRIVATE LINKER:--wrap=malloc)

add_library(trisafe_spy MODULE clients/spy.cpp)
target_link_libraries(trisafe_spy PRIVATE ${CMAKE_DL_LIBS})

foreach(client callers warnings)
  add_executable(trisafe_${client} clients/${client}.cpp)
  target_compile_features(trisafe_${client} PRIVATE cxx_std_20)
  target_compile_options(trisafe_${client} PRIVATE -O1 -fno-sanitize=all)
  target_link_libraries(trisafe_${client} PRIVATE ${CMAKE_DL_LIBS})
endforeach()

set(run ${CMAKE_CURRENT_SOURCE_DIR}/clients/run)
set(arguments $<TARGET_FILE:trisafe_lapack> $<TARGET_FILE:trisafe_spy> ${TRISAFE_SYSTEM_LIBRARIES})
foreach(client exports c_callers fortran_callers estimates laplacian overflows columns_stay_apart layers)
  trisafe_add_script_test(DropIn.${client} ${run} ${client} ${arguments} LABELS quick)
endforeach()
# The sanitizers bring libraries and larger frames of their own.
foreach(client r small_stack without_memory under_valgrind needs_the_c_library_alone)
  trisafe_add_script_test(DropIn.${client} ${run} ${client} ${arguments} LABELS uninstrumented)
endforeach()
foreach(precision s d c z)
  trisafe_add_script_test(DropIn.xlintst${precision} ${run} lapack_tests ${arguments} ${precision})
endforeach()
foreach(precision c z)
  trisafe_add_script_test(DropIn.xeigtst${precision} ${run} eigenvector_tests ${arguments} ${precision} LABELS long)
endforeach()
trisafe_add_script_test(DropIn.callers ${run} callers ${arguments} $<TARGET_FILE:trisafe_callers> LABELS long)
trisafe_add_script_test(DropIn.warnings ${run} warnings ${arguments} $<TARGET_FILE:trisafe_warnings>)
trisafe_add_script_test(DropIn.scipy ${run} scipy ${arguments} ${TRISAFE_PYTHON})
trisafe_add_script_test(DropIn.wide_integers ${run} wide_integers $<TARGET_FILE:trisafe_lapack64>
                        $<TARGET_FILE:trisafe_spy> ${TRISAFE_SYSTEM_LIBRARIES})
trisafe_add_script_test(Build.other_systems ${CMAKE_CURRENT_SOURCE_DIR}/other_systems ${PROJECT_SOURCE_DIR} ${hwy_DIR})
