panelqc_layer(reports USES core metrology LIBRARIES nlohmann_json::nlohmann_json PkgConfig::documents)
