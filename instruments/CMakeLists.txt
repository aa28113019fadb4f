panelqc_layer(instruments SKIP "^sim/" USES core metrology LIBRARIES Boost::headers PkgConfig::serialport)
add_subdirectory(sim)
