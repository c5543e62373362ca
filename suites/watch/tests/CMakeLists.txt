# Users' programs and libraries have no sanitizer, and one of these crashes on purpose.
add_executable(watched_client clients/client.c)
add_library(fragile SHARED clients/fragile.c)
foreach(target watched_client fragile)
  target_compile_options(${target} PRIVATE -fno-sanitize=all -O1)
  set_target_properties(${target} PROPERTIES LINK_OPTIONS "")
endforeach()
target_link_libraries(watched_client PRIVATE ${TRISAFE_SYSTEM_LIBRARIES}/lapack/liblapack.so.3 Threads::Threads m)

trisafe_add_tests(
  trisafe_watch_tests
  SOURCES calls_test.cpp
  LIBRARIES trisafe_host)
trisafe_add_bats_tests()
