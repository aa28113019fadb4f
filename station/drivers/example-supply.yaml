# A SCPI supply, described without C++. This one is the Rigol DP832, which also has a driver of its own.
driver: example-supply
role: supply
source: DP800 Programming Guide (2021)
like: rigol-dp800  # Whose simulator stands in with `at: sim`.
port: 5555
identify: {send: "*IDN?", reply: "RIGOL TECHNOLOGIES,DP832{*}"}
errors: {send: ":SYST:ERR?", reply: "0,{*}"}  # The reply that means no error.
set_up:
  - ":SYST:ONOFFS OFF"
  - ":OUTP:TRAC CH1,OFF"
  - ":OUTP:TRAC CH2,OFF"
  - {send: ":OUTP:TRAC? CH1", reply: "OFF"}
channels:
  - {voltage: 32 V, current: 3.2 A, over_voltage: 33 V}
  - {voltage: 32 V, current: 3.2 A, over_voltage: 33 V}
  - {voltage: 5.3 V, current: 3.2 A, over_voltage: 5.5 V}
commands:
  set_voltage: ":SOUR{channel}:VOLT {voltage:0.000 V}"
  get_voltage: {send: ":SOUR{channel}:VOLT?", reply: "{voltage V}"}
  set_current: ":SOUR{channel}:CURR {current:0.000 A}"
  get_current: {send: ":SOUR{channel}:CURR?", reply: "{current A}"}
  set_over_voltage:
    - ":OUTP:OVP:VAL CH{channel},{voltage:0.000 V}"
    - ":OUTP:OVP CH{channel},ON"
  get_over_voltage:
    - {send: ":OUTP:OVP:VAL? CH{channel}", reply: "{voltage V}"}
    - {send: ":OUTP:OVP? CH{channel}", reply: "ON"}
  switch_on: ":OUTP CH{channel},ON"
  switch_off: ":OUTP CH{channel},OFF"
  is_on: {send: ":OUTP? CH{channel}", replies: {on: "ON", off: "OFF"}}
  measure: {send: ":MEAS:ALL? CH{channel}", reply: "{voltage V},{current A},{*}"}
  regulation: {send: ":OUTP:MODE? CH{channel}", replies: {cv: ["CV", "UR"], cc: "CC"}}
