if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  message(FATAL_ERROR "TRISAFE_SANITIZE needs Clang")
endif()

# Fortran routines are called through one generic pointer type, which the `function` check would refuse.
# The run-time library is shared, so that programs built without it can load the drop-in.
set(sanitizers -fsanitize=address,undefined -fno-sanitize=function -fno-sanitize-recover=all)
add_compile_options(${sanitizers} -fno-omit-frame-pointer)
add_compile_definitions(_GLIBCXX_ASSERTIONS)
execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-runtime-dir OUTPUT_VARIABLE runtime OUTPUT_STRIP_TRAILING_WHITESPACE)
add_link_options(${sanitizers} -shared-libsan LINKER:-rpath,${runtime})
