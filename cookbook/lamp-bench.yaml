bench: lamp
instruments:
  psu: {driver: rigol-dp800, at: sim}
  meter: {driver: konica-minolta-ca410, at: sim}
  video: {driver: quantum-data, at: sim}
  plc: {driver: modbus-io, at: sim}   # TCPIP::192.0.2.20::502::SOCKET
  labels: {driver: zpl, at: sim}      # TCPIP::192.0.2.21::9100::SOCKET
rails: {vdd: {supply: psu, channel: 1}, vled: {supply: psu, channel: 2}}
backlight: {enable: {supply: psu, channel: 3}, pwm: with_enable}
inputs:
  clamped: {io: plc, channel: 0}
outputs:
  green: {io: plc, channel: 0}
  red: {io: plc, channel: 1}
before:
  - switch: {output: green, to: off}
  - switch: {output: red, to: off}
  - wait_for: {input: clamped, text: Close the clamp., timeout: 2 min}
after:
  - switch: {output: green, to: good}
  - switch: {output: red, to: good == 0}
  - if:
      when: verdict == PASS or verdict == FAIL
      then: [print]
