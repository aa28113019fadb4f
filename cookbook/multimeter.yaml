sequence: multimeter
steps:
  - power_on
  - send: {to: dmm, command: "MEAS:VOLT:DC? 10", name: vdd_at_panel, unit: V}
  - check: {value: vdd_at_panel, min: 3.0 V, max: 3.6 V}
