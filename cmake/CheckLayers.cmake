# Fails if a folder's code includes a header of a folder that it may not use.
# Usage: cmake -DROOT=<source tree> -P CheckLayers.cmake
cmake_minimum_required(VERSION 3.25)

# The solver's headers are included as "trisafe/...".
set(uses_solver trisafe)
set(uses_oracle oracle)
set(uses_generators generators oracle)
set(uses_reports reports oracle)
set(uses_suites suites generators reports oracle trisafe)

foreach(folder solver oracle generators reports suites)
  file(GLOB_RECURSE sources ${ROOT}/${folder}/*.cpp ${ROOT}/${folder}/*.hpp ${ROOT}/${folder}/*.h)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} includes REGEX "^ *# *include *[\"<]")
    foreach(line IN LISTS includes)
      if(line MATCHES "[\"<](\\.\\.|trisafe|solver|oracle|generators|reports|suites)/"
         AND NOT CMAKE_MATCH_1 IN_LIST uses_${folder})
        message(SEND_ERROR "${source}: ${folder}/ may not use this header: ${line}")
      endif()
    endforeach()
  endforeach()
endforeach()
