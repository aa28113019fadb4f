panelqc_layer(instruments SKIP "^sim/" USES core metrology LIBRARIES PkgConfig::sdl PkgConfig::serialport)
add_subdirectory(sim)
