find_package(hwy 1.0 REQUIRED)

# All three libraries hold the same objects, so a drop-in can be preloaded on its own.
add_library(trisafe_objects OBJECT src/sweep/default_method.cpp src/guarded/guarded_steps.cpp src/guarded/closed_updates.cpp src/guarded/closed_segments.cpp
                                   src/classic/classic_method.cpp src/interface/c_interface.cpp src/interface/cpp_interface.cpp)
trisafe_source_target(trisafe_objects)
target_include_directories(trisafe_objects PUBLIC include src)
target_link_libraries(trisafe_objects PUBLIC hwy::hwy)
target_compile_definitions(trisafe_objects PRIVATE TRISAFE_VERSION="${PROJECT_VERSION}")
# SSSE3 is rare without SSE4, and the loops keep vectors in arrays, which those of unknown length do not allow.
target_compile_definitions(trisafe_objects PUBLIC "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
# A parent project's -ffast-math would delete the NaN tests, and one with no build type would not optimise.
target_compile_options(trisafe_objects PRIVATE -fno-fast-math -fno-math-errno $<$<CONFIG:>:-O2>)
set_target_properties(trisafe_objects PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden
                                                 VISIBILITY_INLINES_HIDDEN ON UNITY_BUILD OFF)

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
  target_link_options(trisafe_${name} PRIVATE LINKER:--version-script=${exports})
  target_link_libraries(trisafe_${name} PRIVATE ${CMAKE_DL_LIBS})
  # Without this, a linker drops the library from a program that reaches it only through LAPACK.
  target_link_options(trisafe_${name} INTERFACE LINKER:--no-as-needed)
endfunction()
trisafe_add_drop_in(lapack std::int32_t)
trisafe_add_drop_in(lapack64 std::int64_t)

foreach(library trisafe_solver trisafe_lapack trisafe_lapack64)
  trisafe_source_target(${library})
  target_link_libraries(${library} PRIVATE $<BUILD_INTERFACE:trisafe_objects>)
  target_link_options(${library} PRIVATE LINKER:-Bsymbolic-functions)
  set_target_properties(${library} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endforeach()

if(TRISAFE_TESTS)
  add_subdirectory(tests)
endif()
