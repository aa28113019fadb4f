# A bench of real instruments. Change the addresses to yours.
bench: line-1
instruments:
  psu: {driver: rigol-dp800, at: "TCPIP::psu-1.example::5555::SOCKET"}
  meter: {driver: konica-minolta-ca410, at: /dev/ttyACM0, spot: 10 mm, calibration_due: 2027-06-30}
  # `latency` is the longest that a pattern takes to show after it is acknowledged. It is always waited out.
  video: {driver: quantum-data, at: "ASRL/dev/ttyUSB0::INSTR", baud: 9600, latency: 100 ms}
  scope: {driver: rigol-ds1000z, at: "TCPIP::scope-1.example::5555::SOCKET"}
  # `centre` is where the probe is over the middle of the panel. With no stage, write {driver: manual}.
  stage: {driver: grbl, at: /dev/ttyUSB1, travel: [400 mm, 300 mm], centre: [-200 mm, -150 mm]}
rails:
  vdd: {supply: psu, channel: 1}
  vled: {supply: psu, channel: 2}
backlight:
  enable: {supply: psu, channel: 3}  # Or a GPIO pin, or tied_high.
  pwm: with_enable
photodiode: {scope: scope, channel: 1}
