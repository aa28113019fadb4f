panelqc_layer(sim USES instruments)
