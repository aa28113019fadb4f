# The simulated bench. Each `at: sim` is an instrument inside the program, wired as this file says.
# For real instruments, write their addresses instead: "TCPIP::host::5555::SOCKET", or a port such as /dev/ttyUSB0.
bench: sim
instruments:
  psu: {driver: rigol-dp800, at: sim}
  meter: {driver: konica-minolta-ca410, at: sim, spot: 10 mm}
  video: {driver: quantum-data, at: sim, latency: 100 ms}
  scope: {driver: rigol-ds1000z, at: sim}
  stage: {driver: grbl, at: sim, travel: [600 mm, 400 mm]}
rails:
  vdd: {supply: psu, channel: 1}
  vled: {supply: psu, channel: 2}
backlight:
  enable: {supply: psu, channel: 3}
  pwm: with_enable
photodiode: {scope: scope, channel: 1}
