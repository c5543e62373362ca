# Fails if a folder's code includes a header of a folder that it may not use.
# Usage: cmake -DROOT=<source tree> -P CheckLayers.cmake
cmake_minimum_required(VERSION 3.25)

set(layers solver io oracle generators results reports subjects suites cli)

# The solver's headers are included as "trisafe/...".
set(uses_solver trisafe)
set(uses_io io)
set(uses_oracle oracle io)
set(uses_generators generators oracle io)
set(uses_results results oracle io)
set(uses_reports reports results oracle io)
set(uses_subjects subjects generators results oracle io trisafe)
set(uses_suites suites subjects reports generators results oracle io trisafe)
set(uses_cli ${layers} trisafe)

list(JOIN layers | any_layer)
foreach(folder IN LISTS layers)
  file(GLOB_RECURSE sources ${ROOT}/${folder}/*.cpp ${ROOT}/${folder}/*.hpp ${ROOT}/${folder}/*.h)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} includes REGEX "^ *# *include *[\"<]")
    foreach(line IN LISTS includes)
      if(line MATCHES "[\"<](\\.\\.|trisafe|${any_layer})/" AND NOT CMAKE_MATCH_1 IN_LIST uses_${folder})
        message(SEND_ERROR "${source}: ${folder}/ may not use this header: ${line}")
      endif()
    endforeach()
  endforeach()
endforeach()
