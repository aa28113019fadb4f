find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB_RECURSE sources RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "^(bench|fuzz)/")
add_executable(panelqc_tests ${sources})
# The manual shows these two as whole files, so each must compile by itself.
set_source_files_properties(examples/black_level.cpp examples/room_sensor.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(panelqc_tests PRIVATE panelqc_station doctest::doctest rapidcheck nlohmann_json::nlohmann_json
                                            SQLiteCpp SQLite::SQLite3 yaml-cpp PkgConfig::readers)
# The time goes into the product's code, so optimising the tests would only slow the build.
target_compile_options(panelqc_tests PRIVATE -O0)
set_source_files_properties(support/main.cpp fuzz/fuzz.cpp bench/doctest.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_precompile_headers(panelqc_tests PRIVATE <filesystem> <functional> <map> <random> <set> <thread> <variant>
                          <fmt/format.h> <nlohmann/json.hpp>)

file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp)
add_executable(panelqc_bench ${benchmarks} support/camera_trials.cpp support/oversized.cpp support/plant.cpp
               support/process.cpp support/production.cpp support/rig.cpp support/checks.cpp support/shift.cpp)
target_link_libraries(panelqc_bench PRIVATE panelqc_station nlohmann_json::nlohmann_json SQLiteCpp SQLite::SQLite3)

# scripts/fuzz builds this, with the flags that give it its main().
add_executable(panelqc_fuzz EXCLUDE_FROM_ALL fuzz/fuzz.cpp support/benches.cpp support/checks.cpp support/driving.cpp
               support/rig.cpp)
target_link_libraries(panelqc_fuzz PRIVATE panelqc_sequences panelqc_sim -fsanitize=fuzzer)

foreach(target panelqc_tests panelqc_bench panelqc_fuzz)
  target_compile_definitions(${target} PRIVATE PANELQC_BINARY="$<TARGET_FILE:panelqc>" PANELQC_ROOT="${PROJECT_SOURCE_DIR}")
endforeach()
add_dependencies(panelqc_tests panelqc_extras)
add_dependencies(panelqc_bench panelqc)

# scripts/test --quick leaves these out. Each needs PostgreSQL or other people's programs, or takes over five seconds.
set(slow_tests
  db/runs/attachments db/runs/records
  e2e/bus_devices e2e/camera e2e/commands e2e/commissioning e2e/early_pass e2e/field_faults e2e/files e2e/install e2e/kernel_devices e2e/ledger
  e2e/ledger_shifts e2e/lots e2e/other_clients e2e/plant e2e/receiving e2e/reliability e2e/shifts e2e/vxi11_bench e2e/wire
  examples/examples extending/cookbook extending/programs
  formats/datasheet/draft formats/datasheet/pages
  instruments/drivers/computer instruments/drivers/conformance
  sequences/power/power
  sequences/run/fault_sweep sequences/run/further_roles_sweep sequences/run/limits sequences/run/slots
  sequences/steps/accuracy sequences/steps/camera sequences/steps/other_makers sequences/steps/qualification
  sequences/steps/typical_panels sequences/steps/uncertainty sequences/steps/wrong_benches
  specification/correlation specification/grades specification/own_samples specification/rejudge specification/revisions
  specification/whole_plant)

# One CTest entry for each file, so that they run side by side.
foreach(source IN LISTS sources)
  if(source MATCHES "^(.+)_test.cpp$")
    add_test(NAME ${CMAKE_MATCH_1} COMMAND panelqc_tests --source-file=*/${CMAKE_MATCH_1}_test.cpp)
    set_tests_properties(${CMAKE_MATCH_1} PROPERTIES ENVIRONMENT no_proxy=127.0.0.1 SKIP_REGULAR_EXPRESSION "test cases: +0 \\|")
  endif()
endforeach()
set_tests_properties(${slow_tests} PROPERTIES LABELS slow)

file(GLOB console_tests CONFIGURE_DEPENDS console/*.test.js)
foreach(script IN LISTS console_tests)
  cmake_path(GET script STEM name)
  add_test(NAME console/${name} COMMAND node ${script})
  set_tests_properties(console/${name} PROPERTIES LABELS slow
                       ENVIRONMENT "PANELQC=$<TARGET_FILE:panelqc>;no_proxy=127.0.0.1")
endforeach()

# The longest start first, so that no core stands idle at the end.
set_tests_properties(e2e/wire e2e/shifts e2e/ledger sequences/run/fault_sweep console/shift console/engineer
                     console/careless console/screens console/operator console/lots console/receiving PROPERTIES COST 60)
