bench: bridged
instruments:
  psu: {driver: rigol-dp800, at: sim}
  meter: {driver: konica-minolta-ca410, at: sim}
  video: {driver: quantum-data, at: sim}
  dmm: {driver: scpi, at: "exec:./bridge.py dmm"}
  board: {driver: scpi, at: "exec:./bridge.py board"}
rails: {vdd: {supply: psu, channel: 1}, vled: {supply: psu, channel: 2}}
backlight: {enable: {supply: psu, channel: 3}, pwm: with_enable}
