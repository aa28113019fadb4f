panelqc_layer(metrology USES core)
