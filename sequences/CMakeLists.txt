panelqc_layer(sequences USES core metrology instruments LIBRARIES muparser::muparser)
