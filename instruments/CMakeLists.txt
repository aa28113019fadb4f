panelqc_layer(instruments SKIP "^sim/" USES core metrology LIBRARIES Boost::headers PkgConfig::sdl PkgConfig::serialport)
add_subdirectory(sim)
