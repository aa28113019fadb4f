panelqc_layer(sim USES instruments LIBRARIES Boost::headers)
