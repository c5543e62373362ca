find_package(hwy 1.0 REQUIRED)

# trisafe_add_solver_objects(<target> [<further source>...])
function(trisafe_add_solver_objects target)
  add_library(
    ${target} OBJECT
    src/sweep/targets.cpp src/sweep/default_method.cpp src/general/general_targets.cpp
    src/columns/panel_targets.cpp ${ARGN})
  trisafe_source_target(${target})
  target_include_directories(${target} PUBLIC include src)
  # Highway's headers are all that is used; src/sweep/targets.cpp says why. Its assertions would need the library.
  target_include_directories(${target} SYSTEM PRIVATE $<TARGET_PROPERTY:hwy::hwy,INTERFACE_INCLUDE_DIRECTORIES>)
  target_compile_definitions(${target} PRIVATE HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C)
  # The baseline target emulates two lanes. Highway avoids it for a fault of older GCCs in 16-bit products, which
  # the solver does not form.
  target_compile_definitions(${target} PRIVATE HWY_BROKEN_EMU128=0)
  # SSSE3 is rare without SSE4, and the loops keep vectors in arrays, which those of unknown length do not allow.
  # The bits below AVX3's are its later variants, which add no instruction that the solver uses.
  target_compile_definitions(
    ${target} PRIVATE "HWY_DISABLED_TARGETS=((HWY_AVX3-1)|HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
  # A parent project's -ffast-math would delete the NaN tests, and one with no build type would not optimise.
  # Without exceptions, a program under the drop-in need not load the C++ library.
  target_compile_options(${target} PRIVATE -fno-fast-math -fno-math-errno -fno-exceptions $<$<CONFIG:>:-O2>)
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                             VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF)
endfunction()
# The compiler would join a triangle's entries into vectors through memory, and the next step would wait for that.
set_source_files_properties(src/sweep/targets.cpp PROPERTIES COMPILE_OPTIONS -fno-tree-slp-vectorize)

# All three libraries hold the same objects, so a drop-in can be preloaded on its own.
trisafe_add_solver_objects(trisafe_objects src/classic/classic_method.cpp src/interface/c_interface.cpp
                           src/interface/cpp_interface.cpp)
target_compile_definitions(trisafe_objects PRIVATE TRISAFE_VERSION="${PROJECT_VERSION}")
if(TRISAFE_SANITIZE)
  target_compile_definitions(trisafe_objects PRIVATE TRISAFE_INSTRUMENTED)
endif()
if(TRISAFE_SANITIZE AND TRISAFE_CHECKED)
  # The checked build takes every Highway target through the sanitizers, so the libraries get only this machine's best.
  target_compile_options(trisafe_objects PRIVATE -march=native -DHWY_COMPILE_ONLY_STATIC)
endif()
if(TRISAFE_CHECKED)
  include(src/checked/Checked.cmake)
endif()

add_library(trisafe_solver SHARED)
add_library(trisafe::solver ALIAS trisafe_solver)
set_target_properties(trisafe_solver PROPERTIES OUTPUT_NAME trisafe EXPORT_NAME solver)
target_include_directories(trisafe_solver PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(trisafe_solver INTERFACE cxx_std_20)

# A drop-in whose plain names, such as clatps_, take this integer.
function(trisafe_add_drop_in name integer)
  set(exports ${CMAKE_CURRENT_SOURCE_DIR}/src/interface/drop_in.map)
  add_library(trisafe_${name} SHARED src/interface/drop_in.cpp)
  add_library(trisafe::${name} ALIAS trisafe_${name})
  set_target_properties(trisafe_${name} PROPERTIES EXPORT_NAME ${name} LINK_DEPENDS ${exports})
  target_compile_definitions(trisafe_${name} PRIVATE TRISAFE_PLAIN_INTEGER=${integer})
  target_compile_options(trisafe_${name} PRIVATE -fno-exceptions)
  target_link_libraries(trisafe_${name} PRIVATE ${CMAKE_DL_LIBS})
  if(is_elf)
    target_link_options(trisafe_${name} PRIVATE LINKER:--version-script=${exports},--as-needed)
    # Without this, a linker drops the library from a program that reaches it only through LAPACK.
    target_link_options(trisafe_${name} INTERFACE LINKER:--no-as-needed)
  elseif(APPLE)
    # Mach-O wants a definition even of a weak symbol, and XERBLA's is the program's.
    target_link_options(trisafe_${name} PRIVATE LINKER:-undefined,dynamic_lookup)
  endif()
endfunction()

set(libraries trisafe_solver)
# A drop-in finds XERBLA and the routine that it displaces with dlsym().
if(UNIX)
  trisafe_add_drop_in(lapack std::int32_t)
  trisafe_add_drop_in(lapack64 std::int64_t)
  list(APPEND libraries trisafe_lapack trisafe_lapack64)
endif()
set(solver_libraries ${libraries} PARENT_SCOPE)

foreach(library IN LISTS libraries)
  trisafe_source_target(${library})
  target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:trisafe_objects>)
  if(is_elf)
    target_link_options(${library} PRIVATE LINKER:-Bsymbolic-functions)
  endif()
  set_target_properties(${library} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endforeach()

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
