trisafe_add_tests(
  trisafe_solver_tests
  SOURCES c_interface_test.cpp default_method_test.cpp environment_test.cpp known_faults_test.cpp storage_test.cpp
          wide_range_test.cpp
  LIBRARIES trisafe_objects)
target_link_options(trisafe_solver_tests PRIVATE LINKER:--wrap=malloc)

add_library(trisafe_spy MODULE clients/spy.cpp)
target_link_libraries(trisafe_spy PRIVATE ${CMAKE_DL_LIBS})

set(run ${CMAKE_CURRENT_SOURCE_DIR}/clients/run)
set(arguments $<TARGET_FILE:trisafe_lapack> $<TARGET_FILE:trisafe_spy> ${TRISAFE_SYSTEM_LIBRARIES})
foreach(client exports c_callers fortran_callers estimates)
  trisafe_add_script_test(DropIn.${client} ${run} ${client} ${arguments})
endforeach()
foreach(precision s d c z)
  trisafe_add_script_test(DropIn.xlintst${precision} ${run} lapack_tests ${arguments} ${precision})
endforeach()
