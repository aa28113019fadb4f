panelqc_layer(core LIBRARIES nlohmann_json::nlohmann_json yaml-cpp OpenSSL::Crypto PkgConfig::readers)

file(GLOB embedded RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
     ${PROJECT_SOURCE_DIR}/sequences/library/*.yaml ${PROJECT_SOURCE_DIR}/sequences/panels/*.yaml
     ${PROJECT_SOURCE_DIR}/station/benches/*.yaml ${PROJECT_SOURCE_DIR}/station/drivers/*.yaml
     ${PROJECT_SOURCE_DIR}/sequences/standards/*.yaml ${PROJECT_SOURCE_DIR}/station/labels/*.zpl
     ${PROJECT_SOURCE_DIR}/db/*/*.sql ${PROJECT_SOURCE_DIR}/station/web/page/*.*
     ${PROJECT_SOURCE_DIR}/station/web/page/*/*
     ${PROJECT_SOURCE_DIR}/reports/templates/* ${PROJECT_SOURCE_DIR}/core/locale/*.po
     ${PROJECT_SOURCE_DIR}/core/locale/*/*.po)

# The console's libraries are served from the program, so that it needs no network.
foreach(library preact/dist/preact.mjs preact/hooks/dist/hooks.mjs htm/dist/htm.mjs)
  if(NOT EXISTS ${PROJECT_SOURCE_DIR}/node_modules/${library})
    message(FATAL_ERROR "The console's libraries are missing. Run scripts/install-console-libraries.")
  endif()
  list(APPEND embedded node_modules/${library})
endforeach()

# The traditional Chinese is made from the simplified, so mend it there or in locale/taiwan.sed.
find_program(opencc opencc REQUIRED)
foreach(folder locale locale/terms locale/pages)
  set(simplified ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/zh_CN.po)
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/${folder})
  add_custom_command(
    OUTPUT ${folder}/zh_TW.po
    # OpenCC would take a lot's size, 批量, for the computing word, and make it a lot. taiwan.sed joins it again.
    COMMAND sed s/批量/批@量/g ${simplified} > ${folder}/protected.po
    COMMAND ${opencc} -c s2twp.json -i ${folder}/protected.po -o ${folder}/zh_TW.po
    COMMAND env LC_ALL=C.UTF-8 sed -i -f ${CMAKE_CURRENT_SOURCE_DIR}/locale/taiwan.sed ${folder}/zh_TW.po
    DEPENDS ${simplified} locale/taiwan.sed
    VERBATIM)
  list(APPEND generated core/${folder}/zh_TW.po)
endforeach()

list(JOIN embedded "|" source_argument)
list(JOIN generated "|" generated_argument)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/)
list(TRANSFORM generated PREPEND ${PROJECT_BINARY_DIR}/)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DSOURCE_ROOT=${PROJECT_SOURCE_DIR} -DSOURCE_FILES=${source_argument}
          -DBUILD_ROOT=${PROJECT_BINARY_DIR} -DBUILD_FILES=${generated_argument} -DOUTPUT=embedded_files.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded} ${generated} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  VERBATIM)
target_sources(panelqc_core PRIVATE embedded_files.cpp)

configure_file(base/version.cpp.in version.cpp)
target_sources(panelqc_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/version.cpp)
