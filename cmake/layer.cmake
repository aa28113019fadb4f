add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers)
# GCC 12 gives these two for correct uses of std::optional and std::string.
add_compile_options("$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized;-Wno-restrict>")
# SDL and Pango bring this flag to some layers, and a precompiled header must be built with it too.
add_compile_options(-pthread)
include_directories(${PROJECT_SOURCE_DIR})

# panelqc_layer(NAME [SKIP regex] [USES layers...] [LIBRARIES others...])
# Makes the library panelqc_NAME of every source under the current folder. LIBRARIES stay out of its headers.
function(panelqc_layer name)
  cmake_parse_arguments(arg "" "SKIP" "USES;LIBRARIES" ${ARGN})
  file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
  if(arg_SKIP)
    list(FILTER sources EXCLUDE REGEX ${arg_SKIP})
  endif()
  list(TRANSFORM arg_USES PREPEND panelqc_)
  add_library(panelqc_${name} STATIC ${sources})
  target_link_libraries(panelqc_${name} PUBLIC ${arg_USES} Boost::headers fmt::fmt Threads::Threads PRIVATE ${arg_LIBRARIES})
  if(CMAKE_UNITY_BUILD)
    return()
  elseif(name STREQUAL core)
    target_precompile_headers(panelqc_core PRIVATE <algorithm> <chrono> <cmath> <filesystem> <functional> <map>
                              <memory> <optional> <set> <span> <stop_token> <string> <variant> <vector> <fmt/format.h>)
  else()
    target_precompile_headers(panelqc_${name} REUSE_FROM panelqc_core)
  endif()
endfunction()

# panelqc_list(LAYER NAME TYPE type HEADER header FUNCTIONS functions...)
# Defines NAME(), which returns what each of the functions returns. So a step or a driver needs no header of its own.
function(panelqc_list layer name)
  cmake_parse_arguments(arg "" "TYPE;HEADER" "FUNCTIONS" ${ARGN})
  foreach(function IN LISTS arg_FUNCTIONS)
    string(APPEND declarations "${arg_TYPE} ${function}();\n")
    string(APPEND calls "      ${function}(),\n")
  endforeach()
  configure_file(${PROJECT_SOURCE_DIR}/cmake/list.cpp.in ${name}_list.cpp @ONLY)
  target_sources(panelqc_${layer} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}_list.cpp)
  # In a batch, it would declare again what the same batch defines.
  set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/${name}_list.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
