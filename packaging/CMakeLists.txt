# The program writes these itself.
add_custom_command(
  OUTPUT panelqc.1 completion schemas/panel.schema.json
  COMMAND panelqc man > panelqc.1
  COMMAND panelqc completion > completion
  COMMAND panelqc schema --output schemas > /dev/null
  DEPENDS panelqc)
add_custom_target(panelqc_extras ALL DEPENDS panelqc.1 completion schemas/panel.schema.json)

install(TARGETS panelqc DESTINATION bin)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/panelqc.1 DESTINATION share/man/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/completion DESTINATION share/bash-completion/completions RENAME panelqc)
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/schemas DESTINATION share/panelqc)
install(FILES ../README.md panelqc.yaml DESTINATION share/doc/panelqc)
install(DIRECTORY ../docs DESTINATION share/doc/panelqc)
install(FILES panelqc.service DESTINATION lib/systemd/system)
install(FILES 70-panelqc.rules DESTINATION lib/udev/rules.d)
install(FILES sysusers.conf DESTINATION lib/sysusers.d RENAME panelqc.conf)
foreach(folder sequences/library sequences/panels station/benches station/drivers station/labels cookbook)
  install(DIRECTORY ../${folder}/ DESTINATION share/doc/panelqc/${folder} USE_SOURCE_PERMISSIONS)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The panelqc developers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "test station for the incoming inspection of LCD panels")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "It drives supplies, colorimeters and pattern generators, judges each panel\nagainst its datasheet, and keeps the results.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
string(REGEX MATCH "[0-9]+$" opencv_release ${opencv_codecs_name})
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopencv-imgcodecs${opencv_release}, tzdata, poppler-utils, poppler-data, fonts-liberation, fonts-wqy-microhei | fonts-noto-cjk")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "tesseract-ocr, tesseract-ocr-chi-sim")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst)
include(CPack)
