panelqc_layer(station SKIP "^main.cpp$" USES db reports sequences sim LIBRARIES CLI11::CLI11
              nlohmann_json::nlohmann_json PkgConfig::curl PkgConfig::sodium)

# Each line names a function under cli/commands/ that returns a CommandKind. A group comes before its commands.
panelqc_list(station command_kinds TYPE CommandKind HEADER station/cli/common/command.hpp FUNCTIONS
  demo_command
  serve_command
  run_command
  plan_command
  commission_command
  golden_command
  sim_command
  doctor_command
  talk_command
  align_command
  flat_field_command
  traffic_command
  attachments_command
  draft_command
  init_command
  check_command
  spec_command
  edid_command
  waveform_command
  touch_command
  image_command
  map_command
  runs_command
  find_command
  report_command
  compare_command
  export_command
  lot_command
  lot_open_command
  lot_correct_command
  lot_list_command
  lot_show_command
  lot_report_command
  lot_label_command
  lot_hold_command
  lot_release_command
  lot_concede_command
  lot_sort_command
  lot_return_command
  lot_scrap_command
  lot_cancel_command
  lot_reverse_command
  lot_void_command
  lot_request_command
  lot_answer_command
  lot_sign_command
  sampling_command
  account_command
  account_list_command
  account_add_command
  account_change_command
  stats_command
  stats_gauge_command
  scorecard_command
  revision_command
  revision_list_command
  revision_show_command
  revision_approve_command
  revision_require_command
  rejudge_command
  correlate_command
  warmup_command
  warmup_learn_command
  warmup_show_command
  warmup_approve_command
  sync_command
  plant_command
  plant_show_command
  plant_serve_command
  backup_command
  restore_command
  verify_command
  schema_command
  reference_command
  completion_command
  man_command
)

add_executable(panelqc main.cpp)
target_link_libraries(panelqc PRIVATE panelqc_station)
set_target_properties(panelqc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Optimising CLI11 fully takes longer than any other file. With -O0, though, its copies of the standard library's
# functions would be the ones that the whole program calls.
set_source_files_properties(cli/parser.cpp
                            PROPERTIES COMPILE_OPTIONS -O1 SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

# The only file that sees Beast.
set_source_files_properties(web/server/http.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
