# Fails if a folder's code includes a header of a folder that it may not use.
# Usage: cmake -DROOT=<source tree> -P CheckLayers.cmake
cmake_minimum_required(VERSION 3.25)

# The solver's headers are included as "trisafe/...".
set(uses_solver trisafe)
set(uses_io io)
set(uses_oracle oracle io)
set(uses_generators generators oracle io)
set(uses_campaigns campaigns oracle io)
set(uses_reports reports campaigns oracle io)
set(uses_suites suites generators reports campaigns oracle io trisafe)

foreach(folder solver io oracle generators campaigns reports suites)
  file(GLOB_RECURSE sources ${ROOT}/${folder}/*.cpp ${ROOT}/${folder}/*.hpp ${ROOT}/${folder}/*.h)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} includes REGEX "^ *# *include *[\"<]")
    foreach(line IN LISTS includes)
      if(line MATCHES "[\"<](\\.\\.|trisafe|solver|io|oracle|generators|campaigns|reports|suites)/"
         AND NOT CMAKE_MATCH_1 IN_LIST uses_${folder})
        message(SEND_ERROR "${source}: ${folder}/ may not use this header: ${line}")
      endif()
    endforeach()
  endforeach()
endforeach()
