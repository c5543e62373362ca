include(${CMAKE_CURRENT_LIST_DIR}/trisafe-targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/TrisafeGate.cmake)
